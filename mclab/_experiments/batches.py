"""Numbered jobs handed to joblib's workers in batches, and returned in order."""

import time
import warnings
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, TypeVar

from mclab._core.workers import safe_start, without_memory_mapping
from mclab._experiments.forecast import one_forecast
from mclab._experiments.other_generators import OtherGenerators, find_other_generators

T = TypeVar("T")
# The results; whether a copied generator was used; and where the worker's own generators started.
Batch = tuple[list[T], bool, set[bytes]]

BATCHES_PER_WORKER = 16
LARGEST_BATCH = 256
SECONDS_BETWEEN_LOOKS = 0.5


def is_in_a_worker() -> bool:
    """There joblib would give threads, which share a model's buffers."""
    return bool(_backend().nesting_level)


def in_batches(
    job: Callable[[int], T], count: int, workers: int
) -> Generator[Batch[T], None, None]:
    import joblib

    batches = _batches(count, joblib.effective_n_jobs(workers))
    # joblib ends local workers, but leaves what it has sent to Dask running.
    client = getattr(_backend(), "client", None)
    stop = None if client is None else import_module("distributed").Event(client=client)
    work = _Work(job, find_other_generators(job), stop)
    # No memory mapping: it would hand the model read-only arrays, unlike a serial run.
    parallel = joblib.Parallel(workers, return_as="generator", **without_memory_mapping())
    with safe_start():
        finished = parallel(joblib.delayed(work.run)(batch) for batch in batches)
    try:
        for batch in finished:  # noqa: UP028 (`yield from` would close it with a warning)
            yield batch
    except BaseException:
        with warnings.catch_warnings(action="ignore"):
            finished.close()
        if stop is not None:
            stop.set()
        raise


def _batches(count: int, workers: int) -> Iterator[range]:
    """Cut the jobs into batches. The first are small, so that a run's speed is soon known."""
    largest = min(count // (BATCHES_PER_WORKER * workers), LARGEST_BATCH)
    start = 0
    while start < count:
        size = max(min(start // (2 * workers), largest), 1)
        yield range(start, min(start + size, count))
        start += size


def _backend() -> Any:
    from joblib.parallel import get_active_backend

    return get_active_backend()[0]


@dataclass(frozen=True)
class _Work(Generic[T]):
    job: Callable[[int], T]
    generators: OtherGenerators
    stop: Any

    def run(self, batch: range) -> Batch[T]:
        (copied, resident), results, next_look = self.generators.states(), [], 0.0
        with one_forecast(is_silent=batch.start > 0):  # or every worker would print one
            for index in batch:
                if self.stop is not None and time.monotonic() > next_look:
                    if self.stop.is_set():
                        break
                    next_look = time.monotonic() + SECONDS_BETWEEN_LOOKS
                results.append(self.job(index))
        copied_after, resident_after = self.generators.states()
        return results, copied != copied_after, set(resident) - set(resident_after)
