"""One year's people by ``(sex, age)``: their shape, their missing groups, and their ageing."""

import numpy as np

from popmodels.forecast import Array
from popmodels.projection.age_table import AGES, regrouped
from popmodels.projection.cohort import MOTHERS
from popmodels.projection.constants import Constants


def nobody() -> Array:
    return np.zeros((2, len(AGES)))


def shape(people: Array) -> Array:
    """One, and the logarithms of children under 5 and of people over 50 per person of 15 to 49."""
    by_age = people.sum(axis=-2)
    adults = np.maximum(by_age[..., MOTHERS].sum(axis=-1), 1e-9 * by_age.sum(axis=-1))
    young = np.clip(by_age[..., 0] / adults, 0.07, 0.55)
    old = np.clip(by_age[..., MOTHERS.stop :].sum(axis=-1) / adults, 0.1, 1.2)
    return np.stack([np.ones_like(young), np.log(young), np.log(old)], axis=-1)


def life_from_shape(people: Array, constants: Constants) -> float:
    """The life expectancy of countries with such a pyramid."""
    return float(np.clip(shape(people) @ constants.life_from_shape, 30, 85))


def aged(people: Array, years: int) -> Array:
    """The closed groups as they would be ``years`` later if nobody died, was born or moved."""
    groups = people.shape[-1]
    younger_than = np.cumsum(people, axis=-1) - people
    if years % 5 == 0:
        edges = younger_than[..., np.maximum(np.arange(groups) - years // 5, 0)]
    else:
        from scipy.interpolate import PchipInterpolator  # slow to load, and seldom needed

        curve = PchipInterpolator(AGES[:groups], younger_than, axis=-1)
        edges = curve(np.maximum(AGES[:groups] - years, 0))
    return np.maximum(np.diff(edges), 0)


def completed(people: Array, life: float, constants: Constants) -> Array:
    """With both sexes and all 21 groups. The life table divides what the user's table does not."""
    lived = constants.life_tables.stationary(life)
    last = people.shape[-1] - 1
    # Older cohorts were born smaller, at the pace that the last closed groups show.
    born = people.sum(axis=0)[:last] / (lived.sum(axis=0)[:last] + 1e-12)
    younger, older = born[-4:-2].sum(), born[-2:].sum()
    pace = np.clip(np.sqrt(older / younger), 0.8, 1) if younger else 1
    weights = lived * pace ** np.maximum(np.arange(len(AGES)) - last, 0) + 1e-300
    group = np.minimum(np.arange(len(AGES)), last)
    return people[:, group] * weights / regrouped(weights, len(people), last + 1)[:, group]


def spread_out(rates: Array) -> Array:
    """Rates for both sexes and all 21 groups, each with that of the group that holds it."""
    group = np.minimum(np.arange(len(AGES)), rates.shape[-1] - 1)
    return np.broadcast_to(rates[..., group], (*rates.shape[:-2], 2, len(AGES)))
