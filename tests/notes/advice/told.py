"""A user who has been told that no interval is sure to cover."""

from dataclasses import replace


def told(steps):
    """The same steps. If the last is an interval that a note printed, it keeps that note."""

    def steps_with_the_note(rng):
        *results, last = steps(rng)
        yield from results
        is_printed = results and getattr(last, "method", None) == ""
        yield replace(last, notes=results[-1].notes) if is_printed else last

    return steps_with_the_note
