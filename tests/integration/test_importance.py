import numpy as np
import pytest
from scipy import stats

import mclab
from mclab import diagnostics, integration
from mclab.copulas import Clayton
from mclab.models import PowerLaw
from tests.integration.project import INTEGRAL, POWERS, UNIFORM, VARIANCES, method, with_copula
from tests.support import SIGMAS, assert_mean_is, margin


def repeats(run, count=1000):
    return mclab.compare(
        {"": lambda rng: run(1000, rng=rng)}, truth=INTEGRAL, repeats=count, rng=1
    )[""]


def called_infinite(found):
    def says_so(note):
        return note.code == "dominant-weights" and "looks infinite" in note

    return np.mean([any(map(says_so, each.notes)) for each in found.estimates])


@pytest.mark.parametrize(("theta", "coverage"), [(2, 0.74), (3, 0.59), (5, 0.41)])
@pytest.mark.slow
def test_method_4_loses_its_coverage_and_says_so(theta, coverage):
    found = repeats(with_copula(theta))
    assert called_infinite(found) > 0.95 + margin(0.95, 1000)
    assert found.coverage.value == pytest.approx(coverage, abs=0.005 + margin(coverage, 1000))


@pytest.mark.slow
def test_method_4_with_method_3s_margins_says_so_too():
    assert called_infinite(repeats(with_copula(2, POWERS))) > 0.95 + margin(0.95, 1000)


@pytest.mark.slow
def test_method_2_gets_no_note_and_method_3_is_not_called_infinite():
    assert repeats(VARIANCES["uniform proposal"][0]).coverage.noted < 0.02 - margin(0.02, 1000)
    assert called_infinite(repeats(VARIANCES["4y³"][0])) < 0.02 - margin(0.02, 1000)


@pytest.mark.parametrize("theta", [5, -0.5])
@pytest.mark.slow
def test_a_defensive_mixture_repairs_it(theta):
    found = repeats(with_copula(theta, defensive=0.5), 400)
    assert_mean_is(found.values, INTEGRAL)
    assert found.coverage.value == pytest.approx(0.95, abs=margin(0.95, 400))
    assert called_infinite(found) < 0.05


@pytest.mark.parametrize("theta", [1, 3])
def test_the_pareto_shape_is_the_derived_one(theta):
    shape, due = with_copula(theta)(10**6, rng=1).pareto_shape, theta / (1 + theta)
    assert shape == pytest.approx(due, abs=SIGMAS * due / 2000**0.5)


def test_the_checks_of_the_weights_are_those_of_all_the_terms():
    terms = []

    def f(x):
        terms.append(np.cos(9 * x) / x**0.3)
        return terms[-1]

    result = integration.importance(f, [(0, 1)], 100_000, proposal=stats.uniform(), rng=1)
    drawn = np.concatenate(terms)[:100_000]  # the rest looked for a neglected region
    sizes = np.abs(drawn)
    assert result.value == pytest.approx(drawn.mean())
    assert result.effective_sample_size == pytest.approx(sizes.sum() ** 2 / (sizes**2).sum())
    assert result.pareto_shape == pytest.approx(diagnostics.pareto_shape(sizes))


def test_weights_are_handled_in_logs():
    """The product of the first half of the densities is beyond floats, and the whole is 1."""
    bounds = [(0, 1e-4)] * 100 + [(0, 1e4)] * 100
    margins = [PowerLaw(0, *pair) for pair in bounds]
    tiny = integration.importance(lambda *x: 1e-300 + 0 * x[0], bounds, 10, proposal=margins, rng=1)
    assert tiny.value == pytest.approx(1e-300, rel=1e-11, abs=0)
    assert tiny.effective_sample_size == pytest.approx(10)
    assert diagnostics.effective_sample_size([-1000, -1001, -np.inf, -1002]) == pytest.approx(
        1.9586987
    )


def test_a_proposal_may_reach_beyond_the_box():
    result = integration.importance(np.sqrt, [(0, 1)], 10_000, proposal=stats.norm(0.6, 0.5), rng=1)
    assert abs(result.value - 2 / 3) < SIGMAS * result.std_error


@pytest.mark.parametrize(
    ("values", "low", "high"),
    [
        (lambda u: u, -1.5, -0.5),
        (lambda u: u**20, -1, 0),
        (lambda u: u**-0.25, 0.15, 0.35),
        (lambda u: (u < 0.02) / u, 0.5, 1.7),
    ],
)
def test_the_pareto_shape_of_known_tails(values, low, high):
    assert low < diagnostics.pareto_shape(values(np.random.default_rng(1).random(10_000))) < high


@pytest.mark.parametrize("values", [np.ones(1000), np.zeros(1000), np.arange(30), [1, 2]])
def test_a_tail_that_cannot_be_read_has_no_shape(values):
    assert diagnostics.pareto_shape(values) is None


GAPPED = stats.rv_histogram(([1, 0, 1], [0, 0.4, 0.6, 1]), density=True)


@pytest.mark.parametrize(
    ("proposal", "message"),
    [
        ([stats.uniform(2, 1.99), UNIFORM[1]], r"leaves out .* \(2, 3.99\), .* \(2, 4\)"),
        ([UNIFORM[0], GAPPED], r"leaves out .* no density at \(.*, 0\.[45]"),
        (Clayton(1).with_margins(UNIFORM[1], UNIFORM[1]), "leaves out"),
        (Clayton(-0.01).survival().with_margins(*UNIFORM), "leave out .* one corner"),
        (Clayton(1), "bare copula"),
        (UNIFORM[:1], "each of the box's 2 coordinates"),
        ([stats.poisson(3), UNIFORM[1]], "has no pdf"),
        ([stats.norm(0, -1), UNIFORM[1]], "invalid parameters"),
    ],
)
def test_a_bad_proposal_is_explained(proposal, message):
    with pytest.raises((ValueError, TypeError), match=message):
        method(integration.importance)(100, proposal=proposal)


def test_a_discrete_law_takes_a_discrete_proposal():
    law = stats.poisson(3)
    found = integration.expectation(lambda k: k > 20, law, 5_000, proposal=stats.poisson(21), rng=1)
    assert abs(found.value - law.sf(20)) < SIGMAS * found.std_error
    with pytest.raises(ValueError, match="discrete where law is"):
        integration.expectation(lambda k: k > 20, law, 100, proposal=stats.norm(21))


def test_bounded_weights_are_not_called_infinite():
    thin = [stats.beta(1, 6)]
    runs = [
        integration.importance(np.exp, [(0, 1)], 1_000, proposal=thin, defensive=0.01, rng=seed)
        for seed in range(10)
    ]
    notes = [note for run in runs for note in run.notes if note.code == "dominant-weights"]
    assert notes
    assert all("Raise defensive" in note and "infinite" not in note for note in notes)
