"""Checks of the hypotheses behind Student's interval, and of the weights of importance sampling."""

from mclab.diagnostics._berry_esseen import berry_esseen
from mclab.diagnostics._check import Check
from mclab.diagnostics._normality import normality
from mclab.diagnostics._order import AutocorrelationCheck, autocorrelation, drift
from mclab.diagnostics._weights import effective_sample_size, pareto_shape

__all__ = [
    "AutocorrelationCheck",
    "Check",
    "autocorrelation",
    "berry_esseen",
    "drift",
    "effective_sample_size",
    "normality",
    "pareto_shape",
]
