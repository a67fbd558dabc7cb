"""Notebook 13 (estimators): an open-ended exercise, written as its solution."""

import numpy as np

from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "reciprocal-of-a-mean",
    title="Time every lamp, or inspect once?",
    statement="""
        You test $n = 500$ lamps, whose lifetimes are exponential with the rate $\\lambda = 0.5$ a
        year. If you time every lamp (record its lifetime), you can estimate $\\lambda$ by
        $1/\\bar X$. Measure this estimator's mean squared error. How close is it to the Cramér–Rao
        bound, $\\lambda^2/n$?

        It is cheaper to inspect once, after $t$ years, and count the lamps that still work.
        Each still works with the probability $p = e^{-\\lambda t}$. Make an estimator of $\\lambda$
        from that count, and measure its error for $t$ = 0.2, 3 and 7. Then compute the count's
        Fisher information about $\\lambda$. When is it best to inspect, and how much
        information do you lose? Could another estimator recover it?""",
    check=OpenEnded(),
    hints=[
        "Draw a table with one study in each row. `rng.exponential` takes the mean, which is "
        "$1/\\lambda$. Put the share that still work in place of $p$, and solve for $\\lambda$.",
        "If $K$ lamps still work, then $\\ell(\\lambda) = -K\\lambda t + (n - K)\\ln(1 - "
        "e^{-\\lambda t})$, plus a constant. Differentiate twice, and put $np$ in place of $K$.",
        "Divide that information by $n/\\lambda^2$, the information in all the lifetimes. The "
        "result depends on $\\lambda t$ alone, so draw it against $\\lambda t$.",
    ],
    explanation="""
        With every lamp timed, the mean squared error of $1/\\bar X$ is within a few percent of the
        bound, 0.0005. This estimator is biased, but at this $n$ the squared bias is too small to
        matter.

        If $K$ lamps still work, estimate $\\lambda$ by $-\\ln(K/n)/t$. Its simulated mean
        squared error is about 11, 1.6 and 3 times that bound, for the three times. The
        curvature is $(n - K)\\,t^2p/(1 - p)^2$, so the count's information is $nt^2p/(1 - p)$.
        As a share of the timed lamps' information, that is
        $(\\lambda t)^2/(e^{\\lambda t} - 1)$.

        If you inspect too early, few lamps have failed. If you inspect too late, few still
        work. In both cases you are counting a rare event. The best time is at
        $\\lambda t = 1.6$, when a fifth of the lamps still work. The count then has 0.65 of the
        timed lamps' information, so one inspection loses more than a third. To choose the best
        time, you need a first guess at $\\lambda$.

        At $t = 0.2$ and $t = 3$, the simulated mean squared error is already close to one over the
        count's information.
        So a nearly unbiased estimator cannot do much better: the count itself has less
        information. At $t = 7$, only about 15 lamps still work, and the error is further above
        that limit. If no lamp still works, the estimate is infinite. So the estimator's exact
        mean squared error is infinite at every $t$. But even at $t = 7$ this case has a
        probability of only $2 \\times 10^{-7}$, and it does not occur in the simulation.""",
)
def reciprocal_of_a_mean() -> None:
    """Print the mean squared errors of two estimators of a rate, beside their bounds."""
    rate, n = 0.5, 500
    x, bound = np.random.default_rng(1).exponential(1 / rate, (20_000, n)), rate**2 / n
    mse = np.mean((1 / x.mean(axis=1) - rate) ** 2)
    print(f"every lamp timed: the MSE is {mse / bound:.2f} times the bound of {bound}")
    for t in (0.2, 3, 7):
        p = np.exp(-rate * t)
        mse = np.mean((-np.log(np.mean(x > t, axis=1)) / t - rate) ** 2)
        information = n * t**2 * p / (1 - p)
        print(f"one inspection at t = {t}, when about {n * p:.0f} still work:")
        print(f"    {mse / bound:.1f} times that bound, and {mse * information:.2f} times its own")
    print(f"at t = 7, no lamp still works with probability {(1 - np.exp(-rate * 7)) ** n:.0e}")
    times = np.linspace(0.01, 5, 500)  # values of λt
    kept = times**2 / np.expm1(times)
    print(f"at best a share {kept.max():.2f} is kept, at λt = {times[kept.argmax()]:.1f}")
