"""The exercises of notebook 07."""

import math
from typing import Any

import numpy as np
from scipy import stats

from mclab._core.types import Uniforms
from mclab.homework._checks.sampler import Sampler
from mclab.homework._exercise import exercise


@exercise(
    "exponential-inversion",
    title="The exponential law by inversion",
    statement="""
        The exponential law of rate $\\lambda$ has the distribution function
        $F(x) = 1 - e^{-\\lambda x}$ for $x \\ge 0$. Return `size` draws of it by inversion, that
        is, by solving $F(X) = U$ for a uniform $U$. Here `rng` gives only uniforms.""",
    check=Sampler(
        law=lambda rate: stats.expon(scale=1 / rate),
        cases=[{"rate": 2.0}, {"rate": 0.25}, {"rate": 30.0}],
        inversion=True,
    ),
    hints=[
        "From $1 - e^{-\\lambda X} = U$, isolate the exponential, and take logarithms.",
        "$X = -\\ln(1 - U)/\\lambda$. The mean should be $1/\\lambda$.",
    ],
    explanation="""
        Solving gives $X = -\\ln(1 - U)/\\lambda$. Since $1 - U$ is uniform too, $-\\ln(U)/\\lambda$
        also works, but `rng.random` can return exactly 0, and never 1.""",
    mistakes={
        "Is `rate` being used as a scale? The mean is 1/rate.": (
            lambda rng, size, rate: exponential(rng, size, 1 / rate)
        ),
        "Is the minus sign missing? The logarithm of a uniform is negative.": (
            lambda rng, size, rate: -exponential(rng, size, rate)
        ),
        "Is `rate` used at all?": lambda rng, size, rate: exponential(rng, size, 1),
        "Is F applied to the uniform, rather than its inverse?": (
            lambda rng, size, rate: 1 - np.exp(-rate * rng.random(size))
        ),
        "Is the logarithm in base 10? Use `np.log`.": (
            lambda rng, size, rate: exponential(rng, size, rate) / math.log(10)
        ),
    },
    library=["scipy.stats.expon"],
)
def exponential(rng: Uniforms, size: int, rate: float) -> Any:
    return -np.log1p(-rng.random(size)) / rate
