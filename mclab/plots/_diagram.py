"""Boxes and arrows, for the mechanism of a model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from matplotlib.figure import Figure

from mclab.plots._figure import BLUE, GREY, figure

ONE_ROW_INCHES = 1.4


def diagram(
    alt: str, boxes: Mapping[str, tuple[float, float]], arrows: Iterable[tuple[str, str, str]]
) -> Figure:
    """Draw labelled boxes, each at its point `(x, y)`, and arrows `(from, to, label)` between them.

    Examples
    --------
    >>> fig = diagram("Eggs hatch.", {"egg": (0, 0), "hen": (1, 0)}, [("egg", "hen", "hatches")])
    """
    if not boxes:
        raise ValueError("boxes must hold at least one box.")
    fig, ax = figure(alt)
    xs, ys = zip(*boxes.values(), strict=True)
    if len(set(ys)) == 1:
        fig.set_figheight(ONE_ROW_INCHES)
    ax.set_axis_off()
    ax.update_datalim(list(boxes.values()))
    ax.margins(0.07, 0.12)
    ax.autoscale_view()
    style = {"boxstyle": "round, pad=0.55", "facecolor": "#E3F0F8", "edgecolor": BLUE}
    drawn = {
        name: ax.text(*point, name, ha="center", va="center", bbox=style, parse_math=False)
        for name, point in boxes.items()
    }
    for start, end, label in arrows:
        if unknown := {start, end} - set(boxes):
            raise ValueError(f"An arrow names {unknown.pop()!r}, which is not one of the boxes.")
        ends = {"patchA": drawn[start].get_bbox_patch(), "patchB": drawn[end].get_bbox_patch()}
        line = {"arrowstyle": "-|>", "color": GREY, "linewidth": 1.4, **ends}
        ax.annotate("", boxes[end], boxes[start], arrowprops=line, zorder=4)
        (x0, y0), (x1, y1) = boxes[start], boxes[end]
        is_level = y0 == y1  # then the label goes above the arrow, and otherwise beside it
        is_rightmost = min(xs) < x0 == x1 == max(xs)
        ax.annotate(
            label,
            ((x0 + x1) / 2, (y0 + y1) / 2),
            (0, 6) if is_level else (-14 if is_rightmost else 14, 0),
            textcoords="offset points",
            ha="center" if is_level else "right" if is_rightmost else "left",
            va="bottom" if is_level else "center",
            size=9,
            parse_math=False,
        )
    return fig
