"""Numbered jobs, each on its own random stream, run here or by workers and returned in order."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any, TypeVar

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import is_generator, is_single_stream, parent_seed, stream
from mclab._core.types import Seed
from mclab._core.workers import IN_A_BROWSER
from mclab._experiments.batches import in_batches, is_in_a_worker
from mclab._experiments.forecast import Forecast
from mclab._notes.order import replayed_generator_notes

T = TypeVar("T")
Job = Callable[[Any, int], T]  # called with a generator and the job's place in the call to `map`

MOST_STARTS = 256
ON_ONE_CORE = (
    "The model draws from a generator or seeds other than its rng, and every worker would "
    "replay them. So this runs on one core. Take all randomness from rng, as in "
    "law.rvs(random_state=rng)."
)


class Streams:
    """Gives job number i the seed's child number i, so the worker that runs it does not matter.

    A source that cannot be split is instead handed to each job in turn, and carries on.
    """

    def __init__(self, rng: Seed, workers: int) -> None:
        self._workers = arguments.whole("workers", workers, minimum=-1)
        if self._workers == 0:
            raise ValueError("workers must be 1 or more, or -1 for every core, not 0.")
        self._source = rng if is_single_stream(rng) else parent_seed(rng)
        if is_single_stream(rng) and self._workers != 1:
            raise ValueError(
                f"workers={workers} needs independent streams, but rng is a {type(rng).__name__}, "
                "whose one stream must be read in order: use workers=1, or an integer seed."
            )
        self._used = 0
        self.forecast = Forecast()  # one for all the stages of a run
        self.notes: tuple[str, ...] = ()
        self._starts: set[bytes] = set()  # states from which workers used generators of their own

    def map(self, job: Job[T], count: int, unit: str = "block") -> Iterator[T]:
        """Run `count` jobs on the next `count` streams. `unit` is what an error calls one."""
        first, self._used = self._used, self._used + count
        source, traced = self._source, partial(_traced, job, unit, first)
        if not isinstance(source, np.random.SeedSequence):
            return (traced(source, i) for i in range(count))
        if self._workers == 1 or count == 1 or IN_A_BROWSER or is_in_a_worker():
            return (traced(stream(source, first + i), i) for i in range(count))
        return self._in_parallel(traced, source, first, count)

    def _in_parallel(
        self, job: Job[T], root: np.random.SeedSequence, first: int, count: int
    ) -> Iterator[T]:
        def numbered(index: int) -> T:
            return job(stream(root, first + index), index)

        done = 0
        with closing(in_batches(numbered, count, self._workers)) as batches:
            for results, used_a_copy, starts in batches:
                if used_a_copy:
                    warnings.warn(ON_ONE_CORE, stacklevel=2)
                    self._workers = 1
                    break
                self.notes = self.notes or replayed_generator_notes(bool(starts & self._starts))
                self._starts |= starts if len(self._starts) < MOST_STARTS else set()
                done += len(results)
                yield from results
        yield from map(numbered, range(done, count))


def _traced(job: Job[T], unit: str, first: int, rng: Any, index: int) -> T:
    try:
        return job(rng, index)
    except Exception as error:
        error.add_note(f"This happened in {unit} {first + index}, counting from 0.")
        if is_generator(rng):
            seed: Any = rng.bit_generator.seed_seq
            error.add_note(
                "To rerun it alone, give the model this generator: np.random.default_rng("
                f"np.random.SeedSequence({seed.entropy}, spawn_key={seed.spawn_key}))"
            )
        raise
