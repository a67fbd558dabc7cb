"""Brownian paths at positive `times`, from independent standard normals `z`, one path a row."""

from collections import deque
from functools import lru_cache

import numpy as np

from mclab._core.types import Array


def increments(times: Array, z: Array) -> Array:
    """Build paths step by step: each normal makes one step."""
    return np.cumsum(z * np.sqrt(np.diff(times, prepend=0)), axis=1)


def bridge(times: Array, z: Array) -> Array:
    """Build paths by halving: the first normal places the end, and each other one a midpoint."""
    t, w, normals = np.append(0, times), np.zeros((times.size + 1, len(z))), iter(z.T)
    w[-1] = np.sqrt(t[-1]) * next(normals)
    gaps = deque([(0, times.size)])
    while gaps:
        left, right = gaps.popleft()
        if (middle := (left + right) // 2) > left:
            share = (t[middle] - t[left]) / (t[right] - t[left])
            spread = np.sqrt(share * (t[right] - t[middle]))
            w[middle] = (1 - share) * w[left] + share * w[right] + spread * next(normals)
            gaps += [(left, middle), (middle, right)]
    return w[1:].T


def pca(times: Array, z: Array) -> Array:
    """Build paths from principal components: each normal scales one, the largest first."""
    return z @ _principal_components(times.tobytes())


@lru_cache(maxsize=4)
def _principal_components(packed_times: bytes) -> Array:
    """The eigenvectors of the covariance min(s, t), one a row, times their standard deviations."""
    times = np.frombuffer(packed_times)
    variances, vectors = np.linalg.eigh(np.minimum.outer(times, times))
    shapes = (vectors * np.sqrt(np.maximum(variances, 0))).T[::-1]
    # An eigenvector's sign is LAPACK's choice. Ours is that every shape sets off upwards.
    start = np.argmax(abs(shapes) > 1e-4 * abs(shapes).max(axis=1, keepdims=True), axis=1)
    return np.asarray(shapes * np.sign(shapes[np.arange(times.size), start])[:, None])
