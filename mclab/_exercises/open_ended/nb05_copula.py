"""Notebook 05 (Clayton's copula): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "copula-for-a-ridge",
    title="Where a copula helps",
    statement="""
        Integrate $e^{-50(x - y)^2}$ over the unit square, with `mclab.integration.importance`. Find
        the best `Gaussian`, `Frank` and `Clayton` proposal from `mclab.copulas`, with uniform
        marginals, and measure each one's gain over crude sampling with `mclab.compare`. Which of
        the three has a finite variance for every value of its parameter? Does a sample of 1,000
        reveal the difference?

        Study each density near the corner $(0, 1)$. Let $\\Phi$ be the standard normal distribution
        function, $s = \\Phi^{-1}(u)$ and $t = \\Phi^{-1}(v)$. The Gaussian copula, with
        $\\rho = \\sin(\\pi\\tau/2)$, has the density

        $$\\frac1{\\sqrt{1-\\rho^2}}\\exp\\frac{2\\rho st-\\rho^2(s^2+t^2)}{2(1-\\rho^2)}.$$

        Frank's copula, with $\\theta \\ne 0$, has the density

        $$\\frac{\\theta(1-e^{-\\theta})\\,e^{-\\theta(u+v)}}
        {\\bigl(1-e^{-\\theta}-(1-e^{-\\theta u})(1-e^{-\\theta v})\\bigr)^2}.$$""",
    check=OpenEnded(),
    hints=[
        "A proposal is `family.from_tau(tau).with_margins(stats.uniform(), stats.uniform())`. Try "
        "a grid of τ on short trial runs (pilots), then compare the proposals on new random "
        "numbers. The integral is "
        "$\\sqrt{\\pi/50} - 1/50$, to many decimals.",
        "The integrand lies between two positive constants. So the variance is finite if and only "
        "if $\\iint 1/c$ is finite, where $c$ is the copula's density.",
        "Which densities tend to 0 at the corner, and how fast? For the Gaussian copula, change "
        "the variables to $s$ and $t$.",
    ],
    explanation="""
        The integrand is a ridge along the diagonal, and no product of a function of $x$ and a
        function of $y$ has that shape. We judge each τ by the median variance of many pilots, since
        the mean of these variances would be unstable. Frank's copula is best near τ = 0.8, and
        divides the variance by about 50. The Gaussian's best τ is a little lower, and its measured
        gain is much smaller. At the τ that the pilots choose, Clayton's copula does no better than
        crude sampling. These Gaussian and Clayton results change with the seed, because the true
        variances are infinite. (At τ = 0.3, Clayton's variance is finite, and smaller than that of
        crude sampling.)

        Since $f$ lies between two positive constants, the variance is finite if and only if
        $\\iint 1/c$ is finite. Frank's density has a positive minimum, $\\theta/(e^\\theta - 1)$ at
        $(0, 1)$ when $\\theta > 0$, so its weights are always bounded. Clayton's density falls like
        $x^\\theta$ as $x \\to 0$, so its variance is infinite for $\\theta \\ge 1$, that is, for
        $\\tau \\ge 1/3$. For the Gaussian copula, change the variables of the integral to $s$ and
        $t$. The line $s = -z$, $t = z$ approaches the corner as $z$ grows. On this line, the
        function to integrate is a constant times $\\exp(z^2/(1 - \\rho) - 2z^2)$, so the variance
        is infinite for $\\rho \\ge 1/2$, which is $\\tau \\ge 1/3$ again. Only Frank's variance is
        finite for every parameter. For the other two, the pilots choose a τ far above 1/3.

        One sample of 1,000 reveals this difference only in part. The sample almost never has a
        point near the corner, where $f$ is tiny anyway. But the Gaussian and Clayton densities also
        tend to 0 along the edges, close to the ends of the ridge, and a point sometimes lands
        there. A typical sample has no such point, and its variance suggests a gain that repeated
        runs do not confirm. The notes help: nearly every Clayton run has a note, as do about half
        of the Gaussian runs, and hardly any of Frank's. Only Frank's intervals have nearly the
        stated coverage.""",
)
def copula_for_a_ridge() -> None:
    """Print each family's best copula as a proposal for a ridge, and compare the methods."""
    rng = np.random.default_rng(1)
    box, flat = [(0, 1), (0, 1)], mclab.models.PowerLaw(0, 0, 1)
    exact = np.sqrt(np.pi / 50) - 1 / 50  # to twenty decimals

    def ridge(x: Any, y: Any) -> Any:
        return np.exp(-50 * (x - y) ** 2)

    def typical_variance(copula: Any) -> Any:  # the median of 40 pilots, on common random numbers
        x, y = copula.sample(40_000, rng=1).T
        return np.median((ridge(x, y) / copula.pdf(x, y)).reshape(40, -1).var(axis=1))

    def importance_sampler_for(copula: Any) -> Any:
        law = copula.with_margins(flat, flat)
        return lambda rng: mclab.integration.importance(ridge, box, 1_000, proposal=law, rng=rng)

    methods = {"crude": lambda rng: mclab.integration.crude(ridge, box, 1_000, rng=rng)}
    for family in (mclab.copulas.Gaussian, mclab.copulas.Frank, mclab.copulas.Clayton):
        best = min(map(family.from_tau, np.linspace(0.6, 0.86, 14)), key=typical_variance)
        print(f"{family.__name__}: τ = {best.tau:.2f}, pilot variance {typical_variance(best):.4f}")
        methods[family.__name__] = importance_sampler_for(best)
    print(mclab.compare(methods, truth=exact, repeats=200, rng=rng))
