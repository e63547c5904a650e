"""Random numbers for one part of a sum. The parts share some of theirs, so they err together."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from popmodels.forecast import Array

_SHARED = 0  # the parts' own numbers follow


class Stream(IntEnum):
    """Each has its own numbers, so that setting one rate leaves the others' paths alone."""

    START = 0
    FERTILITY = 1
    LIFE_EXPECTANCY = 2
    MIGRATION = 3
    PATTERN = 4


@dataclass(frozen=True)
class Chance:
    """The same numbers can be drawn again, so a part's paths need not be stored."""

    seed: int
    n_paths: int
    part: int = 0

    def own(self, stream: Stream) -> np.random.Generator:
        return np.random.default_rng([self.seed, stream, _SHARED + 1 + self.part])

    def shared(self, stream: Stream) -> np.random.Generator:
        return np.random.default_rng([self.seed, stream, _SHARED])

    def normal(self, stream: Stream, rows: int, correlation: float = 0) -> Array:
        """Standard normal ``(row, path)``, with that correlation to any other part's."""
        own = mirrored_normal(self.own(stream), rows, self.n_paths)
        if not correlation:
            return own
        return blend(own, mirrored_normal(self.shared(stream), rows, self.n_paths), correlation)


def mirrored_normal(rng: np.random.Generator, rows: int, size: int) -> Array:
    """In opposite pairs, so that the median barely depends on the seed. More rows extend fewer."""
    half = rng.standard_normal((rows, size // 2))
    return np.hstack([half, np.zeros((rows, size % 2)), -half[:, ::-1]])


def blend(own: Array, shared: Array, correlation: float) -> Array:
    """Standard normal numbers again, of whose variance the share ``correlation`` is common."""
    return np.sqrt(1 - correlation) * own + np.sqrt(correlation) * shared
