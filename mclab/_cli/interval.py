"""Print a confidence interval for the numbers in a file, with the checks of its hypotheses."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from mclab import datasets, diagnostics, intervals
from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Interval
from mclab._core.types import Array

PICTURES = (".png", ".svg", ".pdf")
MOST_POINTS_DRAWN = 5_000


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", help="a text file or an xlsx workbook; - for standard input")
    add("--column", help="its name, or its number from 1")
    add("--level", type=float, default=0.95, help="the confidence level (0.95)")
    add("--quantile", type=float, metavar="Q", help="estimate this quantile in place of the mean")
    goal = parser.add_mutually_exclusive_group().add_argument
    goal("--precision", type=float, metavar="P", help="give the n for a half-width of P × estimate")
    goal("--half-width", type=float, metavar="R", help="give the n for a half-width of R")
    add("--plot", type=Path, metavar="FILE", help="save a picture as .png, .svg or .pdf")
    add("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("if the file's layout is ambiguous").add_argument
    add("--separator", help='"," ";" "|" tab, space or none')
    add("--decimal", choices=".,", metavar="MARK", help=". or ,")
    add("--header", action="store_true", help="the first row names the columns, even if by numbers")
    add("--skip", type=int, default=0, metavar="LINES", help="pass over the first lines")
    add("--sheet", help="the workbook's sheet")
    add("--encoding", help="if not UTF-8, UTF-16 or Windows-1252")


def run(options: argparse.Namespace) -> None:
    level = arguments.confidence_level(options.level)
    if options.plot and options.plot.suffix.lower() not in PICTURES:
        raise ValueError(f"--plot must end in {', '.join(PICTURES)}, not {options.plot.name!r}.")
    layout = ("column", "separator", "decimal", "header", "skip", "sheet", "encoding")
    source = sys.stdin.buffer if options.file == "-" else options.file
    column = datasets.read(source, **{name: getattr(options, name) for name in layout})
    x = column.values  # without its notes, which are printed with the column
    if x.size < 2:
        raise ValueError(f"An interval needs at least 2 values, and {column.name} has 1.")
    is_mean = options.quantile is None
    if is_mean:
        target, found = "mean", intervals.mean(x, level=level)
    else:
        found = intervals.quantile(x, options.quantile, level=level)
        target = f"{options.quantile:g}-quantile"
    checks = _run_diagnostics(x, normality=is_mean)
    needed = _sample_size_needed(x, found, options)
    if options.plot:
        _save_plot(x, column.name, target, found, options.plot, normal=is_mean)

    if options.json:
        ends = {"low": found.low, "high": found.high}
        notes = [*found.notes, *column._notes_for_results()]
        report = {
            "n": x.size,
            "estimate": found.estimate,
            **{key: end if math.isfinite(end) else None for key, end in ends.items()},
            "level": found.level,
            "notes": notes,
            "column": column.name,
            "missing": column.missing,
            "p_values": {key: check.p_value for key, check in checks.items()},
            "n_needed": needed,
            "note_codes": [note.code for note in notes],
        }
        print(json.dumps(report))
        return
    # A column's name comes from the file, and must not send commands to the terminal.
    print("".join(letter for letter in str(column) if letter.isprintable() or letter == "\n"))
    print(f"{target}: {found}", *checks.values(), sep="\n")
    if needed is not None:
        print(
            f"That precision needs about n = {needed:,}, which is {max(needed - x.size, 0):,} more."
        )


def _run_diagnostics(x: Array, *, normality: bool) -> dict[str, diagnostics.Check]:
    """Return the result of each test that can be made on `x`, by its key in the JSON output."""
    tests: dict[str, Callable[..., diagnostics.Check]] = {
        "drift": diagnostics.drift,
        "autocorrelation": diagnostics.autocorrelation,
    }
    if normality:
        tests["non-normality"] = diagnostics.normality
    checks = {}
    for key, test in tests.items():
        with suppress(ValueError):  # too few values, or all equal: the interval's notes say so
            checks[key] = test(x)
    return checks


def _sample_size_needed(x: Array, found: Interval, options: argparse.Namespace) -> int | None:
    if options.precision is not None:
        precision = arguments.positive("--precision", options.precision)
        share = arguments.probability("--precision", precision)
        if 0 in found:
            raise ValueError("The estimate cannot be told from zero: give --half-width instead.")
        goal = share * abs(found.estimate)
    elif options.half_width is not None:
        goal = arguments.positive("--half-width", options.half_width)
    else:
        return None
    if not 0 < found.half_width < math.inf:
        raise ValueError(f"No n can be forecast from this sample. {' '.join(found.notes)}")
    if options.quantile is not None:
        return math.ceil(x.size * min(found.half_width / goal, 1e100) ** 2)
    return intervals.sample_size(RunningMoments.of(x).std, goal, level=found.level)


def _save_plot(
    x: Array, name: str, target: str, found: Interval, path: Path, *, normal: bool
) -> None:
    from mclab import plots

    fig, (left, right) = plots.figure("The values in order, and their histogram.", panels=2)
    every, name = math.ceil(x.size / MOST_POINTS_DRAWN), name.replace("$", r"\$")
    left.plot(range(1, x.size + 1, every), x[::every], ".", markersize=3)
    left.set(xlabel="place in the file", ylabel=name)
    plots.histogram(right, x, normal=normal)
    ends = max(found.low, x.min()), min(found.high, x.max())
    right.axvspan(*ends, color=plots.RED, alpha=0.3, label=f"interval for the {target}")
    right.set(xlabel=name)
    fig.savefig(path)
