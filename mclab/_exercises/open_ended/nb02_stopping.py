"""Notebook 02 (when to stop): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "lucky-streak",
    title="Stopping too early",
    statement="""
        `mclab.estimate_until` makes a pilot of $n_0$ draws, and then adds more until Student's
        interval is narrow enough. So it stops when the standard deviation $S$ is small, and $S$
        can be small by chance. Measure its coverage on exponential draws of mean 1 with
        `abs_tol=0.3`, for pilots of 2, 5, 10 and 50. Which studies miss, the short ones or the
        long ones? Propose a rule for choosing $n_0$.""",
    check=OpenEnded(),
    hints=[
        "Repeat the study a few hundred times for each `pilot`. Keep each result's `.n`, and "
        "whether its `.interval` contains 1.",
        "Split the studies at the median of $n$, and count the misses in each half. On which "
        "side of the true mean are the intervals that miss?",
        "Compare each pilot with the $(1.96\\,\\sigma/0.3)^2$ draws that you would make if you "
        "knew $\\sigma$.",
    ],
    explanation="""
        The coverage is about 0.8 with a pilot of 2 or 5, and 0.85 with 10. With 50 it is 0.93,
        which is close to 0.95. Most misses come from the short studies. With a pilot of 5,
        split the studies into two halves by their number of draws. In the shorter half, about one
        study in three misses. In the longer half, only two or three in a hundred miss.

        Nearly all the intervals that miss are too low. An exponential sample with no large value
        has both a small mean and a small $S$. The small $S$ gives a narrow interval, so the rule
        stops before a large value is drawn.

        So the pilot must be long enough to contain values from the tail. A reasonable rule is at
        least a few dozen draws, and 50 or more if the values are skewed. Very skewed values need
        far more. If the study then stops at the pilot or soon after, treat it as a study of
        fixed size, and read its notes. The extra cost is small here: the pilot of 50 raises the
        mean number of draws from about 40 to a little over 50. When the precision needs many
        more draws than the pilot has, the pilot adds no cost.""",
)
def lucky_streak() -> None:
    """Print how often a sequential rule's interval covers the mean, for several pilot sizes."""
    rng = np.random.default_rng(1)

    def draw_exponentials(rng: Any, size: int) -> Any:
        return rng.exponential(size=size)

    def size_and_misses_of_one_study(pilot: int) -> Any:
        found = mclab.estimate_until(draw_exponentials, abs_tol=0.3, pilot=pilot, rng=rng)
        return found.n, 1 not in found.interval, found.interval.high < 1

    for pilot in (2, 5, 10, 50):
        n, missed, too_low = np.array([size_and_misses_of_one_study(pilot) for _ in range(600)]).T
        covers = mclab.intervals.proportion(np.sum(missed == 0), n.size)
        print(f"pilot {pilot}: covers {covers}; mean n {n.mean():.0f}")
        print(f"    {too_low.sum()} of the {missed.sum()} misses are too low")
        short = n <= np.median(n)
        for name, half in [("shorter", missed[short]), ("longer", missed[~short])]:
            print(f"    the {name} studies miss", mclab.intervals.proportion(half.sum(), half.size))
