"""Copulas of two variables: laws on the unit square whose margins are uniform.

Every family has the methods of `Copula`.
"""

from mclab.copulas._base import Copula
from mclab.copulas._clayton import Clayton
from mclab.copulas._frank import Frank
from mclab.copulas._gaussian import Gaussian
from mclab.copulas._gumbel import Gumbel

__all__ = ["Clayton", "Copula", "Frank", "Gaussian", "Gumbel"]
