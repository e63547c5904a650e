"""A place's own pattern of migration: who comes and who goes, whatever the net number is.

Young people leave the country for the city even where net migration is zero. A pattern is what a
place's cohorts gained or lost beyond deaths, and beyond net migrants of the usual ages.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AGES, regrouped
from popmodels.projection.cohort import total
from popmodels.projection.constants import Constants
from popmodels.projection.pyramid import completed, spread_out
from popmodels.projection.span import CohortChange, Span

_SETTLED = slice(6, 15)  # from 30 to 74, real migration changes smoothly with age
_FEW = 2e-4  # of the population: added to every group, so that an empty one has a ratio
_SMOOTHING = 0.02  # just enough to choose among patterns that fit a long gap equally well


def _nobody() -> Array:
    return np.zeros((2, len(AGES)))


@dataclass(frozen=True, eq=False)
class Pattern:
    """Logarithms of a cohort's ratio over five years, by its ``(sex, age)`` at their end."""

    typical: Array = field(default_factory=_nobody)
    shock: Array = field(default_factory=_nobody)  # the last period's departure from that
    error: Array = field(default_factory=_nobody)  # the standard deviation of what lies ahead
    cohorts: Array = field(default_factory=_nobody)  # their recent shares of the population

    @classmethod
    def unknown(cls, constants: Constants) -> "Pattern":
        """One year shows no pattern, which does not mean that the place has none."""
        return cls(error=_nobody() + judged.UNSEEN_PATTERN * np.array(constants.mobility))

    @classmethod
    def of(cls, changes: Sequence[CohortChange], spans: Sequence[Span]) -> "Pattern":
        """From the periods that a table shows, the latest first."""
        seen = [_Seen.of(change, span) for change, span in zip(changes, spans, strict=True)]
        ratios = np.array([spread_out(each.ratios) for each in seen])
        shares = spread_out(seen[0].shares)
        noise = np.mean([each.roughness for each in seen]) / shares

        typical = _shrunk(np.median(ratios, axis=0), noise / len(seen))
        shock = _shrunk(ratios[0] - typical, noise)
        varied = np.var(ratios, axis=0, ddof=1) if len(seen) > 1 else noise
        error = np.sqrt(
            judged.PATTERN_VARIATION * varied + (judged.PATTERN_DOUBT * (typical + shock)) ** 2
        )
        latest = changes[0]
        cohorts = completed(seen[0].survivors, spans[0].life_expectancy, latest.constants)
        error = np.minimum(error, judged.LARGEST_PATTERN_ERROR)
        return cls(typical, shock, error, cohorts / latest.first.sum())

    def flows(self, periods_ahead: int, constants: Constants) -> tuple[Array, Array]:
        """Net migrants per head of their own cohort, and per head of the whole place.

        Leavers are a share of their cohort. But where newcomers are most of a group, as students
        or guest workers are, their number has little to do with that of the local children.
        """
        gain = np.expm1(self.typical + self.shock * constants.shock_fade**periods_ahead)
        newcomers = np.maximum(gain, 0) / (1 + gain)
        return gain * (1 - newcomers), gain * newcomers * self.cohorts


@dataclass(frozen=True, eq=False)
class _Seen:
    """One period's pattern before any shrinking, in the groups of the table."""

    ratios: Array
    survivors: Array
    shares: Array  # each group's share of the population
    roughness: float  # the variance of chance in a ratio, times its group's share

    @classmethod
    def of(cls, change: CohortChange, span: Span) -> "_Seen":
        life, constants, size = span.life_expectancy, change.constants, change.last.sum()
        survivors = change.survivors(life)
        usual = usual_migrants(
            np.array(span.migrants * change.gap, float),
            completed(survivors, life, constants),
            np.array(constants.mobility),
            arrivals_ages(life, constants),
        )
        stayed = np.maximum(change.last - regrouped(usual, *survivors.shape), 0)
        over_gap = np.log((stayed + _FEW * size) / (survivors + _FEW * size))
        ratios = _per_five_years(over_gap, change.gap)
        shares = (stayed + survivors) / 2 / size + _FEW
        return cls(ratios, survivors, shares, _roughness(ratios, shares))


def arrivals_ages(life: float, constants: Constants) -> Array:
    """The usual shares of immigrants by ``(sex, age)``."""
    arrivals = np.array(constants.mobility) * constants.life_tables.stationary(life)
    return arrivals / arrivals.sum()


def usual_migrants(net: Array, people: Array, mobility: Array, arrivals: Array) -> Array:
    """Those who leave are drawn from the people there, and those who come have the usual ages."""
    planned = people * mobility
    movable = total(planned)
    leaving = np.divide(np.minimum(net, 0), movable, out=np.zeros_like(net), where=movable > 1e-300)
    planned *= leaving[..., None, None]
    planned += np.maximum(net, 0)[..., None, None] * arrivals
    return planned


def _per_five_years(over_gap: Array, gap: int) -> Array:
    """The ratios of five years that add up to those seen over ``gap`` years.

    In ten years a cohort passes through two of them. The youngest group has none, since it was
    not yet born.
    """
    groups, first = over_gap.shape[-1], -(-gap // 5)
    ratios = np.zeros_like(over_gap)
    if gap <= 5:
        ratios[:, 1:] = over_gap[:, 1:] * 5 / gap
    else:
        passed = (np.eye(groups) + (gap - 5) / 5 * np.eye(groups, k=-1))[first:, 1:]
        steps = np.diff(np.eye(groups - 1), axis=0)
        normal = passed.T @ passed + _SMOOTHING * steps.T @ steps
        ratios[:, 1:] = np.linalg.solve(normal, passed.T @ over_gap[:, first:].T).T
    return np.clip(ratios, -judged.LARGEST_PATTERN, judged.LARGEST_PATTERN)


def _roughness(ratios: Array, shares: Array) -> float:
    """How jagged the ratios are at settled ages. That shows a village, which its counts cannot."""
    ratios, variances = ratios[:, :-1][:, _SETTLED], 1 / shares[:, :-1][:, _SETTLED]
    bends = np.diff(ratios, 2)
    by_chance = variances[:, :-2] + 4 * variances[:, 1:-1] + variances[:, 2:]
    return float(np.mean(bends**2 / by_chance))


def _shrunk(ratios: Array, noise: Array) -> Array:
    """Each ratio, less the share that chance could explain of it and its neighbours."""
    strength = (ratios**2 / np.maximum(noise, 1e-12)).mean(axis=0)
    nearby = np.convolve(strength, [0.25, 0.5, 0.25], mode="same")
    return ratios * (1 - judged.PATTERN_NOISE / np.maximum(nearby, judged.PATTERN_NOISE))
