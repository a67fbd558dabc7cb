"""Numbered jobs, each with its own generator (a stream), run here or by workers, in order."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any, TypeVar

import numpy as np

from mclab._core import arguments
from mclab._core.coded_text import Notes
from mclab._core.seeds import is_generator, is_single_stream, parent_seed, stream
from mclab._core.types import Seed
from mclab._core.user_warnings import warn_user
from mclab._experiments.backends import can_use_workers
from mclab._experiments.batches import Batch, in_batches
from mclab._experiments.forecast import Forecast
from mclab._notes.order import replayed_generator_notes

T = TypeVar("T")
Job = Callable[[Any, int], T]  # called with a generator and the job's place in the call to `map`

MOST_STARTS = 256
GENERATORS_AT_ONCE = 32
ON_ONE_CORE = (
    "The model draws from a generator or seeds other than its rng, and every worker would "
    "replay them. So this runs on one core. Take all randomness from rng, as in "
    "law.rvs(random_state=rng)."
)
THREADS_SHARED_THE_MODEL = (
    "Several threads of one worker ran the model at once, and shared the variables of its module. "
    "If the model writes to one of them, such as a buffer, the results are wrong. Give each "
    "worker one thread, as in Dask's Client(threads_per_worker=1)."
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
        self.notes: Notes = ()
        self._starts: set[bytes] = set()  # states from which workers used generators of their own
        self._has_warned_of_threads = False
        self._uses_workers: bool | None = None  # decided when first needed, so a run warns once

    def map(self, job: Job[T], count: int, unit: str = "block") -> Iterator[T]:
        """Run `count` jobs on the next `count` streams. `unit` is what an error calls one."""
        first, self._used = self._used, self._used + count
        source, traced = self._source, partial(_run_with_error_notes, job, unit, first)
        if not isinstance(source, np.random.SeedSequence):
            return (traced(source, i) for i in range(count))
        if count > 1 and self._uses_workers is None:
            self._uses_workers = can_use_workers(self._workers)
        if count == 1 or not self._uses_workers:
            generators = _generators(source, range(first, first + count))
            return (traced(rng, i) for i, rng in enumerate(generators))
        return self._in_parallel(traced, source, first, count)

    def _in_parallel(
        self, job: Job[T], root: np.random.SeedSequence, first: int, count: int
    ) -> Iterator[T]:
        """Yield the jobs' results from workers; finish here if the model has its own generator."""

        def run_job_number(index: int) -> T:
            return job(stream(root, first + index), index)

        done = 0
        with closing(in_batches(run_job_number, count, self._workers)) as batches:
            for batch in batches:
                if batch.used_copied_generator:
                    warn_user(ON_ONE_CORE)
                    self._uses_workers = False
                    break
                self._check_independence(batch)
                done += len(batch.results)
                yield from batch.results
        yield from map(run_job_number, range(done, count))

    def _check_independence(self, batch: Batch[Any]) -> None:
        """Warn if this worker's `batch` of jobs shared memory; keep a note if it repeated draws."""
        if batch.shared_memory and not self._has_warned_of_threads:
            self._has_warned_of_threads = True
            warn_user(THREADS_SHARED_THE_MODEL)
        is_replayed = bool(batch.start_states & self._starts)
        self.notes = self.notes or replayed_generator_notes(is_replayed)
        if len(self._starts) < MOST_STARTS:
            self._starts |= batch.start_states


def _generators(root: np.random.SeedSequence, numbers: range) -> Iterator[np.random.Generator]:
    """Yield these streams. Making several at once is faster, since a job empties the cache."""
    for start in range(0, len(numbers), GENERATORS_AT_ONCE):
        yield from [stream(root, i) for i in numbers[start : start + GENERATORS_AT_ONCE]]


def _run_with_error_notes(job: Job[T], unit: str, first: int, rng: Any, index: int) -> T:
    """Run one job. If it fails, add to the error which job it was, and how to rerun it."""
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
