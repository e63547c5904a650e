"""A box of parameters, and Gauss-Legendre grids over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.special import roots_legendre

from popmodels.errors import InputError
from popmodels.forecast import Array

MOST_DIMENSIONS = 6
MOST_POINTS = 600_000
_FIRST_NODES = {1: 64, 2: 48, 3: 20, 4: 10, 5: 7, 6: 6}  # on each axis, by the number of axes


@dataclass(frozen=True, eq=False)
class Box:
    names: tuple[str, ...]
    lower: Array
    upper: Array

    @classmethod
    def of(cls, bounds: Mapping[str, tuple[float, float]]) -> "Box":
        for name, (low, high) in bounds.items():
            if not -np.inf < low <= high < np.inf:
                raise InputError(f"the bounds of {name} must be finite and in order: {low}, {high}")
        lower, upper = np.array(list(bounds.values()), dtype=float).reshape(-1, 2).T
        box = cls(tuple(bounds), lower, upper)
        if not 1 <= box.dimensions <= MOST_DIMENSIONS:
            raise InputError(
                f"the box has {box.dimensions} free parameters, and quadrature handles 1 to "
                f"{MOST_DIMENSIONS}: fix a parameter by giving it equal bounds"
            )
        return box

    @property
    def dimensions(self) -> int:
        return int(np.sum(self.lower < self.upper))

    @property
    def first_nodes(self) -> int:
        return _FIRST_NODES[self.dimensions]

    def grid(self, nodes: int) -> tuple[Array, Array]:
        """Points ``(n, parameters)`` and weights ``(n,)`` that integrate over the free parameters."""
        points, weights = _grid(nodes, tuple(zip(self.lower, self.upper, strict=True)))
        return points.copy(), weights.copy()  # a user's model may write to its points


@lru_cache(maxsize=4)  # a back-test asks for the same few grids in every fit
def _grid(nodes: int, bounds: tuple[tuple[float, float], ...]) -> tuple[Array, Array]:
    axes = [
        legendre(nodes, low, high) if low < high else (np.array([low]), np.ones(1))
        for low, high in bounds
    ]
    points, weights = zip(*axes, strict=True)
    return _combinations(points), _combinations(weights).prod(axis=1)


def _combinations(axes: Sequence[Array]) -> Array:
    """A row for each way to take one value from every axis."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def legendre(nodes: int, low: Array | float, high: Array | float) -> tuple[Array, Array]:
    points, weights = _standard(nodes)
    half = (high - low) / 2
    return low + half * (points + 1), half * weights


_standard = cache(roots_legendre)
