import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import mclab
from mclab import generators, integration, paths
from tests.support import SIGMAS, assert_mean_is, peak_bytes

each_method = pytest.mark.parametrize("method", ["increments", "bridge", "pca"])
MONTHS = np.arange(1, 13) / 12


@each_method
@settings(derandomize=True, max_examples=30, deadline=None)
@given(gaps=st.lists(st.floats(1e-3, 10), min_size=1, max_size=20))
def test_the_covariance_is_exactly_the_earlier_time(method, gaps):
    times = np.cumsum(gaps)
    shapes = paths.from_normals(times, np.eye(times.size), method=method)
    np.testing.assert_allclose(shapes.T @ shapes, np.minimum.outer(times, times), atol=1e-10)


@each_method
@pytest.mark.parametrize("rng", [1, generators.MRG32k3a()], ids=["seed", "uniforms"])
def test_the_steps_are_independent_and_normal(method, rng):
    times = np.array([0, 0.1, 0.5, 0.6, 3])
    w = paths.brownian(times, 20_000, method=method, rng=rng)
    z = np.diff(w) / np.sqrt(np.diff(times))
    assert not w[:, 0].any()
    assert stats.kstest(z.ravel(), "norm").pvalue > 1e-4
    assert_mean_is(z[:, :, None] * z[:, None, :], np.eye(4))


def test_the_principal_shapes_are_the_known_sines_whatever_lapack_chooses(monkeypatch):
    n, k = 16, np.arange(1, 17)
    angles = (2 * k - 1) * np.pi / (2 * n + 1)
    sines = np.sin(np.outer(angles, k)) / np.sin(angles / 2)[:, None] / np.sqrt(2 * n + 1)
    eigh = np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda m: (eigh(m)[0], eigh(m)[1] * (-1) ** (k // 3)))
    np.testing.assert_allclose(paths.from_normals(k, np.eye(n), method="pca"), sines, atol=1e-11)


def geometric_put(w):
    return np.maximum(100 - 100 * np.exp(np.mean(0.03 * MONTHS + 0.2 * w, axis=1)), 0)


def geometric_put_by_formula():
    mean = np.log(100) + 0.03 * MONTHS.mean()
    std = 0.2 * np.sqrt(np.minimum.outer(MONTHS, MONTHS).mean())
    d = (np.log(100) - mean) / std
    return 100 * special.ndtr(d) - np.exp(mean + std**2 / 2) * special.ndtr(d - std)


def test_even_points_price_an_asian_option_best_by_principal_components():
    def priced(method):
        def f(*u):
            z = special.ndtri(np.column_stack(u))
            return geometric_put(paths.from_normals(MONTHS, z, method=method))

        return integration.quasi(f, [(0, 1)] * 12, 2**15, replicates=64, rng=1)

    found = [priced(method) for method in ("pca", "bridge", "increments")]
    assert all(abs(e.value - geometric_put_by_formula()) < SIGMAS * e.std_error for e in found)
    assert found[0].std_error < found[1].std_error < found[2].std_error


@each_method
@pytest.mark.slow
def test_a_million_paths_need_little_memory(method):
    def draw(rng, size):
        return geometric_put(paths.brownian(MONTHS, size, method=method, rng=rng))

    all_at_once = 10**6 * 12 * 8
    assert peak_bytes(lambda: mclab.estimate(draw, 10**6, rng=1)) < all_at_once / 4
    assert peak_bytes(lambda: paths.brownian(MONTHS, 10**6, method=method)) < 1.2 * all_at_once


@each_method
def test_edges(method):
    assert paths.brownian([0], 3, method=method).tolist() == [[0]] * 3
    assert paths.brownian([1, 2], 0, method=method).shape == (0, 2)
    z = np.ones((2, 2))
    paths.from_normals([1, 2], z, method=method)
    assert (z == 1).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: paths.brownian([1, 1], 5), "must increase, but 1 is followed by 1"),
        (lambda: paths.brownian([-1, 1], 5), "not be negative"),
        (lambda: paths.brownian([1, np.nan], 5), "must be finite"),
        (lambda: paths.brownian(1.0, 5), "flat list"),
        (lambda: paths.brownian([1], 5, method="euler"), "must be one of"),
        (lambda: paths.brownian(np.arange(5_000), 5, method="pca"), 'use "bridge"'),
        (lambda: paths.brownian([1e-15, 1], 5, method="pca"), 'use "bridge"'),
        (lambda: paths.from_normals([0, 1, 2], np.ones((4, 3))), "2 columns"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_uniform_points_given_as_normal_ones_get_a_warning():
    with pytest.warns(UserWarning, match=r"norm\.ppf"):
        paths.from_normals(MONTHS, mclab.sampling.sobol(4, 12, rng=1))
