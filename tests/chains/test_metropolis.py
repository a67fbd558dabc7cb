import math

import numpy as np
import pytest
from scipy import special, stats

import mclab
from mclab import chains
from tests.notes.beyond import funnel, normal, two_modes
from tests.support import SIGMAS

DAYS = mclab.datasets.load("strikes")["days"]


def assert_near(found, truth):
    assert abs(found.value - truth) < SIGMAS * found.std_error


def assert_follows(run, law, axis=0):
    assert run.notes == ()
    assert_near(run.estimate(lambda x: x[..., axis]), law.mean())
    for q in (0.05, 0.5, 0.95):
        assert_near(run.estimate(lambda x, q=q: x[..., axis] <= law.ppf(q)), q)


def test_the_strikes_rate_has_its_gamma_posterior():
    def posterior(x):
        rate = x[:, 0]
        return np.where(
            rate > 0, (1 + DAYS.size) * np.log(rate) - rate * (50 + DAYS.sum()), -np.inf
        )

    law = stats.gamma(2 + DAYS.size, scale=1 / (50 + DAYS.sum()))
    assert_follows(chains.metropolis(posterior, 1.0, 5_000, rng=1), law)


def test_a_chance_has_its_beta_posterior():
    run = chains.metropolis(lambda x: stats.beta.logpdf(x, 3, 19), [0.5], 4_000, warm_up=300, rng=1)
    assert_follows(run, stats.beta(3, 19))


def test_a_normal_mean_and_variance_have_their_student_and_inverse_gamma_posteriors():
    y, n = np.log(DAYS), DAYS.size

    def posterior(x):
        squares = np.sum((y - x[:, :1]) ** 2, axis=1)
        return np.where(
            x[:, 1] > 0, -(n / 2 + 1) * np.log(x[:, 1]) - squares / 2 / x[:, 1], -np.inf
        )

    run = chains.metropolis(posterior, [0, 10], 8_000, rng=1)
    assert_follows(run, stats.t(n - 1, y.mean(), stats.sem(y)))
    assert_follows(run, stats.invgamma((n - 1) / 2, scale=n * y.var() / 2), axis=1)


@pytest.mark.parametrize(("d", "far"), [(1, 1e6), (5, 1e3), (20, 10)])
@pytest.mark.slow
def test_the_warm_up_finds_a_far_correlated_density_in_any_units(d, far):
    units = np.geomspace(1e-4, 1e4, d)
    precision = np.linalg.inv(0.9 ** abs(np.subtract.outer(range(d), range(d))))

    def log_density(x):
        z = x / units - far
        return -np.sum(z @ precision * z, axis=1) / 2

    run = chains.metropolis(log_density, np.zeros(d), 2_000 * (d + 1), rng=1)
    assert_follows(run, stats.norm(far * units[-1], units[-1]), axis=d - 1)
    # With a perfectly shaped step, a draw is worth about 0.3/d independent ones.
    assert run.effective_size.min() > 0.1 / d * run.draws[..., 0].size


def test_a_fixed_step_is_accepted_as_often_as_the_formula_says():
    run = chains.metropolis(normal, [0], 5_000, chains=32, step=3.0, rng=1)
    due = 2 / np.pi * np.arctan(2 / 3)
    assert abs(run.acceptance.mean() - due) < SIGMAS * stats.sem(run.acceptance)


def test_the_step_is_fixed_once_the_warm_up_ends():
    calls = []

    def narrowing(x):
        calls.append(x)
        return normal(x * (100 if len(calls) > before + 10 else 1))

    before = np.inf
    chains.metropolis(narrowing, [0], 10, warm_up=500, rng=1)
    before, calls = len(calls) - 10, []
    run = chains.metropolis(narrowing, [0], 4_000, warm_up=500, rng=1)
    steps = np.array(calls[before + 1 :]) - run.draws.transpose(1, 0, 2)[:-1]
    early, late = steps[:1_000].ravel(), steps[-1_000:].ravel()
    assert run.acceptance.max() < 0.1
    assert abs(np.log(late.std() / early.std())) < SIGMAS / np.sqrt(early.size)


def test_a_seed_repeats_and_the_function_may_change_its_argument():
    def in_place(x):
        x *= x
        return -x.sum(axis=1) / 2

    one, other = (chains.metropolis(f, [0, 1], 50, rng=3) for f in (normal, in_place))
    np.testing.assert_array_equal(one.draws, other.draws)
    assert "4 chains of 50 draws" in repr(one)


@pytest.mark.parametrize(
    ("density", "start", "code", "words"),
    [
        (two_modes(30), [15, 15], "unvisited-mode", "near (-1"),
        (two_modes(30), [[15], [15], [-15], [-15]], "chains-disagree", "different modes"),
        (funnel, [0] * 8, "chains-disagree", ""),
        (lambda x: 0 * x[:, 0], [0], "chains-disagree", "R-hat"),
        (lambda x: x[:, 0] ** 2, [0], "chains-disagree", "R-hat"),
        (lambda x: np.where(x[:, 0] == 1, 0, -np.inf), [1], "stuck-chain", ""),
    ],
)
def test_chains_that_look_settled_get_a_note_on_every_estimate(density, start, code, words):
    run = chains.metropolis(density, start, 3_000, rng=1)
    assert any(note.code == code and words in note for note in run.notes)
    assert run.estimate(lambda x: special.expit(x[..., -1])).notes == run.notes


@pytest.mark.parametrize(
    ("density", "start", "message"),
    [
        (lambda x: np.log(x[:, 0] > 0), [-1], r"zero at the start \(-1\)"),
        (lambda x: np.log(x[:, 0]), [-1], r"nan at \(-1\)"),
        (lambda x: np.log(x[:, 0]) - x[:, 0], [1], "is nan at .* return -np.inf"),
        (lambda x: -np.log(abs(x[:, 0])), [0], "is inf at"),
        (lambda x: -np.sum(x**2), [0, 0], "one value for each of the 4 chains"),
        (lambda x: -(x[0] ** 2), [1, 2, 3, 4], "each row of x as one point"),
        (normal, np.zeros((3, 2)), "give chains="),
        (normal, [np.nan], "start must be finite"),
    ],
)
def test_a_faulty_density_or_start_is_named(density, start, message):
    with pytest.raises(ValueError, match=message):
        chains.metropolis(density, start, 100, rng=1)


def test_one_chain_may_use_scipy_which_then_gives_a_single_number():
    run = chains.metropolis(stats.multivariate_normal([1, 2]).logpdf, [0, 0], 20, chains=1, rng=1)
    assert run.draws.shape == (1, 20, 2)


def test_a_density_that_fails_off_its_support_is_told_where():
    with pytest.raises(ValueError, match=r"given the points .* return -np\.inf"):
        chains.metropolis(lambda x: [math.log(v) - v for v in x[:, 0]], [1], 100, rng=1)


def test_a_long_warm_up_on_a_flat_density_stops_before_it_overflows():
    with pytest.raises(ValueError, match="run off to infinity"):
        chains.metropolis(lambda x: 0 * x[:, 0], [0], 100, warm_up=50_000, rng=1)


@pytest.mark.parametrize(
    ("f", "message"),
    [(None, "say what to average"), (lambda x: x[:, 0], "last axis"), (np.sum, "last axis")],
)
def test_a_faulty_f_is_named(f, message):
    with pytest.raises(ValueError, match=message):
        chains.metropolis(normal, [0, 0], 20, rng=1).estimate(f)


def test_a_run_that_never_moves_has_no_r_hat():
    run = chains.metropolis(normal, [1], 50, step=1e9, warm_up=0, rng=1)
    assert (run.r_hat[0], run.effective_size[0]) == (np.inf, 1)
    assert "R-hat and effective size not defined" in repr(run)


@pytest.mark.parametrize("unit", [1e-300, 1e-174, 1e150])
def test_a_run_in_extreme_units_is_the_same_run(unit):
    def run(u):
        options = {"step": 2 * u, "warm_up": 50, "chains": 32, "rng": 1}
        return chains.metropolis(lambda x: two_modes(30)(x / u), [15 * u], 200, **options)

    usual, scaled = run(1), run(unit)
    assert scaled.effective_size == pytest.approx(usual.effective_size)
    assert scaled.estimate().std_error / unit == pytest.approx(usual.estimate().std_error)
    assert scaled.notes[-1].code == usual.notes[-1].code == "unvisited-mode"
