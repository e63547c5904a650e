"""A place's own pattern of migration: who comes and who goes, by age and sex.

Young people leave the country for the city even where net migration is zero. A pattern is what a
place's cohorts gained or lost beyond their deaths. It is repeated in every period, and then bent
to give that period's net migration.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.cohort import MOTHERS, total
from popmodels.projection.constants import Constants
from popmodels.projection.old_age import OldAge, OwnRisk
from popmodels.projection.pyramid import completed, nobody, spread_out
from popmodels.projection.ratios import CohortRatios
from popmodels.projection.span import CohortChange, Span


@dataclass(frozen=True, eq=False)
class Pattern:
    """Logarithms of a cohort's ratio over five years, by its ``(sex, age)`` at their end."""

    typical: Array = field(default_factory=nobody)
    shock: Array = field(default_factory=nobody)  # the last period's departure from that
    error: Array = field(default_factory=nobody)  # the standard deviation of what lies ahead
    cohorts: Array = field(default_factory=nobody)  # their recent shares of the population
    risk: OwnRisk = field(default_factory=OwnRisk)  # the part that is taken for deaths
    old_migrants: float = 0  # net, per head of the place: a `Span` counts only the younger ones

    @classmethod
    def unknown(cls, constants: Constants) -> "Pattern":
        """One year shows no pattern, which does not mean that the place has none."""
        return cls(error=nobody() + judged.UNSEEN_PATTERN * np.array(constants.mobility))

    @classmethod
    def of(cls, changes: Sequence[CohortChange], spans: Sequence[Span]) -> "Pattern":
        """From the periods that a table shows, the latest first."""
        seen = [CohortRatios.of(change, span) for change, span in zip(changes, spans, strict=True)]
        ratios = np.array([spread_out(each.ratios) for each in seen])
        shares = spread_out(seen[0].shares)
        noise = np.mean([each.roughness for each in seen]) / shares

        typical = _shrunk(np.median(ratios, axis=0), noise / len(seen))
        shock = _shrunk(ratios[0] - typical, noise)

        latest, life = changes[0], spans[0].life_expectancy
        # Chance has blurred the periods that were seen, and will blur those ahead.
        variance = noise / len(seen) + noise
        if len(latest.last) == 1:  # each sex will be drawn apart, and is half of its group
            variance *= 2
        error = np.minimum(np.sqrt(variance), judged.LARGEST_PATTERN_ERROR)

        cohorts = completed(seen[0].unmoved, life, latest.constants)
        old_age = OldAge.of(cohorts, latest.last.shape, life, latest.constants)
        typical, risk = old_age.split(typical, error)
        is_young = ~old_age.is_old
        growth = (latest.last.sum() / latest.first.sum()) ** (5 / latest.gap)
        cohorts /= latest.last.sum() / growth  # per head of the place five years before
        old_migrants = (np.expm1(typical) * cohorts * old_age.is_old).sum()
        return cls(typical, shock * is_young, error * is_young, cohorts, risk, old_migrants)

    def flows(self, periods_ahead: int, constants: Constants) -> tuple[Array, Array]:
        """Net migrants per head of their own cohort, and per head of the whole place.

        Leavers are a share of their cohort. But where newcomers are most of a group, as students
        or guest workers are, their number has little to do with that of the local children.
        """
        gain = np.expm1(self.typical + self.shock * constants.shock_fade**periods_ahead)
        newcomers = np.maximum(gain, 0) / (1 + gain)
        return gain * (1 - newcomers), gain * newcomers * self.cohorts

    def mobility(self, constants: Constants) -> Array:
        """How readily each group moves. Where the pattern is faint, it is as in other places."""
        return self._own_mobility + judged.USUAL_MOBILITY * np.array(constants.mobility)

    def arrivals(self, life: float, constants: Constants) -> Array:
        """The shares by ``(sex, age)`` of any newcomers beyond those of the pattern."""
        usual = np.array(constants.mobility) * constants.life_tables.stationary(life)
        own = self._own_mobility * self.cohorts * np.exp(np.maximum(self._latest, 0))
        arrivals = own + judged.USUAL_MOBILITY * usual / usual.sum()
        return arrivals / arrivals.sum()

    def undone(self, people: Array, constants: Constants) -> Array:
        """The same number of people, at the ages that they would have without the last moves."""
        unmoved = people / np.exp(self._latest)
        weights = people * self.mobility(constants) + 1e-300
        weights[:, 0] = 0  # the pattern says nothing of those who were not yet born
        balanced = unmoved + (people.sum() - unmoved.sum()) * weights / weights.sum()
        return np.maximum(balanced, np.minimum(unmoved, people))

    @property
    def settled_women(self) -> Array:
        """Of each group of 15 to 49, the share who are not passing through, as students are."""
        so_far = np.cumsum(np.append(0, self.typical[0, MOTHERS]))  # from the age of 10 to 14
        came = so_far - np.minimum.accumulate(so_far)
        will_go = so_far - np.minimum.accumulate(so_far[::-1])[::-1]
        return np.exp(-np.minimum(came, will_go))[1:]

    @property
    def chance_in_births(self) -> float:
        """The standard deviation of the logarithm of the number of children under five."""
        return float(self.error[:, 0].mean() / np.sqrt(2))

    @property
    def _latest(self) -> Array:
        return self.typical + self.shock

    @property
    def _own_mobility(self) -> Array:
        """The share of a group that has come, or of a cohort that has gone."""
        return -np.expm1(-np.abs(self._latest))


def net_migrants(net: Array, people: Array, mobility: Array, arrivals: Array) -> Array:
    """Those who leave are drawn from the people there, and those who come have fixed ages."""
    planned = people * mobility
    movable = total(planned)
    leaving = np.divide(np.minimum(net, 0), movable, out=np.zeros_like(net), where=movable > 1e-300)
    planned *= leaving[..., None, None]
    planned += np.maximum(net, 0)[..., None, None] * arrivals
    return planned


def _shrunk(ratios: Array, noise: Array) -> Array:
    """Each ratio, less the share that chance could explain of it and its neighbours."""
    strength = (ratios**2 / np.maximum(noise, 1e-12)).mean(axis=0)
    nearby = np.convolve(strength, [0.25, 0.5, 0.25], mode="same")
    return ratios * (1 - judged.PATTERN_NOISE / np.maximum(nearby, judged.PATTERN_NOISE))
