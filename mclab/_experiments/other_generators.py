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
class OtherGenerators:
    """The generators that a job can reach: those copied with it, and those in its modules.

    Pickle this together with its job, so that `copied` are the very objects that the job has.
    """

    copied: list[Any] = field(default_factory=list)
    modules: set[str] = field(default_factory=set)  # the user's own, which a worker imports

    def states(self) -> tuple[list[bytes], list[bytes]]:
        """Return the states of the copied generators, and of those in the user's modules."""
        return [*map(_state, self.copied)], [*map(_state, self._in_modules())]

    def _in_modules(self) -> Iterator[Any]:
        """Yield this process's global generators, and those of the user's modules."""
        if self.modules:
            yield from (np.random.rand.__self__, random.random.__self__)  # type: ignore[attr-defined]
        for name in sorted(self.modules & sys.modules.keys()):
            for thing in list(vars(sys.modules[name]).values()):
                law = getattr(thing, "__dict__", {}).get("dist")  # a frozen distribution's
                yield from filter(_is_generator, (thing, getattr(law, "random_state", None)))


def find_other_generators(job: object) -> OtherGenerators:
    """Find the generators and the user's modules that `job` refers to, by pickling it."""
    import cloudpickle

    found = OtherGenerators()

    class GeneratorRecordingPickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, thing: Any) -> Any:
            if _is_generator(thing):
                found.copied.append(thing)
            elif isinstance(thing, FunctionType | type | ModuleType):
                name = thing.__name__ if isinstance(thing, ModuleType) else thing.__module__
                if _is_users_module(name):
                    found.modules.add(name)
            return super().reducer_override(thing)

    # If it cannot be pickled, joblib will say so.
    with open(os.devnull, "wb") as nowhere, suppress(Exception):
        GeneratorRecordingPickler(nowhere).dump(job)
    return found


def _is_users_module(name: str) -> bool:
    """Whether a worker imports this module from the user's own files, and not from a library."""
    path = getattr(sys.modules.get(name), "__file__", None)
    if not path or path.startswith(LIBRARIES):
        return False
    return name != "__main__" and name.partition(".")[0] != "mclab"


def _is_generator(thing: object) -> bool:
    """Whether `thing` gives repeatable random numbers or seeds, and moves on when it does."""
    if isinstance(thing, GENERATORS + SEED_SOURCES):
        return not isinstance(thing, random.SystemRandom)
    return type(thing).__module__.startswith("mclab.") and is_single_stream(thing)


def _state(generator: Any) -> bytes:
    """Return a generator's state, as bytes that can be compared."""
    if isinstance(generator, np.random.RandomState):
        return pickle.dumps(generator.get_state(legacy=False))
    if isinstance(generator, itertools.count):  # which newer Pythons do not pickle
        return repr(generator).encode()
    return pickle.dumps(generator)
