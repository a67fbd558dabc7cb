"""A rabbit's chance of surviving each month, and when a doe (a female) gives birth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from mclab._core import arguments
from mclab._core.types import Array

YEAR = 12
OLDEST_IN_SDS = 6


def values_and_probabilities(name: str, weights: Mapping[int, float]) -> tuple[Array, Array]:
    """The values that have a positive weight, in order, and their probabilities."""
    if not isinstance(weights, Mapping):
        raise TypeError(
            f"{name} must be a dict from value to weight, such as {{3: 1, 4: 2}}, "
            f"not {arguments.shown(weights)}."
        )
    kept = {}
    for value, weight in weights.items():
        arguments.whole(f"Each value of {name}", value, minimum=0)
        if arguments.number(f"{name}[{value}]", weight) < 0:
            raise ValueError(f"{name}[{value}] must be a weight of 0 or more, not {weight}.")
        if weight > 0:
            kept[value] = weight
    if not kept:
        raise ValueError(f"{name} must give some value a positive weight, not {dict(weights)}.")
    values, sizes = np.array(sorted(kept.items()), dtype=float).T
    return values, sizes / sizes.sum()


def survival(maturity: int, juvenile_mortality: float, lifespan: float, sd: float) -> Array:
    """For each age in months, the chance of living one more month. The last is 0."""
    oldest = max(math.ceil(lifespan + OLDEST_IN_SDS * sd), maturity + 1)
    ages = np.arange(maturity, oldest + 1)
    if sd > 0:
        adult = np.exp(np.diff(special.log_ndtr((lifespan - ages) / sd)))
    else:
        adult = (ages[1:] < lifespan).astype(float)
    juvenile = np.full(maturity, (1 - juvenile_mortality) ** (1 / maturity))
    return np.concatenate([juvenile, adult, [0.0]])


def birth_calendar(litters: Array, maturity: int, gestation: int, ages: int) -> NDArray[np.bool_]:
    """Tabulate, at [age, j], whether a doe with `litters[j]` litters a year gives birth then.

    She conceives on reaching maturity, and then at evenly spaced months of each of her years.
    """
    year = np.zeros((YEAR, litters.size), dtype=bool)
    for column, count in enumerate(litters.astype(int)):
        year[[YEAR * i // count + gestation - 1 for i in range(count)], column] = True
    since_maturity = np.arange(ages) - maturity
    return year[since_maturity % YEAR] & (since_maturity >= 0)[:, np.newaxis]


@dataclass(frozen=True)
class Biology:
    """A warren's checked parameters, as `Warren` describes them, and what follows from them."""

    does: int
    bucks: int
    doe_maturity: int
    buck_maturity: int
    gestation: int
    litters_per_year: Mapping[int, float]
    litter_size: Mapping[int, float]
    female_share: float
    lifespan: float
    lifespan_sd: float
    juvenile_mortality: float
    capacity: int | None

    def survival(self) -> tuple[Array, Array]:
        """The does' and the bucks' chances of living one more month, by age."""
        life = (self.juvenile_mortality, self.lifespan, self.lifespan_sd)
        return survival(self.doe_maturity, *life), survival(self.buck_maturity, *life)

    def head_counts(self, females: Array, males: Array) -> Array:
        """Return the numbers of does, bucks and young, from counts by age along the last axis."""
        doe_age, buck_age = self.doe_maturity, self.buck_maturity
        young = females[..., :doe_age].sum(axis=-1) + males[..., :buck_age].sum(axis=-1)
        return np.array([females[..., doe_age:].sum(-1), males[..., buck_age:].sum(-1), young])
