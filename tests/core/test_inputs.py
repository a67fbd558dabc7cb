"""The forms in which laws and samples come."""

import datetime
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import mclab
from mclab import copulas, diagnostics, homework, integration, intervals, sampling, variates
from mclab._checks.exercise import REGISTER

X = np.random.default_rng(1).exponential(size=300)
PAIRS = {
    "normal": (stats.Normal(mu=1, sigma=2), stats.norm(1, 2)),
    "made": (2 * stats.make_distribution(stats.gamma)(a=3), stats.gamma(3, scale=2)),
}
USES = {
    "mixture": lambda law: variates.mixture([0.5, 0.5], [law, law], 5, rng=1),
    "sum": lambda law: variates.convolution([law, law], 5, rng=1),
    "rejection": lambda law: variates.rejection(law.pdf, law, 2, 5, rng=1).values,
    "margins": lambda law: copulas.Frank(2).with_margins(law, law).sample(3, rng=1),
    "density": lambda law: copulas.Frank(2).with_margins(law, law).pdf(3, 40),
    "importance": lambda law: float(
        integration.importance(np.sin, [(1, 3)], 500, proposal=[law], rng=1)
    ),
    "expectation": lambda law: float(
        integration.expectation(np.sin, law, 500, proposal=law, rng=1)
    ),
    "berry_esseen": lambda law: diagnostics.berry_esseen(law, 10),
}


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("pair", PAIRS)
def test_scipys_newer_laws_give_what_the_frozen_ones_do(pair, use):
    newer, frozen = map(USES[use], PAIRS[pair])
    assert newer == pytest.approx(frozen, rel=1e-6)


@pytest.mark.parametrize("use", ["margins", "importance", "expectation", "berry_esseen"])
@pytest.mark.parametrize(
    ("law", "words"),
    [
        (stats.norm([0, 1], scale=2), r"norm\(\[0, 1\], scale=2\) has arrays"),
        (stats.Normal(mu=np.zeros(500)), r"Normal\(mu=.{,80} has arrays"),
        (stats.dirichlet([1, 2]), "but dirichlet has no"),
    ],
)
def test_a_law_of_several_variables_is_refused_by_name(law, words, use):
    with pytest.raises((TypeError, ValueError), match=f"of one variable.*{words}"):
        USES[use](law)


def test_a_continuous_law_is_asked_for_only_where_a_discrete_one_is_refused():
    for use in (USES["margins"], lambda law: integration.expectation(np.sin, law, 50, rng=1)):
        use(stats.poisson(3))
        with pytest.raises(TypeError, match=r"must be a distribution .* but 3 has no"):
            use(3)
    with pytest.raises(TypeError, match=r"a continuous distribution .* poisson\(3\) has no pdf"):
        USES["density"](stats.poisson(3))


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="new in SciPy 1.16")
def test_a_newer_discrete_law():
    def newer(p):
        return stats.Binomial(n=20, p=p)

    assert intervals.exact(7, newer, (0, 1)).low == pytest.approx(intervals.proportion(7, 20).low)
    curve = intervals.coverage_curve(lambda k: intervals.proportion(k, 20), newer, [0.5])
    assert curve == pytest.approx(1 - 2 * stats.binom.cdf(5, 20, 0.5))
    found = integration.expectation(lambda k: k > 14, newer(0.3), 4000, proposal=newer(0.75), rng=1)
    assert abs(found.value - stats.binom.sf(14, 20, 0.3)) < 4 * found.std_error
    due = diagnostics.berry_esseen(stats.binom(20, 0.33), 9)
    assert diagnostics.berry_esseen(newer(0.33), 9) == pytest.approx(due)


def test_a_sampler_check_takes_a_newer_law_for_continuous(monkeypatch):
    monkeypatch.setitem(REGISTER, "newer-law", REGISTER["more-draws"])
    del REGISTER["newer-law"]  # and again at the end

    @homework.exercise(
        "newer-law", title="", statement="", check=homework.Sampler(law=stats.Normal())
    )
    def normal(rng, size):
        return rng.normal(size=size)

    assert homework.check("newer-law", normal)
    assert "no ties" in homework.check("newer-law", lambda r, n: normal(r, n).round(3)).message
    assert "The mean" in homework.check("newer-law", lambda r, n: normal(r, n) + 0.2).message


@pytest.mark.parametrize("column", [X[:, np.newaxis], pd.DataFrame({"x": X})], ids=type)
@pytest.mark.parametrize(
    "use",
    [
        intervals.mean,
        intervals.variance,
        diagnostics.drift,
        diagnostics.effective_sample_size,
        lambda x: intervals.quantile(x, 0.5),
        lambda x: intervals.bootstrap(x, resamples=200, rng=1),
        lambda x: mclab.estimate(lambda rng, size: x, 300),
        lambda x: integration.crude(lambda _: x, [(0, 1)], 300),
    ],
)
def test_one_column_is_a_sample(use, column):
    assert use(column) == use(X)


def test_a_result_is_a_float():
    assert float(intervals.mean(X)) == pytest.approx(X.mean())
    assert math.isclose(mclab.estimate(lambda rng, size: X, 300), X.mean())


@pytest.mark.parametrize(
    "times",
    [
        pd.to_timedelta(X, unit="s").to_series(),
        np.arange(20).astype("timedelta64[ms]"),
        np.arange(20).astype("datetime64[ns]"),
        [datetime.timedelta(seconds=s) for s in X],
        [np.timedelta64(1, "s"), 2.5],
    ],
    ids=type,
)
def test_times_need_a_unit(times):
    with pytest.raises(TypeError, match="Choose a unit"):
        intervals.mean(times)


def test_a_masked_value_is_not_taken_for_the_number_under_it():
    def dome(x, y):
        return np.ma.sqrt(1 - x * x - y * y)

    for method in (integration.crude, integration.antithetic, integration.quasi):
        with pytest.raises(ValueError, match=r"is masked.*filled\(0\)"):
            method(dome, [(-1, 1)] * 2, 1024)
    found = integration.crude(lambda x, y: dome(x, y).filled(0), [(-1, 1)] * 2, 10**5, rng=1)
    assert abs(found.value - 2 * np.pi / 3) < 4 * found.std_error


def test_weights_that_are_all_zero():
    with pytest.raises(ValueError, match="All 3 weights are zero"):
        diagnostics.effective_sample_size([-np.inf] * 3)


@pytest.mark.parametrize("points", [sampling.sobol, sampling.halton])
def test_scrambled_points_follow_the_seed_or_the_state(points):
    seed = np.random.SeedSequence(5)
    assert (points(4, rng=seed) == points(4, rng=seed)).all()
    assert (points(4, rng=seed) == points(4, rng=np.random.default_rng(5))).all()
    for bits in (np.random.PCG64(5), np.random.MT19937(5), np.random.Philox(key=1)):
        rng, earlier = np.random.Generator(bits), []
        for _ in range(3):
            state, first = bits.state, points(4, rng=rng).tolist()
            bits.state = state
            assert points(4, rng=rng).tolist() == first
            assert first not in earlier
            earlier.append(first)


@pytest.mark.parametrize("allocation", ["proportional", "neyman"])
def test_strata_keep_their_error_bar_on_tiny_values(allocation):
    law = stats.norm()
    found = integration.stratified(
        law.pdf, [(30, 31)], 10**5, strata=10, allocation=allocation, rng=1
    )
    assert abs(found.value - law.sf(30) + law.sf(31)) < 4 * found.std_error < 0.1 * found.value


def test_a_shortfall_of_the_wrong_tail_says_so():
    assert "expected_shortfall(-x, 0.95)" in intervals.expected_shortfall(X, 0.05).notes[0]


@pytest.mark.parametrize("family", [stats.Normal, stats.gamma])
def test_a_family_is_not_a_law(family):
    with pytest.raises(TypeError, match="call it, with its parameters"):
        integration.expectation(np.sin, family, 100)
