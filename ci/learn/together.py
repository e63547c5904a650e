"""How far the errors of two places go together."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from popmodels.forecast import Array

OUTLIER = 3  # times the median size: a war must not decide a correlation


class Errors(NamedTuple):
    """Those of one trial, by country."""

    signed: Array
    people: Array
    subregions: np.ndarray


def among_neighbours(trials: Iterable[Errors]) -> float:
    """Between two countries of one subregion."""
    groups = []
    for trial in trials:
        scores = pd.Series(_scores(trial.signed))
        groups += [each.to_numpy() for _, each in scores.groupby(trial.subregions)]
    return _correlation(groups)


def across_the_world(trials: Iterable[Errors]) -> float:
    """Between two subregions. The error of one is the mean of its countries', weighted by people."""
    groups = []
    for trial in trials:
        sums = pd.DataFrame({"error": trial.signed * trial.people, "people": trial.people})
        sums = sums.groupby(trial.subregions).sum()
        groups.append(_scores((sums["error"] / sums["people"]).to_numpy()))
    return _correlation(groups)


def _scores(errors: Array) -> Array:
    """With a mean square of one. They are not centred, since a common miss is what we look for."""
    limit = OUTLIER * np.median(np.abs(errors))
    clipped = np.clip(errors, -limit, limit)
    return clipped / np.sqrt(np.mean(clipped**2))


def _correlation(groups: list[Array]) -> float:
    """The mean product of two scores of one group, over their mean square. At least zero."""
    products = sum(each.sum() ** 2 - (each**2).sum() for each in groups)
    squares = sum((len(each) - 1) * (each**2).sum() for each in groups)
    return max(products / squares, 0.0) if squares else 0.0
