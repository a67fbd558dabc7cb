"""Notebook 17 (a study of your own): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "own-question",
    title="Your own question",
    statement="""
        Take a question of your own through the seven steps of a study: (1) load the data and look
        at it, (2) fit a distribution and check the fit, (3) write the model, (4) run a pilot,
        (5) reduce the variance, (6) run to a precision, and (7) report. `mclab.datasets.read` reads
        your own file, and `mclab.datasets.names()` lists the course's tables.

        Before you simulate, write down the answer that you expect, and the precision that your
        decision needs. At the end, change the assumption that you trust least. Does the answer move
        by more than your interval?""",
    check=OpenEnded(),
    hints=[
        "Choose a question whose answer is one probability or one mean, and say at which value "
        "your decision would change.",
        "Write the model as a function of `rng` and `size`, and check it against something that "
        "you can calculate. Then use `mclab.estimate_until`.",
        "Report three errors separately: the simulation's, the input error from "
        "`mclab.intervals.bootstrap`, and the effect of another model.",
    ],
    explanation="""
        There is no single answer, so here is a small example. You must pay a bill in dollars in 20
        working days, and have set aside 5 % more euros than the bill costs today. Call this 5 %
        the margin. What is the chance that the margin is too small? You will accept a risk below
        0.02, so a half-width of 0.0005 is enough.
        The exchange rate moves by about half a percent a day, so we expect a risk near 0.01.

        (1) The dollar's 2,560 daily log-returns have a standard deviation of 0.50 %. (2) We fit
        a normal distribution of mean 0. A test of normality rejects this distribution, but we keep
        it for now, since a sum of 20 days is closer to normal than one day is. (3) The model
        adds 20 independent days, and the sum has the correct standard deviation.
        (4) A pilot gives 0.014.
        (5) Importance sampling, centred on the margin, divides the variance by over 20. (6) The
        run to our precision gives 0.0144 ± 0.0005, and this model's exact answer is 0.0143. (7)
        Including the input error, we report a risk between 0.011 and 0.019. That is a little more
        than we expected, and the margin seems to be enough.

        The assumption to trust least is that every day has the same standard deviation, since
        rates vary more in some years than in others. When we fit the model to each of the ten
        years separately, the risk goes from 0.0003 to 0.06. This range is far wider
        than the intervals of steps 6 and 7, and it changes the decision: in a year with large
        moves the margin is too small. The next step is to model today's standard deviation.
        More draws would not help.""",
)
def own_question() -> None:
    """Print the seven steps of an example study, on a rise of the dollar."""
    rng, days, margin = np.random.default_rng(1), 20, np.log(1.05)
    returns = -np.diff(np.log(mclab.datasets.load("ecb-rates")["USD"]))  # of a dollar, in euros
    sigma = returns.std()
    print(f"1. {returns.size:,} daily returns, with a standard deviation of {sigma:.2%}")
    print("2.", mclab.diagnostics.normality(returns))

    def rise(rng: Any, size: int, shift: float = 0) -> Any:
        """Draw the dollar's log return over all the days, with the mean `shift`."""
        return rng.normal(shift / days, sigma, (size, days)).sum(axis=1)

    def weighted_hits(rng: Any, size: int) -> Any:  # importance sampling, centred on the margin
        x = rise(rng, size, shift=margin)
        return (x > margin) * np.exp(margin * (margin / 2 - x) / (days * sigma**2))

    def normal_fit_chance(x: Any) -> Any:
        return stats.norm.sf(margin / (np.sqrt(days) * x.std()))

    print(f"3. spread over {days} days {rise(rng, 20_000).std():.2%}, due {days**0.5 * sigma:.2%}")
    pilot = mclab.estimate(lambda rng, size: rise(rng, size) > margin, 20_000, rng=rng)
    print(f"4. pilot {pilot}")
    print(f"5. gain {pilot.variance / weighted_hits(rng, 20_000).var():.0f}")
    result = mclab.estimate_until(weighted_hits, abs_tol=0.0005, pilot=1_000, rng=rng)
    print(f"6. {result}; exact {normal_fit_chance(returns):.4f}")
    print(
        "7. allowing for the fit:", mclab.intervals.bootstrap(returns, normal_fit_chance, rng=rng)
    )
    yearly = [normal_fit_chance(year) for year in np.array_split(returns, 10)]
    print(f"   fitted to one year: from {min(yearly):.5f} to {max(yearly):.3f}")
