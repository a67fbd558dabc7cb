import numpy as np
import pytest
from arviz_stats.base import array_stats as arviz
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mclab import chains
from tests.support import ar


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    count=st.integers(2, 6),
    n=st.integers(10, 600),
    rho=st.floats(-0.6, 0.99),
    shape=st.sampled_from([np.positive, np.exp, np.rint]),
    gap=st.sampled_from([0, 0.5, 5]),
)
def test_they_agree_with_arviz(count, n, rho, shape, gap):
    rng = np.random.default_rng(n)
    x = shape(2 * np.array([ar(rng, n, rho) + gap * i for i in range(count)]) / (1 + gap))
    assume(np.ptp(x[:, : n // 2], axis=1).all() and np.unique(x).size > 5)  # or ArviZ divides by 0
    assert chains.effective_size(x) == pytest.approx(arviz.ess(x, method="mean"), rel=1e-8)
    assert chains.r_hat(x) == pytest.approx(arviz.rhat(x), rel=1e-8)
    assert chains.estimate(x).std_error == pytest.approx(arviz.mcse(x, method="mean"), rel=1e-8)


def test_an_autoregression_has_the_effective_size_of_its_formula():
    found = [chains.effective_size(ar(np.random.default_rng(s), 50_000, 0.8)) for s in range(20)]
    assert abs(np.mean(found) - 50_000 / 9) < 4 * np.std(found, ddof=1) / np.sqrt(20)


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        (lambda x: x + np.arange(4)[:, None], "chains-disagree", "different modes"),
        (lambda x: x * np.arange(1, 5)[:, None], "chains-disagree", "R-hat is"),
        (lambda x: x + np.linspace(0, 1, 2_000), "chains-disagree", ""),
        (lambda x: x[:, :60], "small-effective-size", ""),
        (lambda x: x[[0, 0, 0, 0]], "correlated-chains", "its own seed"),
        (lambda x: x > 3, "heavy-tail", "rare event"),
        (lambda x: 0 * x + 2, "no-variation", ""),
        (lambda x: 0 * x + np.arange(4)[:, None], "chains-disagree", "is infinite"),
    ],
)
def test_each_trouble_gets_its_note(change, code, words):
    x = np.random.default_rng(1).normal(size=(4, 2_000))
    assert chains.estimate(x).notes == ()
    [note] = chains.estimate(change(x)).notes
    assert note.code == code
    assert words in note


def test_the_scale_and_the_offset_do_not_matter():
    x = np.array([ar(np.random.default_rng(s), 500, 0.5) for s in range(2)])
    for same in (1e-120 * x, 1e120 * x, 1e6 + x):
        assert chains.effective_size(same) == pytest.approx(chains.effective_size(x), rel=1e-6)


@pytest.mark.parametrize("shape", [(4, 100, 2), (1_000, 4), (5,), (0, 20)])
def test_a_table_of_another_shape_is_refused(shape):
    with pytest.raises(ValueError, match="a row for each chain"):
        chains.r_hat(np.ones(shape))
