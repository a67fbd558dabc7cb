import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclab.intervals._indices import _lemire, indices


@given(st.integers(2, 2**31 - 1), st.lists(st.integers(1, 40), min_size=1, max_size=5))
def test_whole_arrays_give_numpys_own_integers(n, counts):
    ours, theirs = np.random.default_rng(n), np.random.default_rng(n)
    for count in counts:
        assert _lemire(ours, n, count).tolist() == theirs.integers(n, size=count).tolist()
    assert ours.integers(7, size=9).tolist() == theirs.integers(7, size=9).tolist()


def test_they_agree_when_a_quarter_of_the_words_are_rejected():
    n = 2**30 + 1
    found = _lemire(np.random.default_rng(1), n, 10_001)
    assert (found == np.random.default_rng(1).integers(n, size=10_001)).all()


@pytest.mark.parametrize("kind", ["PCG64", "MT19937", "Philox"])
@pytest.mark.parametrize("n", [1, 2, 999])
def test_any_numpy_generator_will_do(kind, n):
    ours, theirs = (np.random.Generator(getattr(np.random, kind)(1)) for _ in range(2))
    assert indices(ours, n, 3).tolist() == theirs.integers(n, size=(3, n)).tolist()
