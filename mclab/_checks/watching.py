"""Watching an answer for randomness that does not come from `rng`, and for calls to flag."""

import inspect
import pickle
import pkgutil
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from numbers import Integral
from types import FrameType
from typing import Any

import numpy as np

SOLUTIONS = "mclab._exercises"
RNG = "rng."  # in a library, the start of the name of one of the generator's methods
# Of a distribution's methods, those that any answer may call.
ALLOWED_METHODS = ("pdf", "logpdf", "pmf", "logpmf", "freeze", "support")


@contextmanager
def watch_randomness(found: list[str], calls: int) -> Iterator[None]:
    """Add to `found` each source of randomness, other than `rng`, that the `with` block uses.

    The global generators are then put back as they were.
    """
    legacy: Any = np.random
    numpy_state, python_state, make = legacy.get_state(), random.getstate(), legacy.default_rng
    seeds: Counter[int] = Counter()

    def default_rng(seed: Any = None) -> Any:
        """Replace NumPy's `default_rng`, and count the uses of each integer seed."""
        if isinstance(seed, Integral):
            seeds[int(seed)] += 1
        return make(seed)

    # Fresh states, so that seeding them inside the answer shows as a change too.
    legacy.seed()
    random.seed()
    before = pickle.dumps(legacy.get_state()), random.getstate()
    legacy.default_rng = default_rng
    try:
        yield
    finally:
        if pickle.dumps(legacy.get_state()) != before[0]:
            found.append("numpy")
        if random.getstate() != before[1]:
            found.append("python")
        # A seed drawn from `rng` is fine, and would differ from one call to another.
        if calls > 2 and max(seeds.values(), default=0) >= calls:
            found.append("reseeded")
        legacy.set_state(numpy_state)
        random.setstate(python_state)
        legacy.default_rng = make


@contextmanager
def watch_calls(found: list[str], library: tuple[str, ...]) -> Iterator[None]:
    """Add to `found` each name of `library` that the `with` block calls, and any solution."""
    tests = {
        name: _call_matcher(name) for name in (SOLUTIONS, *library) if not name.startswith(RNG)
    }

    def on_event(frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            found.extend(name for name, test in tests.items() if name not in found and test(frame))

    # Every generator that `default_rng` makes is watched: the answer may seed one from `rng`.
    module: Any = np.random
    make = module.default_rng
    module.default_rng = lambda seed=None: _watched_generator(make(seed), found, library)
    try:
        with profiled(on_event):
            yield
    finally:
        module.default_rng = make


def _watched_generator(rng: Any, found: list[str], library: tuple[str, ...]) -> Any:
    """Return a generator that adds to `found` a method of its own that `library` names.

    Those methods are compiled, so a profiler cannot see them.
    """

    def watched_method(name: str) -> Callable[..., Any]:
        def record_and_call(*args: Any, **kwargs: Any) -> Any:
            if not found:  # or it would repeat the routine that called it, such as SciPy's `rvs`
                found.append(RNG + name)
            return getattr(np.random.Generator, name)(*args, **kwargs)

        return record_and_call

    names = [name.removeprefix(RNG) for name in library if name.startswith(RNG)]
    if not names:
        return rng
    kind = type("Generator", (np.random.Generator,), {name: watched_method(name) for name in names})
    return kind(rng.bit_generator)


@contextmanager
def profiled(on_event: Callable[[FrameType, str, object], None]) -> Iterator[None]:
    """Call `on_event` at every call and every return that happens in the `with` block."""
    previous = sys.getprofile()
    sys.setprofile(on_event)
    try:
        yield
    finally:
        sys.setprofile(previous)


def require_watchable(name: str) -> None:
    """Raise ValueError unless `watch_calls` can detect calls to this dotted name."""
    if name.startswith(RNG) and hasattr(np.random.Generator, name.removeprefix(RNG)):
        return
    try:
        target = inspect.unwrap(pkgutil.resolve_name(name))
    except (ImportError, AttributeError, ValueError):
        raise ValueError(f"library names {name!r}, which cannot be imported.") from None
    in_python = inspect.isfunction(target) or inspect.ismethod(target)
    if not in_python and (inspect.isroutine(target) or isinstance(target, np.ufunc)):
        raise ValueError(f"library names {name!r}, which is compiled, so its calls cannot be seen.")


def _call_matcher(name: str) -> Callable[[FrameType], bool]:
    """Return a test of whether a frame runs the named function, or one of a module or object."""
    target = pkgutil.resolve_name(name)
    if inspect.ismodule(target):
        return lambda frame: f"{frame.f_globals.get('__name__')}.".startswith(f"{name}.")
    code = getattr(inspect.unwrap(target), "__code__", None)
    if code and not inspect.ismethod(target):
        return lambda frame: frame.f_code is code
    # All of SciPy's distributions share their methods' code.
    owner = target.__self__ if code else target
    kind = owner if inspect.isclass(owner) else type(owner)
    if code and owner is kind:
        return lambda frame: frame.f_code is code
    is_distribution = code is None and any(hasattr(target, name) for name in ("pdf", "pmf"))
    # A density calls private methods, and so does making a distribution.
    ignored = ("_", *ALLOWED_METHODS) if is_distribution else ()
    return lambda frame: (
        code in (None, frame.f_code)
        and not frame.f_code.co_name.startswith(ignored)
        and frame.f_code.co_varnames[:1] == ("self",)
        and isinstance(frame.f_locals.get("self"), kind)
    )
