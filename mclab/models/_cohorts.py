"""One month in the life of a warren (a rabbit colony), simulated on the counts of each age."""

import numpy as np

from mclab._core.types import Array
from mclab.models._biology import YEAR, Biology, birth_calendar, values_and_probabilities
from mclab.models._counts import Counts, halving_tree


class Cohorts:
    """The state of several warrens: females[run, age, litters this year] and males[run, age]."""

    def __init__(self, warren: Biology, runs: int, counts: Counts) -> None:
        self.warren, self.counts = warren, counts
        self.doe_survival, self.buck_survival = warren.survival()
        litters, litter_odds = values_and_probabilities("litters_per_year", warren.litters_per_year)
        self.sizes, size_odds = values_and_probabilities("litter_size", warren.litter_size)
        self.litter_halves, self.size_halves = halving_tree(litter_odds), halving_tree(size_odds)
        self.calendar = birth_calendar(
            litters, warren.doe_maturity, warren.gestation, self.doe_survival.size
        )
        self.females = np.zeros((runs, warren.doe_maturity + 1, litters.size))
        self.males = np.zeros((runs, warren.buck_maturity + 1))
        self.females[:, -1, 0], self.males[:, -1] = warren.does, warren.bucks
        self.had_a_buck = [np.zeros(runs, dtype=bool)] * warren.gestation

    def head_counts(self) -> Array:
        return self.warren.head_counts(self.females.sum(axis=2), self.males)

    def live_a_month(self) -> None:
        warren, binomial = self.warren, self.counts.binomial
        self._draw_litters_for_the_year()
        has_a_buck = self.males[:, warren.buck_maturity :].sum(axis=1) > 0
        self.had_a_buck = [*self.had_a_buck[1:], has_a_buck]

        ages = self.females.shape[1]
        females = binomial(self.females, self.doe_survival[:ages, np.newaxis])
        males = binomial(self.males, self.buck_survival[: self.males.shape[1]])
        litters = females[:, self.calendar[:ages]].sum(axis=1) * self.had_a_buck[0]
        by_size = self.counts.multinomial(litters, self.size_halves)[:, : self.sizes.size]
        kits = (by_size * self.sizes).sum(axis=1)
        if warren.capacity is not None:
            room = np.maximum(warren.capacity - females.sum(axis=(1, 2)) - males.sum(axis=1), 0)
            kits = np.minimum(binomial(kits, room / warren.capacity), room)

        daughters = np.zeros_like(females[:, :1])
        daughters[:, 0, 0] = binomial(kits, warren.female_share)
        sons = kits[:, np.newaxis] - daughters[:, :, 0]
        self.females = np.hstack([daughters, females])[:, : self.doe_survival.size]
        self.males = np.hstack([sons, males])[:, : self.buck_survival.size]

    def _draw_litters_for_the_year(self) -> None:
        """Draw the number of litters of each doe who starts a year."""
        starting = self.females[:, self.warren.doe_maturity :: YEAR]
        plans = self.counts.multinomial(starting.sum(axis=2), self.litter_halves)
        starting[...] = plans[..., : starting.shape[2]]
