"""Notebook 20 (Markov chains): an open-ended exercise, written as its solution."""

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "step-and-dimension",
    title="Step size and dimension",
    statement="""
        Take $d$ independent standard normal coordinates as the target, for $d$ = 1, 4 and 16.
        Run `mclab.chains.metropolis` with several values of `step=`, and measure the acceptance
        rate and $\\tau$ (a run has an `acceptance` and an `effective_size`). How do the best
        step, its acceptance rate and its $\\tau$ change with $d$? How precisely must the step
        be tuned? What would you expect with a thousand coordinates?""",
    check=OpenEnded(),
    hints=[
        "The log-density is `-np.sum(x**2, axis=-1) / 2`. Divide the number of draws in all the "
        "chains by `run.effective_size.mean()` to get $\\tau$.",
        "Try steps of the form $c/\\sqrt d$, doubling $c$ each time. Use a few dozen chains, to "
        "reduce the random error.",
    ],
    explanation="""
        Of the steps tried, $2.4/\\sqrt d$ is the best in all three dimensions. A proposal moves
        all the coordinates at once, and their changes to $\\ln h$ are added, so each coordinate
        must move less. The best acceptance rate falls from 44 % in one dimension to 30 % in 4,
        and 25 % in 16. For this target, theory gives the limit $0.234$ as $d$ grows.

        The best $\\tau$ is about 4, then 14, then 50: roughly $3d$ once $d$ is large. The
        tuning need not be exact. Halving the best step multiplies $\\tau$ by less than two. A
        step that is too long does more harm as $d$ grows, since almost nothing is accepted.

        With a thousand coordinates, expect $\\tau$ to be about three thousand. That is slow,
        but for this target $\\tau$ grows only in proportion to $d$, whereas the cost of the
        rejection method usually grows exponentially. Samplers that follow the gradient of
        $\\ln h$, such as Hamiltonian Monte Carlo, often do much better.""",
)
def step_and_dimension() -> None:
    """Print Metropolis's acceptance rate and autocorrelation time, by step and dimension."""
    chains, n = 32, 8_000
    for d in (1, 4, 16):
        for c in (0.6, 1.2, 2.4, 4.8):
            run = mclab.chains.metropolis(
                lambda x: -np.sum(x**2, axis=-1) / 2,
                np.zeros(d),
                n,
                chains=chains,
                step=c / np.sqrt(d),
                rng=1,
            )
            accepted, tau = 100 * run.acceptance.mean(), chains * n / run.effective_size.mean()
            print(f"d = {d}, step {c}/√d: {accepted:.0f} % accepted, τ = {tau:.0f}")
