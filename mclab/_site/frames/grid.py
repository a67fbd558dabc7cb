"""Choosing the positions of an explorer's dials (sliders, menus) at which a frame is drawn."""

import itertools
import math
from collections.abc import Sequence

from mclab.explore.stills import Dial

FRAMES = 60
FEWEST_STOPS = 3
SEEDS = 5


def thinned(dials: Sequence[Dial]) -> list[list[int]]:
    """Return the positions to draw for each dial. Long sliders lose some first.

    No dial loses its ends, or a position that the lesson asks the reader to try.
    """
    needed = [{0, len(dial.names) - 1, *_positions_to_try(dial)} for dial in dials]
    counts = [len(dial.names) for dial in dials]
    while math.prod(counts) > FRAMES:
        long = [i for i, each in enumerate(needed) if counts[i] > max(len(each), FEWEST_STOPS)]
        if not long:
            break
        counts[max(long, key=lambda i: (counts[i], i))] -= 1
    return [_even_positions(each, count) for each, count in zip(needed, counts, strict=True)]


def _positions_to_try(dial: Dial) -> set[int]:
    """Return all the options of a menu, or a slider's starting and named positions."""
    return set(range(len(dial.names))) if dial.is_menu else {dial.start, *dial.named}


def _even_positions(needed: set[int], count: int) -> list[int]:
    """Return `count` evenly spaced positions, with the nearest ones moved to those `needed`."""
    even = {round(max(needed) * step / max(count - 1, 1)) for step in range(count)}
    spare = sorted(even - needed)
    for position in sorted(needed - even):
        spare.remove(min(spare, key=lambda other: abs(other - position)))
    return sorted([*needed, *spare])


def settings(
    dials: Sequence[Dial], kept: Sequence[Sequence[int]], is_random: bool
) -> list[tuple[tuple[int, ...], int]]:
    """Return the dial positions and the seed of each frame.

    The settings that the lesson asks the reader to try get every seed. So do all, in a small grid.
    """
    grid = list(itertools.product(*kept))
    to_try = set(itertools.product(*map(_positions_to_try, dials)))
    elsewhere = min(max(FRAMES // len(grid), 1), SEEDS)
    return [
        (positions, 1 + seed)
        for positions in grid
        for seed in range((SEEDS if positions in to_try else elsewhere) if is_random else 1)
    ]
