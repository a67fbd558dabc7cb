"""Confidence intervals from a sample or a count in hand.

Each takes `level`, and `side`: "two-sided", or "upper" or "lower" for a single bound, whose other
end is then the end of the parameter's range.
"""

from mclab.intervals._batches import batch_means
from mclab.intervals._bootstrap import bootstrap
from mclab.intervals._counts import geometric, poisson, proportion
from mclab.intervals._coverage_curve import coverage_curve
from mclab.intervals._exact import exact
from mclab.intervals._mean import mean
from mclab.intervals._order_statistics import QuantileInterval, empirical_quantile, quantile
from mclab.intervals._planning import sample_size
from mclab.intervals._runs import long_run_mean
from mclab.intervals._shortfall import expected_shortfall
from mclab.intervals._spread import variance, variance_ratio
from mclab.intervals._two_samples import difference, ratio
from mclab.intervals._weights import weighted_mean, weighted_quantile

__all__ = [
    "QuantileInterval",
    "batch_means",
    "bootstrap",
    "coverage_curve",
    "difference",
    "empirical_quantile",
    "exact",
    "expected_shortfall",
    "geometric",
    "long_run_mean",
    "mean",
    "poisson",
    "proportion",
    "quantile",
    "ratio",
    "sample_size",
    "variance",
    "variance_ratio",
    "weighted_mean",
    "weighted_quantile",
]
