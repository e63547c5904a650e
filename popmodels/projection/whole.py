"""A place as the sum of its parts: each is projected, and on every path they are added up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from tqdm import tqdm

from popmodels.forecast import Array
from popmodels.projection.chance import Chance
from popmodels.projection.constants import Correlations
from popmodels.projection.place import Part
from popmodels.projection.simulation import Simulation
from popmodels.projection.tally import Tally

Paths = tuple[Array, dict[str, Array]]  # people, and each flow and rate, by (path, step)


@dataclass(frozen=True, eq=False)
class Whole:
    """One set of futures for all the parts.

    The paths of 500 parts would not fit in memory. So only their sum is kept, and a part that is
    asked for is run again on the same random numbers.

    Attributes:
        closed: The parts are the whole world, so they are stepped together and migrants balance.
        start_factors: For a part, its true starting figure over the stated one, by path.
    """

    parts: Sequence[Part] = field(repr=False)
    closed: bool
    periods: int
    seed: int
    n_paths: int
    start_factors: Callable[[Chance], Array] = field(repr=False)

    def summed(self, progress: bool = False) -> Paths:
        tally = self._tally(1)
        quiet = not progress or len(self._groups) == 1
        for group in tqdm(self._groups, "Projecting", leave=False, unit="place", disable=quiet):
            self._simulation(group).add_to(tally)
        return tally.of_part(0)

    def totals(self) -> Array:
        """The population of the sum alone, by ``(path, step)``."""
        totals = np.zeros((self.n_paths, 1 + self.periods))
        for group in self._groups:
            totals += self._simulation(group).totals()
        return totals

    @property
    def _groups(self) -> list[Sequence[int]]:
        """The positions of the parts that are stepped together."""
        everyone = range(len(self.parts))
        return [everyone] if self.closed else [[position] for position in everyone]

    def of_part(self, position: int) -> Paths:
        if self.closed:
            return self._each_part.of_part(position)
        tally = self._tally(1)
        self._simulation([position]).add_to(tally)
        return tally.of_part(0)

    @cached_property
    def _each_part(self) -> Tally:
        """No part of the world can be run without the others, so all are kept from one run."""
        tally = self._tally(len(self.parts))
        self._simulation(range(len(self.parts))).add_to(tally)
        return tally

    @property
    def correlations(self) -> Correlations:
        constants = self.parts[0].constants
        if len(self.parts) == 1:
            return Correlations()
        return Correlations(
            *(constants.across_the_world if self.closed else constants.among_neighbours)
        )

    def _simulation(self, positions: Sequence[int]) -> Simulation:
        chances = [Chance(self.seed, self.n_paths, position) for position in positions]
        parts = [self.parts[position] for position in positions]
        drawn = [
            part.draw(self.periods, chance, self.correlations)
            for part, chance in zip(parts, chances, strict=True)
        ]
        return Simulation(parts, drawn, list(map(self.start_factors, chances)), self.closed)

    def _tally(self, parts: int) -> Tally:
        return Tally.empty(self.n_paths, 1 + self.periods, parts)
