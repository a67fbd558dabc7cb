"""Notebook 09 (efficiency and intervals): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "busier-server",
    title="A busier server",
    statement="""
        Customers reach one server at the rate $\\lambda = 1$, after exponential gaps. A service
        time $V$ has a gamma distribution of shape 2, whose mean is the load $\\rho$. If
        $\\rho < 1$, the long-run mean wait is
        $w = \\lambda\\operatorname{E}[V^2]/(2(1 - \\lambda\\operatorname{E}[V]))$. You time 200
        services, and put their mean and their mean square into this formula. The result has an
        input error.

        Study this error at loads of 0.5, 0.7 and 0.9. How does its relative size grow with the
        load, and why? (Differentiate the formula with respect to $\\operatorname{E}[V]$.) At
        each load, how many services must you time to know the wait within 10 %, at the 95 %
        level? What if the arrival rate must be estimated too?""",
    check=OpenEnded(),
    hints=[
        "Draw many sets of 200 services, and divide each answer by the true wait. A sample's load "
        "may reach 1, where the formula is invalid: replace such a load by 0.99.",
        "A small error in $\\ln w$ is a relative error in $w$. For each of the two means, "
        "multiply its error by the derivative of $\\ln w$ with respect to that mean. By the delta "
        "method, the error in $\\ln w$ is about the sum of these two products. The derivatives "
        "are $1/\\operatorname{E}[V^2]$ and $1/(1 - \\rho)$. So the sum is the error of "
        "the sample mean of "
        "$V^2/\\operatorname{E}[V^2] + V/(1 - \\rho)$.",
        "A gamma of shape 2 and scale $s$ has $\\operatorname{E}[V^j] = (j + 1)!\\,s^j$. The "
        "mean of $n$ exponential gaps has the relative variance $1/n$, and is independent of the "
        "services.",
    ],
    explanation="""
        With 200 services, 95 % of the answers lie between 0.74 and 1.35 times the true wait at a
        load of 0.5, and between 0.66 and 1.6 times at a load of 0.7. At a load of 0.9, some
        answers are under half of the true wait, and some are many times too large. A few of
        these samples have an estimated load of 1 or more. Their fitted queue has no finite
        long-run mean wait, so the code uses a load just below 1, and its answer only
        means "very large".

        The error grows with the load because of the denominator. With $\\rho$ for the load,
        $\\partial\\ln w/\\partial\\operatorname{E}[V] = 1/(1 - \\rho)$. So a relative error in
        the mean service is multiplied by $k = \\rho/(1 - \\rho)$, which is 1 at the lightest
        load and 9 at the heaviest.

        To first order, the relative error of $w$ is the error of the mean of
        $V^2/\\operatorname{E}[V^2] + V/(1 - \\rho)$. With the scale $s = \\rho/2$, the moments
        are $\\operatorname{E}[V^j] = (j + 1)!\\,s^j$, and the sum above has the variance
        $v = 7/3 + 2k + k^2/2$. We need $1.96\\sqrt{v/n} \\le 0.1$, which requires about 1,900,
        3,700 and 23,000 services. The simulation agrees: at those sizes, about 95 % of the
        answers are within 10 %.

        Now estimate $\\lambda$ too, from $n$ gaps. The estimate's relative variance is $1/n$, and
        $\\partial\\ln w/\\partial\\ln\\lambda = 1 + k$, so $v$ gains the term $(1 + k)^2$. You
        must then observe about 3,400, 8,000 and 62,000 customers. At a heavy load the arrivals
        cause more error than the services, since the gaps vary more relative to their mean.""",
)
def busier_server() -> None:
    """Print how the error of a fitted input changes the mean wait, at several loads."""
    rng = np.random.default_rng(1)

    def mean_wait(times: Any, axis: int = -1, rate: Any = 1) -> Any:
        load = np.minimum(rate * times.mean(axis=axis), 0.99)  # a sample may overload the queue
        return rate * np.mean(times**2, axis=axis) / (2 * (1 - load))

    for load in (0.5, 0.7, 0.9):
        truth, k = 0.75 * load**2 / (1 - load), load / (1 - load)
        times = rng.gamma(2, load / 2, (4_000, 200))
        low, high = np.quantile(mean_wait(times) / truth, [0.025, 0.975])
        print(f"load {load}: wait {truth:.3f}; 95 % of fits give {low:.2f} to {high:.2f} times it")
        print(
            "    one study, bootstrapped:", mclab.intervals.bootstrap(times[0], mean_wait, rng=rng)
        )
        for name, extra in [("known", 0), ("estimated", (1 + k) ** 2)]:
            n = round((1.96 / 0.1) ** 2 * (7 / 3 + 2 * k + k**2 / 2 + extra))
            rates = n / rng.gamma(n, size=400) if extra else np.ones(400)  # n gaps add to a gamma
            fits = np.array([mean_wait(rng.gamma(2, load / 2, n), rate=rate) for rate in rates])
            close = mclab.intervals.proportion(np.sum(abs(fits / truth - 1) <= 0.1), fits.size)
            print(f"    rate {name}: n = {n:,}; share within 10 %: {close}")
