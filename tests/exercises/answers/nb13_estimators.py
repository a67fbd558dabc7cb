import numpy as np

from tests.exercises.reasons import DIGITS, SMALL, TIE


def survey(rng, size, people, yes, n):
    return (np.argsort(rng.random((size, people)))[:, :n] < yes).sum(axis=1)


def never_fewer(rng, size, people, yes, n):
    left = np.full(size, yes)
    for u in rng.random((n, size)):
        left -= people * u < left
    return yes - left


def end(rng, size, theta, n):
    return theta * rng.random(size) ** (1 / n) * (1 + 1 / n)


ANSWERS = {
    "draws-for-a-rare-failure": (
        3.84e8,
        {"no-quantile": 1e8, "counts-events": 1537, "quantile-not-squared": 1.96e8},
    ),
    "mend-the-rare-batches": (
        lambda events, draws: np.mean([count / draws for count in events]),
        {
            "drops-empty-batches": lambda events, draws: (
                sum(events) / np.count_nonzero(events) / draws
            ),
            "sum-for-mean": lambda events, draws: sum(events / draws),
        },
    ),
    "below-the-bound": ("b", {"calls-it-efficient": "a", "ignores-bias": "c"}),
    "chebyshev-size": (
        90_000,
        {"normal-quantile": 5971, "two-tails": 180_000, "not-squared": 30_000},
    ),
    "poisson-bound": ("a", {"not-inverted": "b", "no-expectation": "c"}),
    "without-replacement": (
        survey,
        {
            "with-replacement": lambda rng, size, people, yes, n: (
                people * rng.random((n, size)) < yes
            ).sum(axis=0),
            "fixed-population": never_fewer,
            "one-too-few": lambda rng, size, people, yes, n: survey(rng, size, people, yes, n - 1),
        },
    ),
    "uniform-end": (
        end,
        {
            "not-corrected": lambda rng, size, theta, n: theta * rng.random((n, size)).max(axis=0),
            "twice-the-mean": lambda rng, size, theta, n: (
                2 * rng.uniform(0, theta, (n, size)).mean(0)
            ),
        },
    ),
}

SURVIVORS = {
    "draws-for-a-rare-failure": {
        DIGITS: ["`failures / (per_million * 1e-06)` → `failures // (per_million * 1e-06)`"]
    },
    "mend-the-rare-batches": {SMALL: ["`draws` is made a float"]},
    "chebyshev-size": {
        DIGITS: [
            "`std ** 2 / ((1 - percent / 100) * r ** 2)` → `std ** 2 // ((1 - percent / 100) "
            "* r ** 2)`"
        ]
    },
    "without-replacement": {
        TIE: [
            "`rng.random(size) < (yes - found) / (people - asked)` → `rng.random(size) <= "
            "(yes - found) / (people - asked)`"
        ],
        SMALL: ["`people` is made a float", "`yes` is made a float"],
    },
}
