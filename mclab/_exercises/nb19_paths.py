"""Notebook 19 (Brownian paths): exercises written as solutions, and typical mistakes."""

from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Formula, MultipleChoice, Sampler
from mclab._core.types import Array


def _draw_basket(rng: np.random.Generator, size: int, factor: Array, amounts: Array) -> Any:
    """Draw weighted sums of normal moves, which the matrix `factor` correlates."""
    return rng.normal(size=(size, len(amounts))) @ factor @ amounts


@exercise(
    "mend-the-cholesky",
    title="Find the fault: a variance that is too small",
    statement="""
        This function should return `size` values of $\\sum_j a_j X_j$, where the array `amounts`
        contains the $a_j$, and the $X_j$ are standard normal with the correlation matrix
        `corr`. With a correlation of 0.8 and the amounts 0 and 1, the standard deviation should
        be 1. It is 0.6.

        ```python
        def basket_moves(rng, size, corr, amounts):
            z = rng.normal(size=(size, len(amounts)))
            return z @ np.linalg.cholesky(corr) @ amounts
        ```

        Find the fault, and write the function correctly, still with Cholesky's factor.""",
    check=Sampler(
        law=lambda corr, amounts: stats.norm(0, np.sqrt(amounts @ corr @ amounts)),
        cases=[
            {"corr": np.array([[1, 0.8], [0.8, 1]]), "amounts": np.array([0.0, 1.0])},
            {
                "corr": np.array([[1, 0.7, -0.5], [0.7, 1, -0.6], [-0.5, -0.6, 1]]),
                "amounts": np.array([1, 2, -3]),
            },
            {"corr": np.array([[1, -0.6], [-0.6, 1]]), "amounts": np.array([-1e-30, 2e-30])},
        ],
    ),
    hints=[
        "Write out the second column of `z @ L` for two variables. Is it $0.8\\,Z_1 + 0.6\\,Z_2$?",
        "In $X = LZ$, the vector $Z$ is a column. Here each draw is a row.",
    ],
    explanation="""
        For a row, $X^T = Z^T L^T$. Without the transpose the covariance matrix is $L^T L$, and
        not $L L^T$. The shapes are the same in both cases, so NumPy raises no error. Compare
        the standard deviations and correlations of your draws with those that you asked for.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: is each draw a row or a column?",
            lambda rng, size, corr, amounts: _draw_basket(
                rng, size, np.linalg.cholesky(corr), amounts
            ),
        ),
        "matrix-for-factor": (
            "Are the normals multiplied by `corr` itself? "
            "Their covariance matrix is then the square of `corr`.",
            lambda rng, size, corr, amounts: _draw_basket(rng, size, corr, amounts),
        ),
        "assumes-independence": (
            "These variables are independent: is `corr` used?",
            lambda rng, size, corr, amounts: _draw_basket(rng, size, np.eye(len(corr)), amounts),
        ),
    },
    library=["mclab.copulas", "scipy.stats.multivariate_normal", "rng.multivariate_normal"],
)
def basket_moves(rng: np.random.Generator, size: int, corr: Array, amounts: Array) -> Any:
    """Return `size` sums of standard normals with correlations `corr`, weighted by `amounts`."""
    z = rng.normal(size=(size, len(amounts)))
    return z @ np.linalg.cholesky(corr).T @ amounts


_COPULA_DRAWS = ((np.arange(1, 41)[:, None] * np.sqrt([2, 3, 5, 7])) % 1).round(2)


@exercise(
    "bad-days-together",
    title="Bad days together",
    statement="""
        The array `u` contains draws from a copula, with a row for each day and a column for
        each asset. An asset has a bad day when its value is above `q`. Among the days on which
        at least one asset has a bad day, return the fraction on which at least `k` do.""",
    check=Formula(
        cases=[
            {"u": _COPULA_DRAWS, "q": 0.7, "k": 2},
            {"u": _COPULA_DRAWS, "q": 0.55, "k": 3},
            {"u": np.array([[0.95, 0.92], [0.9, 0.99], [0.1, 0.3], [0.2, 0.97]]), "q": 0.9, "k": 2},
        ],
        vary=lambda rng: {"u": rng.random((60, 3)), "q": 0.6, "k": 2},
    ),
    hints=[
        "`(u > q).sum(axis=1)` counts the assets that have a bad day, for each day.",
        "Divide the number of days with a count of `k` or more by the number with 1 or more.",
    ],
    explanation="""
        This fraction estimates a conditional probability that bad days coincide. Take `k` from
        2 to the number of assets, and a positive definite correlation matrix. As `q` tends to
        1, that probability tends to 0 under a Gaussian copula, and to a positive limit under
        Student's.""",
    mistakes={
        "not-conditional": (
            "That is a fraction of all the days. "
            "Count only the days on which at least one asset has a bad day.",
            lambda u, q, k: np.mean((u > q).sum(axis=1) >= k),
        ),
        "exactly": (
            "Do you omit the days on which more than `k` assets have a bad day?",
            lambda u, q, k: np.sum((u > q).sum(axis=1) == k) / np.sum((u > q).any(axis=1)),
        ),
        "strict-inequality": (
            "Do you omit the days on which exactly `k` assets have a bad day?",
            lambda u, q, k: share_together(u, q, k + 1),
        ),
    },
)
def share_together(u: Array, q: float, k: int) -> Any:
    """Return the share of days with `k` or more values above `q`, among days with at least one."""
    bad = (u > q).sum(axis=1)
    return np.sum(bad >= k) / np.sum(bad >= 1)


def _step_lengths(times: Array) -> Any:
    return np.diff(times, prepend=0)


def _growth(times: Array, w: Array, rate: float, sigma: float) -> Any:
    """Return a geometric Brownian motion that starts at 1, from the Brownian values `w`."""
    return np.exp((rate - sigma**2 / 2) * times + sigma * w)


_NORMALS = np.array([[0.5, -1.2, 0.3], [1.4, 0.2, -0.7]])


@exercise(
    "prices-on-uneven-dates",
    title="Uneven dates",
    statement="""
        Return the growth $e^{(r - \\sigma^2/2)t + \\sigma W(t)}$ of a share at the increasing
        `times`, which are above 0 and unevenly spaced. Here $r$ is `rate`, and $W$ is a Brownian
        motion from $W(0) = 0$. The standard normals `z` have a row for each path, and column $j$
        makes the step that ends at `times[j]`. Return the same shape, without `mclab.paths`.
        `np.diff(x)` gives the gaps between neighbours in `x`, so it is one shorter than `x`.""",
    check=Formula(
        cases=[
            {"times": np.array([0.1, 0.5, 2.0]), "z": _NORMALS, "rate": 0.05, "sigma": 0.3},
            {"times": np.array([1.5, 1.75]), "z": _NORMALS.T, "rate": 0.02, "sigma": 0.6},
            {"times": np.array([1.0, 3, 8]), "z": _NORMALS, "rate": -0.02, "sigma": 1.0},
        ],
        vary=lambda rng: {
            "times": np.cumsum(rng.integers(1, 9, 4)) / 10,
            "z": rng.normal(size=(2, 4)).round(1),
            "rate": 0.03,
            "sigma": 0.2,
        },
        integers=True,
    ),
    hints=[
        "`np.diff(times, prepend=0)` gives the length $h$ of each step, the first included.",
        "A step of $W$ is $\\sqrt h\\,Z$. Take the cumulative sum along each row.",
    ],
    explanation="""
        The variance of a Brownian step equals its length in time, so the path is exact on any
        dates.""",
    mistakes={
        "no-square-root": (
            "A step has the variance h, so its standard deviation is √h.",
            lambda times, z, rate, sigma: _growth(
                times, np.cumsum(_step_lengths(times) * z, 1), rate, sigma
            ),
        ),
        "not-cumulative": (
            "Your values of W on different dates are independent. "
            "A path continues from its previous value: add up the steps.",
            lambda times, z, rate, sigma: _growth(times, np.sqrt(times) * z, rate, sigma),
        ),
        "time-for-step": (
            "Is each step scaled by the time since 0? Use the time since the previous date.",
            lambda times, z, rate, sigma: _growth(times, np.cumsum(times**0.5 * z, 1), rate, sigma),
        ),
        "scales-after-sum": (
            "Are the normals added up before they are scaled? "
            "Multiply each normal by its own √h first.",
            lambda times, z, rate, sigma: _growth(
                times, np.sqrt(_step_lengths(times)) * np.cumsum(z, 1), rate, sigma
            ),
        ),
        "price-for-growth": (
            "That is the price of a share that starts at 100. The growth starts at 1.",
            lambda times, z, rate, sigma: 100 * growth_on_dates(times, z, rate, sigma),
        ),
        "no-drift-correction": (
            "Is the term −σ²/2 missing?",
            lambda times, z, rate, sigma: growth_on_dates(times, z, rate + sigma**2 / 2, sigma),
        ),
    },
    library=["mclab.paths"],
)
def growth_on_dates(times: Array, z: Array, rate: float, sigma: float) -> Any:
    """Return each path's price at the `times`, for a geometric Brownian motion that starts at 1."""
    w = np.cumsum(np.sqrt(np.diff(times, prepend=0)) * z, axis=1)
    return np.exp((rate - sigma**2 / 2) * times + sigma * w)


@exercise(
    "geometric-average-variance",
    title="A control for another contract",
    statement="""
        Another contract averages the price on any increasing `times`, such as the last five days
        of the year. Its geometric control needs the variance of $\\ln G$, which is that of
        $\\frac\\sigma m\\sum_{j=1}^m W(t_j)$ for a Brownian motion $W$. Return it, exactly.""",
    check=Formula(
        cases=[
            {"times": np.array([0.5, 0.9, 1.0]), "sigma": 0.3},
            {"times": np.array([0.1, 0.2, 1.5, 4.0]), "sigma": 0.5},
            {"times": np.array([2.0]), "sigma": 0.2},
            {"times": np.array([1.0, 2, 7]), "sigma": 1.0},
        ],
        vary=lambda rng: {"times": np.cumsum(rng.integers(1, 9, 5)) / 10, "sigma": 0.4},
        units=["times"],
        integers=True,
    ),
    hints=[
        "The variance of a sum is the sum of all $m^2$ covariances, and that of $W(s)$ and $W(t)$ "
        "is $\\min(s, t)$.",
        "`np.minimum(times[:, None], times)` is the table of all those minima.",
    ],
    explanation="""
        The variance is $\\sigma^2$ times the mean of all the $\\min(t_i, t_j)$. Use the contract's
        dates: an error in a control's mean passes into the price, and no error bar shows it.""",
    mistakes={
        "assumes-independence": (
            "You treat the values of W on different dates as independent. "
            "But they share the early steps of the path.",
            lambda times, sigma: sigma**2 * times.mean() / len(times),
        ),
        "mean-of-variances": (
            "That is the mean of the variances, and not the variance of the mean.",
            lambda times, sigma: sigma**2 * times.mean(),
        ),
        "even-dates": (
            "Your formula is for evenly spaced dates in one year. Use the values in `times`.",
            lambda times, sigma: log_average_variance(np.linspace(0, 1, len(times) + 1)[1:], sigma),
        ),
        "not-squared": (
            "Is σ squared?",
            lambda times, sigma: log_average_variance(times, sigma) / sigma,
        ),
        "standard-deviation": (
            "That is the standard deviation.",
            lambda times, sigma: np.sqrt(log_average_variance(times, sigma)),
        ),
    },
)
def log_average_variance(times: Array, sigma: float) -> Any:
    """Return the variance of the logarithm of the geometric average of the prices at `times`."""
    return sigma**2 * np.minimum(times[:, None], times).mean()


@exercise(
    "euler-with-a-pull",
    title="A mean-reverting model",
    statement="""
        An interest rate is pulled towards 3 by $dX = a\\,(3 - X)\\,dt + \\sqrt{1 + X^2}\\,dW$.
        Start every path at `start`, and return an array of their last values under Euler's
        scheme with steps of length `h`. The array `dw` contains the steps of $W$, already
        scaled, with a row for each path and a column for each step.""",
    check=Formula(
        cases=[
            {"start": 1.0, "a": 0.8, "h": 0.25, "dw": _NORMALS / 2},
            {"start": 5.0, "a": 2.0, "h": 0.1, "dw": _NORMALS.T / 3},
            {"start": -2.0, "a": 0.5, "h": 1.0, "dw": _NORMALS},
        ],
        vary=lambda rng: {
            "start": 2.0,
            "a": 1.5,
            "h": 0.2,
            "dw": rng.normal(0, 0.45, (3, 5)).round(2),
        },
        integers=True,
    ),
    hints=[
        "Loop over the steps, and move all the paths at once: `for step in dw.T`.",
        "Both terms use the value of $X$ at the start of the step.",
    ],
    explanation="""
        Each step adds $a(3 - X)h + \\sqrt{1 + X^2}\\,\\Delta W$. A step needs the result of the
        previous step, so we loop over time, and NumPy moves all the paths at once.""",
    mistakes={
        "ignores-step": (
            "Is the term a(3 − X) multiplied by h?",
            lambda start, a, h, dw: pulled_rate(start, a, 1, dw),
        ),
        "assumes-one-year": (
            "Is `h` used? The total length of the steps is not always 1.",
            lambda start, a, h, dw: pulled_rate(start, a, 1 / dw.shape[1], dw),
        ),
        "scales-twice": (
            "`dw` is already scaled: do not multiply it by √h.",
            lambda start, a, h, dw: pulled_rate(start, a, h, np.sqrt(h) * dw),
        ),
    },
)
def pulled_rate(start: float, a: float, h: float, dw: Array) -> Any:
    """Return the last interest rate of each path, by Euler's scheme with steps of length `h`."""
    x: Any = start
    for step in dw.T:
        x = x + a * (3 - x) * h + np.sqrt(1 + x**2) * step
    return x


@exercise(
    "steps-or-paths",
    title="More steps, or more paths?",
    statement="""
        Euler's scheme gives 7.200 ± 0.010 with 10 steps, 7.400 ± 0.010 with 20, and
        7.500 ± 0.010 with 40. You need the model's true price to within 0.03. What do you do?""",
    check=MultipleChoice(
        {
            "a": "Report 7.500 ± 0.010, which is precise enough.",
            "b": "Keep 40 steps, and take a hundred times the paths.",
            "c": "Take 80 steps, and the same number of paths.",
            "d": "Take 320 steps, and the same number of paths.",
        }
    ),
    hints=[
        "Here each doubling of the steps removes half of the bias. How much remains at 40 steps?",
        "The bias and the half-width together must be under 0.03.",
    ],
    explanation="""
        The changes are 0.2 and 0.1, which suggests a bias proportional to the step. Then the
        remaining bias is about 0.1, and the price is near 7.6. With 320 steps the bias is eight
        times smaller, and bias plus half-width is under 0.03.""",
    mistakes={
        "ignores-bias": (
            "The half-width measures only the random error. "
            "Does the estimate still change when you double the steps?",
            "a",
        ),
        "more-runs": ("More paths narrow the interval around the same wrong value.", "b"),
        "too-few-steps": (
            "With 80 steps the bias is halved, to about 0.05, which is still too large.",
            "c",
        ),
    },
)
def next_euler_run() -> str:
    """Return the letter of the plan whose bias plus half-width is small enough."""
    return "d"


def _clayton_max_wrong_shape(rng: np.random.Generator, size: int, theta: float, dim: int) -> Any:
    shared = rng.gamma(theta, size=(size, 1))
    return ((1 + rng.exponential(size=(size, dim)) / shared) ** (-1 / theta)).max(axis=1)


@exercise(
    "clayton-best-of-many",
    title="The maximum of a Clayton draw",
    statement="""
        A draw from Clayton's copula is $U_j = (1 + E_j/V)^{-1/\\theta}$, for $j$ from 1 to `dim`.
        The $E_j$ are independent exponentials of mean 1, and each draw has a $V$ of its own,
        from `rng.gamma(1 / theta, size=...)`. Without `mclab.copulas`, return the largest $U_j$ of
        each of `size` independent draws.""",
    check=Sampler(cases=[{"theta": 2, "dim": 5}, {"theta": 0.5, "dim": 2}]),
    hints=[
        "Each draw has one $V$, which its `dim` values share.",
        "`rng.gamma(1 / theta, size=(size, 1))` is a column, which NumPy repeats along each row.",
    ],
    explanation="""
        The maximum is below $u$ exactly when all the values are below $u$. That event has the
        probability $(d\\,u^{-\\theta} - d + 1)^{-1/\\theta}$ in $d$ dimensions, which for a
        small $u$ is about $u\\,d^{-1/\\theta}$. Under independence it would be $u^d$.""",
    mistakes={
        "assumes-independence": (
            "Does each value have its own V? The values are then independent.",
            lambda rng, size, theta, dim: rng.random((size, dim)).max(axis=1),
        ),
        "inverted-shape": (
            "Is the shape of your gamma distribution θ? The shape should be 1/θ.",
            _clayton_max_wrong_shape,
        ),
    },
    library=["mclab.copulas"],
)
def best_of_many(rng: np.random.Generator, size: int, theta: float, dim: int) -> Any:
    """Return the largest of the `dim` values in each of `size` draws from Clayton's copula."""
    shared = rng.gamma(1 / theta, size=(size, 1))
    u = (1 + rng.exponential(size=(size, dim)) / shared) ** (-1 / theta)
    return u.max(axis=1)


@exercise(
    "bridge-three-points",
    title="A bridge by hand",
    statement="""
        Build a Brownian path from $W(0) = 0$ by the bridge, without `mclab.paths`. Of the three
        standard normals in `z`, the first places $W$ at the time `end`, the second at `end / 2`,
        and the third at `3 * end / 4`. Return these three values in the order of time.""",
    check=Formula(
        cases=[{"end": 2.0, "z": _NORMALS[0]}, {"end": 0.3, "z": _NORMALS[1]}],
        vary=lambda rng: {"end": rng.integers(2, 9) / 3, "z": rng.normal(size=3).round(2)},
        units=["end"],
        integers=True,
    ),
    hints=[
        "In the middle of a gap of length $h$, $W$ is the mean of its values at the two ends, "
        "plus $\\sqrt h\\,Z/2$.",
        "The last gap runs from `end / 2` to `end`, and neither of its ends is 0.",
    ],
    explanation="""
        A new point needs only its two nearest known neighbours. The gaps halve at each round,
        so each round adds less variance than the previous one.""",
    mistakes={
        "not-sorted": (
            "Your values are in the order in which they were drawn. "
            "Return them in the order of time.",
            lambda end, z: np.roll(bridge_points(end, z), 1),
        ),
        "gap-too-short": (
            "Did you use `end / 4` as the length of the last gap? "
            "That gap goes from `end / 2` to `end`.",
            lambda end, z: bridge_points(end, z * np.sqrt([1, 1, 0.5])),
        ),
        "gap-too-long": (
            "Did you use `end` as the length of the last gap? That gap is only half as long.",
            lambda end, z: bridge_points(end, z * np.sqrt([1, 1, 2])),
        ),
        "unit-interval": (
            "Is `end` used? The standard deviations are proportional to the square root of `end`.",
            lambda end, z: bridge_points(1, z),
        ),
    },
    library=["mclab.paths"],
)
def bridge_points(end: float, z: Array) -> Any:
    """Return a Brownian path's values at the times `end / 2`, `3 * end / 4` and `end`."""
    last = np.sqrt(end) * z[0]
    middle = last / 2 + np.sqrt(end) / 2 * z[1]
    return middle, (middle + last) / 2 + np.sqrt(end / 2) / 2 * z[2], last


def _euler_difference(dw: Array, sigma: float, coarse: Array) -> Any:
    """Return Euler's last value with the steps `dw`, minus that with the steps `coarse`."""
    return np.prod(1 + sigma * dw, axis=1) - np.prod(1 + sigma * coarse, axis=1)


@exercise(
    "mend-the-coarse-path",
    title="Find the fault: corrections that do not shrink",
    statement="""
        For $dS = \\sigma S\\,dW$ from $S = 1$, this function should return Euler's last value on
        each fine path, minus the last value on the same path with half as many steps. `dw` has
        a row for each path, and an even number of steps of $W$. But the variance of the results
        does not fall towards 0 as the steps shrink. Correct the function.

        ```python
        def fine_minus_coarse(dw, sigma):
            coarse = dw[:, ::2]
            return np.prod(1 + sigma * dw, axis=1) - np.prod(1 + sigma * coarse, axis=1)
        ```""",
    check=Formula(
        cases=[
            {"dw": (np.sin(np.arange(12.0)) / 2).round(2).reshape(3, 4), "sigma": 0.3},
            {"dw": (np.cos(np.arange(12.0)) / 2).round(2).reshape(2, 6), "sigma": 0.8},
            {"dw": np.array([[0.5, -1.75, 0.25, 0.5]]), "sigma": 1.0},
        ],
        vary=lambda rng: {"dw": rng.normal(0, 0.35, (2, 8)).round(2), "sigma": 0.5},
        integers=True,
    ),
    hints=[
        "Do the fine and the coarse steps of $W$ add up to the same total?",
        "One coarse step covers two neighbouring fine steps.",
    ],
    explanation="""
        The code omitted every second step. A coarse step is the sum of two fine ones. With the
        fault, the coarse path also has half the variance that it should, so the corrections to
        an option's price would not cancel from one depth to the next.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: does the coarse path use all the steps in `dw`?",
            lambda dw, sigma: _euler_difference(dw, sigma, dw[:, ::2]),
        ),
        "only-rescaled": (
            "The factor √2 corrects the variance, "
            "but the coarse path still ignores half of the steps.",
            lambda dw, sigma: _euler_difference(dw, sigma, np.sqrt(2) * dw[:, ::2]),
        ),
        "mean-for-sum": (
            "Are the two fine steps averaged? Successive steps must be added.",
            lambda dw, sigma: _euler_difference(dw, sigma, (dw[:, ::2] + dw[:, 1::2]) / 2),
        ),
    },
)
def fine_minus_coarse(dw: Array, sigma: float) -> Any:
    """Return Euler's last value on each path, minus the last value with half as many steps."""
    coarse = dw[:, ::2] + dw[:, 1::2]
    return np.prod(1 + sigma * dw, axis=1) - np.prod(1 + sigma * coarse, axis=1)
