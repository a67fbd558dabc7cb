"""A mean and a quantile from importance sampling, given the draws and their log weights."""

from __future__ import annotations

import sys

from numpy.typing import ArrayLike

from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval
from mclab._notes.weights import unreached_notes
from mclab.intervals._order_statistics import checked_quantile_level
from mclab.intervals._sides import risks
from mclab.intervals._weighted_sample import WeightedSample
from mclab.intervals.weighted import UpperTail


@keeps_data_notes
def weighted_mean(
    x: ArrayLike,
    log_weights: ArrayLike,
    *,
    normalise: bool = True,
    correlated: bool = False,
    level: float = 0.95,
    side: str = "two-sided",
) -> Interval:
    """An interval for a mean under a target distribution, from draws of a proposal.

    The estimate is m = Σwx/Σw. It errs as the mean of the terms w(x − m)/mean(w) does.

    Parameters
    ----------
    x : array_like
        The value at each draw, in the order in which they were produced.
    log_weights : array_like
        ln(target's density) − ln(proposal's density) at each draw; -inf where the target's is 0.
        The proposal must reach wherever the target does.
    normalise : bool
        True divides by the sum of the weights, so any constant may be added to `log_weights`.
        False divides by n, and needs both densities with their constants. It is far better when
        the proposal is aimed at a rare event, since the sum of the weights is then very uncertain.
    correlated : bool
        True if the draws are one long run, such as a Markov chain. The error is then that of
        `batch_means`.
    level, side
        As for `mean`.

    Examples
    --------
    >>> import numpy as np
    >>> z = np.random.default_rng(1).normal(0, 2, 10_000)
    >>> weighted_mean(z, -((z - 1) ** 2) / 2 + z**2 / 8)  # the target is normal, with mean 1
    1.004 ± 0.020 (95 %, self-normalised weights)
    """
    sample, risk = WeightedSample(x, log_weights, normalise, correlated), risks(level, side)
    estimate = sample.mean(sample.x)
    radius, notes = sample.margin(sample.x, risk, side)
    low, high = estimate - radius, estimate + radius
    return risk.on_side(Interval(estimate, low, high, risk.level, sample.method, notes))


@keeps_data_notes
def weighted_quantile(
    x: ArrayLike,
    q: float,
    log_weights: ArrayLike,
    *,
    normalise: bool = True,
    correlated: bool = False,
    level: float = 0.95,
    side: str = "two-sided",
) -> Interval:
    """An interval for the `q`-quantile of a target distribution, from draws of a proposal.

    It holds the values at which the weighted cdf is within its margin of error of `q`
    (Woodruff, 1952).

    Parameters
    ----------
    x, log_weights, correlated, level, side
        As for `weighted_mean`.
    normalise : bool
        As for `weighted_mean`. If False, only the weights in the quantile's own tail are used:
        those above it for q ≥ ½, and those below it otherwise.

    Examples
    --------
    >>> import numpy as np
    >>> z = np.random.default_rng(1).normal(5, 1, 10_000)  # for a standard normal's far tail
    >>> weighted_quantile(z, 1 - 1e-6, 12.5 - 5 * z, normalise=False)
    4.7459 in [4.7372, 4.7554] (95 %, importance sampling)
    """
    sample, risk = WeightedSample(x, log_weights, normalise, correlated), risks(level, side)
    q, rounding = checked_quantile_level(q), sys.float_info.epsilon
    # A lower tail is the upper tail of −x. Rounding in q must not move the quantile by a rank.
    sign, p = (1, 1 - q + rounding / 2) if q >= 0.5 else (-1, q * (1 - 2 * rounding))
    tail = UpperTail(sign * sample.x, sample.weights)
    radius, notes = sample.margin(sign * tail.indicator(p), risk, side)
    low, high = sorted(sign * tail.quantile(chance) for chance in (p + radius, p - radius))
    estimate = sign * tail.estimate(p)
    notes += unreached_notes({"lower": [low], "upper": [high]}.get(side, [low, high]))
    low, high = min(low, estimate), max(high, estimate)
    return risk.on_side(Interval(estimate, low, high, risk.level, sample.method, notes))
