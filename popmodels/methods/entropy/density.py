"""The entropy-optimal densities of parameters and noise, and sampling from them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from popmodels.errors import FitError
from popmodels.forecast import Array
from popmodels.methods.entropy.balance import normalised
from popmodels.methods.entropy.box import legendre
from popmodels.methods.entropy.problem import Problem

NOISE_NODES = 64
_BATCH = 20_000
_PIECES = 8  # of a batch, each small enough to stay in the processor's cache
_LEAST_ACCEPTANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Density:
    """The result of `estimate_density`.

    Attributes:
        theta: The Lagrange multipliers, one per observation.
        residual: The balance equations at ``theta``, in the unit of the observations.

    Example:
        >>> import popmodels as pm
        >>> density = pm.estimate_density(lambda a: a, {"a": (0, 1)}, [0.3], noise=(-0.01, 0.01))
        >>> density.pdf([[0], [1]]).round(1).tolist(), density.noise_pdf(0).round().tolist()
        ([2.9, 0.2], [[50.0]])
        >>> density.expect(lambda a: a).round(2).tolist()
        [0.3]
        >>> density.sample(1000, seed=0).shape, density.sample_noise(1000, seed=0).shape
        ((1000, 1), (1000, 1))
    """

    theta: Array
    residual: Array
    _problem: Problem = field(repr=False)
    _nodes: int = field(repr=False)
    _output_moments: Array = field(repr=False)
    _noise_moments: Array = field(repr=False)

    def pdf(self, points: ArrayLike) -> Array:
        """The density of the free parameters at points of shape ``(n, parameters)``."""
        box = self._problem.box
        points = np.atleast_2d(np.asarray(points, dtype=float))
        inside = np.all((points >= box.lower) & (points <= box.upper), axis=1)
        exponent = self._exponent(np.clip(points, box.lower, box.upper))
        _, _, log_total = self._quadrature
        return np.where(inside, np.exp(exponent - log_total), 0)

    def noise_pdf(self, noise: ArrayLike) -> Array:
        """Each observation's noise density at the given values: shape ``(observations, n)``."""
        low, high = self._problem.noise[:, :1], self._problem.noise[:, 1:]
        values = np.broadcast_to(np.ravel(noise), (len(low), np.size(noise)))
        points, weights = legendre(NOISE_NODES, low, high)
        _, log_total = normalised(np.log(weights) + self._noise_exponent(points))
        density = np.exp(self._noise_exponent(np.clip(values, low, high)) - log_total)
        return np.where((values >= low) & (values <= high), density, 0)

    def expect(self, function: Callable[[Array], Array]) -> Array:
        """The mean of ``function(points)`` by quadrature. It maps ``(n, parameters)`` to ``(n, ...)``."""
        points, mass, _ = self._quadrature
        return np.tensordot(mass, function(points), axes=1)

    def sample(self, size: int, seed: int | np.random.Generator = 0) -> Array:
        """Parameters by acceptance-rejection (section 4): shape ``(size, parameters)``."""
        box = self._problem.box
        return _accept_reject(
            self._exponent, box.lower, box.upper, size, np.random.default_rng(seed)
        )

    def sample_noise(self, size: int, seed: int | np.random.Generator = 0) -> Array:
        """Independent noise for each observation: shape ``(size, observations)``."""
        rng = np.random.default_rng(seed)
        columns = [
            _accept_reject(partial(self._one_noise_exponent, row), low, high, size, rng)
            for row, (low, high) in enumerate(self._problem.noise[:, :, None])
        ]
        return np.hstack(columns)

    def _exponent(self, points: Array) -> Array:
        problem = self._problem
        return -self.theta @ problem.feature(problem.outputs(points), self._noise_moments)

    def _noise_exponent(self, noise: Array) -> Array:
        return -self.theta[:, None] * self._problem.feature(noise, self._output_moments)

    def _one_noise_exponent(self, row: int, noise: Array) -> Array:
        return self._noise_exponent(noise.T)[row]

    @cached_property
    def _quadrature(self) -> tuple[Array, Array, Array]:
        """The grid's points, their probabilities, and the logarithm of the normalising constant."""
        points, weights = self._problem.box.grid(self._nodes)
        return points, *normalised(np.log(weights) + self._exponent(points))


def _accept_reject(
    exponent: Callable[[Array], Array], low: Array, high: Array, size: int, rng: np.random.Generator
) -> Array:
    """Uniform proposals under the highest density seen so far.

    Each proposal keeps its own lottery ticket. When a higher peak turns up, all are judged again
    against it, so the sample is right without knowing the peak in advance.
    """
    points, tickets = [np.empty((0, len(low)))], [np.empty(0)]
    peak, proposed, accepted = -np.inf, 0, 0
    while accepted < size:
        batch = rng.random((_BATCH, len(low)))
        for column, start, end in zip(batch.T, low, high, strict=True):
            column *= end - start  # by column, which is far quicker than broadcasting
            column += start
        heights = np.concatenate(
            [exponent(piece) for piece in batch.reshape(_PIECES, -1, len(low))]
        )
        points.append(batch)
        tickets.append(heights + rng.standard_exponential(_BATCH))
        proposed += _BATCH
        first_to_judge = 0 if heights.max() > peak else len(points) - 1
        peak = max(peak, heights.max())
        for index in range(first_to_judge, len(points)):
            keep = np.flatnonzero(tickets[index] >= peak)
            points[index] = points[index].take(keep, axis=0)
            tickets[index] = tickets[index][keep]
        accepted = sum(map(len, tickets))
        if proposed > 20 * _BATCH and accepted < _LEAST_ACCEPTANCE * proposed:
            raise FitError("the density fills too little of the box to sample: narrow the box")
    return np.concatenate(points)[:size]
