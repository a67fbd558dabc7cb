"""Confidence intervals from a sample in hand."""

from mclab.intervals._bootstrap import bootstrap
from mclab.intervals._mean import mean
from mclab.intervals._planning import sample_size

__all__ = ["bootstrap", "mean", "sample_size"]
