from scipy import stats

from tests.exercises.reasons import DIGITS, EXACT_TIE, SMALL


def stop(x, r, pilot):
    return next(n for n in range(pilot, 301) if stats.t.isf(0.025, n - 1) * stats.sem(x[:n]) <= r)


def trials(works, precision):
    """Wait for (1.96/δ)² failures."""
    return round((1.96 / precision) ** 2 * len(works) / list(works).count(False))


ANSWERS = {
    "worst-case-trials": (30_600, {"ignores-bound": 60_025, "mean-for-variance": 36_015}),
    "stein-size": (230, {"normal-quantile": 158, "second-stage-only": 222, "final-quantile": 160}),
    "stopping-bias": ("c", {"wrong-sign": "a", "ignores-bias": "b"}),
    "first-stop": (
        stop,
        {
            "ignores-pilot": lambda x, r, pilot: stop(x, r, 2),
            "counts-from-zero": lambda *given: stop(*given) - 1,
            "starts-after-pilot": lambda x, r, pilot: stop(x, r, pilot + 1),
            "column-index": lambda *given: stop(*given) - 2,
        },
    ),
    "until-successes": (
        lambda rng, size, p, k: (k - 1) / (rng.negative_binomial(k, p, size) + k - 1),
        {
            "not-corrected": lambda rng, size, p, k: k / (rng.negative_binomial(k, p, size) + k),
            "only-trials-corrected": lambda rng, size, p, k: (
                k / (rng.negative_binomial(k, p, size) + k - 1)
            ),
            "only-events-corrected": lambda rng, size, p, k: (
                (k - 1) / (rng.negative_binomial(k, p, size) + k)
            ),
        },
    ),
    "mend-the-rare-forecast": (
        trials,
        {
            "fault-remains": lambda works, precision: (
                (1.96 / precision) ** 2 * works.var() / works.mean() ** 2
            ),
            "counts-events": lambda works, precision: (1.96 / precision) ** 2,
        },
    ),
    "choose-the-stopping-rule": ("c", {"assumes-normality": "a", "selects-run": "d"}),
}

SURVIVORS = {
    "worst-case-trials": {
        DIGITS: [
            "`1.96 ** 2 * most * (1 - most) / r ** 2` → `1.96 ** 2 * most * (1 - most) // r ** 2`"
        ]
    },
    "mend-the-rare-forecast": {
        "Allowed: with thousands of trials, the divisor of S² is no part of the fault.": [
            "`ddof=1` → `ddof=0`",
            "`ddof=1` → `ddof=2`",
        ]
    },
    "first-stop": {
        EXACT_TIE: [
            "`stats.t.ppf(0.975, n - 1) * x[:n].std(ddof=1) / np.sqrt(n) > r` → "
            "`stats.t.ppf(0.975, n - 1) * x[:n].std(ddof=1) / np.sqrt(n) >= r`"
        ],
        SMALL: ["the result is made a float"],
    },
}
