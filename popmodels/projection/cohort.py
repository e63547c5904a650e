"""One five-year step of a two-sex cohort-component projection.

Populations have the shape ``(..., region, sex, age)``: females first, 21 age groups, the last open.
"""

from dataclasses import dataclass

import numpy as np

from popmodels.forecast import Array

MOTHERS = slice(3, 10)  # ages 15 to 49


@dataclass(frozen=True, eq=False)
class Step:
    start: Array
    survival: Array
    births: Array  # (..., region, sex)
    migrants: Array  # (..., region): the net number that moved
    end: Array

    @property
    def deaths(self) -> Array:
        """By region, counted from the risks and not as a remainder."""
        risk = 1 - self.survival
        of_oldest = self.start[..., -1] * risk[..., -1]
        of_living = np.einsum("...a,...a->...", self.start[..., :-1], risk[..., 1:]) + of_oldest
        return (of_living + self.births * risk[..., 0]).sum(-1)


def step(
    population: Array,
    survival: Array,
    fertility: Array,
    sex_ratio: Array,
    migrants: Array | None = None,
    *,
    closed: bool = True,
) -> Step:
    """Survive, migrate at the period's end, and give birth.

    Args:
        survival: As `LifeTable.survival`, shaped like the population.
        fertility: Children per woman in each of the seven age groups: ``(..., region, 7)``.
        sex_ratio: Boys born per girl, by region.
        migrants: Planned net migrants, shaped like the population. No more leave than are there.
        closed: The regions are the whole world, so the larger of arrivals and departures is
            scaled down to match the other.
    """
    end = survivors(population, survival)

    # Mothers include the period's migrants, but small children can only leave once born. So
    # everyone over five moves first, and each of the two groups is balanced by itself.
    moved = np.zeros(end.shape[:-2])
    if migrants is not None:
        flow = np.maximum(migrants, -end)
        flow[..., 0] = 0  # quicker than a slice, which would not be contiguous
        moved += _migrate(end, flow, closed)
    mothers = (population[..., 0, MOTHERS] + end[..., 0, MOTHERS]) / 2
    by_sex = np.stack([np.ones_like(sex_ratio), sex_ratio], axis=-1) / (1 + sex_ratio)[..., None]
    births = np.einsum("...a,...a->...", mothers, fertility)[..., None] * by_sex
    end[..., 0] = births * survival[..., 0]
    if migrants is not None:
        moved += _migrate(end[..., :1], np.maximum(migrants[..., :1], -end[..., :1]), closed)
    return Step(population, survival, births, moved, end)


def survivors(population: Array, survival: Array) -> Array:
    """Five years older, before anyone has moved or been born."""
    end = np.empty(np.broadcast_shapes(population.shape, survival.shape))
    end[..., 1:] = population[..., :-1]
    end[..., -1] += population[..., -1]
    end[..., 0] = 0
    end *= survival
    return end


def balancing_shares(net: Array) -> Array:
    """For net migrants by region, the share of each flow that is kept so that all add up to zero."""
    arrivals = np.maximum(net, 0).sum(axis=-1, keepdims=True)
    departures = np.maximum(-net, 0).sum(axis=-1, keepdims=True)
    return np.where(net > 0, _kept(arrivals, departures), _kept(departures, arrivals))


def balanced_by_group(migrants: Array) -> Array:
    """The same rule for each sex and age by itself, so that nobody leaves old and arrives young."""
    arriving = np.maximum(migrants, 0)
    leaving = arriving - migrants
    arrivals, departures = (np.einsum("...rsa->...sa", each) for each in (arriving, leaving))
    arriving *= _kept(arrivals, departures)[..., None, :, :]
    leaving *= _kept(departures, arrivals)[..., None, :, :]
    arriving -= leaving
    return arriving


def _kept(side: Array, other_side: Array) -> Array:
    """The share of one side's migrants who are matched on the other."""
    return np.divide(other_side, side, np.ones_like(side), where=side > other_side)


def total(population: Array) -> Array:
    """Both sexes and all ages."""
    return np.einsum("...sa->...", population)


def _migrate(people: Array, flow: Array, closed: bool) -> Array:
    """Move people in place, and return the net number by region."""
    net = total(flow)
    if closed:
        share = balancing_shares(net)
        flow *= share[..., None, None]
        net *= share
    people += flow
    return net
