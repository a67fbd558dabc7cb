"""Notes for the user on rows that were skipped, or that were read and may not be data."""

import numpy as np

from mclab._core.arguments import shown
from mclab._core.coded_text import Note, Notes
from mclab._core.types import Array
from mclab.datasets._rows import Row

CLOSING_ROWS = 6  # where summaries are looked for


def note_on_rows(kind: str, n: int, first: Row) -> Note:
    """Return the note on `n` rows of one kind, such as "comment", from the `first` of them."""
    s, was = ("s", "were") if n > 1 else ("", "was")
    line = f"from line {first.line:,}" if n > 1 else f"line {first.line:,}"
    where = f"{line}: {shown(first.text.strip())}"
    return {
        "units": Note(
            "skipped-units", f"{n:,} line{s} of units or dashes {was} passed over ({where})."
        ),
        "comment": Note("skipped-comments", f"{n:,} comment line{s} {was} passed over ({where})."),
        "blank": Note("skipped-blank-rows", f"{n:,} blank row{s} {was} passed over ({line})."),
        "marked": Note(
            "possible-comment",
            f"{n:,} row{s} with a comment's mark and the table's shape {was} read as data "
            f"({where}). Delete any that is a comment.",
        ),
        "subtotal": Note(
            "summary-label",
            f"{n:,} row{s} labelled as a subtotal {was} read as data ({where}), among the "
            "first 2,000. Delete any that is one.",
        ),
        "summary": Note(
            "summary-label",
            f"{n:,} row{s} labelled as a summary, such as a total or a mean, {was} read as data "
            f"({where}). Delete any that is one.",
        ),
        "quoted": Note(
            "rows-inside-quotes",
            f"{n:,} line{s} shaped like a row {was} read as part of a quoted cell ({where}). "
            "If any is a row, delete the quotation marks around it.",
        ),
        "hidden": Note(
            "hidden-rows",
            f"{n:,} hidden or filtered row{s} {was} read with the others ({line}). "
            "To leave them out, copy the visible rows to a new sheet.",
        ),
    }[kind]


def notes_on_totals(x: Array) -> Notes:
    """Return a note if a value at either end is the sum of the others, whatever its label."""
    if np.count_nonzero(x) <= 3:
        return ()
    advice = "If it is a total, delete its row."
    with np.errstate(all="ignore"):
        if x[-1] and abs(x[:-1].sum() / x[-1] - 1) < 1e-9:
            text = f"The last value is the sum of all the others. {advice}"
            return (Note("possible-total", text),)
        if _is_total(x[0], x[1:]):
            text = f"The first value, {x[0]:.7g}, is about the sum of the others. {advice}"
            return (Note("possible-total", text),)
        for k in range(max(x.size - CLOSING_ROWS, 3), x.size):
            if _is_total(x[k], x[:k]):
                text = (
                    f"Near the end, {x[k]:.7g} is about the sum of the values above it. "
                    "If it is a total, delete its row and any summary under it."
                )
                return (Note("possible-total", text),)
    return ()


def _is_total(value: float, parts: Array) -> bool:
    """Whether the value is a sum, perhaps rounded. A small value could be that by chance."""
    total = parts.sum()
    is_close = abs(value - total) <= 0.01 * abs(total) or value == np.round(total)
    return bool(is_close and abs(value) > np.abs(parts).max() and np.count_nonzero(parts) >= 3)
