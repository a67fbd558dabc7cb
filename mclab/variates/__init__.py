"""From uniforms to other distributions, by the textbook methods.

Each function takes a distribution's parameters, then `size`, and gives that many independent draws.
`rng` is a seed or any source of uniforms; a uniform of exactly 0 is harmless. A **component** of a
mixture or a sum is a distribution with `ppf`, or a function `draw(rng, size)`.
"""

from mclab.variates._box_muller import box_muller
from mclab.variates._composition import convolution, erlang, hyperexponential, mixture, triangular
from mclab.variates._discrete import bernoulli, discrete, poisson
from mclab.variates._inversion import exponential, inversion, numerical_inversion, uniform
from mclab.variates._rejection import RejectionSample, rejection

__all__ = [
    "RejectionSample",
    "bernoulli",
    "box_muller",
    "convolution",
    "discrete",
    "erlang",
    "exponential",
    "hyperexponential",
    "inversion",
    "mixture",
    "numerical_inversion",
    "poisson",
    "rejection",
    "triangular",
    "uniform",
]
