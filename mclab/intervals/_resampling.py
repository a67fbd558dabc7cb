"""A statistic's values on resamples, computed a block at a time so that memory stays bounded."""

import inspect
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array, Uniforms
from mclab.intervals._indices import indices

BLOCK_VALUES = 2**16
JACKKNIFE_GROUPS = 2_000
INNER_RESAMPLES = 50

RowStatistic = Callable[[Array], Array]


def on_rows(name: str, statistic: Callable[..., Any], x: Array) -> RowStatistic:
    """`statistic` as a function of many samples at once, one a row."""
    arguments.function(name, statistic, "x")
    value = arguments.numbers(f"{name}(x)", statistic(x.copy()))
    if value.ndim:
        raise ValueError(f"{name}(x) must be one number, but has shape {value.shape}.")
    try:
        takes_axis = "axis" in inspect.signature(statistic).parameters
    except (TypeError, ValueError):
        takes_axis = False

    def apply(rows: Array) -> Array:
        found = statistic(rows, axis=-1) if takes_axis else [statistic(row) for row in rows]
        values = np.asarray(found, dtype=float)
        if values.shape != (len(rows),):
            raise ValueError(f"{name} has an axis argument, so it must give one number a row.")
        if not np.isfinite(values).all():
            raise ValueError(f"{name} must be finite on every resample, but gave NaN or inf.")
        return values

    return apply


def resample_blocks(x: Array, resamples: int, rng: Uniforms) -> Iterator[Array]:
    rows = max(1, BLOCK_VALUES // x.size)
    for start in range(0, resamples, rows):
        yield x.take(indices(rng, x.size, min(rows, resamples - start)))


def nested_std_error(statistic: RowStatistic, rng: Uniforms) -> RowStatistic:
    """Each row's standard error, by a small bootstrap of its own."""

    def apply(rows: Array) -> Array:
        count, n = rows.shape
        inner = [
            statistic(np.take_along_axis(rows, indices(rng, n, count), axis=1))
            for _ in range(INNER_RESAMPLES)
        ]
        return _std_of_rows(np.column_stack(inner))

    return apply


def std_error_of_mean(rows: Array) -> Array:
    return _std_of_rows(rows) / math.sqrt(rows.shape[1])


def _std_of_rows(rows: Array) -> Array:
    """Exactly 0 for equal values, and safe from underflow for tiny ones."""
    gaps = rows - rows[:, :1]
    unit = np.abs(gaps).max() or 1.0
    return np.asarray((gaps / unit).std(axis=1, ddof=1) * unit)


def jackknife(x: Array, statistic: RowStatistic, rng: Uniforms) -> Array:
    """The statistic with each value left out in turn; for a long sample, each random group.

    Empty if the statistic is undefined on so few values.
    """
    left_out = -(-x.size // JACKKNIFE_GROUPS)
    if left_out > 1:
        x = x[np.argsort(rng.random(x.size))]
    starts = np.arange(0, x.size - left_out + 1, left_out)[:, np.newaxis]
    kept = np.arange(x.size - left_out)
    rows = max(1, BLOCK_VALUES // x.size)
    blocks = (starts[i : i + rows] for i in range(0, len(starts), rows))
    try:
        return np.concatenate(
            [statistic(np.where(kept < block, x[:-left_out], x[left_out:])) for block in blocks]
        )
    except ValueError:  # as for the spread of one value
        return np.empty(0)
