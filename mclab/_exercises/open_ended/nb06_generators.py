"""Notebook 06 (random number generators): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "own-multiplier",
    title="A multiplier of your own",
    statement="""
        In the generator $x_k = (a\\,x_{k-1} + c) \\bmod m$, take $c = 0$ and the prime
        $m = 2^{31} - 1$. Draw a few hundred multipliers $a$, and keep those that pass
        `mclab.generators.full_period`. A generator's $d$-tuples lie on families of parallel planes,
        and the widest spacing is $1/\\nu$. Score each multiplier by its worst ratio $\\nu/m^{1/d}$
        over the dimensions 2 to 6; `mclab.generators.spectral_test` gives $\\nu^2$ as
        `.nu_squared`. How does your best compare with 16807, and with 48271? Run yours through
        `mclab.generators.battery`. Which test does your generator still fail, and why does every
        multiplier fail this test?""",
    check=OpenEnded(),
    hints=[
        "`full_period(a, 0, m)` can be used as a condition. A large $\\nu$ is good, so the score "
        "is a minimum over $d$, and you want the largest score.",
        "Give `mclab.generators.LCG(a, 0, m)` to the battery, and read the result's `.failed`.",
        "The failed test turns each pair of successive values into one number. How many different "
        "pairs can the generator make, and how are they arranged?",
    ],
    explanation="""
        About a quarter of the multipliers have a full period. Their median score is 0.48, so 16807,
        with 0.36, is worse than most. Our best scores 0.87, and a search of this size usually ends
        near 0.8. It seldom beats 48271, which scores 0.90. No search can do much better, because
        $m$ points in a cube of dimension $d$ cannot have $\\nu$ far above $m^{1/d}$.

        Our multiplier, 16807 and 48271 all fail exactly one test, the birthday spacings. That
        test turns each pair of successive values into a day of a very long year, sorts the days,
        and counts the gaps that are repeated. The first value of a pair fixes the second, so the
        generator has only $m - 1$ pairs, and they lie on a lattice. The difference between two
        points of a lattice is again in the lattice. So the gaps have far fewer possible values than
        random gaps, and repeat far too often.

        The multiplier sets the lattice's shape. But every full-period multiplier gives a lattice,
        with the same number of points. The remedy is a larger state, as in
        `mclab.generators.MRG32k3a`, whose lattice is too fine for this test to detect.""",
)
def own_multiplier() -> None:
    """Print the spectral scores of random multipliers, and the tests that some of them fail."""
    rng, m = np.random.default_rng(1), 2**31 - 1

    def spectral_score(a: int) -> Any:
        tests = {d: mclab.generators.spectral_test(a, m, d) for d in range(2, 7)}
        return min(test.nu_squared**0.5 / m ** (1 / d) for d, test in tests.items())

    drawn = rng.integers(2, m, 400).tolist()
    scores = {a: spectral_score(a) for a in drawn if mclab.generators.full_period(a, 0, m)}
    print(f"{len(scores)} of {len(drawn)} have a full period")
    print(f"their median score is {np.median(list(scores.values())):.2f}")
    for a in (max(scores, key=scores.__getitem__), 16807, 48271):
        failed = mclab.generators.battery(mclab.generators.LCG(a, 0, m)).failed
        print(f"a = {a}: score {spectral_score(a):.2f}; fails {', '.join(failed) or 'nothing'}")
