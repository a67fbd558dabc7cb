"""Notes on values that are too few for their shape, for the interval of a mean."""

import math

from scipy import special

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments, varies
from mclab._core.multipliers import normal_multiplier

FEWEST_VALUES = 10
TOLERATED_EXCESS = 0.2  # a 95 % interval may miss 6 % of the time before it needs a note
VALUES_PER_SQUARED_SKEWNESS = 25
HEAVY_KURTOSIS = 30  # out of reach of exponential data, whose kurtosis is 9
VALUES_PER_KURTOSIS = 100  # which measures the variance to within 10 %

FOR_A_HEAVY_MEAN = (
    "Draw many more; if this note stays, estimate a quantile instead, or reduce the variance."
)


def shape_notes(moments: RunningMoments, level: float, population: float = math.inf) -> Notes:
    """Give at most one note: that the values are constant, too few, heavy-tailed or skewed."""
    n = moments.n
    if not varies(moments):
        text = (
            f"No variation seen: all {n:,} values are {moments.mean:.6g}, so the error is unknown, "
            "not zero. A rare event may be missing, or every run may have the same seed: "
            "check the seeding, then draw more."
        )
        return (Note("no-variation", text),)
    if n < FEWEST_VALUES:
        remedy = _census_advice(FEWEST_VALUES, population) or f"Collect at least {FEWEST_VALUES}."
        text = (
            f"Only {n} values: the interval is right if they are close to normal, and so few "
            f"cannot show whether it is. {remedy}"
        )
        return (Note("few-values", text),)
    if has_two_values(moments):
        return _few_events_notes(moments, level, population)
    return heavy_tail_notes(moments) or skewness_notes(moments, level, population)


def heavy_tail_notes(moments: RunningMoments, remedy: str = FOR_A_HEAVY_MEAN) -> Notes:
    """Give a note if the kurtosis is too large for n."""
    if (kurtosis := moments.kurtosis) <= max(HEAVY_KURTOSIS, moments.n / VALUES_PER_KURTOSIS):
        return ()
    text = (
        f"Tail too heavy for this n (kurtosis {kurtosis:,.0f}): a few values make most of the "
        f"variance, which may be infinite. {remedy}"
    )
    return (Note("heavy-tail", text),)


def skewness_notes(moments: RunningMoments, level: float, population: float = math.inf) -> Notes:
    """Give a note if the skewness is too large for n."""
    n, skewness = moments.n, moments.skewness
    needed = values_per_squared_skewness(level) * skewness**2
    if n < needed:
        text = (
            f"Too skewed for n = {n:,} (skewness {skewness:.1f}): the interval may miss more often "
            f"than it says. {_advice_to_collect(needed, population)}"
        )
        return (Note("skewed", text),)
    return ()


def has_two_values(moments: RunningMoments) -> bool:
    """Whether there are just two distinct values; only then is kurtosis = skewness² + 1."""
    return math.isclose(moments.kurtosis, moments.skewness**2 + 1, rel_tol=1e-9)


def values_per_squared_skewness(level: float) -> float:
    """Return c such that Student's interval needs n ≥ c·skewness² to keep its level."""
    z = normal_multiplier(level)
    # By Edgeworth's expansion, the interval loses `loss`·skewness²/n of its coverage.
    loss = z * (z**4 + 2 * z**2 - 3) / 9 * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    return max(VALUES_PER_SQUARED_SKEWNESS, loss / (TOLERATED_EXCESS * (1 - level)))


def _few_events_notes(moments: RunningMoments, level: float, population: float) -> Notes:
    """Give a note if the rarer of two values was seen too seldom."""
    needed = values_per_squared_skewness(level) * moments.skewness**2
    if moments.n >= needed:
        return ()
    remedy = _advice_to_collect(needed, population)
    rare = moments.maximum if moments.skewness > 0 else moments.minimum
    share = 1 - abs(rare - moments.mean) / (moments.maximum - moments.minimum)
    text = (
        f"Too few events: the value {rare:.6g} makes up only {round(share * moments.n):,} of the "
        f"{moments.n:,}, so the interval may miss more often than it says. {remedy}"
    )
    return (Note("few-events", text),)


def _advice_to_collect(needed: float, population: float, then: str = "and check again") -> str:
    count = _round_up_to_two_digits(needed)  # it is a rough forecast
    return _census_advice(count, population) or f"Collect at least {count:,} values, {then}."


def _census_advice(count: int, population: float) -> str:
    """Return the advice to measure the whole population if `count` reaches it, or else ""."""
    return f"To be safe, measure all {population:,} members." if count >= population else ""


def _round_up_to_two_digits(count: float) -> int:
    step: int = 10 ** max(len(str(int(count))) - 2, 0)
    return math.ceil(count / step) * step


def one_sided_notes(
    moments: RunningMoments, level: float, side: str, population: float = math.inf
) -> Notes:
    """Give a note if skewness makes a one-sided bound miss the truth too often."""
    skewness = {"upper": moments.skewness, "lower": -moments.skewness}.get(side, 0.0)
    z = -float(special.ndtri(1 - level))
    loss = skewness * (2 * z * z + 1) / 6 * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    needed = (max(loss, 0) / (TOLERATED_EXCESS * (1 - level))) ** 2
    if moments.n >= needed:
        return ()
    text = (
        f"Too skewed for a single bound at n = {moments.n:,}: it may fail more often than it says. "
        + _advice_to_collect(needed, population, "or use the bootstrap-t")
    )
    return (Note("skewed", text),)


def too_few_for_normal_multiplier(n: int, level: float) -> bool:
    """Whether z in place of t costs a noticeable share of coverage, even on normal data."""
    misses = 2 * float(special.stdtr(n - 1, -normal_multiplier(level)))
    return misses > (1 + TOLERATED_EXCESS) * (1 - level)


def normal_multiplier_notes(n: int, level: float) -> Notes:
    """Give a note if n is too small for the normal quantile in place of Student's."""
    if not too_few_for_normal_multiplier(n, level):
        return ()
    text = f'The normal quantile is too small for n = {n}: use method="t".'
    return (Note("normal-approximation", text),)
