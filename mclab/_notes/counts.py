"""Intervals from a count."""

from mclab._core.results import Interval
from mclab._notes.shape import values_per_squared_skewness


def few_events_notes(k: int, n: int, found: Interval) -> tuple[str, ...]:
    rarer = min(k, n - k)
    enough = 4 if found.method == "Wilson" else values_per_squared_skewness(found.level)
    if rarer >= enough or (rarer == 0 and found.method == "Wilson"):
        return ()
    return (
        f"Too few events: the rarer outcome was seen {rarer} times, so the interval may miss more "
        'often than it says. Use method="exact".',
    )


def not_rare_notes(k: int, n: int) -> tuple[str, ...]:
    """Poisson's law stands in for the binomial only if one outcome is rare."""
    note = 'Neither outcome is rare, so the interval is too wide. Use method="exact".'
    return (note,) * (10 * min(k, n - k) > n)


def empty_interval_notes(
    count: int, ends: tuple[float, float], bounds: tuple[float, float]
) -> tuple[str, ...]:
    if ends[0] != ends[1]:
        return ()
    return (
        f"A count of {count} is too unlikely for every parameter from {bounds[0]:g} to "
        f"{bounds[1]:g}, so the interval is really empty. Check the bounds, and the law.",
    )
