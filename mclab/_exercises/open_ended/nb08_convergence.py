"""Notebook 08 (convergence): an open-ended exercise, written as its solution."""

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "lasting-bias",
    title="The bias that does not go away",
    statement="""
        $S^2$ is unbiased for $\\sigma^2$. Is $S$ unbiased for $\\sigma$? Measure
        $\\operatorname{E}[S]/\\sigma$ for $n$ = 2, 5 and 30, on normal and on exponential data,
        and explain the direction of the bias. Then estimate $\\sigma^2$ by
        $\\sum(X_i - \\bar X)^2/c$, for $c = n - 1$, $n$ and $n + 1$. Measure each estimator's
        mean squared error: its average squared distance from $\\sigma^2$. Is the unbiased
        estimator the most accurate?""",
    check=OpenEnded(),
    hints=[
        "Draw a table with one sample in each row, and take `.std(axis=1, ddof=1)`.",
        "For the direction, write $\\operatorname{Var}(S)$ in terms of $\\operatorname{E}[S^2]$ "
        "and $\\operatorname{E}[S]$.",
        "Use the same samples for all three divisors, so that only the divisor differs.",
    ],
    explanation="""
        $S$ is too small on average. On normal data $\\operatorname{E}[S]/\\sigma$ is 0.80, 0.94
        and 0.99 for the three sizes, and on exponential data it is 0.71, 0.87 and 0.97. The
        direction has a reason: $\\operatorname{E}[S]^2 = \\sigma^2 - \\operatorname{Var}(S)$, so
        the more $S$ varies, the lower its mean. Averaging many values of $S$ does not reduce
        this bias, but a larger $n$ does.

        In all six cases, the unbiased estimator of $\\sigma^2$ is the least accurate of the
        three. With five normal values, the mean squared errors are 0.50, 0.36 and 0.33. Here a
        larger divisor reduces the variance by more than it adds in squared bias. For normal
        data, the divisor $n + 1$ gives the smallest mean squared error.""",
)
def lasting_bias() -> None:
    """Print the mean of the sample standard deviation, and mean squared errors, for several n."""
    rng = np.random.default_rng(1)
    for name, draw in [("normal", rng.standard_normal), ("exponential", rng.standard_exponential)]:
        for n in (2, 5, 30):
            s = draw((3_000_000 // n, n)).std(axis=1, ddof=1)  # both have σ = 1
            errors = [np.mean(((n - 1) * s**2 / c - 1) ** 2) for c in (n - 1, n, n + 1)]
            print(f"{name}, n = {n}: E[S] = {mclab.intervals.mean(s)}")
            print("    mean squared errors:", ", ".join(f"{error:.3f}" for error in errors))
