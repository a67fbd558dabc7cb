"""Quantiles, and their intervals."""

from __future__ import annotations

import math
import sys
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from mclab._core import arguments
from mclab._core.display import percent
from mclab._core.multipliers import normal_multiplier
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval
from mclab._core.types import Array
from mclab._notes.order import FOR_THE_REST, order_notes
from mclab._notes.quantiles import density_notes, open_end_notes, rank_coverage_notes
from mclab.intervals._sides import Risks, risks


@dataclass(frozen=True, repr=False, kw_only=True)
class QuantileInterval(Interval):
    """An `Interval` between two order statistics.

    Attributes
    ----------
    ranks : (int, int)
        Their ranks, from 1. Rank 0 stands for −inf, and rank n + 1 for inf.
    coverage : float
        The coverage that these ranks attain: exactly for a continuous law, at least for any other.
    """

    ranks: tuple[int, int]
    coverage: float

    def _headline(self) -> str:
        attained = percent(round(self.coverage, 2 + round(-math.log10(1 - self.level))))
        return self._described(f"{self.method}, which attain {attained}")


def empirical_quantile(x: ArrayLike, q: float) -> float:
    """The ⌈nq⌉-th smallest value, where a product nq that rounding has lifted is put back.

    Examples
    --------
    >>> empirical_quantile(range(1, 101), 0.07), math.ceil(100 * 0.07)
    (7.0, 8)
    """
    values = arguments.sample("x", x, minimum=1)
    index = rank_of(values.size, arguments.probability("q", q)) - 1
    return float(np.partition(values, index)[index])


def rank_of(n: int, q: float) -> int:
    return max(1, math.ceil(n * (q - 2 * sys.float_info.epsilon)))


def inner_probability(q: float) -> float:
    if (q := arguments.probability("q", q)) in (0, 1):
        raise ValueError(f"q must be strictly between 0 and 1, not {q:g}.")
    return q


@keeps_data_notes
def quantile(
    x: ArrayLike, q: float, *, method: str = "exact", level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """An interval for the `q`-quantile of the law of independent values.

    With too few values for the level, an end is infinite, and a note gives the n needed.

    Parameters
    ----------
    method : {"exact", "normal", "density"}
        Two order statistics, with ranks from the binomial law or from its normal approximation;
        these give a `QuantileInterval`. Or the quantile's central limit theorem, with the density
        estimated from the spacing of nearby order statistics (Hall and Sheather's bandwidth).

    Examples
    --------
    >>> quantile(range(1, 101), 0.9)
    90.0 ± 6.0 (95 %, exact ranks, which attain 95.6 %)
    """
    values, q = arguments.sample("x", x, minimum=1), inner_probability(q)
    method = arguments.one_of("method", method, ("exact", "normal", "density"))
    risk, n, ordered = risks(level, side), values.size, np.sort(values)
    estimate = float(ordered[rank_of(n, q) - 1])
    notes = order_notes(values, FOR_THE_REST, influence=(values <= estimate).astype(float))
    if method == "density":
        return _by_density(ordered, q, estimate, risk, notes)

    j, k = _exact_ranks(n, q, risk) if method == "exact" else _normal_ranks(n, q, risk)
    attained = 1 - _fewer_than(j, n, q) - _at_least(k, n, q)
    ends = (risk.below, j == 0, 1 - q), (risk.above, k > n, q)
    needed = [math.log(a) / math.log(chance) for a, lacking, chance in ends if a and lacking]
    notes += open_end_notes(n, needed) + rank_coverage_notes(attained, risk.level)
    low, high = (
        float(ordered[j - 1]) if j else -math.inf,
        float(ordered[k - 1]) if k <= n else math.inf,
    )
    name = f"{method} ranks"
    return QuantileInterval(
        estimate, low, high, risk.level, name, notes, ranks=(j, k), coverage=attained
    )


def _fewer_than(j: int, n: int, q: float) -> float:
    """P(B < j), where B counts the values below the quantile."""
    return 0.0 if j <= 0 else 1.0 if j > n else float(special.betaincc(j, n - j + 1, q))


def _at_least(k: int, n: int, q: float) -> float:
    return 1.0 if k <= 0 else 0.0 if k > n else float(special.betainc(k, n - k + 1, q))


def _exact_ranks(n: int, q: float, risk: Risks) -> tuple[int, int]:
    ranks = range(n + 2)
    j = bisect_left(ranks, True, key=lambda j: _fewer_than(j, n, q) > risk.below) - 1
    k = bisect_left(ranks, True, key=lambda k: _at_least(k, n, q) <= risk.above)
    return j if risk.below else 0, k if risk.above else n + 1


def _normal_ranks(n: int, q: float, risk: Risks) -> tuple[int, int]:
    reach = normal_multiplier(risk.two_sided_level) * math.sqrt(n * q * (1 - q))
    j, k = (math.floor(n * q + 1 + sign * reach) for sign in (-1, 1))
    return max(j, 0) if risk.below else 0, min(k, n + 1) if risk.above else n + 1


def _by_density(
    ordered: Array, q: float, estimate: float, risk: Risks, notes: tuple[str, ...]
) -> Interval:
    n, z, score = ordered.size, normal_multiplier(risk.two_sided_level), special.ndtri(q)
    shape = 1.5 * math.exp(-(score**2)) / (2 * math.pi) / (2 * score**2 + 1)
    reach = max(1, round(n * (z * z * shape / n) ** (1 / 3)))
    j, k = max(rank_of(n, q) - reach, 1), min(rank_of(n, q) + reach, n)
    one_over_density = n * float(ordered[k - 1] - ordered[j - 1]) / max(k - j, 1)
    radius = z * one_over_density * math.sqrt(q * (1 - q) / n)
    notes += density_notes(n, q, ordered[j - 1 : k])
    return risk.opened(
        Interval(estimate, estimate - radius, estimate + radius, 0.5, "density", notes)
    )
