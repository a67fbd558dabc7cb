"""Notebook 07 (generating variates): an open-ended exercise, written as its solution."""

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "far-normal-tail",
    title="The far tail",
    statement="""
        You need standard normal draws conditioned on exceeding $c = 5$. If you draw normals until
        one exceeds $c$, how many trials do you need on average? Design a rejection method with the
        proposal $c + E/\\lambda$, where $E$ is exponential with mean 1. Find $M$, the largest ratio
        of the target's density to the proposal's, as a function of $\\lambda$, and the best
        $\\lambda$. What happens to the acceptance rate as $c$ grows? Then try inversion with
        $c = 10$: what goes wrong in floating point, and how does `stats.norm.isf` help?""",
    check=OpenEnded(),
    hints=[
        "Let $Q$ be the probability that a standard normal exceeds $c$. The target is "
        "$f(x) = e^{-x^2/2}/(Q\\sqrt{2\\pi})$ for $x > c$, and the proposal is "
        "$g(x) = \\lambda e^{-\\lambda(x - c)}$.",
        "Complete the square in $f/g$ to find its peak. Then differentiate $\\ln M$ with respect "
        "to $\\lambda$.",
        "Print `stats.norm.cdf(10)` and `stats.norm.sf(10)`. Which of them still gives the "
        "probability of the tail?",
    ],
    explanation="""
        Let $Q$ be the probability that a standard normal exceeds $c$. The number of trials is
        geometric with mean $1/Q$, which is 3,488,556 trials for each draw. For rejection, the
        densities above $c$ are $f(x) = e^{-x^2/2}/(Q\\sqrt{2\\pi})$ and
        $g(x) = \\lambda e^{-\\lambda(x - c)}$. Completing the square gives
        $f/g = M e^{-(x - \\lambda)^2/2}$, with
        $M = e^{\\lambda^2/2 - \\lambda c}/(\\lambda Q\\sqrt{2\\pi})$. For $\\lambda \\ge c$, this
        $M$ is the maximum of $f/g$, so accept $Y$ when $U \\le e^{-(Y - \\lambda)^2/2}$. For a
        smaller $\\lambda$ the ratio is largest at $x = c$. Its maximum is then $f(c)/\\lambda$,
        which is larger than the maximum for $\\lambda = c$.

        The derivative of $\\ln M$ is $\\lambda - c - 1/\\lambda$, so the best rate is
        $\\lambda = (c + \\sqrt{c^2 + 4})/2$. At $c = 5$ that is 5.19, and the acceptance rate $1/M$
        is 0.983. The acceptance rate is 0.760 at $c = 0$, and 0.995 at $c = 10$. It tends to 1,
        because a normal tail becomes closer to an exponential tail as $c$ grows.

        Let $\\Phi$ be the standard normal distribution function. Inversion would take
        $\\Phi^{-1}(\\Phi(c) + U(1 - \\Phi(c)))$. But $\\Phi(10)$ differs from 1 by
        $7.6 \\times 10^{-24}$, far less than the gap between floats near 1. So $\\Phi(10)$ rounds
        to 1, and every draw is infinite. Floats are much closer together near 0, so work with the
        tail itself: `stats.norm.isf((1 - u) * stats.norm.sf(c))` avoids probabilities near 1. Its
        draws have the right mean, 10.098.""",
)
def far_normal_tail() -> None:
    """Print the acceptance rate and the mean when a normal tail is drawn by rejection."""
    rng, n = np.random.default_rng(1), 100_000
    print(f"waiting for a normal draw above 5 takes {1 / stats.norm.sf(5):,.0f} trials on average")
    for c in (0, 1, 5, 10):
        rate = (c + np.sqrt(c**2 + 4)) / 2
        bound = np.exp(rate**2 / 2 - rate * c) / (rate * np.sqrt(2 * np.pi) * stats.norm.sf(c))
        y = c + rng.exponential(size=n) / rate
        x = y[rng.random(n) <= np.exp(-((y - rate) ** 2) / 2)]
        print(f"c = {c}: best λ {rate:.2f}, 1/M = {1 / bound:.3f}")
        print("    accepted", mclab.intervals.proportion(x.size, n))
        print(f"    mean {mclab.intervals.mean(x)}; exact {stats.truncnorm.mean(c, np.inf):.4f}")
    u, below, above = rng.random(n), stats.norm.cdf(10), stats.norm.sf(10)
    naive = stats.norm.ppf(below + u * (1 - below))
    print(f"c = 10: cdf {below}, sf {above:.1e}; by ppf, {np.isinf(naive).mean():.0%} are infinite")
    print("by isf, the mean is", mclab.intervals.mean(stats.norm.isf((1 - u) * above)))
