"""Values that are not independent of one another."""

import math

import numpy as np

from mclab._core.moments import RunningMoments, standardised, varies
from mclab._core.types import Array
from mclab.diagnostics.correlation import correlation_at

CORRELATION_SIGMAS = 4


def order_notes(x: Array, moments: RunningMoments) -> tuple[str, ...]:
    """A note when each value follows the one before, as successive waits in a queue do."""
    steps = np.diff(x)
    if not varies(moments) or (steps >= 0).all() or (steps <= 0).all():
        return ()  # sorted data have lost their order
    correlation = correlation_at(standardised(x, moments), 1)
    # A correlation of 0.04 widens the true error by 4 %, and takes about a point of coverage.
    if correlation < max(CORRELATION_SIGMAS / math.sqrt(x.size), 0.04):
        return ()
    return (
        f"Successive values are correlated (lag-1 correlation {correlation:.2f}), so the interval "
        "is too narrow. Use independent replications, or the means of long batches.",
    )


def repeated_draws_notes(repeated: bool) -> tuple[str, ...]:
    """`repeated`: two blocks that left their streams unread began with the same values."""
    note = (
        "The draws repeat: draw ignores its rng, and starts the same way each time, so the "
        "interval is far too narrow. Take all randomness from rng, and do not reseed."
    )
    return (note,) * repeated
