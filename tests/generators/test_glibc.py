import ctypes
import platform

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclab.generators import GlibcRand


@pytest.mark.parametrize("seed", [0, 1])
def test_the_known_outputs(seed):
    outputs = GlibcRand(seed).raw(10_000)
    assert outputs[[0, 1, 2, -1]].tolist() == [1804289383, 846930886, 1681692777, 1908609430]
    assert GlibcRand(42).raw(2).tolist() == [71876166, 708592740]


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="compares with the system's glibc")
@given(st.integers(0, 2**32 - 1) | st.sampled_from([2**31 - 1, 2**31, 2**31 + 1, 2**32 - 1]))
def test_any_seed_matches_the_real_rand(seed):
    libc = ctypes.CDLL("libc.so.6")
    libc.srand(ctypes.c_uint(seed))
    assert GlibcRand(seed).raw(2500).tolist() == [libc.rand() for _ in range(2500)]


@given(st.lists(st.tuples(st.integers(0, 5000), st.sampled_from(["raw", "random", "jump"]))))
def test_the_stream_is_the_same_however_it_is_read(steps):
    stream = GlibcRand(3).raw(sum(count for count, _ in steps) + 1)
    generator = GlibcRand(3)
    for count, how in steps:
        result = getattr(generator, how)(count)
        if how != "jump":
            assert (result * (2**31 if how == "random" else 1) == stream[:count]).all()
        stream = stream[count:]
    assert generator.random() == stream[0] / 2**31


def test_huge_jumps_add_up_and_the_period_returns():
    assert (GlibcRand().jump(10**30).jump(7).raw(5) == GlibcRand().jump(10**30 + 7).raw(5)).all()
    assert (GlibcRand().jump(2**31 * (2**31 - 1)).raw(50) == GlibcRand().raw(50)).all()


def test_a_shape_is_filled_row_by_row():
    assert np.array_equal(GlibcRand().random((3, 2)), GlibcRand().random(6).reshape(3, 2))


@pytest.mark.parametrize("seed", [-1, 2**32, 1.5, None])
def test_a_seed_that_c_would_not_take_is_refused(seed):
    with pytest.raises((ValueError, TypeError), match="seed must"):
        GlibcRand(seed)
