"""A queue at one server."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from mclab._core import arguments
from mclab._core.seeds import as_uniforms, is_generator
from mclab._core.types import Array, Seed


@dataclass(frozen=True, kw_only=True)
class Queue:
    """Poisson arrivals, served one at a time in order, with gamma service times (M/G/1).

    Parameters
    ----------
    arrival_rate : float
    shape, scale : float
        Of the service time, whose mean is their product.

    Examples
    --------
    >>> queue = Queue(arrival_rate=1, shape=2, scale=0.35)
    >>> round(queue.mean_wait, 3), queue.waits(500, size=3, rng=1).shape
    (1.225, (3, 500))
    """

    arrival_rate: float = 1.0
    shape: float = 2.0
    scale: float = 0.35

    def __post_init__(self) -> None:
        for name in ("arrival_rate", "shape", "scale"):
            arguments.positive(name, getattr(self, name))

    @property
    def load(self) -> float:
        """The work that arrives in a unit of time. Below 1, it is the share of time spent busy."""
        return float(self.arrival_rate * self.shape * self.scale)

    @property
    def mean_wait(self) -> float:
        """The long-run mean wait before service, by Pollaczek and Khinchine's formula."""
        if self.load >= 1:
            raise ValueError(
                f"At a load of {self.load:g} the queue grows for ever: it must be below 1."
            )
        return float(self.load * (self.shape + 1) * self.scale / (2 * (1 - self.load)))

    def waits(self, customers: int, *, size: int | None = None, rng: Seed = None) -> Array:
        """Each customer's wait, from an empty queue; with `size`, that many days, one a row.

        A source of uniforms is asked for two for each customer, along the last axis: the service
        time, and the gap to the next arrival.
        """
        days = () if size is None else (arguments.whole("size", size, minimum=1),)
        shape = (*days, arguments.whole("customers", customers, minimum=1))
        source = as_uniforms(rng)
        if is_generator(source):  # far faster than inverting the gamma distribution
            services = source.standard_gamma(self.shape, shape)
            gaps = source.exponential(size=shape)
        else:
            u = source.random((*shape, 2))
            services, gaps = special.gammaincinv(self.shape, u[..., 0]), -np.log1p(-u[..., 1])
        # Lindley's W ← max(W + service − gap, 0) is a random walk's height above its lowest point.
        walk = np.zeros(shape)
        walk[..., 1:] = np.cumsum(self.scale * services - gaps / self.arrival_rate, -1)[..., :-1]
        return np.asarray(walk - np.minimum.accumulate(walk, axis=-1))
