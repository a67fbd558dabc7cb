"""The course's one plot style, and figures as functions of results.

Nothing here touches pyplot or Matplotlib's global settings.
"""

from mclab.plots._figure import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, figure
from mclab.plots._results import histogram, intervals, truth
from mclab.plots._table import table

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "figure",
    "histogram",
    "intervals",
    "table",
    "truth",
]
