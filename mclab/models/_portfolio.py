"""A portfolio whose assets move with a few common factors."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from mclab._core import arguments
from mclab._core.results import Interval
from mclab._core.seeds import as_uniforms, open_uniforms
from mclab._core.types import Array, Seed
from mclab.intervals import quantile
from mclab.intervals.weighted import weighted_upper_quantile

NORMALS_AT_ONCE = 2**18


class Portfolio:
    """A portfolio of assets whose returns move with a few common factors.

    Asset i's log-return over the period is σᵢ·(bᵢ·Z + √(1 − |bᵢ|²)·εᵢ), with Z and ε normal.

    Parameters
    ----------
    values : array_like
        What each position is worth now; negative if it is short.
    volatilities : float or array_like
        Each σᵢ, over the period.
    loadings : float or array_like
        Each asset's correlation with the one factor; or a row for each asset, with its
        correlations with several independent factors.

    Examples
    --------
    >>> portfolio = Portfolio([10] * 10, volatilities=0.05, loadings=0.6)
    >>> round(portfolio.value_at_risk(0.001, 10_000, method="importance", rng=1).estimate)
    10
    """

    def __init__(self, values: ArrayLike, *, volatilities: ArrayLike, loadings: ArrayLike) -> None:
        self._values = arguments.sample("values", values, minimum=1).copy()
        assets = self._values.size
        sigma = arguments.numbers("volatilities", volatilities)
        b = arguments.numbers("loadings", loadings)
        for name, given, most in (("volatilities", sigma, 1), ("loadings", b, 2)):
            if given.ndim > most or (given.ndim and len(given) != assets):
                raise ValueError(
                    f"{name} must be one number, or one entry for each of {assets} assets."
                )
        if not 0 <= sigma.min() <= sigma.max() <= 10:
            raise ValueError(
                f"volatilities must be from 0 to 10, not {arguments.shown(volatilities)}."
            )
        b = b if b.ndim == 2 else np.broadcast_to(b, assets)[:, np.newaxis]
        common = np.square(b).sum(axis=1)
        if common.max() > 1 + 1e-12:
            raise ValueError("loadings are correlations: an asset's squares must sum to at most 1.")
        self._common = (sigma * b.T).T
        self._own = sigma * np.sqrt(np.maximum(1 - common, 0))

    def losses(self, rng: Seed, size: int) -> Array:
        """Simulate `size` independent losses over the period. `mclab.estimate` accepts this."""
        return self._simulate(rng, size, np.zeros(sum(self._common.shape)))[0]

    def value_at_risk(
        self, p: float, n: int, *, method: str = "crude", level: float = 0.95, rng: Seed = None
    ) -> Interval:
        """The loss that is exceeded with probability `p`, from `n` scenarios.

        `method` is "crude" or "importance". Importance sampling moves the normal variables in the
        direction in which the loss first grows fastest, as far as their own p-quantile. That suits
        a portfolio whose loss is nearly linear, and not one that is hedged to first order.
        """
        if not 0 < arguments.number("p", p) <= 0.5:
            raise ValueError(f"p is the small chance of a larger loss, such as 0.01, not {p}.")
        n, level = arguments.whole("n", n, minimum=2), arguments.confidence_level(level)
        if arguments.one_of("method", method, ("crude", "importance")) == "crude":
            return quantile(self.losses(rng, n), 1 - p, level=level)
        slope = np.append(np.einsum("i,ij", self._values, self._common), self._values * self._own)
        if not slope.any():
            raise ValueError(
                'This portfolio has no first-order risk to aim at: use method="crude".'
            )
        shift = special.ndtri(p) * slope / np.sqrt(np.square(slope).sum())
        return weighted_upper_quantile(*self._simulate(rng, n, shift), p, level)

    def _simulate(self, rng: Seed, size: int, shift: Array) -> tuple[Array, Array]:
        """Losses, and their likelihood ratios, with the normals centred on `shift`."""
        source, factors = as_uniforms(rng), self._common.shape[1]
        losses, weights = np.empty((2, arguments.whole("size", size, minimum=0)))
        rows = max(1, NORMALS_AT_ONCE // shift.size)
        for start in range(0, losses.size, rows):
            part = slice(start, start + rows)
            z = special.ndtri(open_uniforms(source, (losses[part].size, shift.size))) + shift
            common = np.einsum("nk,ik->ni", z[:, :factors], self._common)
            returns = common + z[:, factors:] * self._own
            losses[part] = -np.einsum("ni,i", np.expm1(returns), self._values)
            weights[part] = np.exp(np.square(shift).sum() / 2 - np.einsum("nk,k", z, shift))
        return losses, weights
