"""A user who does what the notes say, and the coverage that they end with."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

import mclab

MOST_STEPS = 8


class Advice(NamedTuple):
    """A problem that raises a note, and the steps of a user who follows it.

    `steps(rng)` yields each result that the user sees, and the last is the one that they keep. It
    acts only on what the results print, and does nothing more when a result has no note.
    """

    code: str
    problem: str
    says: str  # words of the note that `steps` follows; a regular expression
    steps: Callable[[np.random.Generator], Iterator]
    truth: float
    repeats: int = 1_000
    can_cover: bool = True  # if not, `says` are the words that tell the user so


class Outcome(NamedTuple):
    """Shares of all the runs."""

    raised: float  # some result had the note, with the words `says`
    before: float  # the first interval covered
    after: float  # the last interval covered
    untold: float  # the last interval missed, and had no note


def interval_of(result):
    return getattr(result, "interval", result)


def note_of(result, *codes):
    """The result's first note with one of these codes, or None."""
    return next((note for note in result.notes if note.code in codes), None)


def number_in(note, before):
    """The number that follows the words `before` in a note."""
    found = re.search(re.escape(before) + r"\s*(-?[\d,]*\.?\d+(?:e[-+]?\d+)?)", note)
    return float(found[1].replace(",", ""))


def printed_interval(note):
    """The better interval that a note prints, with the digits that it prints; or None."""
    number = r"(-?inf|-?[\d,]*\.?\d+(?:e[-+]\d+)?)"
    if found := re.search(rf": {number} in \[{number}, {number}\]", note):
        return mclab.Interval(*(float(each.replace(",", "")) for each in found.groups()))
    if found := re.search(rf": \(?{number} ± {number}(?:\)(e[-+]\d+))?", note):
        centre, radius = (float(x.replace(",", "") + (found[3] or "")) for x in found.groups()[:2])
        return mclab.Interval(centre, centre - radius, centre + radius)
    return None


def then_printed_interval(result):
    """Yield the result, and then the better interval if one of its notes prints one."""
    yield result
    for note in result.notes:
        if better := printed_interval(note):
            yield better
            return


def follow(advice, repeats=None, workers=1):
    """Measure the `Outcome` of an `Advice`."""

    def run(rng):
        seen = list(islice(advice.steps(rng), MOST_STEPS + 1))
        assert len(seen) <= MOST_STEPS, "the advice does not end"
        notes = [note for result in seen for note in result.notes if note.code == advice.code]
        first, last = (advice.truth in interval_of(each) for each in (seen[0], seen[-1]))
        raised = any(re.search(advice.says, note) for note in notes)
        return np.array([raised, first, last, not (last or seen[-1].notes)], dtype=float)

    runs = mclab.replicate(run, repeats or advice.repeats, rng=1, workers=workers)
    return Outcome(*runs.mean(axis=0).tolist())
