"""A place's own pattern of migration: who comes and who goes, by age and sex.

Young people leave the country for the city even where net migration is zero. A pattern is what a
place's cohorts gained or lost beyond their deaths. It is repeated in every period, and then bent
to give that period's net migration.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AGES
from popmodels.projection.cohort import MOTHERS, total
from popmodels.projection.constants import Constants
from popmodels.projection.old_age import OldAge, OwnRisk
from popmodels.projection.pyramid import completed, nobody, spread_out
from popmodels.projection.span import CohortChange, Span

_SETTLED = slice(6, 15)  # from 30 to 74, real migration changes smoothly with age
_LARGEST_BEND = 10  # times the median square
_FEW = 2e-4  # of the population: added to every group, so that an empty one has a ratio
_SMOOTHING = 0.02  # just enough to choose among patterns that fit a long gap equally well
_RESTLESS_AGES = (15, 20, 25, 30)  # where a ratio may differ sharply from the one before it
_RESTLESS_SMOOTHING = 0.02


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
        seen = [_Seen.of(change, span) for change, span in zip(changes, spans, strict=True)]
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


@dataclass(frozen=True, eq=False)
class _Seen:
    """One period's pattern before any shrinking, in the groups of the table."""

    ratios: Array
    unmoved: Array  # the last table without five years' migrants, whatever the gap was
    shares: Array  # each group's share of the population
    roughness: float  # the variance of chance in a ratio, times its group's share

    @classmethod
    def of(cls, change: CohortChange, span: Span) -> "_Seen":
        survivors, size = change.survivors(span.life_expectancy), change.last.sum()
        over_gap = np.log((change.last + _FEW * size) / (survivors + _FEW * size))
        ratios = _per_five_years(over_gap, change.gap)
        shares = (change.last + survivors) / 2 / size + _FEW
        unmoved = np.maximum((change.last + _FEW * size) / np.exp(ratios) - _FEW * size, 0)
        return cls(ratios, unmoved, shares, _roughness(ratios, shares))


def net_migrants(net: Array, people: Array, mobility: Array, arrivals: Array) -> Array:
    """Those who leave are drawn from the people there, and those who come have fixed ages."""
    planned = people * mobility
    movable = total(planned)
    leaving = np.divide(np.minimum(net, 0), movable, out=np.zeros_like(net), where=movable > 1e-300)
    planned *= leaving[..., None, None]
    planned += np.maximum(net, 0)[..., None, None] * arrivals
    return planned


def _per_five_years(over_gap: Array, gap: int) -> Array:
    """The ratios of five years that match those seen over ``gap`` years.

    The youngest group has none, since it was not yet born.
    """
    ratios = np.zeros_like(over_gap)
    ratios[:, 1:] = _stretched(over_gap, gap) if gap <= 5 else _divided(over_gap, gap)
    return np.clip(ratios, -judged.LARGEST_PATTERN, judged.LARGEST_PATTERN)


def _stretched(over_gap: Array, gap: int) -> Array:
    """A short gap shows the moves within a group. In five years its people lived in the last too."""
    own = over_gap[:, 1:] * 5 / gap
    younger = np.column_stack([own[:, 0], own[:, :-1]])
    share_younger = (5 - gap) / 10
    return (1 - share_younger) * own + share_younger * younger


def _divided(over_gap: Array, gap: int) -> Array:
    """In ten years a cohort passes through two ratios, and shows only their sum.

    Many patterns give the same sums. We take the one that is smoothest, except among the young.
    """
    groups, first = over_gap.shape[-1], math.ceil(gap / 5)
    passed = (np.eye(groups) + (gap - 5) / 5 * np.eye(groups, k=-1))[first:, 1:]
    steps = np.diff(np.eye(groups - 1), axis=0)
    is_restless = np.isin(AGES[2:groups], _RESTLESS_AGES)
    smoothing = _SMOOTHING * np.where(is_restless, _RESTLESS_SMOOTHING, 1)
    normal = passed.T @ passed + steps.T @ (smoothing[:, None] * steps)
    return np.linalg.solve(normal, passed.T @ over_gap[:, first:].T).T


def _roughness(ratios: Array, shares: Array) -> float:
    """How jagged the ratios are at settled ages. That shows a village, which its counts cannot."""
    ratios, variances = ratios[:, :-1][:, _SETTLED], 1 / shares[:, :-1][:, _SETTLED]
    bends = np.diff(ratios, 2)
    by_chance = variances[:, :-2] + 4 * variances[:, 1:-1] + variances[:, 2:]
    squares = bends**2 / by_chance
    # Chance makes every age jagged. One sharp bend is real, as where graduates leave.
    return float(np.mean(np.minimum(squares, _LARGEST_BEND * np.median(squares))))


def _shrunk(ratios: Array, noise: Array) -> Array:
    """Each ratio, less the share that chance could explain of it and its neighbours."""
    strength = (ratios**2 / np.maximum(noise, 1e-12)).mean(axis=0)
    nearby = np.convolve(strength, [0.25, 0.5, 0.25], mode="same")
    return ratios * (1 - judged.PATTERN_NOISE / np.maximum(nearby, judged.PATTERN_NOISE))
