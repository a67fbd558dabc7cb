"""Notebook 12 (quantiles and risk): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "back-test",
    title="A back-test",
    statement="""
        `mclab.datasets.load("ecb-rates")` gives the daily price of a euro in five currencies: USD,
        GBP, JPY, CHF and AUD. You keep 200 thousand euros in each. When a rate goes from $r$ to
        $r'$, that holding loses $200(1 - r/r')$, and the day's loss is the sum of the five. The 1 %
        value at risk is the loss's 0.99-quantile.

        For each day from the 501st on, estimate the 1 % value at risk from the 500 days before it,
        and note whether that day's loss exceeded the estimate (an exceedance). Is the share of
        exceedances compatible with 1 %, by `mclab.intervals.proportion`? Do they come in clusters?
        Try 100 days instead of 500, and a normal distribution with a recent variance. Which
        forecast would you trust?""",
    check=OpenEnded(),
    hints=[
        "The forecast for day `t` may use `loss[t - 500 : t]`, and must not see `loss[t]`. The "
        "empirical quantile is the 495th smallest of those values.",
        "Count the exceedances that come within ten days of the one before. Shuffle the days many "
        "times, to see what independent days would give.",
        "For independent days with one continuous distribution, how often does a new loss exceed "
        "the 99th smallest of 100?",
    ],
    explanation="""
        With a window of 500 days, the loss exceeds the forecast on 24 days of 2,060. The
        interval for that share runs from 0.0075 to 0.0173, so it is compatible with 1 %. But
        there are signs of clusters: 6 exceedances come within ten days of the one before, where
        shuffled days give 2.6, and the p-value is about 0.03. A forecast from a long window
        reacts slowly when the volatility rises. Clusters also make the binomial interval too
        narrow.

        A window of 100 days fails, with 40 exceedances, which still cluster. The estimator
        itself explains why there are so many. For independent days with one continuous
        distribution, a new value is equally likely to take any rank. So the new value exceeds
        the 99th of 100 with probability $2/101$, which is twice the target. For the 495th of
        500, the probability is $6/501$.

        A normal distribution with mean 0 and the variance of the last 100 days has 22
        exceedances, and its clusters are compatible with independence. This normal forecast
        follows the changes in volatility, and uses all of its days instead of the worst two. On
        this evidence it is a reasonable choice at 1 %, with the long window as a check. But
        about twenty events are too few to show which of those two forecasts is better. This
        back-test also ignores the size of the exceedances. These losses have a heavier tail than
        the normal distribution, so do not use the normal forecast for a smaller probability.""",
)
def back_test() -> None:
    """Print how often real losses exceed their forecast value at risk."""
    rng, rates = np.random.default_rng(1), mclab.datasets.load("ecb-rates")
    prices = 1 / np.column_stack([rates[name] for name in ("USD", "GBP", "JPY", "CHF", "AUD")])
    loss = -200 * (prices[1:] / prices[:-1] - 1).sum(axis=1)
    past = np.array([loss[day - 500 : day] for day in range(500, loss.size)])
    forecasts = {
        "history, the 495th of 500 days": np.sort(past)[:, 494],
        "history, the 99th of 100 days": np.sort(past[:, -100:])[:, 98],
        "normal, 100 days": stats.norm.isf(0.01) * past[:, -100:].std(axis=1, ddof=1),
    }

    def close_pairs(exceeded: Any) -> Any:
        """Count the losses beyond the forecast that come within ten days of the last one."""
        return np.sum(np.diff(np.flatnonzero(exceeded)) <= 10)

    for name, at_risk in forecasts.items():
        exceeded = loss[500:] > at_risk
        share = mclab.intervals.proportion(exceeded.sum(), exceeded.size)
        print(f"{name}: {exceeded.sum()} of {exceeded.size:,} days, {share}")
        seen = close_pairs(exceeded)
        shuffled = np.array([close_pairs(rng.permutation(exceeded)) for _ in range(4_999)])
        p = (1 + np.sum(shuffled >= seen)) / 5_000
        print(
            f"    {seen} within ten days of the last, {shuffled.mean():.1f} by chance; p = {p:.3f}"
        )
