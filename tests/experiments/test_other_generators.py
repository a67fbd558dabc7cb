"""Models that workers could get wrong in silence."""

import copy
import importlib
import random
import time
import warnings

import numpy as np
import pytest
from scipy import stats

import mclab
from mclab._core.coded_text import Note
from mclab._experiments import streams


def models():
    frozen, own, plain = stats.norm(2, 3), np.random.default_rng(5), random.Random(5)
    lcg, legacy = mclab.generators.MINSTD(), np.random.RandomState(5).rand
    seeds, counter = np.random.SeedSequence(5), iter(range(10**6))
    return {
        "spawn": lambda rng: np.random.default_rng(seeds.spawn(1)[0]).random(),
        "counter": lambda rng: np.random.default_rng(next(counter)).random(),
        "frozen": lambda rng: frozen.rvs(),
        "partly": lambda rng: frozen.rvs() + rng.normal(),
        "seldom": lambda rng: own.random() if rng.random() < 0.02 else rng.random(),
        "python": lambda rng: plain.random(),
        "course": lambda rng: lcg.random(),
        "method": lambda rng: legacy(),
    }


@pytest.mark.parametrize("name", models())
@pytest.mark.slow
def test_a_model_with_its_own_generator_runs_on_one_core_and_says_so(name):
    with pytest.warns(UserWarning, match="runs on one core"):
        x = mclab.replicate(models()[name], 1_000, rng=1, workers=2)
    assert np.unique(x).size == 1_000
    if name not in ("frozen", "partly"):  # which read NumPy's unseeded generator
        assert (x == mclab.replicate(models()[name], 1_000, rng=1)).all()


@pytest.mark.slow
def test_a_generator_that_is_only_held_changes_nothing():
    frozen, base = stats.norm(2, 3), np.random.default_rng(5)

    def run(rng):
        return frozen.rvs(random_state=rng) + copy.deepcopy(base).random()

    with warnings.catch_warnings(action="error"):
        assert (mclab.replicate(run, 50, rng=1, workers=2) == mclab.replicate(run, 50, rng=1)).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "setup", ["own = np.random.default_rng(1)", "own = np.random; own.seed(1)"]
)
def test_a_generator_that_each_worker_seeds_on_import_is_reported(tmp_path, monkeypatch, setup):
    from joblib.externals.loky import get_reusable_executor

    # Each run waits until both workers have begun.
    (tmp_path / f"model{len(setup)}.py").write_text(
        f"import os, pathlib, time, numpy as np\n{setup}\nhere = pathlib.Path(__file__).parent\n"
        "def run(rng):\n    (here / f'{os.getpid()}.pid').touch()\n"
        "    while len(list(here.glob('*.pid'))) < 2: time.sleep(0.01)\n    return own.random()"
    )
    monkeypatch.syspath_prepend(tmp_path)
    get_reusable_executor().shutdown()  # new workers get the new path
    with pytest.warns(UserWarning, match="workers") as caught:
        mclab.replicate(importlib.import_module(f"model{len(setup)}").run, 200, rng=1, workers=2)
    assert caught.pop(UserWarning).message.args[0].code == "repeated-draws"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("crude", {}),
        ("antithetic", {}),
        ("control_variate", {"controls": [(lambda x: x, 0.5)]}),
        ("stratified", {"strata": 4}),
        ("importance", {"proposal": [stats.beta(1, 1)]}),
        ("quasi", {}),
    ],
)
def test_every_integral_reports_workers_that_repeat_draws(monkeypatch, method, options):
    monkeypatch.setattr(
        streams, "replayed_generator_notes", lambda _: (Note("replayed", "A note."),)
    )
    integrate = getattr(mclab.integration, method)
    found = integrate(np.exp, [(0, 1)], 2**18, rng=1, workers=2, **options)
    assert "replayed" in [note.code for note in found.notes]


def test_nested_workers_do_not_share_a_buffer():
    def study(rng, workers):
        buffer = np.empty(1)

        def run(rng):
            buffer[0] = rng.random()
            time.sleep(0.001)
            return buffer[0]

        return mclab.replicate(run, 40, rng=rng, workers=workers)

    serial = mclab.replicate(lambda rng: study(rng, 1), 4, rng=1)
    assert (mclab.replicate(lambda rng: study(rng, 2), 4, rng=1, workers=2) == serial).all()
