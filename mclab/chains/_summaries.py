"""The mean, R-hat and effective size of any chains' values, whoever drew them."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.coded_text import Notes
from mclab._core.moments import moments_of
from mclab._core.multipliers import student_multiplier
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Estimate, Interval
from mclab._core.types import Array
from mclab._notes.chains import (
    batch_variance_notes,
    chain_shape_notes,
    correlated_chains_notes,
    mixing_notes,
)
from mclab.diagnostics import mixing

SHORTEST = 10
EFFECTIVE_PER_BATCH = 10  # the error is known about as well as from batches of this effective size


@keeps_data_notes
def estimate(values: ArrayLike, *, level: float = 0.95) -> Estimate:
    """The mean of correlated draws, with an error bar from their effective size.

    Parameters
    ----------
    values : array_like
        A row for each chain, with its warm-up dropped; or one chain, flat. One chain can only be
        compared with itself, so several from scattered starts are far safer.

    Examples
    --------
    >>> import numpy as np
    >>> each_ten_times = np.repeat(np.random.default_rng(1).normal(size=(4, 1_000)), 10, axis=1)
    >>> estimate(each_ten_times)
    -0.010 ± 0.031 (95 %, n = 40,000)
    """
    x = _one_row_per_chain(values)
    return mean_of_chains(x, level, correlated_chains_notes(x))


def mean_of_chains(x: Array, level: float, run_notes: Notes) -> Estimate:
    """Estimate the mean of `x`. Any `run_notes`, on the whole run, replace the notes on `x`."""
    level = arguments.confidence_level(level)
    moments, effective = moments_of(x.ravel()), mixing.effective_size(x)
    error = moments.std / math.sqrt(effective)
    radius = student_multiplier(level, max(round(effective / EFFECTIVE_PER_BATCH), 4)) * error
    notes = (
        run_notes
        or mixing_notes(x, "these values")
        or chain_shape_notes(moments, effective, level)
        or batch_variance_notes(x, error)
    )
    mean = moments.mean
    interval = Interval(mean, mean - radius, mean + radius, level, "effective size", notes)
    return Estimate(mean, error, x.size, x.size * error**2, interval)


def r_hat(values: ArrayLike) -> float:
    """The spread of all the draws over the spread within half a chain: near 1 if they agree.

    This is the rank-normalised split R-hat, the worse of those for the centre and for the width.
    Above 1.01, do not trust the chains. `values` is as for `estimate`.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.random.default_rng(1).normal(size=(2, 1_000))
    >>> round(r_hat(x), 2), round(r_hat(x + [[0], [2]]), 2)
    (1.0, 1.52)
    """
    return mixing.split_r_hat(_one_row_per_chain(values))


def effective_size(values: ArrayLike) -> float:
    """How many independent draws would give as precise a mean. `values` is as for `estimate`.

    Examples
    --------
    >>> import numpy as np
    >>> each_ten_times = np.repeat(np.random.default_rng(1).normal(size=1_000), 10)
    >>> round(effective_size(each_ten_times), -2)
    1000.0
    """
    return mixing.effective_size(_one_row_per_chain(values))


def _one_row_per_chain(values: ArrayLike) -> Array:
    x = arguments.flat_if_one_column(arguments.numbers("values", values)).astype(float)
    if x.ndim == 1:
        x = x[None]
    elif x.shape[2:] == (1,):
        x = x[..., 0]
    if x.ndim != 2 or x.shape[1] < SHORTEST or not len(x):
        raise ValueError(
            f"values must have a row for each chain, of at least {SHORTEST} draws, but has shape "
            f"{x.shape}. If the chains are in columns, transpose it. For draws of several "
            "coordinates, pick one, as in draws[..., 0]."
        )
    return x
