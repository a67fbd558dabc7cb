"""Ways to choose points, other than independently.

Point sets have shape (n, d) and lie strictly inside the unit cube, so that any quantile function
maps them to finite values.
"""

from mclab.sampling._discrepancy import star_discrepancy
from mclab.sampling._low_discrepancy import halton, sobol, van_der_corput
from mclab.sampling._population import simple_random
from mclab.sampling._refined import RefinedDescriptive
from mclab.sampling._slices import descriptive, latin_hypercube

__all__ = [
    "RefinedDescriptive",
    "descriptive",
    "halton",
    "latin_hypercube",
    "simple_random",
    "sobol",
    "star_discrepancy",
    "van_der_corput",
]
