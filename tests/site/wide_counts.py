"""A script for both 64 and 32 bits. Its counts are so large that a product of two passes 2³¹."""

import numpy as np

import mclab
from mclab import chains, copulas, diagnostics, generators, integration, intervals, models, sampling

N = 300_000
rng = np.random.default_rng(1)
x, y = rng.exponential(size=(2, N))
whole, hits = rng.integers(60_000, 90_000, N, dtype=np.int32), x > 1
tied, wide = x.round(), np.int32(2_000_000_000)
f, box = models.project_integrand, models.PROJECT_BOUNDS

results = [
    *map(intervals.mean, (x, whole, hits, tied, np.sort(tied))),
    *(method(whole) for method in (intervals.variance, intervals.batch_means)),
    *(method(x, 0.99) for method in (intervals.quantile, intervals.expected_shortfall)),
    intervals.quantile(tied, 0.5),
    intervals.ratio(whole * hits, hits),
    intervals.difference(whole, whole[::-1], paired=True),
    intervals.long_run_mean(x.reshape(6, -1)),
    intervals.bootstrap(whole[:70_000], np.mean, resamples=199, rng=1),
    *(intervals.proportion(wide // 2, wide, method=method) for method in ("exact", "wilson")),
    intervals.poisson(wide),
    *(check(tied) for check in (diagnostics.drift, diagnostics.autocorrelation)),
    diagnostics.normality(x),
    round(chains.r_hat(tied.reshape(2, -1)), 6),
    round(chains.effective_size(tied.reshape(2, -1))),
    mclab.estimate(lambda rng, size: rng.integers(2**30, size=size, dtype=np.int32), N, rng=1),
    mclab.estimate(models.pi_darts, N, rng=1, workers=2),
    mclab.estimate_until(models.pi_darts, abs_tol=0.003, rng=1),
    integration.stratified(f, box, N, strata=100, rng=1),
    integration.quasi(f, box, 2**18, rng=1),
    integration.quasi(f, box, abs_tol=1e-5, rng=1),
    round(copulas.Clayton.fit(x, x + y).theta, 6),
    generators.battery(generators.MRG32k3a()),
    generators.RANDU(1).random(N)[-1],
    generators.spectral_test(65_539, 2**31, 3),
    sampling.latin_hypercube(N, 2, rng=1)[-1],
    sampling.halton(N, 3, rng=1)[-1],
    sampling.van_der_corput(N)[-1],
    models.Warren().simulate(150, rng=1).does[-1].round(-9),
    models.fibonacci(60)[-1],
]
print(*results, sep="\n")
