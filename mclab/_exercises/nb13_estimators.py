"""Notebook 13 (estimators): exercises written as solutions, and typical mistakes."""

from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Estimator, Formula, MultipleChoice, Number, Sampler
from mclab._core.types import Array, Uniforms


@exercise(
    "chebyshev-size",
    title="The cost of a guarantee",
    statement="""
        Independent draws have a standard deviation of {{std}}. By Chebyshev's inequality, how
        many draws guarantee that their mean is within {{r}} of the true mean with a probability
        of {{percent}} %? Give three significant digits.""",
    check=Number(
        example={"std": 3, "r": 0.1, "percent": 99},
        vary=lambda rng: {
            "std": rng.integers(2, 9),
            "r": rng.integers(5, 30) / 100,
            "percent": rng.integers(90, 100),
        },
    ),
    hints=[
        "The mean misses by $\\varepsilon$ or more with a probability of at most "
        "$\\operatorname{Var}(\\bar X)/\\varepsilon^2$. What is that variance, for $n$ draws?",
        "Set $\\sigma^2/(n\\varepsilon^2)$ equal to the risk of a miss, as a fraction, and "
        "solve for $n$.",
    ],
    explanation="""
        For a risk $\\alpha$, $n = \\sigma^2/(\\alpha\\varepsilon^2)$. At 99 %, that is 15 times
        what the normal approximation asks for.""",
    mistakes={
        "normal-quantile": (
            "Your answer comes from the normal approximation, which is not a guarantee.",
            lambda std, r, percent: (stats.norm.ppf(0.5 + percent / 200) * std / r) ** 2,
        ),
        "not-squared": (
            "Is the standard deviation squared? The inequality uses the variance.",
            lambda std, r, percent: guaranteed_n(std, r, percent) / std,
        ),
        "two-tails": (
            "Chebyshev's inequality already includes both tails.",
            lambda std, r, percent: 2 * guaranteed_n(std, r, percent),
        ),
        "level-for-risk": (
            "Did you use the confidence level instead of the risk? "
            "The inequality bounds the probability of a miss.",
            lambda std, r, percent: std**2 / (percent / 100 * r**2),
        ),
        "risk-as-percentage": (
            "Your answer is 100 times too small. "
            "Does your formula contain the risk of a miss, as a fraction and not as a percentage?",
            lambda std, r, percent: guaranteed_n(std, r, percent) / 100,
        ),
    },
)
def guaranteed_n(std: float, r: float, percent: int) -> float:
    """Return the number of draws that Chebyshev's inequality needs for an error of at most `r`."""
    return std**2 / ((1 - percent / 100) * r**2)


@exercise(
    "poisson-bound",
    title="A bound that is attained",
    statement="""
        A Poisson count of mean $\\lambda$ takes the value $k$ with the probability
        $e^{-\\lambda}\\lambda^k/k!$. For $n$ independent counts, what is the Cramér–Rao bound on
        the variance of an unbiased estimator of $\\lambda$?""",
    check=MultipleChoice({"a": "$\\lambda/n$", "b": "$n/\\lambda$", "c": "$\\lambda^2/n$"}),
    hints=[
        "For one count $X$, the log-likelihood is $\\ell(\\lambda) = -\\lambda + X\\ln\\lambda$, "
        "plus a constant. Differentiate it twice in $\\lambda$.",
        "The curvature is $-\\ell'' = X/\\lambda^2$. The information $I_n$ is $n$ times its "
        "expectation, and the bound is $1/I_n$.",
    ],
    explanation="""
        The information is $n/\\lambda$, so the bound is $\\lambda/n$. One count has the variance
        $\\lambda$, so the mean of the counts attains the bound: it is efficient.""",
    mistakes={
        "not-inverted": ("n/λ is the Fisher information. The bound is its inverse.", "b"),
        "no-expectation": (
            "λ²/n is the bound for the rate of an exponential distribution. Did you forget to "
            "take the expectation of X/λ²?",
            "c",
        ),
    },
)
def poisson_bound() -> str:
    """Return the letter of the Cramér–Rao bound for the mean of a Poisson distribution."""
    return "a"


def _counts_with_fixed_denominator(
    rng: Uniforms, size: int, people: int, yes: int, n: int
) -> Array:
    """Return wrong survey counts: the probability of a yes always divides by all the `people`."""
    found = np.zeros(size)
    for _ in range(n):
        found += rng.random(size) < (yes - found) / people
    return found


@exercise(
    "without-replacement",
    title="A survey of a small town",
    statement="""
        Of `people` inhabitants, `yes` would say yes. Return the number who say yes in each of
        `size` independent surveys of `n` *different* inhabitants. Here `rng` gives only
        uniforms, so it has no `permutation` or `choice`. You can ask one person at a time: what
        is the probability of a yes among those who remain?""",
    check=Sampler(
        law=lambda people, yes, n: stats.hypergeom(people, yes, n),
        cases=[{"people": 12, "yes": 5, "n": 8}, {"people": 20, "yes": 4, "n": 5}],
        uniforms_only=True,
    ),
    hints=[
        "Ask one person at a time, in all the surveys at once. Keep an array `found` that counts "
        "each survey's yes answers.",
        "After `asked` people, the probability of a yes is `(yes - found) / (people - asked)`.",
    ],
    explanation="""
        Each answer changes the remaining population. The mean is that of a binomial count, and the
        variance is smaller by the finite-population correction.""",
    mistakes={
        "with-replacement": (
            "You sample with replacement: the same person can be asked twice.",
            lambda rng, size, people, yes, n: (rng.random((size, n)) < yes / people).sum(axis=1),
        ),
        "fixed-population": (
            "Do you always divide by `people`? Fewer people remain after each question.",
            _counts_with_fixed_denominator,
        ),
        "one-too-few": (
            "Do you ask only `n - 1` people?",
            lambda rng, size, people, yes, n: survey_counts(rng, size, people, yes, n - 1),
        ),
    },
    library=["scipy.stats.hypergeom"],
)
def survey_counts(rng: Uniforms, size: int, people: int, yes: int, n: int) -> Any:
    """Return the number who say yes in each of `size` surveys of `n` different people."""
    found = np.zeros(size)
    for asked in range(n):
        found += rng.random(size) < (yes - found) / (people - asked)
    return found


@exercise(
    "uniform-end",
    title="Better than the mean",
    statement="""
        Return `size` independent unbiased estimates of `theta`, each made from its own `n`
        uniform values on [0, `theta`]. Twice the mean is unbiased, with the variance
        $\\theta^2/(3n)$. Reduce this variance to $\\theta^2/(n(n+2))$. Use this fact: the
        values cut the range into $n + 1$ gaps, all of the same mean length. Here `rng` gives only
        uniforms.""",
    check=Estimator(
        mean=lambda theta, n: theta,
        variance=lambda theta, n: theta**2 / (n * (n + 2)),
        support=lambda theta, n: (0, 2 * theta),
        cases=[
            {"theta": 3, "n": 10},
            {"theta": 0.5, "n": 6},
            {"theta": 1e-30, "n": 3},
            {"theta": 1e30, "n": 3},
        ],
        uniforms=10,
        like_solution=True,
    ),
    hints=[
        "Which one of the $n$ values says the most about the upper end?",
        "One gap lies between the largest value and $\\theta$. How long is it, on average?",
        "The largest has the mean $n\\theta/(n + 1)$. Scale it so that its mean is $\\theta$.",
    ],
    explanation="""
        The maximum is below $\\theta$, and its mean is too low by a known factor. Multiply it
        by $(n + 1)/n$.""",
    mistakes={
        "not-corrected": (
            "The maximum alone is always too low.",
            lambda rng, size, theta, n: end_estimates(rng, size, theta, n) * n / (n + 1),
        ),
        "twice-the-mean": (
            "Your estimate is twice the mean. "
            "Which single value gives the most information about the upper end?",
            lambda rng, size, theta, n: 2 * theta * rng.random((size, n)).mean(axis=1),
        ),
    },
)
def end_estimates(rng: Uniforms, size: int, theta: float, n: int) -> Any:
    """Return `size` unbiased estimates of `theta`, each from `n` uniform values on [0, theta]."""
    samples = theta * rng.random((size, n))
    return samples.max(axis=1) * (n + 1) / n


@exercise(
    "draws-for-a-rare-failure",
    title="Waiting for a failure",
    statement="""
        A system fails in about {{per_million}} simulated missions out of a million. You want to
        know that probability to within {{percent}} % of itself, at a confidence level of 95 %. By
        the normal approximation, how many missions must you simulate? Give three significant
        digits.""",
    check=Number(
        example={"per_million": 4, "percent": 5},
        vary=lambda rng: {"per_million": rng.integers(2, 30), "percent": rng.integers(2, 16)},
    ),
    hints=[
        "The half-width is 1.96 standard errors. So as a share of $p$, it is 1.96 times the "
        "relative error.",
        "Set $1.96/\\sqrt{np}$ equal to the precision, as a fraction. Solve for $np$, the number "
        "of failures that you must see, and then for $n$.",
    ],
    explanation="""
        For a relative precision $r$ and any small $p$, you must see about $(1.96/r)^2$
        failures: about 1,500 for 5 %. Each failure takes $1/p$ missions on average.""",
    mistakes={
        "no-quantile": (
            "Your answer makes one standard error equal to the precision. "
            "A 95 % half-width is 1.96 standard errors.",
            lambda per_million, percent: missions(per_million, percent) / 1.96**2,
        ),
        "counts-events": (
            "That is the number of failures that you must see. "
            "How many missions are needed for one failure, on average?",
            lambda per_million, percent: (196 / percent) ** 2,
        ),
        "quantile-not-squared": (
            "Is 1.96 squared too? When you solve for n, both 1.96 and the precision are squared.",
            lambda per_million, percent: missions(per_million, percent) / 1.96,
        ),
        "rounded-quantile": (
            "Did you round 1.96 up to 2? For three significant digits, use 1.96.",
            lambda per_million, percent: missions(per_million, percent) * (2 / 1.96) ** 2,
        ),
    },
)
def missions(per_million: int, percent: int) -> float:
    """Return the number of simulations that gives a failure probability to within `percent` %."""
    failures = (1.96 / (percent / 100)) ** 2
    return failures / (per_million * 1e-6)


@exercise(
    "mend-the-rare-batches",
    title="Find the fault: batches of a rare event",
    statement="""
        A study of a rare event runs in batches of `draws` draws each. The array `events` holds each
        batch's count of the event, and this function should estimate its probability. A test uses
        batches of 1,000 draws. For a probability of 0.01 the result is right. For 0.0001 it is
        about ten times too large, however many batches are run.

        ```python
        def pooled_chance(events, draws):
            shares = events / draws
            errors = np.sqrt(shares * (1 - shares) / draws)
            sound = errors > 0  # an error bar of zero cannot be trusted
            return shares[sound].mean()
        ```

        Find the fault, and write the function as it should be.""",
    check=Formula(
        cases=[
            {"events": np.array([0, 0, 1, 0, 0, 2, 0, 0]), "draws": 1_000},
            {"events": np.array([3, 0, 5, 1]), "draws": 5},
            {"events": np.array([9, 12, 7]), "draws": 400},
            {"events": np.array([0, 1, 0]), "draws": 10**14},
        ],
        vary=lambda rng: {
            "events": np.append(rng.integers(0, 3, 9), [0, 1]),
            "draws": int(rng.integers(50, 500)),
        },
    ),
    hints=[
        "Which batches have an error bar of zero? How common are they when $np$ is 0.1?",
        "What is the smallest share that a batch can have, and still be kept? Would you leave out "
        "the same draws if they had all come in one long batch?",
    ],
    explanation="""
        The batches with no event were left out, so the result could never be below 1/`draws`. Such
        a batch's error bar is useless, but its draws are as good as any others, and they are the
        evidence that the event is rare. Divide all the events by all the draws. Choosing which
        runs to keep by their results can cause a bias that more runs do not remove.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: which batches does your function leave out?",
            lambda events, draws: events[(events > 0) & (events < draws)].mean() / draws,
        ),
        "drops-empty-batches": (
            "The batches with no event are still left out. Their draws must be counted too.",
            lambda events, draws: events[events > 0].mean() / draws,
        ),
        "sum-for-mean": (
            "You divide the events of all the batches by the draws of only one batch.",
            lambda events, draws: events.sum() / draws,
        ),
        "mean-count": (
            "That is the mean number of events per batch. "
            "The probability is the mean number per draw.",
            lambda events, draws: events.mean(),
        ),
    },
)
def pooled_chance(events: Array, draws: int) -> Any:
    """Return the estimated probability of the event: all the events divided by all the draws."""
    return events.sum() / (len(events) * draws)


@exercise(
    "below-the-bound",
    title="Below the bound",
    statement="""
        A colleague estimates the mean of a normal distribution with $\\sigma = 1$ from 20 values,
        by a formula of his own. In a million simulated studies, his estimates have a variance of
        0.032. The Cramér–Rao bound is 0.05. His simulation is correct. What can you conclude?""",
    check=MultipleChoice(
        {
            "a": "His estimator is efficient.",
            "b": "His estimator is biased, for some values of the true mean at least.",
            "c": "His estimator has a smaller mean squared error than the sample mean.",
            "d": "Twenty values are too few for the bound to apply.",
        }
    ),
    hints=[
        "To which estimators does the bound apply?",
        "Try $0.8\\,\\bar X$. What are its variance and its MSE when the true mean is 0, and when "
        "it is 10?",
    ],
    explanation="""
        The bound holds at every $n$, but only for an estimator that is unbiased whatever the
        true mean. For example, $0.8\\,\\bar X$ has the variance 0.032. Its bias is $-0.2\\mu$,
        so at $\\mu = 10$ its MSE is over 4, against 0.05 for $\\bar X$. A small variance does
        not imply a small MSE.""",
    mistakes={
        "calls-it-efficient": (
            "An efficient estimator is unbiased, and its variance equals the bound. "
            "His variance is below the bound.",
            "a",
        ),
        "ignores-bias": (
            "His MSE may be smaller or larger. "
            "The MSE also includes the squared bias, which he has not reported.",
            "c",
        ),
        "bound-is-asymptotic": ("The bound is not an approximation: it is valid for every n.", "d"),
    },
)
def what_follows() -> str:
    """Return the letter of the right conclusion from a variance below the Cramér–Rao bound."""
    return "b"
