"""A region that counts, and that importance sampling never visits. No sample can show it.

So f is tried elsewhere. A place is given by its normal scores z = Φ⁻¹(u), under which the law is
the standard normal one.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mclab._core.coded_text import Note, Notes
from mclab._core.results import Estimate
from mclab._core.types import Array

FEWEST_PROBES, MOST_PROBES = 256, 2_048
SPREADS, ONE_AXIS_SPREAD = (1, 2, 4), 6
FARTHEST = 20
CLOSER_LOOKS, NEAREST = 2, 30
HARMFUL_SHARE = 0.3  # of the half-width: such a bias takes 4 points of coverage


class Probed(NamedTuple):
    points: Array  # one coordinate to a row
    sizes: Array  # |f|
    terms: Array  # |f| times the weight that a draw would get there


def unvisited_notes(probe: Callable[[Array], Probed], dim: int, found: Estimate) -> Notes:
    """A place is out of reach if one draw there would have changed the whole result."""
    n, half_width = found.n, found.interval.half_width
    reach = max(n * half_width / 2, math.sqrt(n) * abs(found.value))
    count = min(max(n // 2, FEWEST_PROBES), MOST_PROBES) // 4 * 4
    z, weights = _spread_out(dim, count)
    for look in range(1 + CLOSER_LOOKS):
        seen = probe(z)
        if not (beyond := seen.terms > reach).any():
            break
        parts = seen.sizes * weights * beyond / count
        # Without its two largest parts, so that no lucky probe raises the alarm.
        if (missed := np.sort(parts)[:-2].sum()) > HARMFUL_SHARE * half_width:
            place = ", ".join(f"{x:.3g}" for x in seen.points[:, parts.argmax()])
            text = (
                f"The proposal almost never goes near ({place}), where f matters: about "
                f"{missed:.1g} may be missing from the estimate. Widen the proposal, mix in a "
                "second one there, or estimate that region separately."
            )
            return (Note("unvisited-region", text),)
        nearest = z[beyond][np.argsort(np.square(z[beyond]).sum(axis=1))[:NEAREST]]
        z, weights = _around(nearest.mean(axis=0), count, look)
    return ()


@lru_cache(maxsize=8)
def _spread_out(dim: int, count: int) -> tuple[Array, Array]:
    """Probes from the law and from wider ones, and the law's density over theirs."""
    rng = np.random.default_rng(0)
    z = rng.standard_normal((4, count // 4, dim))
    z[:3] *= np.reshape(SPREADS, (3, 1, 1))
    z[3, np.arange(count // 4), np.arange(count // 4) % dim] *= ONE_AXIS_SPREAD
    z = z.reshape(count, dim)

    def log_ratio(spread: float) -> Array:
        return np.asarray(z * z * (1 - spread**-2) / 2 - math.log(spread))

    with np.errstate(over="ignore"):
        ratios = [np.exp(log_ratio(spread).sum(axis=1)) for spread in SPREADS]
        ratios.append(np.exp(log_ratio(ONE_AXIS_SPREAD)).mean(axis=1))
        return np.clip(z, -FARTHEST, FARTHEST), 1 / np.mean(ratios, axis=0)


def _around(centre: Array, count: int, seed: int) -> tuple[Array, Array]:
    z = centre + np.random.default_rng(seed).standard_normal((count, centre.size))
    return z, np.exp(np.sum(centre * (centre / 2 - z), axis=1))
