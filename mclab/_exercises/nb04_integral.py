"""Notebook 04 (integration): exercises written as solutions, and typical mistakes."""

import math
from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Estimator, MultipleChoice, Number, Sampler
from mclab._core.types import Uniforms
from mclab.models import PowerLaw


@exercise(
    "brick-variance",
    title="The error with a tall brick",
    statement="""
        A function lies between 0 and {{height}} on a box of area {{area}}. Its integral is about
        {{value}}. You use hit or miss, with that upper bound as the brick's height. What is the
        standard error after {{n}} points? Give three significant digits.""",
    check=Number(
        example={"area": 2, "value": 1.6, "height": 5, "n": 4000},
        vary=lambda rng: {
            "area": rng.integers(2, 5),
            "value": rng.integers(12, 40) / 10,
            "height": rng.integers(4, 9),
            "n": 500 * rng.integers(2, 20),
        },
    ),
    hints=[
        "A hit scores the brick's volume $A$. What is the chance of a hit?",
        "One score has variance $I(A - I)$, and the mean of $n$ scores has $1/n$ of that variance.",
    ],
    explanation="One score has variance $I(A - I)$, where $A$ is the area times the height.",
    mistakes={
        "no-square-root": (
            "That is the variance of the mean. The standard error is its square root.",
            lambda area, value, height, n: value * (area * height - value) / n,
        ),
        "no-root-n": (
            "That is the standard deviation of one score. The estimate is the mean of many scores.",
            lambda area, value, height, n: standard_error(area, value, height, 1),
        ),
        "no-area": (
            "The brick's volume is its height times the box's area.",
            lambda area, value, height, n: math.sqrt(value * (height - value) / n),
        ),
        "no-volume": (
            "That is the standard error of the share of hits. "
            "The estimate is that share times the brick's volume.",
            lambda area, value, height, n: standard_error(area, value, height, n) / (area * height),
        ),
    },
)
def standard_error(area: float, value: float, height: float, n: int) -> Any:
    """Return the standard error of the hit-or-miss estimate of an integral, from `n` points."""
    return np.sqrt(value * (area * height - value) / n)


def _sine_integral(a: float, b: float) -> float:
    """Return the integral of sin(x + y) for x in [0, a] and y in [1, b]."""
    return math.sin(a + 1) + math.sin(b) - math.sin(a + b) - math.sin(1)


def _second_moment(a: float, b: float) -> float:
    """Return the mean square of area × sin(x + y), for (x, y) uniform on [0, a] × [1, b]."""
    area = a * (b - 1)
    return area * (area - math.sin(a) * math.sin(b - 1) * math.cos(a + b + 1)) / 2


@exercise(
    "crude-integral",
    title="Crude sampling on another box",
    statement="""
        Estimate the integral of $\\sin(x + y)$ over the rectangle $[0, a] \\times [1, b]$ by crude
        sampling: return the scores of `size` independent uniform points. Here `rng` gives only
        uniforms, and you may use two for each score.""",
    check=Estimator(
        mean=_sine_integral,
        variance=lambda a, b: _second_moment(a, b) - _sine_integral(a, b) ** 2,
        support=lambda a, b: (-a * (b - 1), a * (b - 1)),
        cases=[{"a": 2, "b": 4}, {"a": 3.0, "b": 2.5}],
        uniforms=2,
        like_solution=True,
    ),
    hints=[
        "`low + (high - low) * rng.random(size)` is uniform from `low` to `high`.",
        "The mean of the function is the integral divided by the rectangle's area.",
    ],
    explanation="""
        Each value is multiplied by the area $a(b - 1)$. The function is negative in places,
        which crude sampling allows. Our form of hit or miss needs a function that is not
        negative.""",
    mistakes={
        "no-area": (
            "Is the area missing? The mean of the function is not the same as its integral.",
            lambda rng, size, a, b: crude_draws(rng, size, a, b) / (a * (b - 1)),
        ),
        "wrong-area": (
            "The second side goes from 1 to b, so the area is a(b − 1).",
            lambda rng, size, a, b: crude_draws(rng, size, a, b) * b / (b - 1),
        ),
    },
    library=["mclab.integration"],
)
def crude_draws(rng: Uniforms, size: int, a: float, b: float) -> Any:
    """Return `size` crude estimates of the integral of sin(x + y) over [0, a] × [1, b]."""
    x, y = a * rng.random(size), 1 + (b - 1) * rng.random(size)
    return a * (b - 1) * np.sin(x + y)


@exercise(
    "power-inversion",
    title="A power density, by inversion",
    statement="""
        Return `size` draws from the density proportional to $x^a$ on $[2, 4]$, by inversion,
        where $a \\ne -1$. For $a = 1$, the result is $\\sqrt{12U + 4}$. Here `rng` gives only
        uniforms.""",
    check=Sampler(
        law=lambda a: PowerLaw(a, 2, 4),
        cases=[{"a": 2}, {"a": 0.5}, {"a": 6.0}, {"a": -0.5}],
        inversion=True,
    ),
    hints=[
        "Integrate $t^a$ from 2 to $x$, and divide by its integral from 2 to 4. That is $F(x)$.",
        "The distribution function is $(x^{a+1} - 2^{a+1})/(4^{a+1} - 2^{a+1})$.",
        "Set $F(x)$ equal to $U$, isolate $x^{a+1}$, and take the root.",
    ],
    explanation="""
        With this density, $X^{a+1}$ is uniform between $2^{a+1}$ and $4^{a+1}$. So draw that
        uniform number, and raise it to the power $1/(a + 1)$.""",
    mistakes={
        "wrong-power": (
            "Integrating xᵃ gives the power a + 1.",
            lambda rng, size, a: power_draws(rng, size, a - 1),
        ),
        "fixed-constants": (
            "The constants 12 and 4 are for a = 1. Calculate them again for a general a.",
            lambda rng, size, a: (12 * rng.random(size) + 4) ** (1 / (a + 1)),
        ),
        "shifted-density": (
            "Did you rescale draws from [0, 1] to [2, 4]? "
            "Their density is then proportional to (x − 2)ᵃ, not to xᵃ.",
            lambda rng, size, a: 2 + 2 * rng.random(size) ** (1 / (a + 1)),
        ),
    },
    library=["mclab.models.PowerLaw"],
)
def power_draws(rng: Uniforms, size: int, a: float) -> Any:
    low, high = 2 ** (a + 1), 4 ** (a + 1)
    return (low + (high - low) * rng.random(size)) ** (1 / (a + 1))


def _weights_for_power_density(rng: Uniforms, size: int, power: int) -> Any:
    """Return the weights of √x·exp(−x/2), for the proposal that is proportional to x**power."""
    x = rng.random(size) ** (1 / (power + 1))
    return np.sqrt(x) * np.exp(-x / 2) / ((power + 1) * x**power)


@exercise(
    "own-proposal",
    title="A proposal of your own",
    statement="""
        Estimate $\\int_0^1 \\sqrt{x}\\,e^{-x/2}\\,dx$ by importance sampling: return `size` weights
        $f(X)/p(X)$, with a density $p$ of your choice. Crude sampling has a variance of 0.016.
        Reduce it below 0.005, with weights that never exceed 1. Here `rng` gives only uniforms,
        and you may use one for each weight.""",
    check=Estimator(
        mean=math.sqrt(2 * math.pi) * float(stats.chi2.cdf(1, 3)),
        variance=0.005,
        support=(0, 1),
        uniforms=1,
    ),
    hints=[
        "Which factor of $f$ changes the most on $[0, 1]$? Make $p$ proportional to it.",
        "$p(x) = \\frac32\\sqrt x$ has the distribution function $x^{3/2}$.",
    ],
    explanation="""
        With $p = \\frac32\\sqrt x$, draw $X = U^{2/3}$. The weight is $\\frac23 e^{-X/2}$, which
        varies little. A power a little below ½ gives an even smaller variance.""",
    mistakes={
        "crude-sampling": (
            "These are values of f at uniform points. Draw more points where f is large.",
            lambda rng, size: _weights_for_power_density(rng, size, 0),
        ),
        "linear-density": (
            "Is your density 2x? "
            "As x tends to 0, it falls faster than f, so the weights there are large.",
            lambda rng, size: _weights_for_power_density(rng, size, 1),
        ),
        "not-normalised": (
            "Does your density integrate to 1?",
            lambda rng, size: 1.5 * own_weights(rng, size),
        ),
        "uniform-points": (
            "Are the points drawn from p? They seem to be uniform.",
            lambda rng, size: np.exp(-rng.random(size) / 2) / 1.5,
        ),
        "inverted-ratio": (
            "Is the ratio inverted? A weight is f/p.",
            lambda rng, size: 1 / own_weights(rng, size),
        ),
    },
    library=["mclab.integration"],
)
def own_weights(rng: Uniforms, size: int) -> Any:
    """Return `size` importance sampling estimates of the integral of √x·exp(−x/2) over [0, 1]."""
    x = rng.random(size) ** (2 / 3)
    return np.exp(-x / 2) / 1.5


@exercise(
    "gain-from-two-reports",
    title="The gain, from two reports",
    statement="""
        Two methods estimate the same integral. Method A reports a half-width of {{r_a}} after
        {{n_a}} draws, and method B a half-width of {{r_b}} after {{n_b}} draws, both at 95 %. What
        is the gain of B over A? Give three significant digits.""",
    check=Number(
        example={"r_a": 0.084, "n_a": 2000, "r_b": 0.019, "n_b": 10000},
        vary=lambda rng: {
            "r_a": rng.integers(66, 99) / 1000,
            "n_a": 1000 * rng.integers(2, 5),
            "r_b": rng.integers(12, 23) / 1000,
            "n_b": 1000 * rng.integers(8, 13),
        },
    ),
    hints=[
        "The gain is a ratio of variances per draw, and the two runs have different sizes.",
        "A half-width is $R = 1.96\\,\\sigma/\\sqrt n$. Solve for $\\sigma^2$, for each method.",
    ],
    explanation="""
        The variance per draw is $n(R/1.96)^2$, so the gain is $n_A R_A^2/(n_B R_B^2)$. B's
        interval is narrower partly because of the method, and partly because B has more
        draws.""",
    mistakes={
        "ignores-sizes": (
            "Your answer would be right for equal numbers of draws. But B had more draws.",
            lambda r_a, n_a, r_b, n_b: (r_a / r_b) ** 2,
        ),
        "standard-deviation": (
            "That is the ratio of the standard deviations. The gain compares variances.",
            lambda r_a, n_a, r_b, n_b: math.sqrt(gain_of_b(r_a, n_a, r_b, n_b)),
        ),
        "inverted-ratio": (
            "That is the gain of A over B. Put A's variance in the numerator.",
            lambda r_a, n_a, r_b, n_b: 1 / gain_of_b(r_a, n_a, r_b, n_b),
        ),
        "not-squared": (
            "Are the half-widths squared? A variance per draw is proportional to nR².",
            lambda r_a, n_a, r_b, n_b: n_a * r_a / (n_b * r_b),
        ),
        "exchanged-sizes": (
            "Did you divide by n? The variance per draw is n times the variance of the mean.",
            lambda r_a, n_a, r_b, n_b: gain_of_b(r_a, n_b, r_b, n_a),
        ),
    },
)
def gain_of_b(r_a: float, n_a: int, r_b: float, n_b: int) -> Any:
    return n_a * r_a**2 / (n_b * r_b**2)


@exercise(
    "two-step-weights",
    title="Two steps of unequal width",
    statement="""
        A function has the height {{low}} on a step of width {{width}}, and the height {{high}} on a
        step of width 1. A proposal sends a point to the high step with probability {{share}}, and
        to the low step otherwise. Within a step the point is uniform. What is the variance of the
        weight $f/p$? Give three significant digits.""",
    check=Number(
        example={"low": 2, "width": 3, "high": 14, "share": 0.6},
        vary=lambda rng: {
            "low": rng.integers(1, 3),
            "width": rng.integers(2, 4),
            "high": rng.integers(14, 31),
            "share": rng.choice([0.4, 0.55, 0.6]),
        },
    ),
    hints=[
        "On each step, the density $p$ is the chance of that step divided by its width.",
        "The weight takes two values. Check that their mean, counting each with its chance, is "
        "the area under the function. Then take the mean squared distance from that area.",
    ],
    explanation="""
        The weight on a step is its area divided by its chance. The two weights would be equal,
        and the variance zero, if each step's chance were its share of the area. So a wide, low
        step may need many points.""",
    mistakes={
        "no-width": (
            "Is the width missing? On a step, the density is the probability divided by the width.",
            lambda low, width, high, share: weight_variance(low, 1, high, share),
        ),
        "density-without-width": (
            "Is the width missing from the low step's density? "
            "That density is the probability divided by the width.",
            lambda low, width, high, share: (
                weight_variance(low, 1, high, share) + (low * (width - 1)) ** 2
            ),
        ),
        "second-moment": (
            "That is the mean of the squared weight. Subtract the square of the mean weight.",
            lambda low, width, high, share: (low * width) ** 2 / (1 - share) + high**2 / share,
        ),
        "standard-deviation": (
            "That is the standard deviation. The variance is its square.",
            lambda low, width, high, share: math.sqrt(weight_variance(low, width, high, share)),
        ),
        "exchanged-probabilities": (
            "Are the two probabilities exchanged? The given probability is for the high step.",
            lambda low, width, high, share: weight_variance(low, width, high, 1 - share),
        ),
    },
)
def weight_variance(low: float, width: float, high: float, share: float) -> Any:
    chances = np.array([1 - share, share])
    weights = np.array([low * width, high]) / chances
    return np.sum(chances * (weights - (low * width + high)) ** 2)


@exercise(
    "mend-the-proposal",
    title="Find the fault: it passed its test",
    statement="""
        A colleague estimates $\\int_0^b (1 - \\cos x)\\,dx$ by importance sampling, with a proposal
        proportional to $x^2$ on $[0, b]$. The function returns `size` weights. It was tested at
        $b = 1$, and was correct. But at $b = 2$ the mean weight is 0.136, with a tiny error bar,
        while the integral is 1.09.

        ```python
        def cosine_weights(rng, size, b):
            x = b * rng.random(size) ** (1 / 3)
            return (1 - np.cos(x)) / (3 * x**2)
        ```

        Find the fault, and write the function as it should be, with the same proposal.""",
    check=Sampler(cases=[{"b": 2.0}, {"b": 0.5}, {"b": 3}]),
    hints=[
        "Check the function's two lines separately. Which density do the points have? Which "
        "density does the code divide by?",
        "A density must integrate to 1. What is the integral of $3x^2$ from 0 to $b$?",
    ],
    explanation="""
        The points are correct: their distribution function is $(x/b)^3$. So their density is
        $3x^2/b^3$, and the code omits the $b^3$. A test at $b = 1$ cannot detect that. An error
        bar cannot detect it either, since it measures only random error. Check that a density
        integrates to 1, and test with parameters other than 0 and 1.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: does the density integrate to 1 over [0, b]?",
            lambda rng, size, b: cosine_weights(rng, size, b) / b**3,
        ),
        "wrong-constant": (
            "A factor of b would be right for uniform points. "
            "What is the integral of 3x² over [0, b]?",
            lambda rng, size, b: cosine_weights(rng, size, b) / b**2,
        ),
        "inverted-constant": (
            "Is the constant inverted? The density must be divided by the constant, so the weight"
            " must be multiplied by the constant.",
            lambda rng, size, b: cosine_weights(rng, size, b) / b**6,
        ),
        "crude-sampling": (
            "This is crude sampling, which has the right mean. Keep the colleague's proposal.",
            lambda rng, size, b: b * (1 - np.cos(b * rng.random(size))),
        ),
        "unit-interval": (
            "Your points now stay in [0, 1], so you estimate the integral from 0 to 1 for every b.",
            lambda rng, size, b: cosine_weights(rng, size, 1),
        ),
    },
    library=["mclab.integration"],
)
def cosine_weights(rng: Uniforms, size: int, b: float) -> Any:
    """Return `size` importance sampling estimates of the integral of 1 − cos(x) over [0, b]."""
    x = b * rng.random(size) ** (1 / 3)
    return (1 - np.cos(x)) / (3 * x**2 / b**3)


@exercise(
    "choose-the-proposal",
    title="Choose the proposal",
    statement="""
        You want $\\int_0^1 x\\,e^x\\,dx$ by importance sampling. Which proposal gives the correct
        mean with the smallest variance? Think about the weight $f/p$ before you compute.""",
    check=MultipleChoice(
        {
            "a": "The uniform density on $[0, 1]$.",
            "b": "The uniform density on $[\\frac12, 1]$, where most of the integral lies.",
            "c": "$p(x) = 2x$.",
            "d": "$p(x) = 6x^5$, which concentrates the points at the peak of $f$.",
        }
    ),
    hints=[
        "First exclude any proposal that is zero where $f$ is not.",
        "For the others, write down $f/p$. Between which values does it move as $x$ goes from 0 "
        "to 1?",
    ],
    explanation="""
        With $p = 2x$ the weight is $e^x/2$, which stays between 0.5 and 1.4, and has a variance
        of 0.049. Uniform points give a variance of 0.60. The upper half alone misses 18 % of the
        integral. With $6x^5$ the weight grows like $1/x^4$ near 0, and its variance is
        infinite.""",
    mistakes={
        "crude-sampling": (
            "This proposal gives the right mean, but its weights vary from 0 to e. "
            "Another proposal's weights vary less.",
            "a",
        ),
        "misses-region": (
            "No point is ever below ½, so the estimate omits that part of the integral.",
            "b",
        ),
        "infinite-variance": (
            "As x tends to 0, this density falls much faster than f. What happens to f/p there?",
            "d",
        ),
    },
)
def best_proposal() -> str:
    """Return the letter of the proposal that gives the right mean with the smallest variance."""
    return "c"
