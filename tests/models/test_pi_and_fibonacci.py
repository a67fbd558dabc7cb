import mpmath
import pytest

from mclab.generators import GlibcRand
from mclab.models import fibonacci, pi_darts


def test_darts_take_x_then_y_as_a_loop_would():
    rand = GlibcRand(1)
    expected = [4 * (rand.random() ** 2 + rand.random() ** 2 <= 1) for _ in range(300)]
    assert pi_darts(GlibcRand(1), 300).tolist() == expected


def test_fibonacci_is_exact_far_beyond_64_bits():
    with mpmath.workdps(100):
        assert fibonacci(300) == [int(mpmath.fibonacci(k)) for k in range(1, 302)]
    assert fibonacci(0) == [1]
    with pytest.raises(ValueError, match="months must be at least 0"):
        fibonacci(-1)
