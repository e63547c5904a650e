"""What the change in each cohort between two tables shows of survival and migration."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AGES, regrouped
from popmodels.projection.constants import Constants
from popmodels.projection.life_table import LIFE_EXPECTANCIES
from popmodels.projection.pyramid import aged, completed, life_from_shape

_CANDIDATES = slice(0, np.searchsorted(LIFE_EXPECTANCIES, 95), 2)
_LIVES = LIFE_EXPECTANCIES[_CANDIDATES]
_FEWEST_MOVERS = 0.2  # of the people: a place of children alone must not divide by zero


class Span(NamedTuple):
    """The rates of the years between two tables."""

    life_expectancy: float
    life_error: float
    migrants: float = 0  # net, a year
    migrants_error: float = 0
    migration_rate: float = 0  # in five years: the logarithm of one plus the migrants per head


def migration_rate(migrants: float, years: int, people: float) -> float:
    """That of a `Span`, where so many net migrants a year joined ``people`` for so many years."""
    per_head = max(migrants * years / people, -0.9)  # some always stay
    return np.log1p(per_head) * 5 / years


@dataclass(frozen=True, eq=False)
class CohortChange:
    """Two tables by ``(sex, age)`` with the same groups, ``gap`` years apart.

    A cohort that shrinks has lost people to death or to migration. Each candidate life expectancy
    explains part of that, and leaves the rest to migration.
    """

    first: Array
    last: Array
    gap: int
    constants: Constants

    @classmethod
    def between(cls, first: Array, last: Array, gap: int, constants: Constants) -> "CohortChange":
        shape = len(last), min(first.shape[-1], last.shape[-1])
        return cls(regrouped(first, *shape), regrouped(last, *shape), gap, constants)

    @property
    def cohorts(self) -> slice:
        """The groups of the last table that were alive at both dates, but for the open one."""
        return slice(math.ceil(self.gap / 5), self.last.shape[-1] - 1)

    def life_expectancy(self) -> tuple[float, float]:
        """With its standard error. The cohorts are weighed against the shape of the pyramid."""
        usual = life_from_shape(self.last, self.constants)
        odds = self._odds(usual)
        seen = np.average(_LIVES, weights=odds)
        spread = np.sqrt(np.average((_LIVES - seen) ** 2, weights=odds))
        errors = np.hypot(spread, judged.UNSEEN_LIFE_ERROR), self.constants.life_from_shape_error
        precisions = np.array(errors) ** -2
        return float(np.average([seen, usual], weights=precisions)), precisions.sum() ** -0.5

    def life_without_migration(self) -> float:
        """The life expectancy at which every loss is a death."""
        return float(np.interp(0, -self._unexplained.sum(axis=-1), _LIVES))

    def life_with(self, migrants: float) -> float:
        """The life expectancy that leaves so many net migrants a year."""
        return float(np.interp(-migrants * self.gap, -self._moved, _LIVES))

    def migrants_at(self, life: float) -> float:
        """Net, a year: those whom survival at that life expectancy leaves unexplained."""
        return float(np.interp(life, _LIVES, self._moved)) / self.gap

    def span(self, life: float, life_error: float, migrants: float) -> Span:
        most, least = self.migrants_at(life - life_error), self.migrants_at(life + life_error)
        rate = migration_rate(migrants, self.gap, self.first.sum())
        return Span(life, life_error, migrants, (most - least) / 2, rate)

    def survivors(self, life: float) -> Array:
        """The last table as it would be if nobody had moved. Those born since are left as they are."""
        lived = self.constants.life_tables.stationary(life) + 1e-12
        surviving = lived[:, :-1] / np.maximum(aged(lived, self.gap), 1e-12)
        under_100 = aged(completed(self.first, life, self.constants), self.gap) * surviving
        survivors = regrouped(np.pad(under_100, [(0, 0), (0, 1)]), *self.last.shape)
        if self.last.shape[-1] == len(AGES):  # too few reach 100 to show anything
            survivors[:, -1] = self.last[:, -1]
        survivors[:, : self.cohorts.start] = self.last[:, : self.cohorts.start]
        return survivors

    @cached_property
    def _were(self) -> Array:
        """The cohorts in the first table."""
        return aged(self.first, self.gap)[:, self.cohorts]

    @cached_property
    def _surviving(self) -> Array:
        """The share of each cohort that lives through the gap, by ``(candidate, sex, cohort)``."""
        lived = regrouped(self.constants.life_tables.lived[_CANDIDATES], *self.last.shape) + 1e-12
        before = aged(lived, self.gap)[..., self.cohorts]
        return lived[..., self.cohorts] / np.maximum(before, 1e-12)

    @cached_property
    def _unexplained(self) -> Array:
        """People more than the survivors, by ``(candidate, cohort)``."""
        return (self.last[:, self.cohorts] - self._were * self._surviving).sum(axis=1)

    @cached_property
    def _moved(self) -> Array:
        """Net migrants by candidate, with the children that go with so many adults."""
        mobility = np.array(self.constants.mobility[: self.last.shape[-1]])
        movers = (self.last * mobility).sum(axis=0)
        adults = max(movers[self.cohorts].sum(), _FEWEST_MOVERS * self.last.sum())
        with_children = 1 + movers[: self.cohorts.start].sum() / adults
        young_enough = AGES[self.cohorts] < judged.OLDEST_MIGRANTS
        return self._unexplained[:, young_enough].sum(axis=-1) * with_children

    def _odds(self, usual_life: float) -> Array:
        """For each candidate, how well it fits with the migration that suits it best."""
        were, are = self._were, self.last[:, self.cohorts]
        seen = (were > 0) & (are > 0)
        usual_deaths = -np.log(self._surviving[np.abs(_LIVES - usual_life).argmin()])
        errors = judged.RATIO_ERROR * self.gap / 5 + judged.DEATHS_ERROR * usual_deaths
        ratios = np.log(np.divide(are, were, out=np.ones_like(are), where=seen))
        misfit = (ratios - np.log(self._surviving)) * seen / errors

        # Take out of the misfit whatever migrants of the usual ages could explain.
        migrants = np.array(self.constants.mobility[self.cohorts]) * seen / errors
        migrants /= np.maximum(np.linalg.norm(migrants, axis=-1, keepdims=True), 1e-12)
        misfit -= (misfit * migrants).sum(axis=-1, keepdims=True) * migrants

        squares = (misfit**2).sum(axis=(1, 2)) + 1e-9
        evidence = np.clip(seen.sum() - 2 * len(seen), 0, judged.INDEPENDENT_RATIOS)
        return (squares / squares.min()) ** (-evidence / 2)
