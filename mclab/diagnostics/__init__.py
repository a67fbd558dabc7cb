"""Checks of the three hypotheses behind Student's interval: one law, independence, normality."""

from mclab.diagnostics._check import Check
from mclab.diagnostics._normality import normality
from mclab.diagnostics._order import AutocorrelationCheck, autocorrelation, drift

__all__ = ["AutocorrelationCheck", "Check", "autocorrelation", "drift", "normality"]
