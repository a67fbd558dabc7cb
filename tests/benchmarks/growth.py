"""Time and memory at ten times the usual size: `python -m tests.benchmarks.growth`."""

import timeit
from functools import partial

import numpy as np
from scipy import stats

import mclab
from mclab import chains, copulas, integration, intervals, paths
from tests.notes.beyond import euler
from tests.support import ar, peak_bytes

SERIES = ar(np.random.default_rng(1), (2, 2_000_000), 0.5) + 5
WEEKS = np.arange(1, 53) / 52


def two_outputs(rng, size):
    return dict(zip("ab", rng.random((2, size)), strict=True))


def expectation(n, **options):
    return integration.expectation(np.cos, stats.norm(), n, rng=1, **options)


def metropolis(n):
    run = chains.metropolis(lambda x: -np.sum(x * x, axis=-1), np.zeros(3), n, rng=1)
    return run.estimate(lambda x: x[..., 0])


def equal(dim):
    return 0.5 + 0.5 * np.eye(dim)


def brownian(method):
    yield f"`brownian`, {method}, paths", 10**4, partial(paths.brownian, WEEKS, method=method)
    yield (
        f"`brownian`, {method}, dates",
        52,
        lambda n: paths.brownian(np.arange(1, n + 1), 10**4, method=method),
    )


CASES = [
    ("`estimate_each`, draws", 10**6, lambda n: mclab.estimate_each(two_outputs, n, rng=1)),
    ("`expectation`, crude, points", 10**5, expectation),
    ("`expectation`, quasi, points", 2**16, partial(expectation, method="quasi")),
    ("`expectation`, a proposal, points", 10**5, partial(expectation, proposal=stats.t(5))),
    ("`batch_means`, values", 10**5, lambda n: intervals.batch_means(SERIES[0, :n])),
    (
        "`long_run_mean`, values",
        10**5,
        lambda n: intervals.long_run_mean(SERIES[0, :n].reshape(10, -1)),
    ),
    ("`ratio`, pairs", 10**5, lambda n: intervals.ratio(*SERIES[:, :n])),
    ("`difference`, pairs", 10**5, lambda n: intervals.difference(*SERIES[:, :n], paired=True)),
    (
        "`bootstrap`, two samples, values",
        500,
        lambda n: intervals.bootstrap(
            tuple(SERIES[:, :n]), lambda x, y: x.mean() / y.mean(), paired=True, rng=1
        ),
    ),
    ("`Clayton`, 5 variables, points", 10**5, copulas.Clayton(2, dim=5).sample),
    ("`Student`, 5 variables, points", 2 * 10**4, copulas.Student(equal(5), 4).sample),
    ("`Gaussian`, variables", 10, lambda n: copulas.Gaussian(equal(n)).sample(20_000)),
    *(case for method in ("increments", "bridge", "pca") for case in brownian(method)),
    ("`metropolis`, draws", 5_000, metropolis),
    ("`r_hat`, draws", 10**5, lambda n: chains.r_hat(SERIES[:, :n])),
    ("`effective_size`, draws", 10**5, lambda n: chains.effective_size(SERIES[:, :n])),
    (
        "`multilevel`, 1/tolerance²",
        400,
        lambda n: mclab.multilevel(
            euler(lambda price: np.maximum(price - 100, 0)), abs_tol=n**-0.5, rng=1
        ),
    ),
]


def main():
    print("| ten times the | from | time | memory |\n|---|--:|--:|--:|")
    for name, n, work in CASES:
        calls = [partial(work, size) for size in (n, 10 * n)]
        times = np.min([[timeit.timeit(call, number=1) for call in calls] for _ in range(3)], 0)
        small, large = map(peak_bytes, calls)
        print(f"| {name} | {n:,} | {times[1] / times[0]:.1f} | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main()
