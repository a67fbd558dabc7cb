"""Bounding a cell's output in the course's kernel, so that a loop cannot freeze JupyterLab."""

import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from mclab._workspace.bounded_output import BoundedOutput, shortened


def bound_output(shell: Any) -> None:
    """Pass the text and the displays of an ipykernel's shell through a BoundedOutput."""
    streams: dict[str, Any] = {"stdout": sys.stdout, "stderr": sys.stderr}
    publisher, hook = shell.display_pub, shell.displayhook
    publish, write_result = publisher.publish, hook.write_format_data
    write_error = sys.stderr.write

    def write_error_in_order(text: str) -> None:
        """Send it now, since the kernel would send all of stdout's text before it."""
        streams["stdout"].flush()
        write_error(text)
        streams["stderr"].flush()

    output = BoundedOutput(
        {
            "stdout": sys.stdout.write,
            "stderr": write_error_in_order,
            "display": lambda data, about, ids: publish(data, about, transient=ids),
            "update": lambda data, about, ids: publish(data, about, transient=ids, update=True),
            "clear": publisher.clear_output,
        }
    )
    lock = threading.RLock()

    def at_once(method: Callable[..., object], *values: Any, **options: Any) -> object:
        """Call the method, and let nothing wait: this kernel batches its text by itself."""
        with lock:
            result = method(*values, **options)
            output.send()
        return result

    for name, stream in streams.items():
        stream.write = partial(at_once, output.write, name)
    publisher.publish = partial(at_once, output.display)
    publisher.clear_output = partial(at_once, output.clear)
    hook.write_format_data = lambda data, about=None: write_result(shortened(data), about)
    for event in ("pre_execute", "post_execute"):  # of a cell, and of a widget's message
        shell.events.register(event, partial(at_once, output.finish))
