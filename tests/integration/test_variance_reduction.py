import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import mclab
from mclab import integration
from mclab.copulas import Gaussian
from mclab.integration._strata import proportional_counts
from tests.integration.project import INTEGRAL, method
from tests.support import SIGMAS, assert_mean_is, margin

E = math.e
LINE = [(lambda x: 1 + x, 1.5)]


def on_exp(estimator, **options):
    return partial(estimator, np.exp, [(0, 1)], **options)


def spreads(edges):
    """Each slice's width, and the deviation of eˣ within it."""
    width = np.diff(edges)
    return width, np.sqrt(
        np.diff(np.exp(2 * edges)) / (2 * width) - (np.diff(np.exp(edges)) / width) ** 2
    )


P, SIGMA = spreads(np.array([0, 0.2, 1]))
CUT = {"strata": [[0.2]]}
METHODS = {
    "control, 1": (
        on_exp(integration.control_variate, controls=LINE, coefficients=1),
        E - 1,
        0.0436508,
    ),
    "control, fitted": (on_exp(integration.control_variate, controls=LINE), E - 1, 0.0039402),
    "antithetic": (on_exp(integration.antithetic), E - 1, 2 * 0.0039125),
    "proportional": (on_exp(integration.stratified, **CUT), E - 1, P @ SIGMA**2),
    "neyman": (
        on_exp(integration.stratified, **CUT, allocation="neyman"),
        E - 1,
        (P @ SIGMA) ** 2 / 0.98,
    ),
    "given": (
        on_exp(integration.stratified, **CUT, allocation=[4000, 1000]),
        E - 1,
        (P * SIGMA) ** 2 @ [1.25, 5],
    ),
    "conditional": (
        partial(
            integration.conditional,
            lambda x, y: x * y,
            [(0, 2), (0, 3)],
            inner=lambda y: 2 * y,
            over=0,
        ),
        9,
        27,
    ),
}


@pytest.mark.parametrize(("run", "truth", "variance"), METHODS.values(), ids=METHODS)
@pytest.mark.slow
def test_no_bias_the_exact_variance_and_coverage(run, truth, variance):
    found = mclab.compare({"": lambda rng: run(5000, rng=rng)}, truth=truth, repeats=500, rng=1)[""]
    assert found.n == 5000
    assert_mean_is(found.values, truth)
    assert_mean_is(5000 * (found.values - truth) ** 2, variance)
    assert np.mean([each.variance for each in found.estimates]) == pytest.approx(
        variance, rel=0.003
    )
    assert found.coverage.value == pytest.approx(0.95, abs=margin(0.95, 500))
    assert found.coverage.noted < 0.02


@pytest.mark.parametrize(
    "run",
    [
        method(integration.antithetic),
        method(integration.control_variate, controls=[(lambda x, y: x * y**2, 2)]),
        method(integration.stratified, strata=[3, 50], allocation="neyman"),
        method(integration.quasi),
    ],
)
def test_workers_change_no_bit(run):
    found = run(2**17, rng=1)
    assert run(2**17, rng=1, workers=2) == found
    assert abs(found.value - INTEGRAL) < 5 * found.std_error


@pytest.mark.parametrize(
    "run",
    [
        lambda rng: method(integration.stratified, strata=10)(200, rng=rng),
        lambda rng: method(integration.control_variate, controls=[(np.multiply, 3)])(60, rng=rng),
        lambda rng: method(integration.quasi)(1024, rng=rng),
        lambda rng: method(integration.quasi, method="halton", replicates=10)(1000, rng=rng),
    ],
)
@pytest.mark.slow
def test_small_designs_are_unbiased_and_cover(run):
    found = mclab.compare({"": run}, truth=INTEGRAL, repeats=300, rng=1)[""]
    assert_mean_is(found.values, INTEGRAL)
    assert found.coverage.value > 0.95 - margin(0.95, 300)
    assert_mean_is(
        [each.std_error**2 - (each.value - INTEGRAL) ** 2 for each in found.estimates], 0
    )


def test_constant_and_collinear_controls_do_no_harm():
    run = partial(on_exp(integration.control_variate), 9000, rng=1)
    crowded = run(controls=[*LINE, (lambda x: 0 * x + 0.1, 0.1), (lambda x: 3 * x, 1.5)])
    assert crowded.value == pytest.approx(run(controls=LINE).value, rel=1e-12)
    assert crowded.coefficients[1] == 0
    assert run(controls=[*LINE, (np.square, 1 / 3)]).variance < 0.0001
    note = run(controls=[(LINE[0][0], 1.6)]).notes[0]
    assert note.code == "wrong-control-mean"
    assert "about 1.5" in note


@given(st.lists(st.floats(1e-9, 1), min_size=1, max_size=30), st.integers(0, 10**6))
def test_an_allocation_sums_to_n_and_leaves_no_stratum_without_a_variance(weights, extra):
    n = 2 * len(weights) + extra
    counts = proportional_counts(n, np.array(weights))
    assert (counts.sum(), counts.min() >= 2) == (n, True)


def test_neyman_survives_flat_strata_and_a_step_on_a_cut_gets_a_note():
    found = integration.stratified(
        lambda x: x * (x > 0.5), [(0, 1)], 1001, strata=4, allocation="neyman", rng=1
    )
    assert sum(found.allocation) + found.pilot == 1001
    assert min(found.allocation) >= 2
    step = integration.stratified(lambda x: x > 0.5, [(0, 1)], 99, strata=4)
    assert step.notes[0].code == "no-variation"


@pytest.mark.parametrize("proposal", [stats.norm(10), stats.expon(10, 0.1)])
def test_a_tail_probability_of_1e_minus_23(proposal):
    found = integration.expectation(lambda z: z > 10, stats.norm(), 10**5, proposal=proposal, rng=1)
    assert abs(found.value - 7.61985e-24) < SIGMAS * found.std_error + 1e-29
    assert found.std_error < 0.02 * found.value
    assert found.notes == ()


def test_an_expectation_under_a_copula():
    law = Gaussian(0.5).with_margins(stats.norm(), stats.norm())
    found = integration.expectation(
        np.multiply, law, 20_000, proposal=[stats.norm(0, 1.5)] * 2, rng=1
    )
    assert abs(found.value - 0.5) < SIGMAS * found.std_error


def test_quasi_reaches_a_tolerance_or_says_why_not():
    found = method(integration.quasi)(rel_tol=1e-6, rng=1)
    assert found.converged
    assert found.interval.half_width <= 1e-6 * found.value < found.history[-2].interval.half_width
    assert found.value == pytest.approx(method(integration.quasi)(found.n, rng=1).value, rel=1e-14)
    nothing = integration.quasi(lambda x: x < 1e-12, [(0, 1)], abs_tol=0.1, max_n=10**4, rng=1)
    assert not nothing.converged
    assert [note.code for note in nothing.notes] == ["no-variation", "budget-exhausted"]


def test_an_unbalanced_n_is_used_and_explained():
    found = method(integration.quasi)(10_001, rng=1)
    assert found.n == 10_001
    assert "Use n = 8,192 or 16,384" in found.notes[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: on_exp(integration.stratified, strata=10)(19), "cannot give two to each"),
        (lambda: on_exp(integration.stratified, strata=[[1.5]])(19), "strictly inside"),
        (lambda: on_exp(integration.stratified, strata=2, allocation=[9, 9])(19), "sum to n"),
        (lambda: on_exp(integration.stratified, strata=2, allocation=[1, 18])(19), "at least 2"),
        (lambda: on_exp(integration.control_variate, controls=LINE[0])(19), "pairs"),
        (lambda: method(integration.conditional, inner=np.sqrt)(19), r"inner\(2.6\) is 1.612"),
        (lambda: method(integration.conditional, inner=np.sqrt, over=[0, 1])(19), "some of"),
        (lambda: method(integration.quasi)(1024, abs_tol=1), "either n, or a precision"),
        (
            lambda: integration.expectation(
                lambda z: z > 4, stats.norm(), 9, proposal=stats.expon(5)
            ),
            "leaves out",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize(
    ("method", "n", "edge"),
    [
        (partial(integration.stratified, strata=250), 1_000, 0.333),
        (integration.quasi, 4_096, 0.3005),
    ],
)
def test_even_points_do_not_miss_in_silence_at_a_jump(method, n, edge):
    def run(rng):
        found = method(lambda x: x + (x < edge), [(0, 1)], n, rng=rng)
        smooth = method(np.exp, [(0, 1)], n, rng=rng)
        false_alarm = any(note.code == "discontinuity" for note in smooth.notes)
        return 0.5 + edge not in found.interval, bool(found.notes), false_alarm

    missed, noted, false_alarm = mclab.replicate(run, 100, rng=1).astype(bool).T
    assert missed.mean() > 0.1
    assert np.mean(missed & ~noted) <= 0.05
    assert not false_alarm.any()


def test_a_jump_that_many_points_straddle_needs_no_note():
    assert not integration.quasi(lambda x, y: x * x + y * y < 1, [(0, 1)] * 2, 2**16, rng=1).notes
    assert not integration.stratified(
        lambda x: x + (x < 0.3), [(0, 1)], 4_000, strata=2, rng=1
    ).notes


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("n", [5, 103, 5 * 6_000 + 2, 5 * 2**14 + 1, 5 * 2**15])
def test_quasi_averages_scipys_scramblings_however_they_are_grouped(n, workers):
    seeds = np.random.SeedSequence(np.random.default_rng(1).integers(2**32, size=4).tolist())
    means = []
    for index, seed in enumerate(seeds.spawn(5)):
        u = stats.qmc.Sobol(1, rng=np.random.default_rng(seed)).random(2**15)
        means.append(np.exp(u[: n // 5 + (index < n % 5)] + 2**-31).mean())
    found = integration.quasi(np.exp, [(0, 1)], n, replicates=5, rng=1, workers=workers)
    assert (found.n, found.value) == (n, pytest.approx(np.mean(means), rel=1e-14))
    assert found.std_error == pytest.approx(stats.sem(means), rel=1e-6, abs=1e-15)


def test_pairs_that_cancel_to_rounding_are_told_from_pairs_that_nearly_do():
    def notes(f):
        return integration.antithetic(f, [(0, np.pi)], 70_000, rng=1).notes

    note = notes(np.cos)[0]
    assert note.code == "no-variation"
    assert "35,000 pairs" in note
    assert notes(lambda x: np.cos(x) + 1e-8 * np.sin(x)) == ()


@pytest.mark.parametrize("allocation", ["proportional", "neyman", [5 * 10**19] * 2])
def test_more_points_than_strata_can_count_are_refused_by_name(allocation):
    with pytest.raises(ValueError, match=r"^n = 100,000,000,000,000,000,000 is too large"):
        integration.stratified(np.exp, [(0, 1)], 10**20, strata=2, allocation=allocation)


@pytest.mark.parametrize(
    ("f", "code"),
    [
        (lambda x: x**20, "skewed"),
        (lambda x: x < 0.02, "few-events"),
        (lambda x: x**-0.6, "heavy-tail"),
    ],
)
def test_quasi_prints_no_interval_that_treats_its_points_as_independent(f, code):
    [note] = integration.quasi(f, [(0, 1)], 256, rng=1).notes
    assert note.code == code
    assert "n=4096" in note
    assert "Hall" not in note
    assert "binomial" not in note


@pytest.mark.parametrize(
    ("power", "replicates", "advice"), [(0.15, 16, 256), (0.3, 16, 1_024), (0.3, 256, 1_024)]
)
def test_a_steeper_pole_needs_more_replicates(power, replicates, advice):
    def notes(count):
        options = {"replicates": count, "rng": 1}
        return integration.quasi(lambda x: x**-power - 20 * x, [(0, 1)], 2**15, **options).notes

    assert f"replicates={advice}." in notes(replicates)[0]
    assert notes(advice) == ()
