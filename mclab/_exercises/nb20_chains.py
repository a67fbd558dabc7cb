"""Notebook 20 (Markov chains): exercises written as solutions, and typical mistakes."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Formula, MultipleChoice, Number, Sampler
from mclab._core.types import Array


def _complete_diagonal(moves: Array) -> Any:
    """Return `moves` with the diagonal that makes each row add up to 1."""
    np.fill_diagonal(moves, 0)
    return moves + np.diag(1 - moves.sum(axis=1))


@exercise(
    "metropolis-table",
    title="A transition matrix",
    statement="""
        A chain has $k$ states, whose positive weights are in the array `weights`. It proposes
        one of the $k - 1$ *other* states, all equally likely, and accepts by Metropolis's rule.
        Return its $k \\times k$ transition matrix, with row `i` for the steps from state `i`.
        You may use loops.""",
    check=Formula(
        cases=[
            {"weights": np.array([2.0, 5.0, 1.0])},
            {"weights": np.array([0.3, 0.1])},
            {"weights": np.array([4.0, 1.0, 4.0, 7.0, 2.0])},
        ],
        vary=lambda rng: {"weights": rng.uniform(1, 9, 4).round(1)},
        units=["weights"],
        integers=True,
    ),
    hints=[
        "A move from $i$ to $j$ must be proposed, and then accepted with the chance "
        "$\\min(1, h_j/h_i)$.",
        "Fill the diagonal last. A step always ends somewhere, so each row adds up to 1.",
    ],
    explanation="""
        Off the diagonal, $h_i P_{ij} = \\min(h_i, h_j)/(k - 1)$, which is the same in both
        directions: that is detailed balance. The diagonal contains the probabilities of
        rejection.""",
    mistakes={
        "inverted-ratio": (
            "Is the ratio inverted? A move to a state with a larger weight is always accepted.",
            lambda weights: table_of_moves(1 / weights),
        ),
        "transposed": (
            "Are the rows and the columns exchanged? Row i is for the steps from state i.",
            lambda weights: table_of_moves(weights).T,
        ),
        "proposes-own-state": (
            "Does each proposal have the probability 1/k? There are only k − 1 other states.",
            lambda weights: _complete_diagonal(
                np.minimum(1, weights / weights[:, None]) / len(weights)
            ),
        ),
        "no-minimum": (
            "Is a ratio above 1 used as a probability? "
            "The probability of accepting a move is at most 1.",
            lambda weights: _complete_diagonal(weights / weights[:, None] / (len(weights) - 1)),
        ),
        "empty-diagonal": (
            "Your diagonal is all zeros. Where does the chain go when a move is rejected?",
            lambda weights: table_of_moves(weights) * (1 - np.eye(len(weights))),
        ),
    },
)
def table_of_moves(weights: Array) -> Any:
    """Return the transition matrix of a Metropolis chain that proposes the other states equally."""
    k = len(weights)
    table = np.zeros((k, k))
    for i in range(k):
        table[i] = np.minimum(1, weights / weights[i]) / (k - 1)
        table[i, i] = 0
        table[i, i] = 1 - table[i].sum()
    return table


def _faulty_last_states(
    rng: np.random.Generator, size: int, rate: float, up: float, down: float
) -> Any:
    """Run the faulty chain, with its ratio times `up` from 0 to 1, and times `down` from 1 to 0."""
    x = np.ones(size)
    for _ in range(60):
        y = np.abs(x + rng.choice([-1, 1], size))
        ratio = np.where(y > x, rate / (x + 1), x / rate)
        ratio *= np.where(x == 0, up, np.where(y == 0, down, 1))
        x = np.where(rng.random(size) < ratio, y, x)
    return x


@exercise(
    "mend-the-bouncing-chain",
    title="Find the fault: too few zeros",
    statement="""
        This function runs `size` chains at once, and returns their last states. The target is the
        Poisson distribution, $h(x) = \\text{rate}^x/x!$ for $x = 0, 1, 2, \\dots$ With `rate=1`,
        37 % of the results should be 0. Only 23 % are, and more steps do not help.

        ```python
        def last_counts(rng, size, rate):
            x = np.ones(size)
            for _ in range(60):
                y = np.abs(x + rng.choice([-1, 1], size))  # one down or one up
                ratio = np.where(y > x, rate / (x + 1), x / rate)  # h(y) / h(x)
                x = np.where(rng.random(size) < ratio, y, x)
            return x
        ```

        Find the fault, and correct the chain, still using whole arrays. Do not call a
        ready-made Poisson sampler.""",
    check=Sampler(
        law=lambda rate: stats.poisson(rate), cases=[{"rate": 1}, {"rate": 0.4}, {"rate": 1.7}]
    ),
    hints=[
        "What is the chance of proposing 1 from 0? And of proposing 0 from 1?",
        "Either multiply those two moves' ratios by $q(x \\mid y)/q(y \\mid x)$, or make the "
        "proposal symmetric: let it propose −1, where $h$ is zero.",
    ],
    explanation="""
        `np.abs` turns −1 into 1, so 0 always proposes 1, while 1 proposes 0 only half of the
        time. Without a correction, 0 gets half of its correct weight, relative to the other
        states. The Hastings correction is 1/2 for the move up, and 2 for the move down. Or drop
        `np.abs`: a move to −1 has the ratio 0, so it is rejected, and the chain counts 0 once
        more.""",
    mistakes={
        "fault-remains": (
            "State 0 still has half of its correct weight, relative to the other states. "
            "Is the proposal symmetric between 0 and 1?",
            partial(_faulty_last_states, up=1, down=1),
        ),
        "inverted-ratio": (
            "Is the correction inverted? "
            "The probability of proposing the reverse move is the numerator.",
            partial(_faulty_last_states, up=2, down=0.5),
        ),
        "one-direction": (
            "Is only the move from 0 to 1 corrected? The move from 1 to 0 needs a correction too.",
            partial(_faulty_last_states, up=0.5, down=1),
        ),
    },
    library=["mclab.chains", "mclab.variates.poisson", "scipy.stats.poisson", "rng.poisson"],
    time_factor=3,
)
def last_counts(rng: np.random.Generator, size: int, rate: float) -> Any:
    """Return the last states of `size` Metropolis chains for the Poisson distribution."""
    x = np.ones(size)
    for _ in range(60):
        y = x + rng.choice([-1, 1], size)
        ratio = np.where(y > x, rate / (x + 1), x / rate)
        x = np.where(rng.random(size) < ratio, y, x)
    return x


@exercise(
    "chain-standard-error",
    title="The standard error of a chain",
    statement="""
        A stationary chain has {{n}} draws, with a standard deviation of {{s}}. Its
        autocorrelation at lag $k$ is $r^k$, where $r$ = {{r}}. What is the standard error of
        its mean? Give four significant digits.""",
    check=Number(
        example={"n": 8000, "s": 2.4, "r": 0.85},
        vary=lambda rng: {
            "n": 1000 * rng.integers(5, 10),
            "s": rng.integers(15, 60) / 10,
            "r": rng.integers(70, 91) / 100,
        },
        rel_tol=0.003,
    ),
    hints=[
        "First find $\\tau = 1 + 2(\\rho_1 + \\rho_2 + \\dots)$. The sum $r + r^2 + \\dots$ is "
        "$r/(1 - r)$.",
        "The effective sample size is $n/\\tau$. Use that number in place of $n$.",
    ],
    explanation="""
        Here $\\tau = (1 + r)/(1 - r)$, and the standard error is $\\sqrt\\tau$ times the usual
        $S/\\sqrt n$.""",
    mistakes={
        "assumes-independence": (
            "That is the standard error of independent draws.",
            lambda n, s, r: s / math.sqrt(n),
        ),
        "no-factor-two": (
            "Is the factor 2 missing? Each pair of draws counts in both orders.",
            lambda n, s, r: s / math.sqrt(n * (1 - r)),
        ),
        "first-lag-only": (
            "You count only the correlation at lag 1. "
            "Draws that are further apart are correlated too.",
            lambda n, s, r: s * math.sqrt((1 + 2 * r) / n),
        ),
        "includes-lag-zero": (
            "Does your sum start at lag 0? "
            "The first term of τ, which is 1, already counts that lag.",
            lambda n, s, r: s * math.sqrt((1 + 2 / (1 - r)) / n),
        ),
        "omits-lag-zero": (
            "Is the 1 missing from τ?",
            lambda n, s, r: s * math.sqrt(2 * r / (1 - r) / n),
        ),
        "no-square-root": (
            "The variance is multiplied by τ, so the standard error is multiplied by √τ.",
            lambda n, s, r: s * (1 + r) / (1 - r) / math.sqrt(n),
        ),
        "half-width": (
            "That is a 95 % half-width. The question asks for the standard error.",
            lambda n, s, r: 1.96 * chain_standard_error(n, s, r),
        ),
    },
)
def chain_standard_error(n: int, s: float, r: float) -> Any:
    tau = (1 + r) / (1 - r)
    return s / np.sqrt(n / tau)


def _log_ratio_with_prior(log_prior: Callable[[float], float]) -> Callable[..., Any]:
    """Return a function like `log_posterior_ratio`, but with another prior."""

    def log_ratio(new: float, old: float, ended: Array, ongoing: Array) -> Any:
        days = ended.sum() + ongoing.sum()
        return len(ended) * np.log(new / old) - (new - old) * days + log_prior(new) - log_prior(old)

    return log_ratio


@exercise(
    "unfinished-strikes",
    title="Strikes that have not ended",
    statement="""
        Durations are exponential with the rate $\\lambda$. The array `ended` contains the
        durations of the finished strikes. `ongoing` contains the present age $t$ of each
        unfinished strike, whose likelihood is the probability of lasting longer,
        $e^{-\\lambda t}$. The prior density is proportional to $1/(1 + 10\\lambda)^2$.

        A chain proposes to move from the rate `old` to the rate `new`, both positive. Return
        $\\ln h(\\text{new}) - \\ln h(\\text{old})$, where $h$ is the prior times the likelihood. It
        must work for a thousand strikes too, where $h$ itself rounds to 0.""",
    check=Formula(
        cases=[
            {
                "new": 0.03,
                "old": 0.02,
                "ended": np.array([7.0, 41, 12]),
                "ongoing": np.array([60.0]),
            },
            {"new": 0.1, "old": 0.4, "ended": np.array([3.0]), "ongoing": np.array([2.0, 9])},
            {"new": 0.021, "old": 0.02, "ended": np.linspace(1, 80, 1000), "ongoing": np.ones(3)},
            {"new": 2.0, "old": 1.0, "ended": np.array([0.5, 0.25]), "ongoing": np.array([1.0])},
            {"new": 3e-20, "old": 1e-20, "ended": np.array([4.5, 9]), "ongoing": np.array([2.5])},
        ],
        vary=lambda rng: {
            "new": round(rng.uniform(0.01, 0.04), 3),
            "old": 0.05,
            "ended": rng.uniform(1, 90, 4).round(),
            "ongoing": rng.uniform(1, 90, 2).round(),
        },
        integers=True,
    ),
    hints=[
        "A finished strike adds $\\ln\\lambda - \\lambda t$ to $\\ln h$. What does an unfinished "
        "one add?",
        "The prior adds $-2\\ln(1 + 10\\lambda)$, once. Add logarithms: a product of a thousand "
        "densities rounds to zero.",
    ],
    explanation="""
        Every strike contributes its days, but only a finished one contributes a factor
        $\\lambda$. Omitting the unfinished strikes, or counting them as ended, would make
        strikes look too short. This prior is not conjugate, but the chain does not need a
        conjugate prior.""",
    mistakes={
        "omits-unfinished": (
            "Are the unfinished strikes left out? "
            "Their present ages also give information about λ.",
            lambda new, old, ended, ongoing: log_posterior_ratio(new, old, ended, ongoing[:0]),
        ),
        "unfinished-as-ended": (
            "Are the unfinished strikes counted as ended? Their likelihood has no factor λ.",
            lambda new, old, ended, ongoing: log_posterior_ratio(
                new, old, np.append(ended, ongoing), ongoing[:0]
            ),
        ),
        "no-prior": (
            "You use the likelihood alone. Is the prior missing?",
            _log_ratio_with_prior(lambda rate: 0),
        ),
        "wrong-prior": (
            "Is your prior exp(−10λ)? This exercise has a different prior.",
            _log_ratio_with_prior(lambda rate: -10 * rate),
        ),
        "no-logarithm": (
            "Is the prior itself added, in place of its logarithm?",
            _log_ratio_with_prior(lambda rate: (1 + 10 * rate) ** -2),
        ),
    },
)
def log_posterior_ratio(new: float, old: float, ended: Array, ongoing: Array) -> Any:
    """Return the logarithm of the posterior density at the rate `new`, minus that at `old`."""

    def log_posterior(rate: float) -> Any:
        log_likelihood = len(ended) * np.log(rate) - rate * (ended.sum() + ongoing.sum())
        return log_likelihood - 2 * np.log(1 + 10 * rate)

    return log_posterior(new) - log_posterior(old)


def _r_hat_of_rows(rows: Array, within_ddof: int = 1, between_ddof: int = 1) -> Any:
    m, within = rows.shape[1], rows.var(axis=1, ddof=within_ddof).mean()
    return np.sqrt((m - 1) / m + rows.mean(axis=1).var(ddof=between_ddof) / within)


def _split_in_halves(draws: Array) -> Array:
    return draws.reshape(2 * len(draws), -1)


@exercise(
    "split-r-hat",
    title="Split R-hat, by hand",
    statement="""
        `draws` has a row for each chain, of even length. Cut each row into its first and its second
        half, of $m$ draws each. Let $W$ be the mean of the halves' sample variances, and $B$ the
        sample variance of their means. Return $\\sqrt{(m - 1)/m + B/W}$. Do not call
        `mclab.chains`, whose version works on ranks.""",
    check=Formula(
        cases=[
            {"draws": np.array([[1.0, 2, 4, 7], [0, 3, 5, 6]])},
            {"draws": np.array([[1.0, 3, 2, 6, 9, 7]])},
            {"draws": np.sin(np.arange(60.0) ** 2).reshape(3, 20)},
        ],
        vary=lambda rng: {"draws": rng.normal(size=(2, 8)).round(2)},
        units=["draws"],
        integers=True,
    ),
    hints=[
        "`draws[:, :m]` contains the first halves. `np.concatenate` puts one table below another.",
        "Both variances are sample variances, with `ddof=1`. `axis=1` gives one for each row.",
    ],
    explanation="""
        Chains that all drift in the same way have the same mean, so whole chains would agree. Their
        halves do not. The split also lets a single chain be compared with itself.""",
    mistakes={
        "not-split": (
            "Are the chains cut in two? Your function compares whole chains.",
            lambda draws: _r_hat_of_rows(draws) if len(draws) > 1 else np.nan,
        ),
        "divides-by-n": (
            "Is `ddof=1` missing from both variances?",
            lambda draws: _r_hat_of_rows(_split_in_halves(draws), 0, 0),
        ),
        "between-divisor": (
            "Is `ddof=1` missing from B?",
            lambda draws: _r_hat_of_rows(_split_in_halves(draws), 1, 0),
        ),
        "within-divisor": (
            "Is `ddof=1` missing from W?",
            lambda draws: _r_hat_of_rows(_split_in_halves(draws), 0, 1),
        ),
        "whole-length": (
            "Is your m the length of a whole chain? Use the length of a half.",
            lambda draws: np.sqrt(r_hat_of_halves(draws) ** 2 + 1 / draws.shape[1]),
        ),
        "no-square-root": (
            "Is the square root missing?",
            lambda draws: r_hat_of_halves(draws) ** 2,
        ),
    },
    library=["mclab.chains"],
)
def r_hat_of_halves(draws: Array) -> Any:
    m = draws.shape[1] // 2
    halves = np.concatenate([draws[:, :m], draws[:, m:]])
    within = halves.var(axis=1, ddof=1).mean()
    between = halves.mean(axis=1).var(ddof=1)
    return np.sqrt((m - 1) / m + between / within)


def _faulty_gibbs(rng: np.random.Generator, size: int, c: float, *, uses_old_point: bool) -> Any:
    """Return XY from chains that update from the old point, or else use the rate as the mean."""
    x = y = np.ones(size)
    for _ in range(20):
        if uses_old_point:
            x, y = rng.exponential(1 / (1 + c * y)), rng.exponential(1 / (1 + c * x))
        else:
            x = rng.exponential(1 + c * y)
            y = rng.exponential(1 + c * x)
    return x * y


@exercise(
    "gibbs-two-lifetimes",
    title="A Gibbs sampler of your own",
    statement="""
        Two lifetimes have a joint density proportional to $e^{-x - y - cxy}$, for $x, y > 0$. Find
        the distribution of each, given the other. Run `size` Gibbs chains side by side from
        $(1, 1)$, for 20 sweeps, and return the product $XY$ at the end of each chain.
        `rng.exponential(means)` makes one draw for each entry of an array of means.""",
    check=Sampler(cases=[{"c": 2}, {"c": 0.5}, {"c": 8.0}]),
    hints=[
        "Hold $y$ fixed, and drop every factor without $x$. What is left is $e^{-(1 + cy)x}$.",
        "That is an exponential density with the mean $1/(1 + cy)$. Then draw $y$ in the same "
        "way, given the *new* $x$.",
    ],
    explanation="""
        Given the other, each lifetime is exponential, with the rate 1 plus $c$ times the other.
        The second draw must use the result of the first. If both use the old point, each
        marginal is still right, but $X$ and $Y$ are independent.""",
    mistakes={
        "old-value": (
            "Your X and Y are independent. Is y drawn given the old x, instead of the new x?",
            partial(_faulty_gibbs, uses_old_point=True),
        ),
        "rate-as-mean": (
            "Did you pass the rate to `rng.exponential`? "
            "Its argument is the mean, which is 1/rate.",
            partial(_faulty_gibbs, uses_old_point=False),
        ),
    },
    time_factor=2,
)
def gibbs_products(rng: np.random.Generator, size: int, c: float) -> Any:
    """Return the product of the two lifetimes at the end of each of `size` Gibbs chains."""
    y = np.ones(size)
    for _ in range(20):
        x = rng.exponential(1 / (1 + c * y))
        y = rng.exponential(1 / (1 + c * x))
    return x * y


@exercise(
    "chains-that-agree",
    title="What would you do next?",
    statement="""
        Four chains, all started at one point, have an R-hat of 1.00 and an effective sample
        size of 3,000. You suspect that the density has a second mode, far away. Which action is
        the most likely to reveal it?""",
    check=MultipleChoice(
        {
            "a": "Keep only every tenth draw, to remove the autocorrelation.",
            "b": "Shorten the step, until nearly every proposal is accepted.",
            "c": "None is needed: an R-hat of 1.00 rules out a second mode.",
            "d": "Run more chains, from starts scattered over all the plausible values.",
        }
    ),
    hints=[
        "R-hat and the effective sample size are computed from the draws alone.",
        "Which action could put a draw in a region that no chain has visited?",
    ],
    explanation="""
        The draws can show the other mode only if a chain visits it, and scattered starts make a
        visit most likely. They may still miss a narrow mode, so start some chains where you
        suspect one.""",
    mistakes={
        "thinning": ("Discarding draws does not take the chains to any new region.", "a"),
        "shorter-steps": (
            "With shorter steps, a chain is less likely to cross the valley between two modes.",
            "b",
        ),
        "trusts-r-hat": (
            "Chains that all stay in one mode can agree with each other, "
            "and so give an R-hat of 1.00.",
            "c",
        ),
    },
)
def next_step_for_the_chains() -> str:
    """Return the letter of the action that is the most likely to find a second mode."""
    return "d"
