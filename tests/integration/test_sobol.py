"""The replicates' Sobol points, against SciPy's."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

from mclab.integration._sobol import ScrambledSobol


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    d=st.integers(1, 60),
    seed=st.integers(0, 2**32),
    sizes=st.lists(st.integers(1, 70) | st.sampled_from([64, 4_096, 9_001]), max_size=5),
)
def test_the_points_are_scipys_however_many_are_asked_for(d, seed, sizes):
    ours = ScrambledSobol(d, np.random.default_rng(seed).spawn(1)[0])
    theirs = qmc.Sobol(d, rng=np.random.default_rng(seed))
    for n in [1, *sizes]:
        assert np.array_equal(ours.next(n), theirs.random(n) + 2**-31)


def test_far_points_are_scipys():
    ours = ScrambledSobol(2, np.random.default_rng(1).spawn(1)[0])
    theirs = qmc.Sobol(2, rng=np.random.default_rng(1))
    for _ in range(2**8):
        ours.next(2**14)
    assert np.array_equal(ours.next(99), theirs.fast_forward(2**22).random(99) + 2**-31)
