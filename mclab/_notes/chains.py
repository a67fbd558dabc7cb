"""Notes on Markov chains that have not converged, or have missed a part of their target."""

import numpy as np
from scipy import special

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments, varies
from mclab._core.types import Array
from mclab._notes.shape import (
    HEAVY_KURTOSIS,
    VALUES_PER_KURTOSIS,
    shape_notes,
    values_per_squared_skewness,
)
from mclab.diagnostics.mixing import effective_size, normal_scores, split_r_hat

LARGEST_R_HAT, FEWEST_EFFECTIVE = 1.01, 400  # as Vehtari and others advise
VERY_LARGE_R_HAT = 1.1
SKEWNESS_MARGIN = 3  # a random walk enters a long tail seldom, and then stays there
HARMFUL_CORRELATION, STANDARD_ERRORS = 0.05, 6  # for the correlation of two chains' moves
BATCH_COUNTS, FALSE_ALARM = (8, 32), 0.003
DISTANCE_FACTOR = 1.5  # times the distance of the farthest draw
LOW_DENSITY = 0.01  # the share of the draws whose density is too low to count


def mixing_notes(x: Array, name: str) -> Notes:
    """Give a note if R-hat is too large, or the effective size too small.

    `x` has a row for each chain, and `name` is what the note calls its values.
    """
    if (r_hat := split_r_hat(x)) > LARGEST_R_HAT:
        size = "is infinite" if np.isinf(r_hat) else f"is {r_hat:.{2 if r_hat > 1.02 else 3}f}"
        advice = (
            "Plot them: they may be stuck, or in different modes, and then more draws seldom help."
            if r_hat > VERY_LARGE_R_HAT
            else "Run them ten times as long."
        )
        text = (
            f"The chains, or their halves, disagree on {name}: R-hat {size}, and should be at most "
            f"{LARGEST_R_HAT}. So the interval may be wrong. {advice}"
        )
        return (Note("chains-disagree", text),)
    if (n_effective := effective_size(normal_scores(x))) < FEWEST_EFFECTIVE:
        text = (
            f"The draws of {name} count as about {n_effective:.0f} independent ones, and it needs "
            f"{FEWEST_EFFECTIVE} to judge the chains. Run them ten times as long."
        )
        return (Note("small-effective-size", text),)
    return ()


def correlated_chains_notes(x: Array) -> Notes:
    """Give a note if the moves of each chain, a row of `x`, are correlated with the next one's."""
    moves = np.diff(x)  # those of independent chains are unrelated, even if the values drift alike
    if len(x) < 2 or not np.ptp(moves):
        return ()
    z = normal_scores(moves)
    z = (z - z.mean()) / z.std()
    if np.mean(z[1:] * z[:-1]) < max(HARMFUL_CORRELATION, STANDARD_ERRORS / np.sqrt(z[1:].size)):
        return ()
    text = (
        "Each row is correlated with the next, so these are not independent chains, and the "
        "interval is too narrow. Give each chain its own seed; if the chains are in columns, "
        "transpose them."
    )
    return (Note("correlated-chains", text),)


def batch_variance_notes(x: Array, error: float) -> Notes:
    """Give a note if means of long stretches of `x` vary more than its standard `error` allows.

    A weak, slow drift is lost in the noise of the autocorrelations, but shows in long means.
    """
    for count in BATCH_COUNTS:
        means = np.array([each.mean() for each in np.array_split(x.ravel(), min(count, x.size))])
        ratio = means.var(ddof=1) / means.size / error**2 if error else 0.0
        if special.chdtrc(means.size - 1, (means.size - 1) * ratio) < FALSE_ALARM:
            text = (
                f"The means of long batches vary {ratio:.1f} times as much as the effective size "
                "allows, so the interval is too narrow. Run longer, or use intervals.batch_means."
            )
            return (Note("long-range-correlation", text),)
    return ()


def stuck_chain_notes(draws: Array) -> Notes:
    """Give a note if a chain never moved in some coordinate."""
    frozen = np.argwhere(np.ptp(draws, axis=1) == 0)
    if not len(frozen):
        return ()
    chain, axis = frozen[0]
    text = (
        f"Chain {chain} never moved in x[..., {axis}], so its draws give no information. The step "
        "may be far too large for a narrow part of the density, or the density positive only on a "
        "set that a random step cannot hit."
    )
    return (Note("stuck-chain", text),)


def unvisited_mode_notes(
    draws: Array, log_densities: Array, search_points: Array, search_log_densities: Array
) -> Notes:
    """Give a note if a search for other modes found a high density far beyond all the draws.

    Points are rows. The search points come from chains that were started far away.
    """
    candidates = search_points[search_log_densities >= np.quantile(log_densities, LOW_DENSITY)]
    centre, spread = draws.mean(axis=0), draws.std(axis=0)
    if not (len(candidates) and spread.all()):
        return ()
    draws = (draws - centre) / spread
    precision = np.linalg.pinv(draws.T @ draws / len(draws), hermitian=True)

    def squared_distances(z: Array) -> Array:
        return np.asarray(np.sum(z @ precision * z, axis=1))

    distances = squared_distances((candidates - centre) / spread)
    if distances.max() <= DISTANCE_FACTOR**2 * squared_distances(draws).max():
        return ()
    place = ", ".join(f"{x:.3g}" for x in candidates[np.argmax(distances)][:6])
    if centre.size > 6:
        place += ", …"
    text = (
        f"There is also probability near ({place}), where no chain went: there may be another "
        "mode, which the estimate leaves out. Start some chains there."
    )
    return (Note("unvisited-mode", text),)


def chain_shape_notes(values: RunningMoments, n_effective: float, level: float) -> Notes:
    """Give a note if the effective size is too small for the values' kurtosis or skewness."""
    if not varies(values):
        return shape_notes(values, level)
    needed = SKEWNESS_MARGIN * values_per_squared_skewness(level) * values.skewness**2
    text = (
        f"The draws count as about {n_effective:,.0f} independent values, too few for a tail or a "
        f"rare event like theirs (kurtosis {values.kurtosis:,.0f}): the interval may miss more "
        "often than it says. Run the chains ten times as long."
    )
    if values.kurtosis > max(HEAVY_KURTOSIS, n_effective / VALUES_PER_KURTOSIS):
        return (Note("heavy-tail", text),)
    return (Note("skewed", text),) if n_effective < needed else ()
