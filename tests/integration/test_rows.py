"""A model of one array: every integrator takes it through `by_rows`, and none misreads it."""

import numpy as np
import pytest
from scipy import stats

from mclab import integration as ig

SQUARE, NORMALS = [(0, 1), (0, 2)], [stats.norm(), stats.norm(1)]
INTEGRATORS = {
    "crude": lambda f: ig.crude(f, SQUARE, 500, rng=1),
    "antithetic": lambda f: ig.antithetic(f, SQUARE, 500, rng=1),
    "hit_or_miss": lambda f: ig.hit_or_miss(f, SQUARE, 500, height=5, rng=1),
    "stratified": lambda f: ig.stratified(f, SQUARE, 500, strata=4, rng=1),
    "quasi": lambda f: ig.quasi(f, SQUARE, 512, rng=1),
    "importance": lambda f: ig.importance(
        f, SQUARE, 500, proposal=[stats.uniform(0, 2)] * 2, rng=1
    ),
    "control": lambda f: ig.control_variate(f, SQUARE, 500, controls=[(lambda x, y: x, 1)], rng=1),
    "conditional": lambda f: ig.conditional(f, SQUARE, 500, inner=lambda x: 8 * x / 3, rng=1),
    "expectation": lambda f: ig.expectation(f, NORMALS, 500, rng=1),
    "by quasi": lambda f: ig.expectation(f, NORMALS, 512, method="quasi", rng=1),
    "by importance": lambda f: ig.expectation(f, NORMALS, 500, proposal=NORMALS[::-1], rng=1),
}
MODELS = {
    "one argument": lambda x: x[:, 0] * x[:, 1] ** 2,
    "a default, and an error": lambda x, power=2: x[:, 0] * x[:, 1] ** power,
    "a default, and no error": lambda x, strike=0.5: np.maximum(x.mean(axis=-1) - strike, 0),
    "unused arguments": lambda x, *unused: np.abs(x).max(axis=-1),
}


@pytest.mark.parametrize("name", INTEGRATORS)
def test_a_model_of_one_array_gives_the_same_bits(name):
    integrate = INTEGRATORS[name]
    assert integrate(ig.by_rows(MODELS["one argument"])) == integrate(lambda x, y: x * y**2)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("name", INTEGRATORS)
def test_a_bare_model_of_one_array_is_refused(name, model):
    with pytest.raises(TypeError, match=r"integration\.by_rows\(f\)"):
        INTEGRATORS[name](MODELS[model])


@pytest.mark.parametrize(
    "model", [lambda x: x[:, 0], lambda x: x.sum(axis=1), lambda x: x[..., 0], lambda x: x @ [1]]
)
def test_a_bare_model_of_one_column_is_refused(model):
    with pytest.raises(TypeError, match="by_rows"):
        ig.crude(model, [(0, 1)], 100)
    assert ig.crude(ig.by_rows(model), [(0, 1)], 9, rng=1) == ig.crude(abs, [(0, 1)], 9, rng=1)


@pytest.mark.parametrize(
    "f", [lambda x, y=0: x + y, lambda x, *others: np.column_stack([x, *others]).sum(axis=1)]
)
def test_coordinates_may_still_have_defaults(f):
    assert INTEGRATORS["crude"](f) == INTEGRATORS["crude"](np.add)


@pytest.mark.parametrize("n", [2, 100])
def test_rows_are_not_mistaken_for_columns(n):
    with pytest.raises(ValueError, match="one value for each row"):
        ig.crude(ig.by_rows(lambda x: x[0] * x[1]), SQUARE, n)
    found = ig.crude(ig.by_rows(lambda x: x.sum(axis=1, keepdims=True)), SQUARE, n, rng=1)
    assert found == ig.crude(np.add, SQUARE, n, rng=1)


def test_a_model_may_overwrite_its_array():
    def model(x):
        x *= 2
        return x.sum(axis=1) / 2

    assert INTEGRATORS["by importance"](ig.by_rows(model)) == INTEGRATORS["by importance"](np.add)


def test_a_masked_value_is_still_refused():
    with pytest.raises(ValueError, match="masked"):
        ig.crude(ig.by_rows(lambda x: np.ma.log(x[:, 0] - 0.5)), SQUARE, 100, rng=1)


def test_the_model_must_take_one_argument():
    with pytest.raises(TypeError, match=r"model\(x\)"):
        ig.by_rows(lambda x, y: x)
