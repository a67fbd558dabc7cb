from mclab.generators import MINSTD
from tests.exercises.reasons import DIGITS, SMALL, SPARE


def states(a, c, m, seed, n):
    return [seed := (a * seed + c) % m for _ in range(n)]


def jump(a, c, m, seed, k):
    power = pow(a, k, m * (a - 1))
    return (power * seed + c * (power - 1) // (a - 1)) % m


def series(a, c, m, seed, k):
    power = pow(a, k, m)
    return (power * seed + (c * power - c) // (a - 1)) % m


def squared_first(a, c, m, seed, k):
    if k == 0:
        return seed
    x = (a * seed + c) % m if k % 2 else seed
    return squared_first(a * a % m, (a * a + 1) * c % m, m, x, k // 2)


def walked(seed, runs, steps):
    return [seed, *MINSTD(seed).raw((runs - 1) * steps)[steps - 1 :: steps]]


ANSWERS = {
    "full-period": ("c", {"factor-four": "a", "common-factor": "b"}),
    "lcg-stream": (
        states,
        {
            "includes-seed": lambda a, c, m, seed, n: [seed, *states(a, c, m, seed, n - 1)],
            "shape (6,)": lambda a, c, m, seed, n: states(a, c, m, seed, n + 1),
        },
    ),
    "lcg-jump": (
        jump,
        {
            "no-increment": lambda a, c, m, seed, k: pow(a, k, m) * seed % m,
            "adds-increments": lambda a, c, m, seed, k: (pow(a, k, m) * seed + c * k) % m,
            "divides-after-modulo": series,
            "update-order": squared_first,
        },
    ),
    "cycle-time": (
        8390,
        {"whole-period": 1.407e11, "counts-uniforms": 2**24, "root-of-ratio": 375_000},
    ),
    "count-the-planes": (
        len(range(-9, 26)),
        {"original-multiplier": 15, "includes-both-limits": 37},
    ),
    "read-the-p-values": ("D", {"one-small-value": "a", "low-values": "b"}),
    "mend-the-jumps": (
        lambda seed, runs, darts: walked(seed, runs, 2 * darts),
        {
            "fault-remains": lambda seed, runs, darts: walked(seed, runs, darts),
            "jump-too-long": lambda seed, runs, darts: walked(seed, runs, 2 * darts + 1),
        },
    ),
}

SURVIVORS = {
    "mend-the-jumps": {SMALL: ["the result is made a float"]},
    "lcg-jump": {SPARE: ["`(a + 1) * c % m` → `(a + 1) * c`"]},
    "cycle-time": {
        DIGITS: [
            "`2 ** (bits / 2) / uniforms` → `2 ** (bits / 2) // uniforms`",
            "`bits / 2` → `bits // 2`",
            "`2 ** (bits / 2) / uniforms` → `2 ** (bits / 2) / (uniforms + 1)`",
            "`2 ** (bits / 2) / uniforms` → `2 ** (bits / 2) / (uniforms - 1)`",
        ]
    },
}
