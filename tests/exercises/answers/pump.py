import numpy as np

from tests.exercises.reasons import SMALL, TIE


def lives(rng, size, faulty, scale, mean=0.5):
    early = rng.random(size) > 1 - faulty
    e = -np.log(rng.random(size))
    return np.where(early, mean * e, np.cbrt(e) * scale)


def costs(rng, size, faulty, scale, damage, age, first=0):
    """All the pumps at once: 60 of them always outlast the 20 years."""
    sound = rng.random((size, 60)) >= faulty
    life = np.where(sound, scale * rng.weibull(3, sound.shape), rng.exponential(0.5, sound.shape))
    in_time = life.clip(max=age).cumsum(axis=1) < 20
    return first + (in_time * np.where(life > age, 1, damage)).sum(axis=1)


ANSWERS = {
    "pump-lives": (
        lives,
        {
            "mean-as-rate": lambda *given: lives(*given, mean=2),
            "exchanged-probabilities": lambda rng, size, faulty, scale: lives(
                rng, size, 1 - faulty, scale
            ),
        },
    ),
    "pump-costs": (
        costs,
        {
            "includes-first-pump": lambda *given: costs(*given, first=1),
            "adds-pump-cost": lambda rng, size, f, s, damage, age: costs(
                rng, size, f, s, damage + 1, age
            ),
        },
    ),
    "pump-budget": (24.5, {"ignores-faulty": 20.7, "adds-pump-cost": 27.3}),
}

SURVIVORS = {
    "pump-lives": {TIE: ["`rng.random(size) < faulty` → `rng.random(size) <= faulty`"]},
    "pump-costs": {
        TIE: [
            "`rng.random(size) < faulty` → `rng.random(size) <= faulty`",
            "`life < age` → `life <= age`",
        ],
        "Too close to see: the loop ends a turn sooner or later for the slowest few histories.": [
            "`clock < 20` → `clock <= 20`",
            "`clock < 20` → `clock < 21`",
            "`clock < 20` → `clock < 19`",
        ],
        SMALL: ["`damage` is made a float"],
    },
    "pump-budget": {
        "Within the tolerance: it changes only the grid, which a student does not use.": [
            "`np.linspace(0, 20, 2001)` → `np.linspace(0, 20, 2002)`",
            "`np.linspace(0, 20, 2001)` → `np.linspace(0, 20, 2000)`",
            "`t >= age` → `t > age`",
            "`range(1, len(t))` → `range(2, len(t))`",
            "`-1` → `-2` (occurrence 2)",
        ],
        "Within the tolerance, and pump-lives checks the faulty pumps' mean.": ["`-2` → `-3`"],
    },
}
