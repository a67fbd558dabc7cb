"""mclab beside its peers, in one run: `python -m tests.benchmarks.peers`.

It needs `pip install -e ".[dev,benchmark]"`.
"""

import time
import warnings
from functools import partial

import numpy as np
from scipy import stats

import mclab
from mclab import generators, integration, intervals, models
from mclab.copulas import Clayton
from tests.support import peak_bytes

ROUNDS, LEAST_SECONDS = 5, 10
POINTS = 10**8
f, BOX = models.project_integrand, models.PROJECT_BOUNDS


def seconds(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def best_times(*works):
    """In alternation, so that a busy spell on the machine falls on all of them."""
    started, rounds = time.perf_counter(), []
    while len(rounds) < ROUNDS or time.perf_counter() - started < LEAST_SECONDS:
        rounds.append([seconds(work) for work in works])
    return np.min(rounds, axis=0)


def pi(n=POINTS):
    return mclab.estimate(models.pi_darts, n, rng=1)


def whole_array_pi(n=POINTS):
    x, y = np.random.default_rng(1).random((2, n))
    return 4 * np.mean(x * x + y * y <= 1)


def uniforms_alone():
    """What no dart program on NumPy's generator can skip."""
    rng, block = np.random.default_rng(1), np.empty(2**15)
    for _ in range(2 * POINTS // block.size):
        rng.random(out=block)


def generators_alone(count):
    """What `replicate` cannot skip: a generator on its own stream for each run."""
    for child in np.random.SeedSequence(1).spawn(count):
        np.random.Generator(np.random.PCG64(child))


def crude_to_tolerance():
    def draw(rng, size):
        return 2 * f(2 + 2 * rng.random(size), rng.random(size))

    return mclab.estimate_until(draw, abs_tol=2e-3, level=0.99, pilot=1_024, rng=1)


def qmcpy_integral(points, rule, tolerance):
    import qmcpy

    box = qmcpy.Uniform(getattr(qmcpy, points)(2, seed=1), lower_bound=[2, 0], upper_bound=[4, 1])
    integrand = qmcpy.CustomFun(box, lambda x: 2 * f(x[..., 0], x[..., 1]))
    return getattr(qmcpy, rule)(integrand, abs_tol=tolerance).integrate()


def cases():
    """The work, the peer, our call, and the peer's calls."""
    import openturns
    from mrg32k3a.mrg32k3a import MRG32k3a
    from statsmodels.distributions.copula.api import ClaytonCopula

    crude = partial(integration.crude, f, BOX, POINTS, rng=1)
    x, theirs = np.random.default_rng(1).exponential(size=1_000), MRG32k3a()
    yield "π from 10⁸ points", "only drawing their uniforms", pi, uniforms_alone
    yield "π from 10⁸ points", "whole-array NumPy", pi, whole_array_pi
    yield "crude integral, 10⁸ points, two workers", "one", partial(crude, workers=2), crude
    yield (
        "that integral to ± 0.002, crude",
        "QMCPy, `CubMCCLT`",
        crude_to_tolerance,
        partial(qmcpy_integral, "IIDStdUniform", "CubMCCLT", 2e-3),
    )
    yield (
        "to ± 10⁻⁶, by `quasi`",
        "QMCPy, `CubQMCNetG`",
        partial(integration.quasi, f, BOX, abs_tol=1e-6, level=0.99, rng=1),
        partial(qmcpy_integral, "DigitalNetB2", "CubQMCNetG", 1e-6),
    )
    yield (
        "RANDU, 10⁷ uniforms",
        "NumPy's default",
        lambda: generators.RANDU().random(10**7),
        lambda: np.random.default_rng(1).random(10**7),
    )
    yield (
        "MRG32k3a, 10⁶ uniforms",
        "`mrg32k3a`",
        lambda: generators.MRG32k3a().random(10**6),
        lambda: [theirs.random() for _ in range(10**6)],
    )
    yield (
        "Clayton, 10⁶ pairs",
        "statsmodels or OpenTURNS",
        lambda: Clayton(2).sample(10**6, rng=1),
        lambda: ClaytonCopula(2).rvs(10**6),
        lambda: openturns.ClaytonCopula(2).getSample(10**6),
    )
    yield (
        "BCa of a mean, n = 1,000, 9,999 resamples",
        "SciPy",
        lambda: intervals.bootstrap(x, resamples=9_999, rng=1),
        lambda: stats.bootstrap([x], np.mean, n_resamples=9_999, rng=1),
    )
    yield (
        "exact binomial intervals, n = 1,000",
        "SciPy's `binomtest`",
        lambda: [intervals.proportion(k, 1_000) for k in range(1, 1_000, 10)],
        lambda: [stats.binomtest(k, 1_000).proportion_ci() for k in range(1, 1_000, 10)],
    )
    yield (
        "`replicate`, 10⁴ runs of a trivial model",
        "only making their generators",
        lambda: mclab.replicate(lambda rng: 0.0, 10_000, rng=1),
        partial(generators_alone, 10_000),
    )


def main():
    warnings.simplefilter("ignore")  # the peers'
    print("| work | against | times as fast | our time |\n|---|---|--:|--:|")
    for work, peer, *calls in cases():
        ours, *others = best_times(*calls)
        print(f"| {work} | {peer} | {min(others) / ours:.3g} | {ours:.3g} s |", flush=True)
    for name, work in [("mclab", pi), ("whole-array NumPy", whole_array_pi)]:
        small, large = (peak_bytes(partial(work, n)) for n in (10**6, 10**7))
        print(f"{name}: ten times the points take {large / small:.1f} times the memory")


if __name__ == "__main__":
    main()
