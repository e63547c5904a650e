"""The one result type: simulated paths, and what derives from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from popmodels.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Array = NDArray[np.floating]

SUMMARY_LEVELS = {"median": 0.5, "lo80": 0.1, "hi80": 0.9, "lo95": 0.025, "hi95": 0.975}


@dataclass(frozen=True, eq=False)
class Forecast:
    """Possible futures of one series, in the unit of the series.

    Attributes:
        method: The name of the method, such as ``"logistic"``.
        years: The years forecast, shape ``(n_years,)``.
        paths: Equally likely paths, shape ``(n_paths, n_years)``. A method with no intervals
            of its own gives a single path.
        history: The series that was fitted, if there is one.
    """

    method: str
    years: NDArray[np.number]
    paths: Array = field(repr=False)
    history: pd.Series | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "years", np.asarray(self.years))
        object.__setattr__(self, "paths", np.atleast_2d(np.asarray(self.paths, dtype=float)))
        if self.paths.shape[1:] != self.years.shape:
            raise InputError(
                f"paths need one column per year: {self.years.size} years, shape {self.paths.shape}"
            )

    @property
    def has_intervals(self) -> bool:
        """False for a point forecast, all of whose quantiles are its one path."""
        return len(self.paths) > 1

    def quantiles(self, levels: Sequence[float]) -> pd.DataFrame:
        """Quantiles of the paths: a row per year, a column per level."""
        wanted = np.atleast_1d(np.asarray(levels, dtype=float))
        if not np.all((wanted >= 0) & (wanted <= 1)):
            raise InputError(f"quantile levels lie between 0 and 1, not {wanted.tolist()}")
        values = sorted_quantiles(np.sort(self.paths.T), wanted)
        return pd.DataFrame(values, index=self._index, columns=wanted)

    def summary(self) -> pd.DataFrame:
        """Columns ``median, lo80, hi80, lo95, hi95``. A point forecast has empty bounds."""
        table = self.quantiles(list(SUMMARY_LEVELS.values()))
        table.columns = list(SUMMARY_LEVELS)
        if not self.has_intervals:
            table.iloc[:, 1:] = np.nan
        return table

    def probability_above(self, threshold: float) -> pd.Series:
        """For each year, the share of paths above ``threshold``."""
        share = (self.paths > threshold).mean(axis=0)
        return pd.Series(share, index=self._index, name="probability")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the data, the median and the 80% and 95% bands. Returns the axes."""
        # Imported late, so that numerics never load matplotlib.
        from popmodels.report.charts import fan_chart

        return fan_chart(self, ax)

    @property
    def _index(self) -> pd.Index:
        return pd.Index(self.years, name="year")


def sorted_quantiles(ordered: Array, levels: ArrayLike) -> Array:
    """NumPy's quantiles of rows that are sorted already: a column per level."""
    rank = np.asarray(levels) * (ordered.shape[1] - 1)
    below = ordered[:, np.floor(rank).astype(int)]
    above = ordered[:, np.ceil(rank).astype(int)]
    has_nan = np.isnan(ordered[:, -1:])  # Sorting puts NaN last.
    return np.where(has_nan, np.nan, below + (above - below) * (rank % 1))
