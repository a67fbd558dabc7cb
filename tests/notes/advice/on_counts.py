"""The advice on an interval from a count."""

from scipy import special

from mclab import intervals as iv
from tests.notes.advice.following import Advice


def exact_if_noted(p, n, method):
    def steps(rng):
        successes = rng.binomial(n, p)
        yield (found := iv.proportion(successes, n, method))
        if found.notes:
            yield iv.proportion(successes, n, "exact")

    return steps


class Poisson:
    """SciPy's distribution, without the time that freezing it takes."""

    def __init__(self, mean):
        self.mean = mean

    def cdf(self, k):
        return special.pdtr(k, self.mean)

    def sf(self, k):
        return special.pdtrc(k, self.mean)


def wider_bounds(rng):
    count = rng.poisson(30)
    yield (found := iv.exact(count, Poisson, (0, 10)))
    if found.notes:
        yield iv.exact(count, Poisson, (0, 100))


EXACT = 'method="exact"'
ADVICE = [
    Advice(
        "few-events",
        "`proportion`: normal, 0.02 of 100",
        EXACT,
        exact_if_noted(0.02, 100, "normal"),
        0.02,
        4_000,
    ),
    Advice(
        "few-events",
        "`proportion`: Wilson, 0.02 of 100",
        EXACT,
        exact_if_noted(0.02, 100, "wilson"),
        0.02,
        4_000,
    ),
    Advice(
        "events-not-rare",
        "`proportion`: Poisson, 0.4 of 100",
        EXACT,
        exact_if_noted(0.4, 100, "poisson"),
        0.4,
        4_000,
    ),
    Advice(
        "empty-interval",
        "`exact`: a Poisson mean beyond its bounds",
        "Widen the bounds",
        wider_bounds,
        30,
        400,
    ),
]
