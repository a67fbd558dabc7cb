import numpy as np
import pytest

import mclab
from tests.notes import depths
from tests.notes.beyond import call, euler

CALL = euler(lambda price: np.maximum(price - 100, 0))


def shrinking(ratio, noise=0.5):
    """Its depths' means add up to 1/(1 − ratio)."""
    return lambda rng, size, depth: rng.normal(ratio**depth, noise**depth, size)


@pytest.mark.parametrize("tolerance", [0.2, 0.02])
def test_a_call_is_priced_as_black_and_scholes_did(tolerance):
    found = mclab.multilevel(CALL, abs_tol=tolerance, level=0.9999, rng=1)
    assert (found.converged, found.notes) == (True, ())
    assert call(100, tolerance)[1] in found.interval
    assert found.bias < found.interval.half_width <= tolerance
    assert found.value == pytest.approx(sum(each.value for each in found.depths))


@pytest.mark.parametrize("ratio", [0.25, 0.5, 0.7, -0.5])
def test_the_bias_that_is_left_is_within_the_forecast(ratio):
    found = mclab.multilevel(shrinking(ratio, 0.3), abs_tol=0.03, rng=1)
    assert found.converged
    assert abs(ratio ** len(found.depths) / (1 - ratio)) < 1.05 * found.bias


def test_the_draws_are_shared_by_the_root_of_variance_over_cost():
    found = mclab.multilevel(shrinking(0.1), abs_tol=0.002, growth=4, rng=1)
    sizes = np.array([each.n for each in found.depths[:4]])
    np.testing.assert_allclose(sizes[:-1] / sizes[1:], 4, rtol=0.1)
    assert found.cost == sum(each.n * 4**depth for depth, each in enumerate(found.depths))


def test_a_depth_whose_pilot_saw_nothing_is_not_taken_for_zero():
    def draw(rng, size, depth):
        return (rng.random(size) < 1e-4) * 100.0 if depth == 0 else rng.normal(0, 0.5**depth, size)

    found = mclab.multilevel(draw, abs_tol=0.002, pilot=100, level=0.999, rng=1)
    assert 0.01 in found.interval


def test_a_barrier_watched_on_the_grid_gets_mertons_price():
    draw, price = depths.Share().barrier(depths.call, 39, "out")
    assert price == pytest.approx(6.3220, abs=5e-5)
    found = mclab.multilevel(draw, abs_tol=0.4, level=0.999, rng=1)
    assert found.converged
    assert price in found.interval
    assert len(found.depths) >= 9
    assert found.interval.half_width <= 0.4


@pytest.mark.parametrize("rounding", [0, 1e-15])
def test_rare_jumps_that_come_late_are_not_taken_for_zero(rounding):
    chances = [0, 0, 1e-4, 5e-4, *(1e-3 * 0.7**k for k in range(60))]

    def draw(rng, size, depth):
        return rng.normal(0, rounding if depth else 1, size) + (rng.random(size) < chances[depth])

    found = mclab.multilevel(draw, abs_tol=0.003, level=0.999, rng=1)
    assert found.converged
    assert sum(chances) in found.interval


def test_means_that_grow_before_they_shrink_are_followed():
    means = [depth**2 * 0.6**depth for depth in range(80)]

    def draw(rng, size, depth):
        return rng.normal(means[depth], 0.5**depth, size)

    found = mclab.multilevel(draw, abs_tol=5, rng=1)
    assert found.converged
    assert sum(means) in found.interval


def test_too_few_depths_for_a_jump_get_a_note():
    passage, _ = depths.Share().barrier(np.ones_like, 65, "in")
    found = mclab.multilevel(passage, abs_tol=0.2, max_depth=5, rng=1)
    assert found.notes[0].code == "budget-exhausted"
    assert found.notes[0].endswith("Give max_depth=16.")


def test_a_plain_digital_keeps_the_usual_forecast():
    found = mclab.multilevel(euler(lambda price: 1.0 * (price > 100)), abs_tol=0.05, rng=1)
    assert len(found.depths) < 9
    assert found.notes == ()


def test_fine_depths_come_in_small_blocks():
    asked = []

    def draw(rng, size, depth):
        asked.append(size * 2**depth)
        return shrinking(0.6, 0.7)(rng, size, depth)

    assert len(mclab.multilevel(draw, abs_tol=0.005, rng=1).depths) > 12
    assert max(asked) <= 2**23


@pytest.mark.slow
def test_workers_change_no_bit():
    assert mclab.multilevel(CALL, abs_tol=0.05, rng=1, workers=2) == mclab.multilevel(
        CALL, abs_tol=0.05, rng=1
    )


@pytest.mark.parametrize(
    ("draw", "options", "code", "words", "converged"),
    [
        (
            lambda rng, size, depth: rng.normal(5, 1, size),
            {},
            "bias-not-shrinking",
            "fine minus coarse",
            False,
        ),
        (
            lambda rng, size, depth: rng.normal(0, 1 + bool(depth), size),
            {},
            "uncoupled-depths",
            "same random",
            True,
        ),
        (shrinking(0.7), {"max_depth": 4}, "budget-exhausted", "max_depth = 4", False),
        (
            shrinking(0.5),
            {"max_cost": 20_000, "abs_tol": 1e-4},
            "budget-exhausted",
            "max_cost = 20,000",
            False,
        ),
        (lambda rng, size, depth: np.zeros(size), {}, "no-variation", "", True),
        (
            lambda _, n, depth: CALL(np.random.default_rng(1), n, depth),
            {},
            "repeated-draws",
            "rng",
            True,
        ),
    ],
)
def test_each_trouble_gets_its_note(draw, options, code, words, converged):
    found = mclab.multilevel(draw, **{"abs_tol": 0.1, **options}, rng=1)
    assert any(note.code == code and words in note for note in found.notes)
    assert found.converged == converged


@pytest.mark.parametrize(
    ("draw", "options", "message"),
    [
        (lambda rng, size: 0, {}, r"draw\(rng, size, depth\)"),
        (lambda rng, size, depth: np.full(size, np.nan), {}, "must be finite"),
        (lambda rng, size, depth: np.ones((2, size)), {}, "must return size values"),
        (lambda rng, size, depth: (np.ones(size), np.ones(size)), {}, "fine minus coarse"),
        (CALL, {"abs_tol": 0}, "abs_tol must be positive"),
        (CALL, {"growth": 0.5}, "growth must be at least 1"),
        (CALL, {"max_cost": 10}, "max_cost must be at least"),
    ],
)
def test_bad_input_is_named(draw, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mclab.multilevel(draw, **{"abs_tol": 0.1, **options})


@pytest.mark.parametrize(
    "noise",
    [
        lambda rng, size: np.repeat(rng.normal(size=size), 5)[:size],
        lambda rng, size: rng.normal(size=size) + rng.normal(),
    ],
    ids=["neighbours", "whole calls"],
)
def test_dependent_draws_get_a_remedy_that_fits(noise):
    def draw(rng, size, depth):
        return noise(rng, size) * 0.25**depth

    [note] = mclab.multilevel(draw, abs_tol=0.005, rng=1).notes[-1:]
    assert note.code in ("correlated", "long-range-correlation")
    assert note.endswith("from random numbers of its own.")
    assert "batch_means" not in note
    assert "replicate" not in note


@pytest.mark.parametrize("faulty", [1, 3])
@pytest.mark.parametrize(
    "uniforms",
    [
        lambda rng, size: np.repeat(rng.random(size), 50)[:size],
        lambda rng, size: np.resize(rng.random(max(size // 2, 1)), size),
    ],
    ids=["each repeated", "two like halves"],
)
def test_dependent_draws_are_noted_at_any_depth(faulty, uniforms):
    def draw(rng, size, depth):
        u = uniforms(rng, size) if depth == faulty else rng.random(size)
        return u / 2**depth

    for seed in range(10):
        notes = mclab.multilevel(draw, abs_tol=0.005, pilot=500, rng=seed).notes
        assert any(f"depth {faulty}" in note.partition(":")[0] for note in notes)
