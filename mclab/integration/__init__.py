"""Estimators of the integral of a function over a box, in any dimension.

The function takes one array for each coordinate, `f(x, y, …)`, and the box is a list of
`(low, high)` pairs. All run in constant memory, and give the same bits for any `workers`.
"""

from mclab.integration._crude import crude
from mclab.integration._hit_or_miss import hit_or_miss
from mclab.integration._importance import ImportanceEstimate, importance

__all__ = ["ImportanceEstimate", "crude", "hit_or_miss", "importance"]
