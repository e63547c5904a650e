"""The logistic curve lifted by a floor L, and its minimax fit (Heinz 2014, section 2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from popmodels.forecast import Array
from popmodels.methods.minimax import minimax

# Limits of the search: K as a multiple of the largest count, L of the smallest, tau in years.
HIGHEST_K, HIGHEST_L, TAU_RANGE = 100.0, 0.95, (3.0, 1000.0)


@dataclass(frozen=True)
class ModifiedLogistic:
    r"""A curve from the floor ``L`` through ``P0`` at ``t0`` to the capacity ``K`` (eq. 2.2).

    .. math:: P = L + \frac{K - L}{1 - \left(1 - \frac{K - L}{P_0 - L}\right) e^{-(t - t_0)/\tau}}

    Call it with years, and optionally with another capacity.

    >>> from popmodels.methods.self_similar import ModifiedLogistic
    >>> curve = ModifiedLogistic(K=10.35, L=1.06, tau=27, P0=2.53, t0=1950)
    >>> curve([1950, 1980, 2100]).round(2).tolist()
    [2.53, 4.44, 10.16]
    """

    K: float
    L: float
    tau: float
    P0: float
    t0: float

    def __call__(self, t: ArrayLike, K: ArrayLike | None = None) -> Array:
        """The population, optionally under another capacity."""
        room = np.asarray(self.K if K is None else K) - self.L
        decay = self.decay(t)
        return self.L + room / (1 - decay + room / (self.P0 - self.L) * decay)

    def capacity(self, t: ArrayLike, P: ArrayLike) -> Array:
        r"""The K that takes the curve through ``P`` at ``t`` (eq. 2.3).

        .. math:: K = P_0 + \frac{P - P_0}{1 - \frac{P - L}{P_0 - L} e^{-(t - t_0)/\tau}}
        """
        P = np.asarray(P)
        return self.P0 + (P - self.P0) / (1 - (P - self.L) / (self.P0 - self.L) * self.decay(t))

    def decay(self, t: ArrayLike) -> Array:
        return np.exp(-(np.asarray(t) - self.t0) / self.tau)


def fit_modified_logistic(series: pd.Series) -> ModifiedLogistic:
    r"""The curve through the first count that minimises :math:`\max_t |P(t) / y_t - 1|`.

    ``series`` holds the counts :math:`y_t`, by increasing year.

    >>> from popmodels.io import bundled
    >>> from popmodels.methods.self_similar import fit_modified_logistic
    >>> print(f"{fit_modified_logistic(bundled.world()).K:.0f} billion")
    11 billion
    """
    span = float(series.index[-1] - series.index[0])
    time = (series.index.to_numpy() - series.index[0]) / span
    first = float(series.iloc[0])
    counts = series.to_numpy() / first

    # x is (1 / (K - L), L, span / tau), in units of the first count.
    def errors(x: Array) -> Array:
        inverse_room, L, rate = x
        decay = np.exp(-rate * time)
        above_floor = 1 / (inverse_room * (1 - decay) + decay / (1 - L))
        return (L + above_floor) / counts - 1

    def jacobian(x: Array) -> Array:
        inverse_room, L, rate = x
        decay = np.exp(-rate * time)
        above_floor = 1 / (inverse_room * (1 - decay) + decay / (1 - L))
        by_room = decay - 1
        by_floor = 1 / above_floor**2 - decay / (1 - L) ** 2
        by_rate = time * decay * (1 / (1 - L) - inverse_room)
        common_factor = above_floor**2 / counts
        return np.stack([by_room, by_floor, by_rate], axis=1) * common_factor[:, None]

    bounds = [
        (1 / (HIGHEST_K * counts.max()), 1000 / counts.min()),
        (0.0, HIGHEST_L * counts.min()),
        (span / TAU_RANGE[1], span / TAU_RANGE[0]),
    ]
    starts = _starts(time, counts, bounds)
    errors_by_start = errors(starts.T[:, :, None])
    start = starts[np.abs(errors_by_start).max(axis=1).argmin()]
    inverse_room, L, rate = minimax(errors, start, bounds, jacobian)
    return ModifiedLogistic(
        K=first * (L + 1 / inverse_room), L=first * L, tau=span / rate, P0=first, t0=series.index[0]
    )


def _starts(time: Array, counts: Array, bounds: Sequence[tuple[float, float]]) -> Array:
    """A grid of L and tau, each with the K that is best for it: 1 / (P - L) is linear in that."""
    room_bounds, floor_bounds, rate_bounds = bounds
    floors, rates = np.meshgrid(np.linspace(*floor_bounds, 10), np.geomspace(*rate_bounds, 24))
    L, rate = floors.reshape(-1, 1), rates.reshape(-1, 1)
    decay = np.exp(-rate * time)
    weight = (counts - L) ** 2 / counts  # turns an error of 1 / (P - L) into a relative one of P
    target = weight * (1 / (counts - L) - decay / (1 - L))
    basis = weight * (1 - decay)
    least_squares = (target * basis).sum(axis=1) / (basis**2).sum(axis=1)
    inverse_room = np.clip(least_squares, *room_bounds)
    return np.column_stack([inverse_room, L, rate])
