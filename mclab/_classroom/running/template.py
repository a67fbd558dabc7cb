"""A process that has loaded SciPy and the course once, and makes each kernel as a copy of itself.

It runs no student's code. It reads one order a line, and ends when its input does.
"""

import gc
import json
import os
import signal
import sys
from importlib import import_module
from typing import Any, NoReturn

import numpy as np
from ipykernel.kernelapp import IPKernelApp

ALSO_LOADED = ("ipykernel.debugger", "mclab._classroom.running.in_kernel")


def main() -> None:
    """Load the libraries, and then fork a kernel for each line of the standard input."""
    for name in ALSO_LOADED:
        import_module(name)
    gc.freeze()  # or each copy would spend its time looking for garbage among these
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that ended kernels need no waiting for
    for line in sys.stdin:
        if os.fork() == 0:
            _become_kernel(json.loads(line))
    os._exit(0)


def _become_kernel(order: dict[str, Any]) -> NoReturn:
    try:
        os.setsid()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        print(os.getpid(), flush=True)
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in range(3):
            os.dup2(nowhere, stream)
        os.chdir(order["cwd"])
        os.environ.clear()
        os.environ.update(order["env"])
        np.random.seed()  # noqa: NPY002 (or every student would get the same unseeded draws)
        sys.argv[1:] = order["arguments"]
        IPKernelApp.launch_instance(parent_handle=os.getppid())
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
