"""Building the whole site: its pages, its explorers' pictures (frames) and its JupyterLite lab."""

import os
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from mclab._site import output
from mclab._site.course import Lesson, lessons
from mclab._site.frames.store import Frames, frames_of
from mclab._site.handouts import handouts_of
from mclab._site.lab import pyodide
from mclab._site.lab.lite import build_lab
from mclab._site.pages.project import build_pages

MOST_WORKERS = 8


@dataclass(frozen=True)
class BuildOptions:
    with_lab: bool = True
    pyodide: Path | None = None
    handouts: Sequence[Path] = ()
    frames: Sequence[str] | None = None  # notebooks' numbers; None is all of them


def build(out: Path, options: BuildOptions, say: Callable[[str], None]) -> None:
    """Build the site in `out`. Every refusal comes before the long work; `out` is written last."""
    output.require_site_folder(out)
    course, handouts = lessons(), handouts_of(options.handouts)
    drawn = _lessons_numbered(course, options.frames)
    for each in handouts:
        for name in each.left_out:
            say(f"Left out of {each.name}, as mclab assign did not hand it out: {name}")
    python = None
    if options.with_lab:
        python = pyodide.in_folder(options.pyodide) if options.pyodide else pyodide.downloaded(say)
        for wheel in sorted(pyodide.ON_DEMAND.keys() - python.keys()):
            say(
                f"The lab will have no {wheel.partition('-')[0]}, as {options.pyodide} lacks "
                f"{wheel}. To add it, copy that file from Pyodide {pyodide.VERSION}'s distribution."
            )
    frames = _draw_frames(drawn, say)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        site = Path(scratch)
        say("Writing the pages")
        for warning in build_pages(site, course, frames, handouts, with_lab=options.with_lab):
            say(f"    {warning}")
        if python:
            say("Packing the lab")
            build_lab(site / "lab", course, handouts, python)
        output.publish(site, out)


def _lessons_numbered(course: list[Lesson], numbers: Sequence[str] | None) -> list[Lesson]:
    if numbers is None:
        return course
    known = {each.name[:2] for each in course}
    for number in numbers:
        if number.zfill(2) not in known:
            raise ValueError(f"--frames: no notebook has the number {number!r}.")
    return [each for each in course if each.name[:2] in {number.zfill(2) for number in numbers}]


def _draw_frames(course: list[Lesson], say: Callable[[str], None]) -> dict[str, Frames]:
    if course:
        say("Drawing the sliders' frames, which takes minutes the first time")
    found = {}
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_WORKERS))
    try:
        for lesson, frames in zip(course, pool.map(frames_of, course), strict=True):
            say(f"    {lesson.name}: {len(frames.files)} frames")
            found[lesson.name] = frames
    finally:
        pool.shutdown(cancel_futures=True)
    return found
