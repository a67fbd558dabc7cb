"""Numbered jobs, each on its own random stream, run here or by workers and returned in order."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import is_single_stream, root_seed, stream
from mclab._core.types import Seed
from mclab._core.workers import safe_start
from mclab._notes.order import repeated_draws_notes

T = TypeVar("T")
Job = Callable[[Any, int], T]  # called with a generator and the job's place in the call to `map`

BATCHES_PER_WORKER = 16
LARGEST_BATCH = 256


class Streams:
    """Gives job number i the seed's child number i, so the worker that runs it does not matter.

    A source that cannot be split is instead handed to each job in turn, and carries on.
    """

    def __init__(self, rng: Seed, workers: int) -> None:
        self._workers = arguments.whole("workers", workers, minimum=-1)
        if self._workers == 0:
            raise ValueError("workers must be 1 or more, or -1 for every core, not 0.")
        self._source = rng if is_single_stream(rng) else root_seed(rng)
        if is_single_stream(rng) and self._workers != 1:
            raise ValueError(
                f"workers={workers} needs independent streams, but rng is a {type(rng).__name__}, "
                "whose one stream must be read in order: use workers=1, or an integer seed."
            )
        self._used = 0
        self._heads: set[bytes] = set()
        self.notes: tuple[str, ...] = ()

    def look_for_repeats(self, head: bytes) -> None:
        """`head` is how a job that ignored its stream began, or empty."""
        self.notes = self.notes or repeated_draws_notes(head in self._heads)
        if head and len(self._heads) < 8:
            self._heads.add(head)

    def map(self, job: Job[T], count: int, unit: str = "block") -> Iterator[T]:
        """Run `count` jobs on the next `count` streams. `unit` is what an error calls one."""
        first, self._used = self._used, self._used + count
        source, traced = self._source, partial(_traced, job, unit, first)
        if not isinstance(source, np.random.SeedSequence):
            return (traced(source, i) for i in range(count))
        if self._workers == 1 or count == 1:
            return (traced(stream(source, first + i), i) for i in range(count))
        return _in_parallel(traced, source, first, count, self._workers)


def _traced(job: Job[T], unit: str, first: int, rng: Any, index: int) -> T:
    try:
        return job(rng, index)
    except Exception as error:
        error.add_note(f"This happened in {unit} {first + index}, counting from 0.")
        if isinstance(rng, np.random.Generator):
            seed: Any = rng.bit_generator.seed_seq
            error.add_note(
                "To rerun it alone, give the model this generator: np.random.default_rng("
                f"np.random.SeedSequence({seed.entropy}, spawn_key={seed.spawn_key}))"
            )
        raise


def _in_parallel(
    job: Job[T], root: np.random.SeedSequence, first: int, count: int, workers: int
) -> Iterator[T]:
    import joblib

    size = count // (BATCHES_PER_WORKER * joblib.effective_n_jobs(workers))
    size = min(max(size, 1), LARGEST_BATCH)
    batches = (range(start, min(start + size, count)) for start in range(0, count, size))
    # No memory mapping: it would hand the model read-only arrays, unlike a serial run.
    parallel = joblib.Parallel(workers, return_as="generator", max_nbytes=None)
    with safe_start():
        finished = parallel(joblib.delayed(_run)(job, root, first, batch) for batch in batches)
    for results in finished:
        yield from results


def _run(job: Job[T], root: np.random.SeedSequence, first: int, batch: range) -> list[T]:
    return [job(stream(root, first + i), i) for i in batch]
