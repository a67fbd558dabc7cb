"""The messages for an answer that raised an error, or had to be stopped."""

import os
import re
import sysconfig
import traceback
from collections import Counter
from pathlib import Path

from mclab._checks.resource_limits import LARGEST_GROWTH, Stopped
from mclab._checks.sources import NotAUniform
from mclab._checks.verdict import Failure, Reason

LIBRARY_FOLDERS = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    str(Path(traceback.__file__).parent),  # in a browser, an archive
    str(Path(__file__).parents[1]) + os.sep,
)
TOO_WIDE = "from dtype('int64') to dtype('int32')"  # NumPy's words: the error has no other sign
NARROW_INTEGERS = (
    "In a browser, NumPy wants counts and indices in 32 bits: add `.astype(int)` to that array."
)
CURLY_QUOTES = (
    "The code has curly quotes, such as “ or ’, which often come from copied text. Python reads "
    "only straight quotes: delete each curly one, and type `\"` or `'` in its place."
)
ENDLESS_CALLS = (
    "A function called itself again and again, until Python stopped it. It needs a case in which "
    "it returns without calling itself, and each call must come closer to that case. If it needs "
    "more than about 1,000 steps to get there, write a loop instead."
)
STRING_OR_COMMENT = re.compile(r"""('{3}|"{3})[\s\S]*?\1|(['"])(\\.|[^\\\n])*?\2|#.*""")


def advice_on(error_name: str, source: str) -> str:
    """Return advice on an error that the code `source` raised, or "" if there is none to give."""
    if error_name == "RecursionError":
        return ENDLESS_CALLS
    if error_name == "SyntaxError" and re.search("[“”„‘’«»]", STRING_OR_COMMENT.sub("", source)):
        return CURLY_QUOTES
    return ""


def classify(error: BaseException) -> Failure:
    """Return the failure of an answer that raised this error, or that was stopped."""
    if isinstance(error, Stopped):
        return Failure(Reason.TOO_MUCH_MEMORY if error.for_memory else Reason.TOO_SLOW)
    reason = Reason.TOO_MUCH_MEMORY if isinstance(error, MemoryError) else Reason.ERROR
    return Failure(reason, f"{type(error).__name__}: {error}"[:500])


def explain(error: BaseException, answer: object) -> str:
    """Describe the error for the student, with the last line of their code that it passed."""
    own_file = getattr(getattr(answer, "__code__", None), "co_filename", None)
    frames = traceback.extract_tb(error.__traceback__)
    own = [
        frame
        for frame in frames
        if frame.filename == own_file
        or (frame.line and not frame.filename.startswith(LIBRARY_FOLDERS))
    ]
    place = f"`{own[-1].name}`" if own else ""
    if own and own[-1].lineno:  # a loop that is stopped as it jumps back is on no line
        place += f", line {own[-1].lineno}: `{own[-1].line}`"
    if isinstance(error, Stopped):
        why = _time_or_memory_message(error, frames, own)
        return f"{why}\nIt was stopped in {place}" if place else why
    what = str(error) if isinstance(error, NotAUniform) else f"{type(error).__name__}: {error}"
    advice = NARROW_INTEGERS if TOO_WIDE in what else advice_on(type(error).__name__, "")
    return "\n".join(filter(None, [f"In {place}" if place else "", what[:500], advice]))


def _time_or_memory_message(
    stop: Stopped, frames: list[traceback.FrameSummary], own: list[traceback.FrameSummary]
) -> str:
    if stop.for_memory:
        return (
            f"It was using over {LARGEST_GROWTH // 10**6:,} MB of memory. Look for a loop that "
            "never ends, or for things that are listed when they could be counted."
        )
    if max(Counter(frame.name for frame in own).values(), default=0) > 2:
        return (
            "Too slow, because it calls itself, and may compute the same values again and again. "
            "Keep each value once you have it: in a list, or with `functools.cache`."
        )
    if any(Path(frame.filename).parts[-3:-1] == ("scipy", "stats") for frame in frames):
        return (
            "Too slow, because of its calls to `scipy.stats`. One call costs as much as thousands "
            "of draws, so make it once for a whole array, and not once for each value."
        )
    return (
        "Too slow, because it takes too many steps. Does every loop end? If so, let NumPy work on "
        "whole arrays, or look for a way to skip steps."
    )
