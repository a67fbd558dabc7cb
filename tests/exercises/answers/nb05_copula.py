import itertools

import numpy as np

from tests.exercises.reasons import MIRROR, TIE


def clayton(rng, size, u, theta):
    return u * (rng.random(size) ** (-theta / (1 + theta)) - 1 + u**theta) ** (-1 / theta)


def defensive(rng, size, alpha, own=False):
    flat = rng.random(size) > 1 - alpha
    x = np.where(flat, rng.random(size), rng.random(size) ** 0.2)
    share = flat if own else alpha
    return np.e ** (3 * x) / (share + (1 - share) * 5 * x**4)


def mismatched(rng, size, alpha, coin, uniform_density=1):
    x = rng.random(size) ** np.where(rng.random(size) < coin, 1, 0.2)
    return np.exp(3 * x) / (alpha * uniform_density + (1 - alpha) * 5 * x**4)


def agreeing(x, y):
    ordered = y[np.argsort(x)]
    return np.mean([a < b for a, b in itertools.combinations(ordered, 2)])


def pair(rng, size, theta, at=lambda x, y: (x**2, y**3)):
    x = np.sqrt(rng.random(size))
    y = np.cbrt(clayton(rng, size, x**2, theta))
    u, v = at(x, y)
    c = (1 + theta) * (u * v) ** (-theta - 1) * (u**-theta + v**-theta - 1) ** (-1 / theta - 2)
    return (x + y) / (6 * c)


ANSWERS = {
    "theta-from-tau": (0.0299, {"assumes-independence": 0.0025, "conditional-probability": 0.599}),
    "finite-variance": ("D", {"only-unbiased": "a", "needs-bounded-weights": "b"}),
    "clayton-conditional": (
        lambda rng, size, x, theta: 1 - clayton(rng, size, 1 - x, theta),
        {
            "nothing-flipped": clayton,
            "condition-not-flipped": lambda *given: 1 - clayton(*given),
            "ignores-condition": lambda rng, size, x, theta: (
                1 - clayton(rng, size, rng.random(size), theta)
            ),
        },
    ),
    "defensive-weights": (
        defensive,
        {
            "component-density": lambda *given: defensive(*given, own=True),
            "exchanged-probabilities": lambda rng, size, alpha: defensive(rng, size, 1 - alpha),
            "wrong-component": lambda rng, size, alpha: mismatched(rng, size, alpha, 1 - alpha),
            "halved-density": lambda rng, size, alpha: mismatched(rng, size, alpha, alpha, 0.5),
        },
    ),
    "kendall-from-scratch": (
        lambda x, y: 2 * agreeing(x, y) - 1,
        {"only-agreements": agreeing, "halved": lambda x, y: agreeing(x, y) - 0.5},
    ),
    "mend-the-copula-weights": (
        pair,
        {
            "fault-remains": lambda *given: pair(*given, at=lambda x, y: (x, y)),
            "instead of": lambda *given: pair(*given, at=lambda x, y: (x**3, y**2)),
        },
    ),
    "tame-the-weights": ("C", {"more-runs": "a", "drops-large-weights": "b"}),
}

SURVIVORS = {
    "kendall-from-scratch": {
        "Equivalent: a quotient has the sign of the product.": [
            "`(x[i] - x[j]) * (y[i] - y[j])` → `(x[i] - x[j]) / (y[i] - y[j])`"
        ]
    },
    "clayton-conditional": {MIRROR: ["`1 - rng.random(size)` → `rng.random(size)`"]},
    "defensive-weights": {TIE: ["`rng.random(size) < alpha` → `rng.random(size) <= alpha`"]},
}
