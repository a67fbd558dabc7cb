from contextlib import nullcontext

import numpy as np
import pytest

from mclab import plots
from mclab.plots import _figure, _texts
from mclab.plots.picture import stored


def restyle_one(ax):
    ax.get_xticklabels()[2].set(color="red", fontsize=20)


@pytest.mark.parametrize(
    "change",
    [
        lambda ax: None,
        lambda ax: ax.set(xscale="log", yscale="symlog", title="Title", ylabel="y"),
        lambda ax: ax.set(aspect="equal", xticks=[]),
        lambda ax: ax.set_xticks([1, 500, 900], ["a", "b", "c"], rotation=45, ha="right"),
        lambda ax: ax.tick_params(labelrotation=30, colors="red", top=True, labelright=True),
        lambda ax: (
            ax.minorticks_on(),
            ax.invert_yaxis(),
            ax.spines["left"].set_position("center"),
        ),
        lambda ax: ax.twinx().plot([1e9, 1e9 + 1]),
        lambda ax: ax.figure.colorbar(ax.imshow(np.eye(3))),
        lambda ax: ax.figure.add_subplot(1, 2, 2, projection="polar").plot([0, 1]),
        restyle_one,
        lambda ax: ax.figure.set_layout_engine("tight"),
        lambda ax: ax.set_aspect(3, adjustable="datalim"),
        lambda ax: ax.twiny().plot(np.arange(3).astype("datetime64[D]"), [1, 2, 3]),
        lambda ax: ax.twiny().plot(["$x^2$", "two\nlines", "c"], [1, 2, 3], label="words"),
        lambda ax: ax.grid(linestyle="--", linewidth=2),
        lambda ax: ax.set_xlabel("0", size=20, rotation=90, ha="left"),
    ],
)
@pytest.mark.slow
def test_copied_ticks_give_matplotlibs_own_picture(change, monkeypatch):
    def pictures():
        fig, ax = plots.figure("A line.")
        ax.plot([1, 1_000], [-5, 700])
        change(ax)
        first = stored(fig)
        ax.set_ylim(-3, 4)
        ax.get_yticklabels()[1].set_fontweight("bold")
        return first, stored(fig)

    ours = pictures()
    monkeypatch.setattr(_figure, "copied_ticks", lambda _: nullcontext())
    monkeypatch.delattr(_texts._MeasuredOnce, "_get_layout")
    assert ours == pictures()
