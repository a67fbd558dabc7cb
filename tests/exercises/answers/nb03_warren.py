"""The warren's steps, with each of the young followed in a calendar and no ages."""

import numpy as np

from tests.exercises.reasons import SMALL


def kits(rng, size, does, chance=1 / 3):
    counts = rng.multinomial(does, [*[chance / 10] * 10, 1 - chance], size)
    return counts[:, :10] @ np.arange(3, 13)


def does(rng, size, months, mortality, female=0.5, delay=3):
    adults = [np.ones(size, dtype=int)] * (delay + 1)
    while len(adults) <= months:
        born = kits(rng, size, adults[-delay - 1])
        adults.append(adults[-1] + rng.binomial(born, female * (1 - mortality)))
    return adults[months]


def rabbits(rng, size, months, risk, breeding=lambda does, bucks: np.where(bucks, does, 0)):
    adults, due = np.ones((2, size), dtype=int), [0, 0, 0]
    for _ in range(months):
        due.append(rng.multinomial(kits(rng, size, breeding(*adults)), [0.25, 0.25, 0.5]).T[:2])
        adults = adults - rng.binomial(adults, risk) + due.pop(0)
    return adults[0] + adults[1]


ANSWERS = {
    "warren-survivors": (
        lambda rng, size, count, mortality: (
            count - rng.binomial(count, 1 - np.cbrt(1 - mortality), size)
        ),
        {
            "three-months": lambda rng, size, count, mortality: (
                count - rng.binomial(count, mortality, size)
            ),
            "adds-risks": lambda rng, size, count, mortality: (
                count - rng.binomial(count, mortality / 3, size)
            ),
        },
    ),
    "warren-births": (
        kits,
        {
            "all-breed": lambda rng, size, does: kits(rng, size, does, chance=1),
            "mean-for-draw": lambda rng, size, does: rng.binomial(does, 1 / 3, size) * 15 / 2,
        },
    ),
    "warren-does": (
        does,
        {
            "counts-males": lambda *given: does(*given, female=1),
            "the mean is": lambda *given: does(*given, delay=2),
        },
    ),
    "warren-pairs": (
        rabbits,
        {
            "ignores-males": lambda *given: rabbits(*given, breeding=lambda does, bucks: does),
            "counts-couples": lambda *given: rabbits(*given, breeding=np.minimum),
        },
    ),
}

SURVIVORS = {
    "warren-survivors": {SMALL: ["`count` is made a float"]},
    "warren-births": {SMALL: ["`does` is made a float"]},
    "warren-pairs": {
        "Equivalent: one row of zeros serves both sexes.": ["`(2, size)` → `(1, size)`"]
    },
}
