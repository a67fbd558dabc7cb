import numpy as np

from tests.exercises.reasons import DIGITS, TIE


def stick(rng, size, limit, order=sorted):
    cuts = [order([rng.random(), rng.random()]) for _ in range(size)]
    return [max(a, b - a, 1 - b) < limit for a, b in cuts]


ANSWERS = {
    "more-draws": (72_000, {"not-squared": 12_000, "root-for-square": 4_900}),
    "largest-uniform": (
        lambda rng, size, k: [max(rng.uniform(size=k)) for _ in range(size)],
        {
            "a single number": lambda rng, size, k: rng.random((size, k)).max(),
            "shape (2,)": lambda rng, size, k: rng.random((size, k)).max(axis=0),
            "minimum": lambda rng, size, k: rng.beta(1, k, size),
        },
    ),
    "broken-stick": (
        stick,
        {
            "not-sorted": lambda *given: stick(*given, order=list),
            "a single number": lambda *given: np.mean(stick(*given)),
        },
    ),
}

SURVIVORS = {
    "more-draws": {
        DIGITS: [
            "`n * (now / wanted) ** 2` → `(n + 1) * (now / wanted) ** 2`",
            "`n * (now / wanted) ** 2` → `(n - 1) * (now / wanted) ** 2`",
        ]
    },
    "broken-stick": {
        TIE: [
            "`a < limit` → `a <= limit`",
            "`b - a < limit` → `b - a <= limit`",
            "`1 - b < limit` → `1 - b <= limit`",
        ]
    },
}
