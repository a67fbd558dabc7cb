"""Calling an answer and recording what it did, without judging it.

In grading this runs in the student's kernel, and the judging runs outside it.
"""

import copy
import dis
import inspect
import os
import sysconfig
import traceback
import warnings
from collections.abc import Callable
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from mclab._checks.sources import NotAUniform, UniformsOnly
from mclab._checks.watching import watch_calls, watch_randomness
from mclab._core import arguments
from mclab._core.results import Interval

LARGEST_REPLY = 2_000_000
LIBRARY_FOLDERS = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    str(Path(__file__).parents[1]) + os.sep,
)

# What an answer returned: its numbers, or else a few words for what it was.
Reply = np.ndarray[Any, Any] | str


@dataclass(frozen=True)
class Request:
    """Calls to make, each a seed (None if there is no `rng`) and the other arguments in order.

    With no calls, the answer itself is the reply.
    """

    calls: list[tuple[int | None, dict[str, Any]]]
    uniforms_only: bool = False
    watch: bool = False  # slow, so for small calls only
    library: tuple[str, ...] = ()


@dataclass
class Observation:
    replies: list[Reply] = field(default_factory=list)
    attempted: bool = True
    failure: str = ""
    uniform_counts: list[int] = field(default_factory=list)
    # These are filled in only under `watch`.
    uniforms: list[list[float]] = field(default_factory=list)
    outside_randomness: list[str] = field(default_factory=list)
    borrowed: list[str] = field(default_factory=list)


Probe = Callable[[Request], Observation]


def observe(answer: object, request: Request) -> Observation:
    if not is_attempt(answer):
        return Observation(attempted=False)
    if not request.calls:
        return Observation([_reply(answer)])
    if not callable(answer):
        return Observation(
            failure=f"The answer is {_described(answer)}, and must be a function. "
            "Give the function's name, without calling it."
        )
    seen = Observation()
    with ExitStack() as stack:
        # An answer is called up to thousands of times: what it prints would flood the page.
        nowhere = stack.enter_context(open(os.devnull, "w", encoding="utf-8"))
        stack.enter_context(redirect_stdout(nowhere))
        stack.enter_context(redirect_stderr(nowhere))
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        if request.watch:
            stack.enter_context(watch_randomness(seen.outside_randomness, len(request.calls)))
            stack.enter_context(watch_calls(seen.borrowed, request.library))
        _make_calls(answer, request, seen)
    return seen


def _make_calls(answer: Callable[..., Any], request: Request, seen: Observation) -> None:
    first_seed, first = request.calls[0]
    names = ["rng"] * (first_seed is not None) + list(first)
    by_position = _accepts(answer, *names)
    if not by_position and not _accepts(answer, **dict.fromkeys(names)):
        seen.failure = f"The function must take the arguments `({', '.join(names)})`."
        return
    for seed, given in request.calls:
        named = copy.deepcopy(given)
        if seed is not None and request.uniforms_only:
            named = {"rng": UniformsOnly(seed, remember=request.watch), **named}
        elif seed is not None:
            named = {"rng": np.random.default_rng(seed), **named}
        try:
            result = answer(*named.values()) if by_position else answer(**named)
        except NotImplementedError:
            seen.attempted = False
            return
        except (Exception, SystemExit) as error:
            seen.failure = _failure(error, answer)
            return
        seen.replies.append(_reply(result))
        if isinstance(source := named.get("rng"), UniformsOnly):
            seen.uniform_counts.append(source._count)
            seen.uniforms.append(source._given)


def _accepts(function: Callable[..., Any], /, *args: object, **kwargs: object) -> bool:
    try:
        inspect.signature(function).bind(*args, **kwargs)
    except TypeError:
        return False
    except ValueError:  # a compiled function that does not tell
        pass
    return True


def is_attempt(answer: object) -> bool:
    return answer is not ... and answer is not None and not _is_starter(answer)


def _is_starter(answer: object) -> bool:
    """Whether this is a function that does nothing but return `...` or None.

    Each Python compiles that in its own way, so it is compared with this one's own examples.
    """
    return inspect.isfunction(answer) and _steps(answer) <= _steps(*_empty_functions())


def _steps(*functions: Callable[..., Any]) -> set[tuple[int, str]]:
    steps = (step for function in functions for step in dis.get_instructions(function))
    return {(step.opcode, repr(step.argval)) for step in steps}


def _empty_functions() -> tuple[Callable[..., Any], ...]:
    def on_several_lines() -> None:
        pass
        pass

    return on_several_lines, lambda: None, lambda: ...


def _reply(result: Any) -> Reply:
    if isinstance(result, Interval):
        result = (result.low, result.high)
    try:
        array = np.array(result)
        if array.size > LARGEST_REPLY:
            return f"an array of shape {array.shape}"
        if array.dtype.kind in "iu" or (array.dtype.kind == "O" and _all_ints(array)):
            return array  # whole numbers stay exact
        if array.dtype.kind in "bf" or (array.dtype.kind == "O" and _all_numbers(array)):
            return array.astype(float)
    except (TypeError, ValueError):
        pass
    return _described(result)


def _all_ints(array: Any) -> bool:
    return all(isinstance(item, int) and item.bit_length() < 1000 for item in array.flat)


def _all_numbers(array: Any) -> bool:
    return all(hasattr(item, "__float__") and abs(item) < 1e300 for item in array.flat)


def _described(thing: object) -> str:
    if thing is ...:
        return "`...`"
    if thing is None or isinstance(thing, str):
        return arguments.shown(thing)
    return f"a value of type `{type(thing).__name__}`"


def _failure(error: BaseException, answer: object) -> str:
    """The error, at the last line of it that the student wrote."""
    own_file = getattr(getattr(answer, "__code__", None), "co_filename", None)
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename == own_file
        or (frame.line and not frame.filename.startswith(LIBRARY_FOLDERS))
    ]
    what = str(error) if isinstance(error, NotAUniform) else f"{type(error).__name__}: {error}"
    if not frames:
        return what[:500]
    last = frames[-1]
    return f"In `{last.name}`, line {last.lineno}: `{last.line}`\n{what[:500]}"
