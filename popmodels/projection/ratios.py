"""How far each cohort grew or shrank beyond its deaths in one period, and how much of that is chance."""

import math
from dataclasses import dataclass

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AGES
from popmodels.projection.span import CohortChange, Span

_SETTLED = slice(6, 15)  # from 30 to 74, real migration changes smoothly with age
_LARGEST_BEND = 10  # times the median square
_FEW = 2e-4  # of the population: added to every group, so that an empty one has a ratio
_SMOOTHING = 0.02  # just enough to choose among patterns that fit a long gap equally well
_RESTLESS_AGES = (15, 20, 25, 30)  # where a ratio may differ sharply from the one before it
_RESTLESS_SMOOTHING = 0.02  # the share of the smoothing that is left there


@dataclass(frozen=True, eq=False)
class CohortRatios:
    """One period's pattern before any shrinking, in the groups of the table."""

    ratios: Array  # logarithms, for five years
    unmoved: Array  # the last table without five years' migrants, whatever the gap was
    shares: Array  # each group's share of the population
    roughness: float  # the variance of chance in a ratio, times its group's share

    @classmethod
    def of(cls, change: CohortChange, span: Span) -> "CohortRatios":
        survivors, size = change.survivors(span.life_expectancy), change.last.sum()
        over_gap = np.log((change.last + _FEW * size) / (survivors + _FEW * size))
        ratios = _per_five_years(over_gap, change.gap)
        shares = (change.last + survivors) / 2 / size + _FEW
        unmoved = np.maximum((change.last + _FEW * size) / np.exp(ratios) - _FEW * size, 0)
        return cls(ratios, unmoved, shares, _roughness(ratios, shares))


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
