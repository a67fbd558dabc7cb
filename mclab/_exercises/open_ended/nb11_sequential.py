"""Notebook 11 (sequential estimation): an open-ended exercise, written as its solution."""

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "peeking-risk",
    title="Interim analyses",
    statement="""
        Draw normal values of mean 0, one at a time. Stop as soon as Student's 95 % interval
        excludes 0, or when you reach a budget of 100, 10,000 or 1,000,000 draws. How often do you
        "discover" an effect? Now allow only five analyses, at sizes fixed in advance. What
        level must each analysis have, for the overall risk to be 5 %?""",
    check=OpenEnded(),
    hints=[
        "The cumulative sums of $x$ and of $x^2$ give the interval at every $n$ at once. For the "
        "largest budget, 200 studies are enough.",
        "A study finds an effect when its smallest p-value (from `stats.ttest_1samp`) is below "
        "the risk allowed to each analysis.",
        "Simulate that smallest p-value many times. Which of its quantiles do you need?",
    ],
    explanation="""
        There is no effect, yet an analysis after every draw finds one with a probability of
        about 0.4 within 100 draws, 0.7 within 10,000, and 0.8 within a million. Each analysis
        has a risk of 5 %, and the overall risk grows with their number. This growth is slow,
        since successive analyses share most of their data. But by the law of the iterated
        logarithm, the largest values of $\\sqrt n\\,\\bar X/\\sigma$ grow like
        $\\sqrt{2\\ln\\ln n}$,
        so with no limit on $n$ a false discovery has probability 1.

        Five analyses, one after every 20 draws, still have an overall risk of about one in
        seven. The Bonferroni correction gives each analysis a fifth of the risk, which means a
        level of 99 %. The overall risk is then at most 5 %, because the probability of a union
        is at most the sum of the probabilities. Here the overall risk is about 0.03.

        For a risk of 5 %, take the 0.05-quantile of the smallest of the five p-values. That
        gives each analysis a level of about 98.5 %. This is Pocock's rule. That level is for
        equally spaced analyses, so simulate again if you plan other sizes.""",
)
def peeking_risk() -> None:
    """Print how often repeated tests find an effect that does not exist."""
    rng, n = np.random.default_rng(1), np.arange(2, 1_000_001)
    t = np.full(n.size, 1.96)
    t[:10_000] = stats.t.ppf(0.975, n[:10_000] - 1)
    limit = t**2 * n / (n - 1 + t**2)  # 0 is excluded when (sum of x)² > limit × (sum of x²)

    def finds_false_effect(budget: int) -> bool:
        x = np.empty(0)
        while x.size < budget:  # draw in stages, since most studies stop early
            x = np.append(x, rng.standard_normal(min(9 * x.size + 100, budget - x.size)))
            if np.any(np.cumsum(x)[1:] ** 2 > limit[: x.size - 1] * np.cumsum(x**2)[1:]):
                return True
        return False

    for budget, studies in [(100, 4_000), (10_000, 2_000), (1_000_000, 200)]:
        found = sum(finds_false_effect(budget) for _ in range(studies))
        print(f"budget {budget:,}:", mclab.intervals.proportion(found, studies))
    x = rng.standard_normal((40_000, 100))
    looks = [20, 40, 60, 80, 100]
    p = np.min([stats.ttest_1samp(x[:, :k], 0, axis=1).pvalue for k in looks], axis=0)
    print("analyses after", looks, "draws")
    print("five analyses at 95 %:", mclab.intervals.proportion(np.sum(p < 0.05), p.size))
    print("five analyses at 99 %:", mclab.intervals.proportion(np.sum(p < 0.01), p.size))
    print("level for an overall risk of 5 %:", mclab.intervals.quantile(100 * (1 - p), 0.95))
