"""Starting JupyterLab on loopback, with its token. run.py runs this file as a script."""

import os
import signal
import subprocess
import sys

FIRST = "00-start-here.ipynb"


def command(notebook: str, extra: list[str]) -> list[str]:
    options = [f"--LabApp.default_url=/lab/tree/{notebook}"]
    if not any(word.split("=")[0] in ("--ip", "--ServerApp.ip") for word in extra):
        options.append("--ip=127.0.0.1")
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in extra:
        options.append("--allow-root")
    return [sys.executable, "-m", "jupyterlab", *options, *extra]


def start(notebook: str, extra: list[str]) -> None:
    """Serve the current folder, and give JupyterLab the terminal, and so Ctrl-C."""
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(sys.executable, command(notebook, extra))
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows has no exec: outlive the child
    sys.exit(subprocess.call(command(notebook, extra)))


if __name__ == "__main__":
    start(f"notebooks/{FIRST}", sys.argv[1:])
