"""Multilevel problems whose depths' means first grow, change sign or shrink slowly."""

import math
from typing import NamedTuple

import numpy as np
from scipy import integrate, stats

from tests.notes.beyond import to_within


class Share(NamedTuple):
    """A price that starts at 50, and is watched for a year on a grid."""

    rate: float = 0.03
    volatility: float = 0.3
    euler: bool = False
    steps: int = 1  # at depth 0
    growth: int = 2

    def draw(self, result):
        """Return the `draw` for `result(prices)`, where prices have a column for each path."""

        def on_grid(dw):
            h, moves = 1 / len(dw), self.volatility * dw
            if self.euler:
                return result(50 * np.cumprod(1 + self.rate * h + moves, axis=0))
            return result(50 * np.exp(np.cumsum(self.drift * h + moves, axis=0)))

        def draw(rng, size, depth):
            steps = self.steps * self.growth**depth
            dw = rng.standard_normal((steps, size)) / math.sqrt(steps)
            if depth == 0:
                return on_grid(dw)
            return on_grid(dw) - on_grid(dw.reshape(-1, self.growth, size).sum(axis=1))

        return draw

    @property
    def drift(self):
        return self.rate - self.volatility**2 / 2

    def barrier(self, payoff, level, knock):
        """Return the draw and the true price of a payoff that `level` knocks "in" or "out"."""
        discount, b = math.exp(-self.rate), math.log(level / 50)

        def result(prices):
            hit = prices.min(axis=0) <= level if b < 0 else prices.max(axis=0) >= level
            return discount * payoff(prices[-1]) * (hit == (knock == "in"))

        def given_end(x):  # a Brownian bridge from 0 to x reaches b with the chance `hit`
            hit = math.exp(min(-2 * b * (b - x) / self.volatility**2, 0))
            density = stats.norm.pdf(x, self.drift, self.volatility)
            return density * payoff(50 * math.exp(x)) * (hit if knock == "in" else 1 - hit)

        return self.draw(result), discount * integrate.quad(given_end, -4, 4, points=[0, b])[0]


def call(price):
    return np.maximum(price - 50, 0)


def put(price):
    return np.maximum(50 - price, 0)


def barrier(share, payoff, level, knock, tolerance):
    draw, truth = share.barrier(payoff, level, knock)
    return to_within(draw, tolerance), truth


HARD = {}
EASY = {
    "`multilevel`: a down-and-out call, ± 0.25": (*barrier(Share(), call, 39, "out", 0.25), 200),
    "`multilevel`: a down-and-in put by Euler, ± 0.6": (
        *barrier(Share(euler=True), put, 33, "in", 0.6),
        200,
    ),
    "`multilevel`: a first passage, ± 0.02": (
        *barrier(Share(), np.ones_like, 90, "in", 0.02),
        200,
    ),
}
LIMITS = {}
