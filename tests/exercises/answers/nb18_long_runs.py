import numpy as np
from scipy import stats

from tests.exercises.reasons import DIGITS, SMALL


def lost(gaps, services, servers, room):
    free_at, starts = [0.0] * servers, []
    for now in np.cumsum(gaps):
        if min(free_at) < now or sum(start > now for start in starts) < room:
            starts.append(max(now, min(free_at)))
            free_at[np.argmin(free_at)] = starts[-1] + services[len(starts) - 1]
    return len(gaps) - len(starts)


def radius(parts):
    means = [np.mean(part) for part in parts]
    return stats.t(len(means) - 1).isf(0.025) * stats.sem(means)


def mean_wait(services, gaps):
    walk = np.append(0, np.cumsum(services - gaps))
    return np.mean(walk - np.minimum.accumulate(walk))


def by_cycles(waits, limit, ddof=1):
    cycles = np.split(waits, np.flatnonzero(waits == 0))[1:-1]
    y, n = np.array([[sum(cycle > limit), cycle.size] for cycle in cycles]).T
    share = y.mean() / n.mean()
    return [share, stats.sem((y - share * n) / n.mean(), ddof=ddof)]


def as_binomial(waits, limit):
    over = waits[: np.flatnonzero(waits == 0)[-1]] > limit
    return over.mean(), stats.sem(over, ddof=0)


def slope(services, gaps, rate, h=1e-7):
    up, down = (mean_wait(services, gaps * rate / (rate + step)) for step in (h, -h))
    return (up - down) / (2 * h)


ANSWERS = {
    "small-waiting-room": (
        lost,
        {
            "extra-chair": lambda gaps, services, servers, room: lost(
                gaps, services, servers, room + 1
            ),
            "one-server": lambda gaps, services, servers, room: lost(gaps, services, 1, room),
        },
    ),
    "plan-for-a-slow-start": ("B", {"no-warm-up": "a", "drops-runs": "d"}),
    "worth-of-a-series": (97.3, {"no-factor-two": 180, "first-lag-only": 444}),
    "mend-the-batches": (
        lambda x, batches: radius(np.split(x, batches)),
        {
            "fault-remains": lambda x, batches: radius(x[i::batches] for i in range(batches)),
            "instead of": lambda x, batches: radius(x),
            "wrong-axis": lambda x, batches: (
                stats.t(batches - 1).isf(0.025)
                * np.std(np.mean(np.split(x, batches), axis=0), ddof=1)
                / batches**0.5
            ),
        },
    ),
    "mend-the-pairing": (
        lambda arrivals, services, online: mean_wait(
            services[~online][:-1], np.diff(arrivals[~online])
        ),
        {
            "fault-remains": lambda arrivals, services, online: mean_wait(
                services[: sum(~online) - 1], np.diff(arrivals[~online])
            ),
            "ignores-online": lambda arrivals, services, online: mean_wait(
                services[:-1], np.diff(arrivals)
            ),
        },
    ),
    "long-waits-by-cycles": (
        by_cycles,
        {
            "divides-by-n": lambda waits, limit: by_cycles(waits, limit, ddof=0),
            "assumes-independence": as_binomial,
            "includes-last-cycle": lambda waits, limit: by_cycles(np.append(waits, 0), limit),
        },
    ),
    "slope-in-the-arrival-rate": (
        slope,
        {
            "wrong-sign": lambda services, gaps, rate: -slope(services, gaps, rate),
            "ignores-rate": lambda services, gaps, rate: rate * slope(services, gaps, rate),
        },
    ),
}

SURVIVORS = {
    "small-waiting-room": {
        SMALL: ["`room` is made a float", "`servers` is made a float", "the result is made a float"]
    },
    "worth-of-a-series": {
        DIGITS: [
            f"`n / (1 + 2 * r / (1 - r))` → `{top} (1 + 2 * r / (1 - r))`"
            for top in ("(n + 1) /", "(n - 1) /", "n //")
        ]
    },
    "mend-the-batches": {"Equivalent: NumPy works out any negative length.": ["`-1` → `-2`"]},
    "mend-the-pairing": {
        "Equivalent: the server is free before the first arrival.": ["`(0, [])` → `(-1, [])`"]
    },
}
