"""What runs inside the lab's Python, where it is called mclab_in_browser."""

import json
import sys
from base64 import b64decode
from importlib import import_module
from pathlib import Path
from typing import Any


def start() -> None:
    # The notebook's folder comes last: a student can import their files, and none hides a library.
    sys.path[:] = [*filter(None, sys.path), ""]
    # The kernel first, since widgets look for it when they are imported.
    import_module("pyodide_kernel").ipython_shell.Completer.use_jedi = False
    import_module("mclab._workspace.preloading").preload()


def rehearse() -> None:
    """Run when the site is built. What it reads goes into the first download."""
    start()
    from mclab import estimate, homework, plots
    from mclab.explore import Explorer, LogSlider

    def draw(rng: Any, n: int) -> Any:
        fig, ax = plots.figure("A rehearsal.")
        plots.histogram(ax, rng.random(n), label="draws")
        ax.set(xscale="log", xlabel="x")
        return fig, estimate(lambda rng, size: rng.random(size), n)

    sys.modules["pyodide_kernel"].ipython_shell.send_comm = lambda *_: None
    Explorer(draw, n=LogSlider("n", 10, 100, start=50))
    homework.check("largest-uniform", homework.solution("largest-uniform").answer)
    import_module("piplite.piplite")


def lay_out(files: str) -> None:
    """Where the lab's files are not mounted, the page sends copies: by path, in base 64."""
    for name, content in json.loads(files).items():
        (path := Path(name)).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b64decode(content))


def print_updated(own: str, newer: str) -> None:
    """The site's newer edition of a notebook, with the student's work carried into it."""
    from mclab._workspace.carrying import carry_over

    old = json.loads(own)
    print(json.dumps(carry_over(old, old["metadata"]["mclab"]["copy"]["cells"], json.loads(newer))))
