"""Mark open-ended exercises, or change any mark, on a page in your browser."""

import argparse
from contextlib import suppress
from pathlib import Path


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="an assignment's folder, after mclab grade")
    add("--no-browser", action="store_true", help="only print the page's address")
    add("--port", type=int, default=0, help="default: any free one")


def run(options: argparse.Namespace) -> None:
    import webbrowser

    from mclab._classroom.assignments.assignment import Assignment
    from mclab._classroom.grading.classwork import Classwork
    from mclab._classroom.grading.inbox import INBOX, Inbox
    from mclab._classroom.marking.server import MarkingServer

    assignment, folder = Assignment.load(options.folder), options.folder.resolve()
    if not 0 <= options.port < 2**16:
        raise ValueError(f"--port must be from 0 to 65535, not {options.port}.")
    inbox = Inbox(folder / INBOX)
    if not inbox.submissions:
        raise ValueError(f"Nothing is graded yet. First run: mclab grade {options.folder} EXPORT")
    with assignment.opened(folder) as exercises:
        classwork = Classwork(folder, assignment, exercises, inbox)
        if not all(inbox.result(key).exists() for key in classwork.jobs()):
            raise ValueError(
                f"Some notebooks need grading. First run: mclab grade {options.folder}"
            )
        with MarkingServer(classwork, options.port) as server, suppress(KeyboardInterrupt):
            print(f"Mark at {server.address}")
            print("Press Ctrl+C here when you have finished.", flush=True)
            if not options.no_browser:
                webbrowser.open(server.address)
            server.serve_forever()
    print(f"\nYour marks are saved. To put them in the grades: mclab grade {options.folder}")
