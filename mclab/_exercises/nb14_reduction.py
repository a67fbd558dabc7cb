"""The exercises of notebook 14."""

import math
from typing import Any

import numpy as np

from mclab._checks.exercise import exercise
from mclab._checks.kinds.estimator import Estimator
from mclab._checks.kinds.exact import MultipleChoice, Number
from mclab._checks.kinds.sampler import Sampler
from mclab._core.types import Array, Uniforms


@exercise(
    "neyman-count",
    title="Sharing out the points",
    statement="""
        Two strata have the probabilities {{p}} and 1 − {{p}}, and the deviations {{first}} and
        {{second}}. Of 10,000 points, how many does Neyman's allocation give to the first? Give
        three significant digits.""",
    check=Number(
        example={"p": 0.1, "first": 12, "second": 2},
        vary=lambda rng: {
            "p": rng.integers(5, 30) / 100,
            "first": rng.integers(6, 20),
            "second": rng.integers(1, 4),
        },
    ),
    hints=["Each stratum's share is proportional to $p_i\\sigma_i$."],
    explanation="""
        A small stratum deserves many points if it varies a lot: $n_i \\propto p_i\\sigma_i$.""",
    mistakes={
        "That is the proportional allocation.": lambda p, first, second: 10_000 * p,
        "Use the deviations, not the variances.": (
            lambda p, first, second: first_stratum(p, first**2, second**2)
        ),
    },
)
def first_stratum(p: float, first: float, second: float) -> float:
    return 10_000 * p * first / (p * first + (1 - p) * second)


@exercise(
    "when-antithetic",
    title="Where pairs lose",
    statement="For which function on $[0, 1]$ are antithetic pairs *worse* than crude sampling?",
    check=MultipleChoice({"a": "$x^3$", "b": "$x(1 - x)$", "c": "$\\cos(\\pi x)$"}),
    hints=["Compare $f(x)$ with $f(1 - x)$."],
    explanation="A symmetric function gives the same value twice, so half of the work is wasted.",
    mistakes={
        "A monotone function never loses.": "a",
        "There the two halves cancel exactly, and the variance is zero.": "c",
    },
)
def pairs_lose() -> str:
    return "b"


def _controlled(rng: Uniforms, size: int, beta: float, mean: float = 0.5) -> Any:
    u = rng.random(size)
    return 1 / (1 + u) - beta * (u - mean)


@exercise(
    "control-log",
    title="A control for ln 2",
    statement="""
        Return `size` unbiased estimates of $\\int_0^1 dx/(1 + x)$, each from one uniform, using a
        control variate. Crude sampling has a variance of 0.0195. Bring it below 0.001, with values
        between 0 and 1.5. Here `rng` gives only uniforms.""",
    check=Estimator(mean=math.log(2), variance=0.001, support=(0, 1.5), uniforms=1),
    hints=[
        "Take $h(x) = x$, whose mean is ½.",
        "The function falls by ½ across the interval, so $\\beta$ is about $-\\frac12$.",
    ],
    explanation="""
        The best coefficient is $-0.477$, but the optimum is flat, and $-0.5$ does as well.""",
    mistakes={
        "That is crude sampling.": lambda rng, size: _controlled(rng, size, 0),
        "Is the coefficient's sign wrong? The function falls as x rises.": (
            lambda rng, size: _controlled(rng, size, 0.477)
        ),
        "Is the control's known mean subtracted?": lambda rng, size: _controlled(
            rng, size, -0.477, 0
        ),
    },
    library=["mclab.integration"],
)
def controlled(rng: Uniforms, size: int) -> Any:
    u = rng.random(size)
    return 1 / (1 + u) + 0.477 * (u - 0.5)


def _two_stages(u: Array, rate: float) -> Any:
    return -np.log(np.maximum(u, 1e-300)).sum(axis=0) / rate


@exercise(
    "antithetic-pairs",
    title="Mirrored waits",
    statement="""
        A job takes two independent exponential stages of the given `rate`. Return `size` antithetic
        estimates of its mean duration: each is the average of one job, made by inversion from two
        uniforms, and its mirror image. Here `rng` gives only uniforms.""",
    check=Sampler(cases=[{"rate": 1.0}, {"rate": 4.0}], uniforms=2),
    hints=["Compute the duration once from `u` and once from `1 - u`, and average the two."],
    explanation="""
        The duration is monotone in each uniform, so the pair is negatively correlated. The gain is
        only 2.8, because the logarithm is far from a straight line.""",
    mistakes={
        "That is one job, with no mirror image.": (
            lambda rng, size, rate: _two_stages(rng.random((2, size)), rate)
        ),
        "The two stages of one job must be independent: mirror the job, not its stages.": (
            lambda rng, size, rate: _two_stages(np.array([u := rng.random(size), 1 - u]), rate)
        ),
    },
    library=["mclab.integration"],
)
def mirrored_jobs(rng: Uniforms, size: int, rate: float) -> Any:
    u = rng.random((2, size))
    return -(np.log(u) + np.log(1 - u)).sum(axis=0) / (2 * rate)


@exercise(
    "conditional-sum",
    title="Leave the last step to calculus",
    statement="""
        Let $U$ be uniform on $[0, 1]$, and $E$ exponential with mean 1. Return `size` unbiased
        estimates of $\\operatorname{P}(U + E > c)$, for a `c` above 1, by conditioning on $U$. Here
        `rng` gives only uniforms, and you may use one for each estimate.""",
    check=Estimator(
        mean=lambda c: math.exp(-c) * (math.e - 1),
        variance=lambda c: math.exp(-2 * c) * ((math.e**2 - 1) / 2 - (math.e - 1) ** 2),
        support=lambda c: (0, math.exp(1 - c)),
        cases=[{"c": 2.0}, {"c": 20.0}],
        uniforms=1,
    ),
    hints=["Given $U$, the event is $E > c - U$, whose probability you know."],
    explanation="""
        Each estimate is $e^{U - c}$. Its relative error does not depend on $c$, so the rarest event
        is as easy as a common one.""",
    mistakes={
        "Is the sign of U wrong? The event is E > c − U.": (
            lambda rng, size, c: np.exp(-c - rng.random(size))
        ),
        "That is the chance of the opposite event.": (
            lambda rng, size, c: 1 - conditional_chances(rng, size, c)
        ),
    },
    library=["mclab.integration"],
)
def conditional_chances(rng: Uniforms, size: int, c: float) -> Any:
    return np.exp(rng.random(size) - c)
