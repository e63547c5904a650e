"""Two simple forecasts that any method should beat. Neither gives intervals."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
import pandas as pd

from popmodels.errors import InputError, require_positive
from popmodels.forecast import Array
from popmodels.learned import known_by
from popmodels.methods.base import Fit, Method, params_table

UNLEARNED_FADE = 1.0


class LearnedFade(float):
    """Marks a fade as ours, so that a user's is kept even where the two numbers are equal."""

    @classmethod
    def as_of(cls, year: float | None) -> Self:
        learned = known_by("damped", year)
        return cls(learned["fade"] if learned else UNLEARNED_FADE)


FADE = LearnedFade.as_of(None)


@dataclass(frozen=True)
class Drift(Method["DriftFit"]):
    """The average yearly change of the last ``window`` years goes on, down to zero at the least."""

    name: ClassVar[str] = "drift"
    min_points: ClassVar[int] = 2
    window: float = 5

    def __post_init__(self) -> None:
        require_positive(window=self.window)

    def _fit(self, series: pd.Series) -> "DriftFit":
        return DriftFit(series=series, change=recent_slope(series, self.window))


@dataclass(frozen=True)
class Damped(Method["DampedFit"]):
    """The growth rate of the last ``window`` years goes on, times ``fade`` for each year ahead.

    The default ``fade`` is learned from countries, so a back-test takes the one that its origin
    allows. Any other is kept as given.

    >>> pm.Damped().as_of(1970).fade, pm.Damped(fade=0.95).as_of(1970).fade
    (1.0, 0.95)
    """

    name: ClassVar[str] = "damped"
    min_points: ClassVar[int] = 2
    window: float = 5
    fade: float = FADE

    def __post_init__(self) -> None:
        require_positive(window=self.window)
        if not 0 < self.fade <= 1:
            raise InputError(f"fade must lie above 0 and at most at 1, not {self.fade}")

    def as_of(self, year: float) -> Self:
        if isinstance(self.fade, LearnedFade):
            return replace(self, fade=LearnedFade.as_of(year))
        return self

    def _fit(self, series: pd.Series) -> "DampedFit":
        return DampedFit(
            series=series, growth=recent_slope(np.log(series), self.window), fade=self.fade
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class DriftFit(Fit):
    method: ClassVar[str] = Drift.name
    change: float

    @property
    def params(self) -> pd.DataFrame:
        return params_table({"change": self.change})

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        anchor, ahead = launch(self.series, years)
        return np.maximum(anchor + self.change * ahead, 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class DampedFit(Fit):
    method: ClassVar[str] = Damped.name
    growth: float
    fade: float

    @property
    def params(self) -> pd.DataFrame:
        return params_table({"growth": self.growth, "fade": self.fade})

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        anchor, ahead = launch(self.series, years)
        return anchor * np.exp(self.growth * faded_years(self.fade, ahead))


def recent_slope(series: pd.Series, window: float) -> float:
    """Change per year over the last ``window`` years, or over the whole series if it is shorter."""
    years, values = series.index.to_numpy(), series.to_numpy()
    start = max(years[-1] - window, years[0])
    return (values[-1] - np.interp(start, years, values)) / (years[-1] - start)


def launch(series: pd.Series, years: Array) -> tuple[Array, Array]:
    """The count that each year starts from, and its distance. A past year gets its own data."""
    known = series.index.to_numpy()
    return np.interp(years, known, series.to_numpy()), np.maximum(years - known[-1], 0)


def faded_years(fade: float, ahead: Array) -> Array:
    """``fade + fade² + ...`` over the years ahead."""
    return ahead if fade == 1 else fade * (1 - fade**ahead) / (1 - fade)
