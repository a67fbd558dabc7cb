"""How an interval's risk, 1 − level, is shared between its two ends."""

import math
from dataclasses import replace
from typing import NamedTuple, TypeVar

from mclab._core import arguments
from mclab._core.results import Interval

SIDES = ("two-sided", "lower", "upper")
AnyInterval = TypeVar("AnyInterval", bound=Interval)


class Risks(NamedTuple):
    """The chances that the truth is below the interval, and above it."""

    level: float
    below: float
    above: float

    @property
    def two_sided_level(self) -> float:
        """The level of the two-sided interval that has this one's finite end."""
        return self.level if self.below and self.above else 2 * self.level - 1

    def on_side(
        self, interval: AnyInterval, least: float = -math.inf, most: float = math.inf
    ) -> AnyInterval:
        """Return the interval at this level, with an unwanted end moved to `least` or `most`.

        `interval` is the two-sided one at `two_sided_level`.
        """
        if self.below and self.above and interval.level == self.level:
            return interval
        low = interval.low if self.below else least
        high = interval.high if self.above else most
        return replace(interval, low=low, high=high, level=self.level)


def risks(level: float, side: str, tails: tuple[float, float] | None = None) -> Risks:
    """Check `level`, `side` and `tails`, and return the risk at each end."""
    level, side = arguments.confidence_level(level), arguments.one_of("side", side, SIDES)
    if tails is not None:
        if (level, side) != (0.95, "two-sided"):
            raise ValueError("tails sets both the level and the side, so give neither with it.")
        pair = arguments.sample("tails", tails)
        if pair.size != 2 or pair.min() < 0 or not 1e-15 < pair.sum() < 1:
            raise ValueError(f"tails must be two risks whose sum is between 0 and 1, not {tails}.")
        return Risks(float(1 - pair.sum()), float(pair[0]), float(pair[1]))
    if side == "two-sided":
        return Risks(level, (1 - level) / 2, (1 - level) / 2)
    if level <= 0.5:
        raise ValueError(f"level must be above 0.5 for a single bound, not {level}.")
    return Risks(level, 1 - level, 0.0) if side == "lower" else Risks(level, 0.0, 1 - level)
