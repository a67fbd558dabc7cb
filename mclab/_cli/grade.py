"""Grade a class's notebooks. This runs the students' code as you, and is no sandbox."""

import argparse
import itertools
import tempfile
from pathlib import Path

from mclab._core import arguments


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="the folder that mclab assign made")
    add("submissions", type=Path, help="a folder, a zip or one notebook")
    add("--out", type=Path, metavar="FOLDER", help="a new folder (default: FOLDER/grades)")
    add("--workers", type=int, metavar="N", help="notebooks at once (default: one a core, up to 4)")
    add(
        "--time-limit",
        type=float,
        default=30,
        metavar="SECONDS",
        help="for a statement or a check (30)",
    )
    add("--memory-limit", type=float, default=2000, metavar="MB", help="for a notebook (2000)")
    add("--separator", choices=",;", default=",", metavar="SIGN", help="; for a French Excel")


def run(options: argparse.Namespace) -> None:
    import joblib

    from mclab._classroom.assigning import require_new
    from mclab._classroom.assignment import Assignment
    from mclab._classroom.grading import grade
    from mclab._classroom.platforms.submissions import Collector
    from mclab._classroom.reports import FEEDBACK, GRADES, write_reports
    from mclab._classroom.running.kernel import Limits

    limits = Limits(
        arguments.positive("--time-limit", options.time_limit),
        arguments.positive("--memory-limit", options.memory_limit),
    )
    workers = min(joblib.cpu_count(), 4) if options.workers is None else options.workers
    arguments.whole("--workers", workers, minimum=1)
    assignment = Assignment.load(options.folder)
    exercises = assignment.exercises(options.folder)
    assignment.try_out_private(exercises)
    out = options.out or _unused(options.folder / "grades")
    require_new(out)
    found = Collector(options.submissions)
    out.parent.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=out.parent).close()  # find out now whether it can be written

    reports = grade(options.folder.resolve(), found, limits, workers)
    write_reports(out, assignment.title, exercises, reports, options.separator)
    for name in found.others:
        print(f"Not a notebook, so not graded: {name!r}")
    flagged = sum(bool(r.flags or any(v.flags for v in r.verdicts.values())) for r in reports)
    print(
        f"Notebooks graded: {len(found.submissions)}. Students with none: "
        f"{len(reports) - len(found.submissions)}. Flagged: {flagged}. "
        f"With a problem: {sum(bool(r.problems and r.path) for r in reports)}."
    )
    print(f"The grades are in {out / GRADES}, and the feedback pages in {out / FEEDBACK}.")


def _unused(folder: Path) -> Path:
    """A teacher may have edited the last grades, so each run gets a new folder."""
    others = (folder.with_name(f"{folder.name}-{number}") for number in itertools.count(2))
    return next(path for path in itertools.chain([folder], others) if not path.exists())
