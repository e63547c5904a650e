"""Heinz 2014: a modified logistic curve whose capacity drifts with one normal variable."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from popmodels.errors import require_positive
from popmodels.forecast import Array
from popmodels.methods.base import Fit, Method, miss_notes, params_table, stratified_normal
from popmodels.methods.minimax import minimax
from popmodels.methods.modified_logistic import HIGHEST_K, ModifiedLogistic, fit_modified_logistic
from popmodels.methods.monte_carlo import sampled_density
from popmodels.methods.population_law import PopulationLaw

__all__ = [
    "ModifiedLogistic",
    "PopulationLaw",
    "SelfSimilarFit",
    "fit_modified_logistic",
    "minimax",
    "sampled_density",
]


@dataclass(frozen=True)
class SelfSimilar(Method["SelfSimilarFit"]):
    r"""A modified logistic curve, fitted by minimax, whose capacity is uncertain (Heinz 2014).

    .. math:: K(t) = K_0 \left[1 + (K_1 c + K_2 c^2)(e^{(t - \mathrm{origin})/90} - 1)\right]

    Here ``c`` is normal. The paper's origin of 2010 becomes the last year of the
    series. The other constants have no unit and carry over as they are, so the intervals
    describe the UN's view of world fertility and not the errors made on your series.

    Args:
        sigma: The standard deviation of ``c``, in children per woman.
        K1: The capacity's linear response to ``c``.
        K2: Its quadratic response.

    Example:
        >>> import popmodels as pm
        >>> from popmodels.io import bundled
        >>> forecast = pm.SelfSimilar(sigma=0.15).fit(bundled.world()).forecast([2050], seed=0)
        >>> forecast.quantiles([0.1, 0.9]).round(1).loc[2050].tolist()
        [9.2, 9.8]
    """

    name: ClassVar[str] = "self-similar"
    min_points: ClassVar[int] = 5
    sigma: float = 0.25
    K1: float = 0.565
    K2: float = 0.182

    def __post_init__(self) -> None:
        require_positive(sigma=self.sigma, K1=self.K1, K2=self.K2)

    def _fit(self, series: pd.Series) -> "SelfSimilarFit":
        curve = fit_modified_logistic(series)
        notes = []
        if 0.99 * HIGHEST_K * series.max() < curve.K:
            notes.append(
                "K is not identified: growth has not slowed, so the intervals are too narrow."
            )
        notes += miss_notes(series, curve(series.index[-1]))
        law = PopulationLaw(curve, series.index[-1], self.sigma, self.K1, self.K2)
        return SelfSimilarFit(series=series, notes=tuple(notes), law=law)


@dataclass(frozen=True, eq=False, kw_only=True)
class SelfSimilarFit(Fit):
    """What `popmodels.SelfSimilar` fits. Each path of a forecast is ``law.population`` for one c.

    Attributes:
        law: The `PopulationLaw`, with the exact density in any year after the series.

    >>> import popmodels as pm
    >>> from popmodels.io import bundled
    >>> fit = pm.SelfSimilar().fit(bundled.world())
    >>> print(f"{fit.law.cdf(2050, 10):.0%}")
    88%
    """

    method: ClassVar[str] = SelfSimilar.name
    law: PopulationLaw

    @property
    def params(self) -> pd.DataFrame:
        law, curve = self.law, self.law.curve
        shape = {"K": curve.K, "L": curve.L, "tau": curve.tau, "P0": curve.P0}
        return params_table(shape | {"sigma": law.sigma, "K1": law.K1, "K2": law.K2})

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        c = self.law.sigma * stratified_normal(rng, n_paths)
        return self.law.population(years, c[:, None])
