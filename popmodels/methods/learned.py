"""The base error: how wrong a starting figure may be, as the UN's revisions have shown."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.learned import known_by, last_cut_off
from popmodels.methods.base import stratified_normal

LARGEST_BASE_ERROR = 25
FIRST_REVISION = 2008  # the oldest of the UN's that is at hand by country
USUAL_LIFE = 70
LIVES_SEEN = (55, 85)  # few countries lie outside, so the line is not followed there
# Chosen by us: most revisions are small, and a fifth are over 2.8 times their median.
_TAIL = 1.5


class WrongStart(NamedTuple):
    """How far later revisions move the latest count. The defaults are round, and assumed."""

    percent: float = 2.0  # the median, in either direction
    build_up: float = 10.0  # a wrong count has a wrong growth rate: its error over this many years
    # Where people live longer they are counted better. This is a line in the median's logarithm.
    percent_at_usual_life: float = 2.0
    per_year_of_life: float = 0.0
    # Correlations between the errors of two parts of a sum.
    among_neighbours: float = 0.0
    across_the_world: float = 0.0
    # The errors of a subregion's countries partly cancel. This share of a country's is left.
    left_in_a_subregion: float = 1.0

    def percent_at(self, life_expectancy: float) -> float:
        """The median for a place where people live so long."""
        longer = np.clip(life_expectancy, *LIVES_SEEN) - USUAL_LIFE
        return float(self.percent_at_usual_life * np.exp(self.per_year_of_life * longer))


def wrong_start(cutoff: float | None = None) -> WrongStart:
    return WrongStart(**known_by("base-error", cutoff))


def wrong_start_source(cutoff: float | None = None) -> str:
    """The default base error at a cut-off, and where it comes from, in words."""
    percent = f"{wrong_start(cutoff).percent:.1f}%"
    last = last_cut_off("base-error", cutoff)
    if last is None:
        return f"{percent}, a round figure that we chose having seen the UN's later revisions"
    return f"{percent}, learned from the UN's revisions of {FIRST_REVISION} to {last}"


def check_base_error(percent: float | None) -> None:
    if percent is not None and not 0 <= percent <= LARGEST_BASE_ERROR:
        raise InputError(
            f"the base error must lie from 0 to {LARGEST_BASE_ERROR} per cent, not {percent}"
        )


def base_error_of(percent: float | None, cutoff: float | None = None) -> float:
    """The median error of a starting figure in per cent: as given, or as revisions have shown."""
    return wrong_start(cutoff).percent if percent is None else percent


def start_factors(percent: float, rng: np.random.Generator, n_paths: int) -> Array:
    """For each path, the true starting figure over the stated one."""
    return factors_at(percent, stratified_normal(rng, n_paths))


def factors_at(percent: float, scores: Array) -> Array:
    """From standard normal scores. Half lie within ``percent`` of 1, and none beyond a half or double."""
    sizes = np.sinh(_TAIL * scores) / np.sinh(_TAIL * ndtri(0.75))
    return np.clip((1 + percent / 100) ** sizes, 0.5, 2)
