"""Notebook 14 (variance reduction): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "combined-gains",
    title="Do gains multiply?",
    statement="""
        A method's gain is crude sampling's variance divided by the method's, for the same number of
        evaluations. On $\\int_0^1 e^x\\,dx$, antithetic pairs gain about 31 and the best linear
        control variate about 61. Combine them, and measure the gain. Explain the result by writing
        $e^x$ as a part that is symmetric about $x = \\frac12$, plus a part that is antisymmetric.
        Then find a control that does help the pairs.""",
    check=OpenEnded(),
    hints=[
        "Average $e^x - \\beta(x - \\frac12)$ over $x = U$ and $x = 1 - U$. A pair costs two "
        "evaluations.",
        "With $s = x - \\frac12$, write $e^x = \\sqrt e\\,(\\cosh s + \\sinh s)$. Which part does "
        "a pair remove? Which part can a line approximate?",
        "Expand what is left in powers of $s$. The mean of $s^2$ is $1/12$.",
    ],
    explanation="""
        Together they gain 31: exactly as much as the pairs alone, and half as much as the line
        alone. With $s = x - \\frac12$, write $e^x = \\sqrt e\\,\\cosh s + \\sqrt e\\,\\sinh s$. A
        pair keeps the symmetric part, and cancels the antisymmetric one exactly. The centred line
        is antisymmetric too, so it averages to 0 on every pair, whatever $\\beta$ is.

        Both methods act on the antisymmetric part. The line alone removes nearly all of it, with
        one evaluation in place of two, which is why it gains twice as much. A second method helps
        only if it reduces the variance that the first has left.

        What the pairs leave is $\\sqrt e\\,\\cosh s = \\sqrt e\\,(1 + s^2/2 + s^4/24 + \\cdots)$.
        So take the symmetric control $(x - \\frac12)^2$, whose mean is $1/12$, and fit its
        coefficient to the pairs. Only a part of the small term in $s^4$ remains, and the gain is
        about 1,100,000.""",
)
def combined_gains() -> None:
    """Print the gains of methods of variance reduction, alone and combined."""
    rng = np.random.default_rng(1)
    crude = (np.e**2 - 1) / 2 - (np.e - 1) ** 2

    def antithetic(g: Any) -> Any:
        return lambda x: (g(x) + g(1 - x)) / 2

    def with_control(g: Any, h: Any) -> Any:  # h has mean 0, and β comes from a pilot
        u = rng.random(100_000)
        beta = np.polyfit(h(u), g(u), 1)[0]
        return lambda x: g(x) - beta * h(x)

    with_line = with_control(np.exp, lambda x: x - 0.5)
    with_parabola = with_control(antithetic(np.exp), lambda x: (x - 0.5) ** 2 - 1 / 12)
    u = rng.random((30, 20_000))  # thirty measurements of each gain
    for name, y, evaluations in [
        ("pairs", antithetic(np.exp), 2),
        ("line", with_line, 1),
        ("pairs and line", antithetic(with_line), 2),
        ("pairs and parabola", with_parabola, 2),
    ]:
        print(f"{name}: gain", mclab.intervals.mean(crude / (evaluations * y(u).var(axis=1))))
