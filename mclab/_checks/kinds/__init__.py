"""The kinds of check. Each reaches an answer only through a `Probe`."""

from mclab._checks.kinds.confidence import Confidence
from mclab._checks.kinds.estimator import Estimator
from mclab._checks.kinds.formula import Formula
from mclab._checks.kinds.open_ended import OpenEnded
from mclab._checks.kinds.sampler import Sampler
from mclab._checks.kinds.values import MultipleChoice, Number

__all__ = ["Confidence", "Estimator", "Formula", "MultipleChoice", "Number", "OpenEnded", "Sampler"]
