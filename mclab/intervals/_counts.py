"""Intervals from a count: for a probability, or for a Poisson mean."""

from __future__ import annotations

import math
from dataclasses import replace

from scipy import special

from mclab._core import arguments
from mclab._core.multipliers import normal_multiplier
from mclab._core.results import Interval
from mclab._notes.counts import few_events_notes, not_rare_notes
from mclab.intervals._sides import Risks, risks
from mclab.intervals.wilson import wilson

Tails = tuple[float, float] | None
LARGEST_COUNT = 10**15


def proportion(
    successes: int,
    n: int,
    method: str = "exact",
    *,
    level: float = 0.95,
    side: str = "two-sided",
    tails: Tails = None,
) -> Interval:
    """An interval for a probability, from `successes` in `n` independent trials.

    Parameters
    ----------
    method : {"exact", "wilson", "normal", "poisson"}
        Clopper and Pearson's interval, which never covers less than its level; Wilson's, which is
        shorter and right on average; p̂ ± z·√(p̂(1 − p̂)/n), which may leave [0, 1]; or the exact
        Poisson interval for the rarer outcome.
    tails : (float, float), optional
        In place of `level` and `side`, the risks that the truth is below and above the interval.
        For "exact" and "poisson" only.

    Examples
    --------
    >>> proportion(998, 1000)
    0.9980 in [0.9928, 0.9998] (95 %, exact binomial)
    """
    n, k = _checked_count("n", n, 1), _checked_count("successes", successes, 0)
    if k > n:
        raise ValueError(f"successes must be at most n, which is {n}, not {k}.")
    method = arguments.one_of("method", method, ("exact", "wilson", "normal", "poisson"))
    risk = risks(level, side, tails)
    if method == "exact":
        low = float(special.betaincinv(k, n - k + 1, risk.below)) if k else 0.0
        high = float(special.betainccinv(k + 1, n - k, risk.above)) if k < n else 1.0
        return Interval(k / n, low, high, risk.level, "exact binomial")
    if method == "poisson":
        return _poisson_approximation(k, n, risk)
    if tails is not None:
        raise ValueError(f'tails is for the methods "exact" and "poisson", not for {method!r}.')
    approximate = wilson if method == "wilson" else _normal_interval
    found = approximate(k, n, risk.two_sided_level)
    notes = few_events_notes(k, n, found.level, is_wilson=method == "wilson")
    return risk.on_side(replace(found, notes=notes), 0.0, 1.0)


def _normal_interval(k: int, n: int, level: float) -> Interval:
    radius = normal_multiplier(level) * math.sqrt(k * (n - k) / n**3)
    return Interval(k / n, k / n - radius, k / n + radius, level, "normal")


def _poisson_approximation(k: int, n: int, risk: Risks) -> Interval:
    if 2 * k <= n:
        low, high = (end / n for end in _poisson_ends(k, risk.below, risk.above))
    else:
        high, low = (1 - end / n for end in _poisson_ends(n - k, risk.above, risk.below))
    notes = not_rare_notes(k, n)
    return Interval(k / n, max(low, 0.0), min(high, 1.0), risk.level, "Poisson", notes)


def poisson(
    count: int, *, level: float = 0.95, side: str = "two-sided", tails: Tails = None
) -> Interval:
    """Garwood's exact interval for the mean of a Poisson count. `tails` is as for `proportion`.

    Examples
    --------
    >>> poisson(0)
    0.0 in [0.0, 3.7] (95 %, exact Poisson)
    """
    count, risk = _checked_count("count", count, 0), risks(level, side, tails)
    low, high = _poisson_ends(count, risk.below, risk.above)
    return Interval(count, low, high, risk.level, "exact Poisson")


def _poisson_ends(count: int, below: float, above: float) -> tuple[float, float]:
    """Return the exact ends for a Poisson mean, given the risks below and above them."""
    low = float(special.gammaincinv(count, below)) if count else 0.0
    return low, float(special.gammainccinv(count + 1, above))


def geometric(
    trials: int, *, level: float = 0.95, side: str = "two-sided", tails: Tails = None
) -> Interval:
    """The exact interval for a probability, from the number of trials up to the first success.

    `trials` includes that success. `tails` is as for `proportion`.

    Examples
    --------
    >>> geometric(40)
    0.025 in [0.00063, 0.09] (95 %, exact geometric)
    """
    trials, risk = _checked_count("trials", trials, 1), risks(level, side, tails)
    low = -math.expm1(math.log1p(-risk.below) / trials)
    high = -math.expm1(math.log(risk.above) / (trials - 1)) if trials > 1 and risk.above else 1.0
    return Interval(1 / trials, low + 0.0, high, risk.level, "exact geometric")  # + 0.0: no -0.0


def _checked_count(name: str, value: int, minimum: int) -> int:
    if (count := arguments.whole(name, value, minimum=minimum)) > LARGEST_COUNT:
        raise ValueError(f"{name} must be at most 10**15, not {value}.")
    return count
