import warnings

import numpy as np
import pytest
from arviz_stats.base import array_stats as arviz
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mclab import chains
from tests.support import SIGMAS, ar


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
        (lambda x: 0 * x + np.arange(4)[:, None], "stuck-chain", "not defined"),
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


MEASURES = chains.r_hat, chains.effective_size


@pytest.mark.parametrize("scale", [1e-300, 1e-174, 1e150])
@pytest.mark.parametrize("layout", [None, "walkers"])
def test_extreme_scales_change_nothing(scale, layout):
    rng = np.random.default_rng(1)
    x = rng.normal(size=(4, 2_000)) + 0.12 * ar(rng, (4, 2_000), 0.995)
    x = x.T if layout else x
    for measure in MEASURES:
        assert measure(scale * x, layout=layout) == pytest.approx(measure(x, layout=layout), 1e-6)
    usual, scaled = (chains.estimate(each, layout=layout) for each in (x, scale * x))
    assert scaled.std_error / scale == pytest.approx(usual.std_error)
    assert scaled.notes == usual.notes


def test_a_variance_that_overflows_is_refused():
    with pytest.raises(ValueError, match="too large"):
        chains.estimate(1e300 * np.random.default_rng(1).normal(size=100))


@pytest.mark.parametrize(("count", "n"), [(10, 1_000), (32, 500), (200, 30)])
@pytest.mark.parametrize("rho", [0, 0.9])
def test_chains_in_columns_are_not_misread_in_silence(count, n, rho):
    rng = np.random.default_rng(1)
    x = ar(rng, (count, n), rho) + rng.normal(size=(count, 1))
    for given_as in (x.T, x.T[..., None]):
        assert chains.estimate(given_as).notes[0].code in ("correlated-chains", "unclear-layout")
        for measure in MEASURES:
            with pytest.warns(UserWarning, match='layout="columns"'):
                measure(given_as)
            assert measure(given_as, layout="columns") == measure(x)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [(1_000, 10), (300, 40), (12, 12), (1, 500)])
@pytest.mark.parametrize("rho", [0, 0.9])
def test_many_short_chains_in_rows_are_read_as_before(shape, rho):
    x = ar(np.random.default_rng(1), shape, rho)
    assert chains.effective_size(x) == pytest.approx(arviz.ess(x, method="mean"), rel=1e-8)


def test_flattened_walkers_are_counted():
    with pytest.warns(UserWarning, match=r"reshape\(-1, 12\)"):
        chains.r_hat(ar(np.random.default_rng(1), (12, 300), 0.9).T.ravel())


def test_walkers_that_share_a_series_have_the_effective_size_of_its_formula():
    rng = np.random.default_rng(1)
    tables = (rng.normal(size=(2_000, 9)) + rng.normal(size=(2_000, 1)) for _ in range(20))
    found = [chains.effective_size(x, layout="walkers") for x in tables]
    due = 2 * 2_000 / (1 + 1 / 9)
    assert abs(np.mean(found) - due) < SIGMAS * np.std(found, ddof=1) / np.sqrt(20)


def test_an_unknown_layout_is_refused():
    with pytest.raises(ValueError, match="layout must be one of"):
        chains.r_hat(np.ones(20), layout="emcee")


@pytest.mark.parametrize(
    "change",
    [
        lambda x: x > 10,
        lambda x: 0 * x[0] + 1e-300,
        lambda x: 0 * x + np.arange(4)[:, None],
        lambda x: (x + 0.3) - x,
        lambda x: x * np.c_[[1, 1, 1, 0]],
        lambda x: (x > 1) * np.c_[[1, 1, 1, 0]],
    ],
)
def test_chains_that_never_move_do_not_pass_as_mixed(change):
    x = change(np.random.default_rng(1).normal(size=(4, 1_001)))
    for measure, value in zip(MEASURES, (np.inf, 1), strict=True):
        with pytest.warns(UserWarning, match="not defined"):
            assert measure(x) == value
    assert chains.estimate(x).notes[0].code in ("no-variation", "stuck-chain")


def test_a_short_chain_may_miss_an_event_by_chance():
    x = np.random.default_rng(1).random((500, 50)) < 0.05
    assert not x.any(axis=1).all()
    with warnings.catch_warnings(action="error"):
        assert chains.r_hat(x) < 1.01
