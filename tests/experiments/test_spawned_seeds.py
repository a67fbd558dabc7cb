"""A seed whose children the user already holds."""

import warnings

import numpy as np
import pytest
from scipy import stats

import mclab
from mclab import integration, intervals, sampling

BOX = [(0, 1)]


def uniforms(rng, size):
    return rng.random(size)


def expectation(rng, **options):
    return integration.expectation(np.sin, stats.norm(), 256, rng=rng, **options)


def small_estimate(rng):
    return mclab.estimate(uniforms, 50, rng=rng)


USE_CHILDREN = {
    "estimate": lambda rng: mclab.estimate(uniforms, 70_000, rng=rng),
    "estimate_each": lambda rng: mclab.estimate_each(lambda r, n: {"u": r.random(n)}, 50, rng=rng),
    "estimate_until": lambda rng: mclab.estimate_until(uniforms, abs_tol=0.01, rng=rng),
    "multilevel": lambda rng: mclab.multilevel(
        lambda r, size, depth: r.random(size) / 4**depth, abs_tol=0.05, rng=rng
    ),
    "replicate": lambda rng: mclab.replicate(lambda r: small_estimate(r).value, 5, rng=rng),
    "coverage": lambda rng: mclab.coverage(
        lambda r: r.random(9), intervals.mean, 0.5, repeats=5, rng=rng
    ),
    "compare": lambda rng: mclab.compare(
        {"a": small_estimate, "b": small_estimate}, truth=0.5, repeats=10, rng=rng
    ),
    "crude": lambda rng: integration.crude(np.exp, BOX, 50, rng=rng),
    "hit_or_miss": lambda rng: integration.hit_or_miss(np.exp, BOX, 50, height=3, rng=rng),
    "antithetic": lambda rng: integration.antithetic(np.exp, BOX, 50, rng=rng),
    "control_variate": lambda rng: integration.control_variate(
        np.exp, BOX, 5_000, controls=[(lambda x: x, 0.5)], rng=rng
    ),
    "stratified": lambda rng: integration.stratified(
        np.exp, BOX, 500, strata=2, allocation="neyman", rng=rng
    ),
    "conditional": lambda rng: integration.conditional(
        lambda x, y: x * y, BOX * 2, 50, inner=lambda x: x / 2, rng=rng
    ),
    "importance": lambda rng: integration.importance(
        np.exp, BOX, 50, proposal=[stats.uniform()], rng=rng
    ),
    "expectation": expectation,
    "expectation in pairs": lambda rng: expectation(rng, method="antithetic"),
    "expectation by a proposal": lambda rng: expectation(rng, proposal=stats.norm(0, 2)),
}
SCRAMBLE_WITH_A_CHILD = {
    "sobol": lambda rng: sampling.sobol(8, 2, rng=rng),
    "halton": lambda rng: sampling.halton(8, 2, rng=rng),
}
USE_NO_CHILD = {
    "quasi": lambda rng: integration.quasi(np.exp, BOX, 256, rng=rng),
    "expectation on even points": lambda rng: expectation(rng, method="quasi"),
    "refined": lambda rng: sampling.RefinedDescriptive(rng=rng).random(5),
    "unscrambled": lambda rng: sampling.sobol(8, scramble=False, rng=rng),
    "bootstrap": lambda rng: intervals.bootstrap(np.arange(30), np.mean, rng=rng),
}
EVERY_CALL = USE_CHILDREN | SCRAMBLE_WITH_A_CHILD | USE_NO_CHILD


def spawned(rng):
    rng.spawn(3)
    return rng


def result_and_warnings(call, rng):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return repr(call(rng)), caught


@pytest.mark.parametrize("name", EVERY_CALL)
def test_a_reused_child_gets_one_warning_at_the_users_line_and_the_same_result(name):
    call = EVERY_CALL[name]
    result, caught = result_and_warnings(call, spawned(np.random.SeedSequence(1)))
    assert [each.filename for each in caught] == ([] if name in USE_NO_CHILD else [__file__])
    assert all("rng=seed.spawn(1)[0]" in str(each.message) for each in caught)
    assert result_and_warnings(call, np.random.SeedSequence(1)) == (result, [])


@pytest.mark.parametrize("name", EVERY_CALL)
def test_a_new_child_gets_no_warning_however_often_it_is_used(name):
    [child] = spawned(np.random.SeedSequence(1)).spawn(1)
    assert [result_and_warnings(EVERY_CALL[name], child)[1] for _ in range(2)] == [[], []]


@pytest.mark.parametrize("name", EVERY_CALL)
def test_a_generator_that_has_spawned_matters_only_where_it_stands_for_its_seed(name):
    call, generator = EVERY_CALL[name], spawned(np.random.default_rng(1))
    assert len(result_and_warnings(call, generator)[1]) == (name in SCRAMBLE_WITH_A_CHILD)
    assert result_and_warnings(call, generator)[1] == []  # it is no longer unused


def test_the_first_replication_does_replay_the_first_child():
    seed = np.random.SeedSequence(1)
    own = np.random.default_rng(seed.spawn(1)[0]).random()
    with pytest.warns(UserWarning, match="already spawned"):
        assert mclab.replicate(lambda rng: rng.random(), 2, rng=seed)[0] == own
    assert own not in mclab.replicate(lambda rng: rng.random(), 2, rng=seed.spawn(1)[0])


def test_scipy_does_scramble_with_the_first_child():
    [child] = np.random.default_rng(1).spawn(1)
    engine = stats.qmc.Halton(1, scramble=False, rng=np.random.default_rng(1))
    assert engine.rng.random() == child.random()
