"""The planners' usual method for small places, after Hamilton and Perry (1962)."""

import numpy as np

from popmodels.forecast import Array
from popmodels.projection.cohort import survivors

MOTHERS = slice(3, 9)  # ages 15 to 44


def hamilton_perry(before: Array, now: Array, periods: int) -> Array:
    """People by ``(sex, age)`` so many periods on, from two tables that lie five years apart.

    Each cohort changes as the one before it did. Children under five keep their ratio to the
    women, or to all people of those ages if the table has no sexes.
    """
    older = _five_years_older(before)
    ratios = np.divide(now, older, out=np.zeros_like(now), where=older > 0)
    children_per_woman = now[:, 0] / now[0, MOTHERS].sum()
    people = now
    for _ in range(periods):
        people = _five_years_older(people) * ratios
        people[:, 0] = children_per_woman * people[0, MOTHERS].sum()
    return people


def _five_years_older(people: Array) -> Array:
    return survivors(people, np.ones_like(people))
