import numpy as np
from scipy import stats

from tests.exercises.reasons import SMALL, TIE


def ranks(n, q, j, k):
    return sum(stats.binom.pmf(range(j, k), n, q))


def risk(losses, p, whole=round):
    ordered, m = sorted(losses), whole(p * len(losses))
    return [ordered[-m - 1], sum(ordered[-m:]) / m]


def tail(rng, size, c):
    z = c + rng.standard_normal(size)
    return np.where(z > c, stats.norm.pdf(z) / stats.norm.pdf(z - c), 0)


ANSWERS = {
    "quantile-exceeded": (
        0.0635,
        {"true-quantile": 0.05, "sample-share": 0.0484, "omits-top-gap": 3 / 63},
    ),
    "mend-the-total-risk": (
        lambda losses, p: np.quantile([sum(day) for day in losses], 1 - p),
        {
            "fault-remains": lambda losses, p: np.quantile(losses, 1 - p, axis=0).sum(),
            "wrong-axis": lambda x, p: np.sort(x.sum(axis=0))[
                int(np.ceil(x.shape[1] * (1 - p))) - 1
            ],
            "wrong-tail": lambda losses, p: np.quantile(losses.sum(axis=1), p),
            "instead of": lambda x, p: np.sort(x.sum(axis=1))[1 - round(len(x) * p)],
            "instead": lambda x, p: np.sort(x.sum(axis=1))[-2 - round(len(x) * p)],
        },
    ),
    "scenarios-needed": (598, {"two-tails": 736, "ignores-level": 200}),
    "quantile-ranks": (
        ranks,
        {
            "upper-rank": lambda n, q, j, k: ranks(n, q, j, k + 1),
            "lower-rank": lambda n, q, j, k: ranks(n, q, j + 1, k),
            "both-ranks": lambda n, q, j, k: ranks(n, q, j + 1, k + 1),
        },
    ),
    "shortfall": (
        risk,
        {
            "count-rounded-down": lambda losses, p: risk(losses, p, whole=int),
            "includes-quantile": lambda x, p: (risk(x, p)[0], np.mean(x[x >= risk(x, p)[0]])),
            "interpolates": lambda x, p: (np.percentile(x, 100 - 100 * p), risk(x, p)[1]),
        },
    ),
    "shifted-tail": (
        tail,
        {
            "no-weights": lambda rng, size, c: rng.standard_normal(size) > 0,
            "no-indicator": lambda rng, size, c: np.exp(-c * rng.standard_normal(size) - c * c / 2),
            "no-constant": lambda rng, size, c: tail(rng, size, c) / np.exp(c * c / 2),
        },
    ),
}

SURVIVORS = {
    "quantile-ranks": {
        SMALL: ["`n` is made a float", "`j` is made a float", "`k` is made a float"]
    },
    "shifted-tail": {TIE: ["`x > c` → `x >= c`"]},
}
