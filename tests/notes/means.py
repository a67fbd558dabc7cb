"""Easy and hard laws with known means."""

import math

import mclab
from mclab import intervals
from mclab.models import system_lifetime

LAWS = {
    "normal": (lambda rng, n: rng.normal(size=n), 0),
    "uniform": (lambda rng, n: rng.random(n), 0.5),
    "exponential": (lambda rng, n: rng.exponential(size=n), 1),
    "Weibull system": (system_lifetime, 7 / 9),
    "lognormal, σ = 2": (lambda rng, n: rng.lognormal(0, 2, n), math.exp(2)),
    "Pareto 1.5": (lambda rng, n: 1 + rng.pareto(1.5, n), 3),
    "Bernoulli 0.002": (lambda rng, n: rng.random(n) < 0.002, 0.002),
    "normal, rare jump": (lambda rng, n: rng.normal(size=n) + 1e4 * (rng.random(n) < 1e-4), 1),
}
HARD = [
    ("Weibull system", 40),
    ("lognormal, σ = 2", 500),
    ("Pareto 1.5", 1000),
    ("Bernoulli 0.002", 1000),
    ("lognormal, σ = 2", 10_000),
    ("Pareto 1.5", 10_000),
]
EASY = [("normal", 40), ("uniform", 40), ("normal", 1000), ("exponential", 500)]
LIMITS = [("normal", 10), ("exponential", 40), ("Pareto 1.5", 10), ("normal, rare jump", 1000)]


def measure(law, n, repeats, level=0.95):
    draw, mean = LAWS[law]
    return mclab.coverage(
        lambda rng: draw(rng, n),
        lambda x: intervals.mean(x, level=level),
        mean,
        repeats=repeats,
        rng=1,
    )
