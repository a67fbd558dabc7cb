"""A run that would take days says so early, and once. The clock here is a fake one."""

import itertools
from contextlib import suppress

import numpy as np
import pytest

import mclab
from mclab import chains, integration, intervals
from mclab._experiments import forecast
from mclab._experiments.batches import _batches, _Work
from mclab._experiments.other_generators import find_other_generators

HUGE, BOX = 10**15, [(0, 1)]


class StoppedError(Exception):
    pass


@pytest.fixture
def said(monkeypatch, capsys):
    """Run a function until it has read the clock 12 times, and return what it printed."""

    def run(work):
        readings = itertools.count()

        def clock():
            if (reading := next(readings)) == 12:
                raise StoppedError
            return reading

        monkeypatch.setattr(forecast, "monotonic", clock)
        with suppress(StoppedError):
            work()
        return capsys.readouterr().err.splitlines()

    return run


def uniforms(rng, size):
    return rng.random(size)


def halving(rng, size, depth):
    return rng.random(size) / 2**depth


LONG_RUNS = {
    "estimate": lambda: mclab.estimate(uniforms, HUGE),
    "replicate": lambda: mclab.replicate(lambda rng: 0, 10**6),
    "coverage": lambda: mclab.coverage(lambda rng: rng.random(9), intervals.mean, 0, repeats=10**6),
    "nested": lambda: mclab.replicate(lambda rng: mclab.estimate(uniforms, HUGE).value, 3),
    "until": lambda: mclab.estimate_until(uniforms, abs_tol=1e-9, max_n=HUGE),
    "no variation": lambda: mclab.estimate_until(lambda _, n: np.zeros(n), abs_tol=1, max_n=HUGE),
    "multilevel": lambda: mclab.multilevel(halving, abs_tol=1e-6, max_cost=10**18),
    "crude": lambda: integration.crude(np.exp, BOX, HUGE),
    "antithetic": lambda: integration.antithetic(np.exp, BOX, HUGE),
    "stratified": lambda: integration.stratified(np.exp, BOX, HUGE, strata=4),
    "quasi": lambda: integration.quasi(np.exp, BOX, 2**34, replicates=16),
    "quasi until": lambda: integration.quasi(np.exp, BOX, abs_tol=1e-20, max_n=HUGE),
    "chain": lambda: chains.metropolis(lambda x: -(x[:, 0] ** 2), [0.0], 10**6),
}


@pytest.mark.parametrize("name", LONG_RUNS)
def test_a_run_of_days_says_so_once(name, said):
    [line] = said(LONG_RUNS[name])
    assert "this run could take about" in line


def test_the_forecast_is_the_work_left_over_the_speed(said):
    [line] = said(lambda: mclab.replicate(lambda rng: 0, 10 * 86_400))
    assert "about 10 days" in line
    assert "240 times smaller" in line


def test_hours_of_work_and_a_limit_that_is_not_reached_say_nothing(said):
    assert said(lambda: mclab.replicate(lambda rng: 0, 80_000)) == []
    assert said(lambda: mclab.estimate_until(uniforms, abs_tol=1e-3, max_n=HUGE, rng=1)) == []


@pytest.mark.slow
def test_a_run_on_workers_says_so_once(said):
    assert len(said(lambda: mclab.estimate(uniforms, HUGE, workers=2))) == 1


def test_only_the_first_job_on_a_worker_speaks_of_its_own_runs(said):
    def job(_):
        return mclab.estimate(uniforms, HUGE)

    work = _Work(job, find_other_generators(job), None)
    assert [len(said(lambda i=i: work.run(range(i, i + 1)))) for i in (0, 1)] == [1, 0]


@pytest.mark.parametrize("count", [1, 7, 1_000, 20_001])
def test_batches_start_small_and_hold_every_job_once(count):
    batches = list(_batches(count, 2))
    assert [job for batch in batches for job in batch] == list(range(count))
    assert len(batches[0]) == 1


@pytest.mark.parametrize(
    ("name", "work"),
    [
        ("n", lambda: mclab.replicate(lambda rng: 0, HUGE, workers=2)),
        ("n", lambda: mclab.replicate(lambda rng: 0, 10**30)),
        ("repeats", lambda: mclab.coverage(lambda rng: 0, intervals.mean, 0, repeats=HUGE)),
        ("resamples", lambda: intervals.bootstrap([1, 2], np.mean, resamples=HUGE)),
        ("replicates", lambda: integration.quasi(np.exp, BOX, HUGE, replicates=HUGE)),
        ("sets", lambda: mclab.split_variance(np.mean, 5, sets=HUGE)),
        ("n", lambda: chains.metropolis(np.sum, [0.0], HUGE)),
        ("warm_up", lambda: chains.metropolis(np.sum, [0.0], 1_000, warm_up=HUGE)),
    ],
)
def test_results_that_cannot_fit_in_memory_are_refused_by_name(name, work):
    with pytest.raises(ValueError, match=f"^{name} = .* GB of memory"):
        work()
