"""The advice on the shape of values whose mean is wanted."""

from mclab import intervals as iv
from mclab.models import system_lifetime
from tests.notes.advice.following import Advice


def hall_if_noted(draw, n):
    def steps(rng):
        x = draw(rng, n)
        yield (found := iv.mean(x))
        if found.notes:
            yield iv.mean(x, method="hall")

    return steps


ADVICE = [
    Advice(
        "skewed",
        "`mean`: Weibull system, n = 40",
        'method="hall"',
        hall_if_noted(system_lifetime, 40),
        7 / 9,
        10_000,
    ),
]
