"""Choosing the positions of an explorer's dials (sliders, menus) at which a frame is drawn."""

import itertools
import math
from collections.abc import Sequence

from mclab.explore.stills import Dial

FRAMES = 60
FEWEST_STOPS = 3  # both ends, and the start
SEEDS = 5


def thinned(dials: Sequence[Dial]) -> list[list[int]]:
    """Return the positions to draw for each dial. Menus keep all; long sliders lose some first."""
    counts = [len(dial.names) for dial in dials]
    while math.prod(counts) > FRAMES:
        long = [i for i, dial in enumerate(dials) if not dial.is_menu and counts[i] > FEWEST_STOPS]
        if not long:
            break
        counts[max(long, key=lambda i: (counts[i], i))] -= 1
    return [_even_positions(dial, count) for dial, count in zip(dials, counts, strict=True)]


def _even_positions(dial: Dial, count: int) -> list[int]:
    """Return `count` evenly spaced positions, one of them moved to the dial's starting position."""
    last = len(dial.names) - 1
    kept = [round(last * step / max(count - 1, 1)) for step in range(count)]
    if dial.start not in kept:
        kept[min(range(1, count - 1), key=lambda i: abs(kept[i] - dial.start))] = dial.start
    return kept


def settings(
    dials: Sequence[Dial], kept: Sequence[Sequence[int]], is_random: bool
) -> list[tuple[tuple[int, ...], int]]:
    """Return the dial positions and the seed of each frame. Small grids get more seeds."""
    grid, start = list(itertools.product(*kept)), tuple(dial.start for dial in dials)
    everywhere = min(max(FRAMES // len(grid), 1), SEEDS)
    return [
        (positions, 1 + seed)
        for positions in grid
        for seed in range((SEEDS if positions == start else everywhere) if is_random else 1)
    ]
