import numpy as np
import pytest

import mclab
from mclab.generators import GlibcRand
from mclab.models import fibonacci


def test_results_are_stacked_on_the_first_axis():
    assert mclab.replicate(lambda rng: rng.random(), 5).shape == (5,)
    assert mclab.replicate(lambda rng: rng.random((2, 3)), 5).shape == (5, 2, 3)


def test_a_single_stream_carries_on_across_replications_and_calls():
    rand, stream = GlibcRand(42), GlibcRand(42).random(19)
    assert mclab.replicate(lambda rng: rng.random(3), 6, rng=rand).ravel().tolist() == list(
        stream[:18]
    )
    assert rand.random() == stream[18]


def test_a_reused_buffer_does_not_overwrite_earlier_results():
    buffer = np.empty(2)
    assert np.unique(mclab.replicate(lambda rng: rng.random(out=buffer), 4, rng=1)).size == 8


def test_integers_beyond_64_bits_stay_exact():
    assert mclab.replicate(lambda rng: fibonacci(99)[-1], 2)[0] == 354224848179261915075


@pytest.mark.parametrize("workers", [1, 2])
def test_an_error_names_its_replication(workers):
    unlucky = mclab.replicate(lambda rng: rng.random(), 50, rng=1)[37]
    with pytest.raises(ZeroDivisionError, match="replication 37,"):
        mclab.replicate(lambda rng: 1 / int(rng.random() != unlucky), 50, rng=1, workers=workers)


@pytest.mark.parametrize(
    ("run", "message"),
    [
        (lambda rng: rng.random(rng.integers(1, 9)), "one shape, but gave"),
        (lambda rng: float("inf"), "must be finite"),
        (lambda rng: None, "not None"),
    ],
)
def test_a_bad_result_is_explained(run, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mclab.replicate(run, 20, rng=1)
