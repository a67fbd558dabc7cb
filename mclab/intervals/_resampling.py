"""A statistic's values on resamples, computed a block at a time so that memory stays bounded."""

import inspect
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array, Uniforms
from mclab.intervals._indices import indices

BLOCK_VALUES = 2**16
JACKKNIFE_GROUPS = 2_000
INNER_RESAMPLES = 50

Rows = Sequence[Array]  # for each sample, several versions of it, one a row
RowStatistic = Callable[[Rows], Array]


class Samples:
    """The checked samples of a bootstrap. Those in one of `groups` are resampled together."""

    def __init__(self, x: Any, paired: bool) -> None:
        if not isinstance(paired, bool | np.bool_):
            raise TypeError(f"paired must be True or False, not {arguments.shown(paired)}.")
        if isinstance(x, tuple) and x and np.ndim(x[0]):
            self.arrays = [arguments.sample(f"x[{k}]", each) for k, each in enumerate(x)]
        else:
            advice = " Give several samples as a tuple: (x, y)."
            self.arrays = [arguments.sample("x", x, shape_advice=advice)]
        sizes = {each.size for each in self.arrays}
        if paired and len(sizes) > 1:
            raise ValueError(f"Paired samples must have one length, not {sorted(sizes)}.")
        places = list(range(len(self.arrays)))
        self.groups = [places] if paired else [[place] for place in places]
        self._rows_at_once = max(1, BLOCK_VALUES // sum(each.size for each in self.arrays))

    def as_one_row(self) -> Rows:
        """Return a copy of each sample, as a table of one row."""
        return [np.array([each]) for each in self.arrays]

    def resample_blocks(self, resamples: int, rng: Uniforms) -> Iterator[Rows]:
        """Yield the resamples in blocks: for each sample, a table with a resample in each row."""
        for start in range(0, resamples, self._rows_at_once):
            count = min(self._rows_at_once, resamples - start)
            yield [self.arrays[k].take(chosen) for k, chosen in self._indices(rng, count)]

    def _indices(self, rng: Uniforms, count: int) -> Iterator[tuple[int, Any]]:
        """Yield each sample's position, with `count` rows of random indices into it."""
        for group in self.groups:
            chosen = indices(rng, self.arrays[group[0]].size, count)
            yield from ((k, chosen) for k in group)

    def nested_std_error(self, statistic: RowStatistic, rng: Uniforms) -> RowStatistic:
        """Return a function that gives each row's standard error, by a small inner bootstrap."""

        def resample_rows(rows: Rows) -> Rows:
            choices = self._indices(rng, len(rows[0]))
            return [np.take_along_axis(rows[k], chosen, axis=1) for k, chosen in choices]

        return lambda rows: _std_of_rows(
            np.column_stack([statistic(resample_rows(rows)) for _ in range(INNER_RESAMPLES)])
        )

    def jackknife(self, group: list[int], statistic: RowStatistic, rng: Uniforms) -> Array:
        """Return the statistic with each value left out in turn; if many, a random set at a time.

        The result is empty if the statistic is undefined on so few values.
        """
        n = self.arrays[group[0]].size
        left_out = math.ceil(n / JACKKNIFE_GROUPS)
        order = np.argsort(rng.random(n)) if left_out > 1 else np.arange(n)
        shuffled = {k: self.arrays[k][order] for k in group}
        starts, kept = np.arange(0, n - left_out + 1, left_out), np.arange(n - left_out)

        def samples_with_values_left_out(starts: Any) -> Rows:
            before = kept < starts[:, np.newaxis]
            return [
                np.where(before, shuffled[k][:-left_out], shuffled[k][left_out:])
                if k in shuffled
                else np.tile(x, (starts.size, 1))
                for k, x in enumerate(self.arrays)
            ]

        parts = (
            starts[i : i + self._rows_at_once] for i in range(0, starts.size, self._rows_at_once)
        )
        try:
            return np.concatenate([statistic(samples_with_values_left_out(part)) for part in parts])
        except ValueError:  # as for the spread of one value
            return np.empty(0)

    def influence(self, statistic: RowStatistic, rng: Uniforms) -> Array:
        """Return each value's influence on the statistic, by the jackknife, up to a factor."""
        found = [self.jackknife(group, statistic, rng) for group in self.groups]
        if not all(each.size for each in found):
            return np.empty(0)
        return np.concatenate([(each.mean() - each) * (1 - 1 / each.size) for each in found])


def vectorised(name: str, statistic: Callable[..., Any], samples: Samples) -> RowStatistic:
    """Check `statistic`, and return it as a function of many resamples at once, one a row."""
    count = len(samples.arrays)
    sample_names = [f"x[{k}]" for k in range(count)] if count > 1 else ["x"]
    arguments.function(name, statistic, *sample_names)
    try:
        parameters = list(inspect.signature(statistic).parameters)
    except (TypeError, ValueError):
        parameters = []
    if "axis" in parameters[:count]:
        raise TypeError(
            f"{name} must take {count} samples, as in lambda x, y: x.mean() - y.mean()."
        )
    call = f"{name}({', '.join(sample_names)})"
    value = arguments.numbers(call, statistic(*(x.copy() for x in samples.arrays)))
    if value.ndim:
        raise ValueError(f"{call} must be one number, but has shape {value.shape}.")

    def statistic_row_by_row(rows: Rows) -> Any:
        return [statistic(*row) for row in zip(*rows, strict=True)]

    def statistic_of_all_rows(rows: Rows) -> Any:
        found = statistic(*rows, axis=-1)
        if np.shape(found) != (len(rows[0]),):
            raise ValueError(f"{name} has an axis argument, so it must give one number a row.")
        return found

    can_use_axis = "axis" in parameters and _forms_agree(
        statistic_of_all_rows, statistic_row_by_row, samples
    )
    form = statistic_of_all_rows if can_use_axis else statistic_row_by_row

    def checked_statistic(rows: Rows) -> Array:
        values = np.asarray(np.ma.filled(form(rows), np.nan), dtype=float)
        if not np.isfinite(values).all():
            raise ValueError(f"{name} must be finite on every resample, but gave NaN or inf.")
        return values

    return checked_statistic


def _forms_agree(first: RowStatistic, second: RowStatistic, samples: Samples) -> bool:
    """Whether two forms of a statistic agree; one that takes `axis` may forget it somewhere."""
    rng = np.random.default_rng(0)
    rows = [np.vstack(each) for each in zip(*samples.resample_blocks(3, rng), strict=True)]
    with np.errstate(all="ignore"):
        a, b = (np.array(form([x.copy() for x in rows]), dtype=float) for form in (first, second))
        return bool(np.allclose(a, b, rtol=1e-13, atol=1e-7 * np.ptp(b), equal_nan=True))


def std_error_of_mean(rows: Rows) -> Array:
    return _std_of_rows(rows[0]) / math.sqrt(rows[0].shape[1])


def _std_of_rows(rows: Array) -> Array:
    """Return each row's standard deviation: exactly 0 for equal values, and with no underflow."""
    gaps = rows - rows[:, :1]
    unit = np.abs(gaps).max() or 1.0
    return np.asarray((gaps / unit).std(axis=1, ddof=1) * unit)
