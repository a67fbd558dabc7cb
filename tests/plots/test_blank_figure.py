"""A new figure is a copy of a blank one, and must behave as if it had been built."""

import gc

import matplotlib
from matplotlib.transforms import TransformNode

from mclab import plots
from mclab.plots import _figure
from mclab.plots.picture import live


def line(fig):
    fig.axes[0].plot([1, 50], [3, 4], label="line")
    fig.axes[0].set(xscale="log", title="Title")
    return fig


def test_a_copy_draws_as_the_figure_that_was_built_and_leaves_no_trace():
    _, built = _figure._blank_figure.__wrapped__(2, "")
    copies = [plots.figure("A line.", panels=2)[0] for _ in range(2)]
    assert [live(line(fig)) for fig in copies] == [live(line(built))] * 2


def test_a_new_figure_follows_matplotlibs_settings():
    with matplotlib.rc_context({"axes.facecolor": "red"}):
        assert plots.figure("Red.")[1].get_facecolor() == (1, 0, 0, 1)
    assert plots.figure("White.")[1].get_facecolor() == (1, 1, 1, 1)


def test_no_new_transform_can_take_the_id_under_which_a_copy_knows_another():
    """It would replace that one, which would then miss a change of the limits."""
    _, ax = plots.figure("Nothing.")
    gc.collect()
    transforms = (o for o in gc.get_objects() if issubclass(type(o), TransformNode))
    assert set(ax.transLimits._parents) | set(ax.bbox._parents) <= set(map(id, transforms))
