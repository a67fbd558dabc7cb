"""Generators that a model reads besides its `rng`. Each worker would replay its own copy."""

import itertools
import os
import pickle
import random
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from mclab._core.seeds import is_single_stream

LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
GENERATORS = (np.random.RandomState, np.random.Generator, np.random.BitGenerator, random.Random)
SEED_SOURCES: tuple[type, ...] = (
    np.random.SeedSequence,
    itertools.count,
    type(iter([])),
    type(iter(range(1))),
)


@dataclass
class Strays:
    """Send it in one piece with its job, so that `copied` are the very objects that the job has."""

    copied: list[Any] = field(default_factory=list)
    modules: set[str] = field(default_factory=set)  # the user's own, which a worker imports

    def states(self) -> tuple[list[bytes], list[bytes]]:
        """Of the copied generators, and of those that live in this process."""
        return [*map(_state, self.copied)], [*map(_state, self._resident())]

    def _resident(self) -> Iterator[Any]:
        if self.modules:
            yield from (np.random.rand.__self__, random.random.__self__)  # type: ignore[attr-defined]
        for name in sorted(self.modules & sys.modules.keys()):
            for thing in list(vars(sys.modules[name]).values()):
                law = getattr(thing, "__dict__", {}).get("dist")  # a frozen distribution's
                yield from filter(_is_generator, (thing, getattr(law, "random_state", None)))


def strays_of(job: object) -> Strays:
    """Found by pickling the job, which visits all that a worker will be sent."""
    import cloudpickle

    found = Strays()

    class Finder(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, thing: Any) -> Any:
            if _is_generator(thing):
                found.copied.append(thing)
            elif isinstance(thing, FunctionType | type):
                found.modules.update(_own_module(thing.__module__))
            elif isinstance(thing, ModuleType):
                found.modules.update(_own_module(thing.__name__))
            return super().reducer_override(thing)

    # If it cannot be pickled, joblib will say so, or it uses threads and needs no copy.
    with open(os.devnull, "wb") as nowhere, suppress(Exception):
        Finder(nowhere).dump(job)
    return found


def _own_module(name: str) -> list[str]:
    path = getattr(sys.modules.get(name), "__file__", None)
    is_own = path and not path.startswith(LIBRARIES) and name.partition(".")[0] != "mclab"
    return [name] if is_own and name != "__main__" else []


def _is_generator(thing: object) -> bool:
    if isinstance(thing, GENERATORS + SEED_SOURCES):
        return not isinstance(thing, random.SystemRandom)
    return type(thing).__module__.startswith("mclab.") and is_single_stream(thing)


def _state(generator: Any) -> bytes:
    if isinstance(generator, np.random.RandomState):
        return pickle.dumps(generator.get_state(legacy=False))
    if isinstance(generator, itertools.count):  # which newer Pythons do not pickle
        return repr(generator).encode()
    return pickle.dumps(generator)
