"""A random warren (a rabbit colony), simulated by counting the rabbits of each age."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import as_generator
from mclab._core.types import Array, Seed
from mclab.models._biology import YEAR, Biology, birth_calendar, values_and_probabilities
from mclab.models._cohorts import Cohorts
from mclab.models._counts import Counts

RUNS_AT_ONCE = 256
LONGEST_LIFE = 100 * YEAR


@dataclass(frozen=True, eq=False)
class Census:
    """Head counts in months 0, 1, 2, …, along the last axis of each array.

    Counts are floats, so that they cannot wrap around as 64-bit integers would after a dozen
    years. They are exact up to 9·10¹⁵, and keep 16 digits beyond.

    Attributes
    ----------
    does, bucks : ndarray
        The mature females and males.
    young : ndarray
        The rabbits of both sexes that are not yet mature.
    """

    does: Array
    bucks: Array
    young: Array

    @property
    def total(self) -> Array:
        """All the living rabbits."""
        return self.does + self.bucks + self.young


@dataclass(frozen=True, kw_only=True)
class Warren:
    """Wild rabbits, month by month. Every duration is in months.

    A doe's year starts when she matures. At the start of each she draws her number of litters,
    and spaces them evenly, conceiving the first at once. She conceives only if a mature buck is
    alive (one is enough), and gives birth only if she outlives the gestation.

    Parameters
    ----------
    does, bucks : int
        The founders, who have just matured.
    doe_maturity, buck_maturity : int
        The age at which each sex can breed.
    gestation : int
        The time from conception to birth. A doe's litters must fit in her year.
    litters_per_year, litter_size : dict
        Histograms, from value to relative weight. By default 1 to 7 litters, three quarters of the
        time 3 to 5; and 3 to 12 kits, all equally likely.
    female_share : float
        The chance that a kit is female.
    lifespan, lifespan_sd : float
        The mean and standard deviation of an adult's age at death, whose normal distribution is
        cut off below at maturity, and above at six standard deviations.
    juvenile_mortality : float
        The chance of dying before maturity, spread evenly over those months.
    capacity : int, optional
        The room in the warren. Among N rabbits a kit survives its birth with probability
        1 − N/capacity, and the total never passes the capacity.

    Examples
    --------
    >>> Warren().simulate(12, rng=1).total[::3]
    array([ 2.,  7.,  8.,  6., 12.])
    """

    does: int = 1
    bucks: int = 1
    doe_maturity: int = 3
    buck_maturity: int = 4
    gestation: int = 1
    litters_per_year: Mapping[int, float] = field(
        default_factory=lambda: {1: 1, 2: 2, 3: 6, 4: 6, 5: 6, 6: 2, 7: 1}
    )
    litter_size: Mapping[int, float] = field(default_factory=lambda: dict.fromkeys(range(3, 13), 1))
    female_share: float = 0.5
    lifespan: float = 108
    lifespan_sd: float = 18
    juvenile_mortality: float = 0.5
    capacity: int | None = None

    def __post_init__(self) -> None:
        minima = {"does": 0, "bucks": 0, "doe_maturity": 1, "buck_maturity": 1, "gestation": 1}
        if self.capacity is not None:
            minima["capacity"] = 1
        for name, minimum in minima.items():
            count = arguments.whole(name, getattr(self, name), minimum=minimum)
            object.__setattr__(self, name, count)
        arguments.probability("female_share", self.female_share)
        arguments.probability("juvenile_mortality", self.juvenile_mortality)
        values_and_probabilities("litter_size", self.litter_size)
        most = int(values_and_probabilities("litters_per_year", self.litters_per_year)[0].max())
        for name in ("litters_per_year", "litter_size"):  # a copy: the caller's dict may change
            object.__setattr__(self, name, dict(getattr(self, name)))
        if most * self.gestation > YEAR:
            raise ValueError(
                f"litters_per_year goes up to {most}, but with gestation={self.gestation} only "
                f"{YEAR // self.gestation} fit in a year."
            )
        maturity = max(self.doe_maturity, self.buck_maturity)
        if not maturity < arguments.number("lifespan", self.lifespan) <= LONGEST_LIFE:
            raise ValueError(
                f"lifespan is in months, and must be above the age of maturity, {maturity}, and at "
                f"most {LONGEST_LIFE}, not {self.lifespan}."
            )
        if not 0 <= arguments.number("lifespan_sd", self.lifespan_sd) <= LONGEST_LIFE:
            raise ValueError(
                f"lifespan_sd must be from 0 to {LONGEST_LIFE} months, not {self.lifespan_sd}."
            )
        if self.capacity is not None and self.capacity < self.does + self.bucks:
            raise ValueError(
                f"capacity must hold the {self.does + self.bucks} founders, not {self.capacity}."
            )

    def simulate(self, months: int, *, size: int | None = None, rng: Seed = None) -> Census:
        """Simulate one warren, or `size` independent ones along a first axis, which is faster.

        The cost depends on the number of ages, not of rabbits. Cohorts of more than 2³¹ are thinned
        by the binomial distribution's normal or Poisson limit.
        """
        months = arguments.whole("months", months, minimum=0)
        runs = 1 if size is None else arguments.whole("size", size, minimum=1)
        counts = Counts(as_generator(rng))
        heads = np.empty((3, runs, months + 1))
        for start in range(0, runs, RUNS_AT_ONCE):
            part = heads[:, start : start + RUNS_AT_ONCE]
            cohorts = Cohorts(self._biology(), part.shape[1], counts)
            part[:, :, 0] = cohorts.head_counts()
            for month in range(1, months + 1):
                cohorts.live_a_month()
                part[:, :, month] = _refuse_overflow(cohorts.head_counts(), month)
        return Census(*(heads[:, 0] if size is None else heads))

    def expected(self, months: int) -> Census:
        """The mean counts, without simulating, if every female always finds a male.

        When the bucks can die out, as in a small or harsh warren, the true means are lower.
        """
        months = arguments.whole("months", months, minimum=0)
        if self.capacity is not None:
            raise ValueError(
                f"expected() needs capacity=None, not {self.capacity}: with crowding the means "
                "have no recursion of their own, so simulate."
            )
        if self.bucks == 0:
            raise ValueError("expected() assumes that a buck is always there, and bucks is 0.")
        biology = self._biology()
        doe_survival, buck_survival = biology.survival()
        litters, litter_odds = values_and_probabilities("litters_per_year", self.litters_per_year)
        sizes, size_odds = values_and_probabilities("litter_size", self.litter_size)
        calendar = birth_calendar(litters, self.doe_maturity, self.gestation, doe_survival.size)
        fertility = (calendar * litter_odds).sum(axis=1) * (sizes * size_odds).sum()

        does, bucks = np.zeros_like(doe_survival), np.zeros_like(buck_survival)
        does[self.doe_maturity], bucks[self.buck_maturity] = self.does, self.bucks
        heads = np.empty((3, months + 1))
        for month in range(months + 1):
            heads[:, month] = _refuse_overflow(biology.head_counts(does, bucks), month)
            does, bucks = does * doe_survival, bucks * buck_survival
            kits = (does * fertility).sum()
            does = np.append(kits * self.female_share, does[:-1])
            bucks = np.append(kits * (1 - self.female_share), bucks[:-1])
        return Census(*heads)

    def _biology(self) -> Biology:
        return Biology(*(getattr(self, each.name) for each in fields(Biology)))


def _refuse_overflow(heads: Array, month: int) -> Array:
    if heads.max() > arguments.LARGEST_VALUE:
        raise ValueError(
            f"The warren passes {arguments.LARGEST_VALUE:g} rabbits in month {month}: "
            f"keep months below {month}, or give it a capacity."
        )
    return heads
