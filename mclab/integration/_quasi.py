"""Randomised quasi-Monte Carlo."""

from __future__ import annotations

from mclab._core import arguments
from mclab._core.moments import varies
from mclab._core.results import Estimate
from mclab._core.seeds import as_generator
from mclab._core.types import Seed
from mclab._experiments.rules import Goal
from mclab._experiments.sequential import SequentialEstimate, sequential_result
from mclab._experiments.streams import Streams
from mclab._notes.budgets import budget_notes
from mclab._notes.designs import imbalance_notes
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand
from mclab.integration._replicates import Replicates
from mclab.sampling.sequence import METHODS

FIRST_POINTS = 256


def quasi(
    f: Integrand,
    bounds: Bounds,
    n: int | None = None,
    *,
    method: str = "sobol",
    replicates: int = 16,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    max_n: int = 2**28,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> Estimate | SequentialEstimate:
    """Integrate `f` on evenly spread points, with an error bar from independent scramblings.

    Parameters
    ----------
    f, bounds, level, rng, workers
        As for `crude`, but `rng` must be a seed or a NumPy generator.
    n : int, optional
        The number of evaluations, shared among the replicates. Sobol's points are balanced only
        when each gets a power of two: any other `n` is used as given, with a note.
    method : {"sobol", "halton"}
    replicates : int
        The number of independent scramblings, which make the interval. An unbounded `f` may need
        hundreds; if it turns uniforms into other distributions, `expectation` is more precise.
    abs_tol, rel_tol, max_n
        In place of `n`: double the points until the half-width is met, as in `estimate_until`. The
        result is then a `SequentialEstimate`.

    Examples
    --------
    >>> found = quasi(lambda x, y: (x * y) ** 2 / (x + y), [(2, 4), (0, 1)], abs_tol=1e-6, rng=1)
    >>> round(found.value, 5)
    1.60699
    """
    g = BoxFunction(f, bounds)
    method, level = arguments.one_of("method", method, METHODS), arguments.confidence_level(level)
    count = arguments.whole("replicates", replicates, minimum=2)
    if (n is None) == (abs_tol is None and rel_tol is None):
        raise ValueError("Give either n, or a precision to reach: abs_tol or rel_tol.")
    streams = Streams(as_generator(rng), workers)
    runs = Replicates(g, method, count, streams)
    if n is not None:
        n = arguments.whole("n", n, minimum=count)
        runs.extend([n // count + (i < n % count) for i in range(count)])
        notes = imbalance_notes(n, count) if method == "sobol" else ()
        return runs.estimate(level, *notes)

    goal = Goal.checked(abs_tol, rel_tol, level)
    max_n = arguments.whole("max_n", max_n, minimum=count * FIRST_POINTS)
    batch, history = FIRST_POINTS, list[Estimate]()
    while True:
        runs.extend([batch] * count)
        last = runs.estimate(level, is_last=False)
        batch = last.n // count
        # Replicates can agree exactly when f varies, if the points integrate it exactly.
        is_met = varies(runs.values) and last.interval.half_width <= goal.tolerance(runs.means)
        if is_met or 2 * last.n > max_n:
            notes = () if is_met else budget_notes(max_n)
            return sequential_result([*history, runs.estimate(level)], is_met, notes)
        history.append(last)
        if wanted := goal.tolerance(runs.means):  # at best, the error falls as n^(-3/2)
            needed = last.n * (last.interval.half_width / wanted) ** (2 / 3)
            streams.forecast.total = min(needed, max_n)
