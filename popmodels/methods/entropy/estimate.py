"""Find the densities of greatest entropy whose mean output balances the data."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from popmodels.errors import FitError, InputError
from popmodels.forecast import Array
from popmodels.methods.entropy.balance import Balance
from popmodels.methods.entropy.box import MOST_POINTS, Box, legendre
from popmodels.methods.entropy.density import NOISE_NODES, Density
from popmodels.methods.entropy.diagnosis import why_unbalanced
from popmodels.methods.entropy.problem import Model, Problem

_GRID_AGREEMENT = 1e-5  # of the noise width
_MOST_NODES = 400
_MOST_ROUNDS = 200


def estimate_density(
    model: Model,
    box: Mapping[str, tuple[float, float]],
    observed: ArrayLike,
    noise: tuple[ArrayLike, ArrayLike],
    *,
    moment: int = 1,
    labels: Sequence[str] | None = None,
) -> Density:
    r"""Entropy-robust estimation for any model with parameters in a box and interval noise.

    Maximises the entropy of independent densities for the parameters and for each noise term,
    subject to ``E[(model + noise)^k] = observed^k`` (Popkov et al. 2016, eqs. 14 to 18). For k = 1,
    with parameters :math:`a`, outputs :math:`\Phi_i` and a multiplier :math:`\theta_i` for each, they are

    .. math:: P(a) \propto \exp\Big(-\sum_i \theta_i \Phi_i(a)\Big), \qquad
        q_i(\xi) \propto e^{-\theta_i \xi}

    Integrals use a Gauss-Legendre grid, refined until a finer one agrees. That limits the box to
    six free parameters; give a parameter equal bounds to fix it.

    Args:
        model: Maps points of shape ``(n, parameters)`` to outputs of shape ``(n, *observed.shape)``.
        box: The bounds of each parameter by name, in the order that the model takes them.
        observed: The data, of any shape.
        noise: Lower and upper bounds of the noise, each a number or one per observation.
        moment: The k above. Above 1 the data must be positive.
        labels: A name for each observation, for error messages.

    Raises:
        FitError: No density balances the data. Names the observation and the bound to widen.

    Example:
        >>> import popmodels as pm
        >>> density = pm.estimate_density(lambda a: a, {"a": (0, 1)}, [0.3], noise=(-0.01, 0.01))
        >>> density.theta.round(2).tolist()
        [2.67]
    """
    data = np.asarray(observed, dtype=float)
    bounds = np.stack([np.broadcast_to(side, data.shape).ravel() for side in noise], axis=1)
    _require_usable(data, bounds, moment)
    if labels is None:
        labels = [str(list(index)) for index in np.ndindex(data.shape)]
    problem = Problem(model, Box.of(box), data.ravel(), bounds, int(moment), tuple(labels))
    return _solve_on_finer_grids(problem)


def _require_usable(data: Array, noise_bounds: Array, moment: int) -> None:
    if not (data.size and np.isfinite(data).all()):
        raise InputError("the observations must be finite numbers")
    lower, upper = noise_bounds.T
    if not (np.isfinite(noise_bounds).all() and np.all(lower < upper)):
        raise InputError("each noise interval needs a finite lower bound below its upper bound")
    if moment < 1 or moment != int(moment) or (moment > 1 and data.min() <= 0):
        raise InputError("moment is a whole number from 1, and above 1 the data must be positive")


def _solve_on_finer_grids(problem: Problem) -> Density:
    """The first solution that the next finer grid confirms."""
    grid = GriddedProblem(problem, problem.box.first_nodes)
    while True:
        density = grid.solve()
        # The first grid may only be too coarse. A failure on a later one is the problem's own.
        if density is None and grid.nodes > problem.box.first_nodes:
            raise FitError(why_unbalanced(problem))
        finer = grid.nodes + max(2, grid.nodes // 2)
        if finer > _MOST_NODES or finer**problem.box.dimensions > MOST_POINTS:
            raise FitError(
                "the density is too sharp to integrate: widen the noise or narrow the box"
            )
        grid = GriddedProblem(problem, finer)
        if density is not None and grid.confirms(density):
            return density


class GriddedProblem:
    """A problem with its model evaluated on one quadrature grid."""

    def __init__(self, problem: Problem, nodes: int) -> None:
        self.problem, self.nodes = problem, nodes
        points, weights = problem.box.grid(nodes)
        self.outputs = problem.outputs(points)
        self.log_weights = np.log(weights)
        lower, upper = problem.noise[:, :1], problem.noise[:, 1:]
        self.noise, noise_weights = legendre(max(NOISE_NODES, nodes), lower, upper)
        self.noise_log_weights = np.log(noise_weights)

    def solve(self) -> Density | None:
        """Above the first moment the balance multiplies moments of the two densities. It is then
        linearised about the current ones and solved again, until they settle."""
        theta: Array = np.zeros(len(self.problem.observed))
        moments = self._first_guess()
        for _ in range(_MOST_ROUNDS):
            balance = self.balance(*moments)
            solved = balance.solve(theta)
            if solved is None:
                return None
            change = np.abs(solved - theta) * np.ptp(self.problem.noise, axis=1)
            theta = solved
            updated = self._moments(balance, theta)
            if self.problem.moment == 1 or change.max() < 1e-10:
                return Density(
                    theta, self.problem.imbalance(*updated), self.problem, self.nodes, *moments
                )
            moments = updated
        return None

    def confirms(self, density: Density) -> bool:
        balance = self.balance(density._output_moments, density._noise_moments)
        imbalance = self.problem.imbalance(*self._moments(balance, density.theta))
        allowed = _GRID_AGREEMENT * np.ptp(self.problem.noise, axis=1)
        return bool(np.all(np.abs(imbalance) < allowed))

    def balance(self, output_moments: Array, noise_moments: Array) -> Balance:
        problem, k = self.problem, self.problem.moment
        # The two features count the cross terms twice and the pure powers once.
        pure = (output_moments[k] + noise_moments[k]) / problem.feature_scale
        target = problem.imbalance(output_moments, noise_moments) + 2 * problem.observed / k - pure
        features = problem.feature(self.outputs, noise_moments)
        noise_features = problem.feature(self.noise, output_moments)
        return Balance(features, self.log_weights, noise_features, self.noise_log_weights, target)

    def _first_guess(self) -> tuple[Array, Array]:
        """Noise at the middle of its interval, and outputs that make up the rest."""
        middle = self.problem.noise.mean(axis=1)
        powers = np.arange(self.problem.moment + 1)[:, None]
        return (self.problem.observed - middle) ** powers, middle**powers

    def _moments(self, balance: Balance, theta: Array) -> tuple[Array, Array]:
        mass, noise_mass, _ = balance.masses(theta)
        output_moments = self.problem.moments(self.outputs, mass)
        noise_moments = self.problem.moments(self.noise, noise_mass)
        return output_moments, noise_moments


Grid = GriddedProblem  # Its released name.
