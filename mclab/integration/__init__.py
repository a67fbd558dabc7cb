"""Estimators of the integral of a function over a box, in any dimension.

The function takes one array for each coordinate, `f(x, y, …)`, and the box is a list of
`(low, high)` pairs. For a model that takes one array of points, give `by_rows(model)`. `n` counts
evaluations, and an estimate's `variance` is n times that of its value, so that methods can be
compared. All run in constant memory, and give the same bits for any `workers`.
"""

from mclab.integration._antithetic import antithetic
from mclab.integration._conditional import conditional
from mclab.integration._control import ControlEstimate, control_variate
from mclab.integration._crude import crude
from mclab.integration._expectation import expectation
from mclab.integration._hit_or_miss import hit_or_miss
from mclab.integration._importance import ImportanceEstimate, importance
from mclab.integration._quasi import quasi
from mclab.integration._rows import by_rows
from mclab.integration._stratified import StratifiedEstimate, stratified

__all__ = [
    "ControlEstimate",
    "ImportanceEstimate",
    "StratifiedEstimate",
    "antithetic",
    "by_rows",
    "conditional",
    "control_variate",
    "crude",
    "expectation",
    "hit_or_miss",
    "importance",
    "quasi",
    "stratified",
]
