"""The linear system dx/dt = A x + B f(t), as a model whose parameters are the entries of A."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from popmodels.errors import InputError
from popmodels.forecast import Array


@dataclass(frozen=True, eq=False)
class LinearSystem:
    r"""A linear system with a random matrix A, as a model for `estimate_density`.

    .. math:: \frac{dx}{dt} = A x + B f(t) \qquad \text{(Popkov et al. 2016, eq. 1)}

    Called with points of shape ``(n, d * d)``, each the rows of one A laid end to end, it returns
    states of shape ``(n, times, d)``.

    Args:
        start: The state at time 0, of length d.
        times: Increasing times from 0 on, at which the state is wanted.
        B: A known matrix of shape ``(d, m)``, if there is an input.
        f: The input: a function of time that returns m values.

    Example:
        >>> import popmodels as pm
        >>> system = pm.LinearSystem(start=[100, 0], times=[10])
        >>> system([[-0.1, 0, 0.1, 0]]).round(1).tolist()  # the first empties into the second
        [[[36.8, 63.2]]]
    """

    start: ArrayLike
    times: ArrayLike
    B: ArrayLike | None = None
    f: Callable[[float], ArrayLike] | None = None

    def __call__(self, points: ArrayLike) -> Array:
        start = np.asarray(self.start, dtype=float)
        times = np.asarray(self.times, dtype=float)
        entries = np.atleast_2d(points)
        size = len(start)
        if entries.shape[1] != size**2:
            raise InputError(f"{size} states need {size**2} entries of A, not {entries.shape[1]}")
        if times[0] < 0 or times[-1] <= 0 or np.any(np.diff(times) <= 0):
            raise InputError("times must increase, from 0 on")
        if (self.B is None) != (self.f is None):
            raise InputError("an input needs both B and f")
        # All matrices are integrated together, with the point as the fast axis.
        A = np.ascontiguousarray(entries.T).reshape(size, size, -1)

        def slope(t: float, state: Array) -> Array:
            change = np.einsum("ijn,jn->in", A, state.reshape(size, -1))
            if self.B is not None and self.f is not None:
                change += (np.asarray(self.B) @ np.atleast_1d(self.f(t)))[:, None]
            return change.ravel()

        solution = solve_ivp(
            slope,
            (0, times[-1]),
            np.repeat(start, len(entries)),
            method="DOP853",
            t_eval=times,
            rtol=1e-11,
            atol=1e-12 * (np.abs(start).max() or 1),
        )
        if not solution.success:
            raise InputError(f"the system cannot be integrated: {solution.message}")
        return solution.y.reshape(size, len(entries), -1).transpose(1, 2, 0)
