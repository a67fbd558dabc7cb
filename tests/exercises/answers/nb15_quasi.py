import numpy as np
from scipy import stats

from tests.exercises.reasons import DIGITS, MIRROR, SMALL, SPARE


def halton(k, bases):
    def mirrored(base):
        digits = np.base_repr(k, base)
        return int(digits[::-1], base) / base ** len(digits)

    return [mirrored(base) for base in bases]


def half_width(averages):
    low, high = stats.t.interval(0.95, len(averages) - 1, scale=stats.sem(averages))
    return (high - low) / 2


def empty(points, m, square=((0, 1), (0, 1))):
    shapes = [(2**j, 2 ** (m - j)) for j in range(m + 1)]
    counts = [np.histogram2d(*points.T, shape, square)[0] for shape in shapes]
    return np.array([np.sum(each == 0) for each in counts])


ANSWERS = {
    "rate-gain": (100, {"crude-sampling": 10**6, "inverted-power": 31_620}),
    "radical-inverse": (
        halton,
        {
            "one-too-early": lambda k, bases: halton(k - 1, bases),
            "wrong-place-value": lambda k, bases: np.array(halton(k, bases)) * bases,
            "not-restarted": lambda k, bases: [halton(k * (b == bases[0]), [b])[0] for b in bases],
            "not-reversed": lambda k, bases: [
                k / next(b**j for j in range(99) if b**j > k) for b in bases
            ],
        },
    ),
    "line-discrepancy": (
        lambda x: stats.kstest(x, "uniform").statistic,
        {
            "only-at-points": lambda x: max(abs(np.mean(x <= y) - y) for y in x),
            "only-before-points": lambda x: max(abs(np.mean(x < y) - y) for y in x),
            "not-sorted": lambda x: max(
                max(y - i / len(x), (i + 1) / len(x) - y) for i, y in enumerate(x)
            ),
        },
    ),
    "shifted-grid": (
        lambda rng, size, n: np.square((np.arange(n) + rng.random((size, 1))) / n).mean(axis=1),
        {
            "no-modulo": lambda rng, size, n: np.square(
                np.arange(n) / n + rng.random((size, 1))
            ).mean(1),
            "no-grid": lambda rng, size, n: np.square(rng.uniform(size=size)),
            "separate-shifts": lambda rng, size, n: np.square(
                (np.arange(n) / n + rng.random((size, n))) % 1
            ).mean(1),
            "includes-upper-end": lambda rng, size, n: np.square(
                (np.arange(n) / (n - 1) + rng.random((size, 1))) % 1
            ).mean(1),
        },
    ),
    "sobol-by-hand": (0.4375, {"not-scaled": 7, "sum-for-xor": 1.4375, "reversed-digits": 0.8125}),
    "mend-the-replicates": (
        lambda values: half_width([np.mean(row) for row in values]),
        {
            "fault-remains": lambda values: half_width(values.mean(axis=0)),
            "assumes-independence": lambda values: half_width(values.ravel()),
        },
    ),
    "empty-elementary-boxes": (
        empty,
        {
            "complement": lambda points, m: len(points) - empty(points, m),
            "exchanged-axes": lambda points, m: empty(points[:, ::-1], m),
            "no-range": lambda points, m: empty(points, m, None),
        },
    ),
    "where-sobol-pays": ("b", {"ignores-jump": "a", "ignores-dimension": "c"}),
}

SURVIVORS = {
    "empty-elementary-boxes": {SMALL: ["the result is made a float"]},
    "rate-gain": {
        DIGITS: ["`k ** (1 / r)` → `(k + 1) ** (1 / r)`", "`k ** (1 / r)` → `(k - 1) ** (1 / r)`"]
    },
    "radical-inverse": {SPARE: ["`k.bit_length` → `(k + 1).bit_length`"]},
    "shifted-grid": {
        MIRROR: [
            "`np.arange(n) / n + rng.random((size, 1))` → `np.arange(n) / n - "
            "rng.random((size, 1))`"
        ],
        SMALL: ["`n` is made a float"],
    },
}
