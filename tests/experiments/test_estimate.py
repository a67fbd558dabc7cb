import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import mclab
from mclab.generators import GlibcRand
from mclab.models import pi_darts
from tests.support import SIGMAS, margin


@pytest.mark.parametrize("n", [2, 1000, 2**15, 2**15 + 1, 100_000])
def test_it_is_students_interval_on_exactly_n_draws(n):
    seen = []

    def draw(rng, size):
        seen.append(rng.gamma(3, size=size))
        return seen[-1]

    result = mclab.estimate(draw, n, level=0.9, rng=1)
    x = np.concatenate(seen)
    assert result.n == x.size == np.unique(x).size == n
    assert (result.value, result.variance) == pytest.approx((x.mean(), x.var(ddof=1)), rel=1e-12)
    assert result.std_error == pytest.approx(stats.sem(x), rel=1e-12)
    expected = stats.ttest_1samp(x, 0).confidence_interval(0.9)
    assert (result.interval.low, result.interval.high) == pytest.approx(expected, rel=1e-12)


def test_pi_and_its_variance():
    result = mclab.estimate(pi_darts, 10**6, rng=1)
    assert abs(result.value - math.pi) < SIGMAS * result.std_error
    slope = abs(4 - 2 * math.pi)  # of the variance v(4 − v), as a function of the mean v
    assert abs(result.variance - math.pi * (4 - math.pi)) < SIGMAS * slope * result.std_error
    assert result.notes == ()


def test_its_interval_covers():
    found = mclab.coverage(
        lambda rng: mclab.estimate(pi_darts, 2000, rng=rng), lambda e: e, math.pi, rng=1
    )
    assert found.value == pytest.approx(0.95, abs=margin(0.95, found.n))


def test_a_single_stream_is_read_in_order():
    whole = pi_darts(GlibcRand(7), 70_000).mean()
    assert mclab.estimate(pi_darts, 70_000, rng=GlibcRand(7)).value == pytest.approx(whole, 1e-14)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda rng, size: rng.random(), "a single number for size=10.*replicate"),
        (lambda rng, size: rng.random((size, 2)), r"shape \(10, 2\)"),
        (lambda rng, size: rng.random(5), r"shape \(5,\)"),
        (lambda rng, size: np.full(size, np.nan), "must be finite, but has nan"),
        (lambda rng, size: None, "real numbers only, not None"),
    ],
)
def test_a_bad_draw_is_explained(draw, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mclab.estimate(draw, 10)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.rest
def test_a_billion_draws_fit_in_200_mb():
    script = (
        "import mclab\n"
        "print(mclab.estimate(lambda rng, size: rng.random(size), 10**9, rng=1).n)\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    n, peak_kb = map(int, subprocess.check_output([sys.executable, "-c", script]).split())
    assert n == 10**9
    assert peak_kb < 200_000


def test_reseeding_inside_the_draw_gets_a_note():
    def reseeded(rng, size):
        return np.random.default_rng(1).random(size)

    own = np.random.default_rng(1)
    assert mclab.estimate(reseeded, 100_000, workers=2).notes[0].code == "repeated-draws"
    assert mclab.estimate_until(reseeded, abs_tol=0.01).notes[0].code == "repeated-draws"
    assert mclab.estimate(lambda rng, size: own.random(size), 100_000).notes == ()
