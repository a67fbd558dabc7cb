"""How many values a given precision needs."""

import math

from mclab._core import arguments
from mclab._core.multipliers import normal_multiplier, student_multiplier


def sample_size(std: float, half_width: float, *, level: float = 0.95, method: str = "t") -> int:
    """The smallest n at which values of standard deviation `std` give at most `half_width`.

    This is a forecast: the new sample's standard deviation will differ from `std`. With
    `method="normal"`, it is for the normal quantile.

    Examples
    --------
    >>> sample_size(std=2.0, half_width=0.5)
    64
    """
    if arguments.number("std", std) < 0:
        raise ValueError(f"std must be 0 or more, not {arguments.shown(std)}.")
    ratio = float(std) / arguments.positive("half_width", half_width)
    level = arguments.confidence_level(level)
    if ratio > 1e100:
        raise ValueError(f"half_width={half_width:g} cannot be reached when std={std:g}.")

    method = arguments.one_of("method", method, ("t", "normal"))
    normal_size = max(2, math.ceil((normal_multiplier(level) * ratio) ** 2))
    if method == "normal":
        return normal_size

    def is_enough(n: int) -> bool:
        return student_multiplier(level, n) * ratio <= math.sqrt(n)

    # Student's quantile exceeds the normal one, so the normal answer is a lower bound.
    too_few, step = normal_size - 1, 1
    while not is_enough(too_few + step):
        too_few, step = too_few + step, 2 * step
    while step > 1:
        step //= 2
        if not is_enough(too_few + step):
            too_few += step
    return too_few + 1
