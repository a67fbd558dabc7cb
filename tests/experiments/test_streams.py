import os

import numpy as np
import pytest

import mclab
from mclab import intervals
from mclab.generators import GlibcRand

EXPERIMENTS = {
    "estimate": lambda **how: mclab.estimate(
        lambda r, size: r.lognormal(size=size), 300_001, **how
    ),
    "replicate": lambda **how: mclab.replicate(lambda r: r.normal(size=3), 101, **how).tobytes(),
    "coverage": lambda **how: mclab.coverage(
        lambda r: r.normal(size=12), intervals.mean, 0, repeats=77, **how
    ),
    "estimate_until": lambda **how: mclab.estimate_until(
        lambda r, size: r.exponential(size=size), rel_tol=0.004, **how
    ),
}
each_experiment = pytest.mark.parametrize("run", EXPERIMENTS.values(), ids=EXPERIMENTS)


@pytest.mark.parametrize("workers", [2, 3, -1])
def test_the_same_bits_for_any_number_of_workers(workers):
    for run in EXPERIMENTS.values():
        assert run(rng=5, workers=workers) == run(rng=5, workers=1)


@each_experiment
def test_a_seed_repeats_and_a_generator_moves_on(run):
    sequence, generator = np.random.SeedSequence(5), np.random.default_rng(5)
    assert run(rng=sequence) == run(rng=sequence) == run(rng=np.int64(5)) != run(rng=6)
    assert run(rng=np.random.default_rng(5)) == run(rng=generator) != run(rng=generator)
    assert run() != run()


@each_experiment
def test_one_stream_cannot_be_shared_between_workers(run):
    with pytest.raises(ValueError, match=r"workers=2 needs independent streams.*GlibcRand"):
        run(rng=GlibcRand(1), workers=2)


def test_workers_are_other_processes():
    assert os.getpid() not in mclab.replicate(lambda rng: os.getpid(), 8, workers=2)


def test_replication_i_has_numpys_child_stream_i():
    expected = [child.random() for child in np.random.default_rng(9).spawn(20)]
    assert mclab.replicate(lambda rng: rng.random(), 20, rng=9).tolist() == expected


def test_no_batch_of_a_sequential_run_reuses_a_stream():
    firsts = []

    def draw(rng, size):
        x = rng.random(size)
        firsts.append(x[0])
        return x

    result = mclab.estimate_until(draw, abs_tol=0.001, fraction=0.3, rng=1)
    assert len(set(firsts)) == len(firsts) > len(result.history) > 5
