"""This project's own method for totals: a bold and a cautious trend, weighted by how steady growth is."""

from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtrit

from popmodels.forecast import Array
from popmodels.learned import known_by
from popmodels.methods.base import Fit, Method, params_table, stratified_normal
from popmodels.methods.baselines import faded_years, launch, recent_slope
from popmodels.methods.learned import (
    WrongStart,
    base_error_of,
    check_base_error,
    start_factors,
    wrong_start,
)

LATEST_YEARS, TYPICAL_YEARS = 2, 15
ORDINARY_GROWTH = (-0.01, 0.035)
TAIL_FREEDOM = 4
SPARSE_GAP = 3  # years between counts, from which a series hides much of its jitter
_TREND, _SPREAD = known_by("combined")["trend"], known_by("combined")["spread"]


class Growth(NamedTuple):
    """Rates per year, as differences of logarithms."""

    latest: float
    typical: float  # the median, which a war or a boom of a few years does not move
    jitter: float  # the mean absolute change of the rate from one year to the next

    @classmethod
    def of(cls, series: pd.Series) -> "Growth":
        logs, known = np.log(series), series.index.to_numpy()
        span = min(TYPICAL_YEARS, known[-1] - known[0])
        years = np.linspace(known[-1] - span, known[-1], max(round(span), 2) + 1)
        rates = np.diff(np.interp(years, known, logs.to_numpy())) / np.diff(years)
        return cls(
            recent_slope(logs, LATEST_YEARS), np.median(rates), np.abs(np.diff(rates)).mean()
        )


class Trend(NamedTuple):
    """The constants of the median. The defaults are the latest that were learned."""

    fade: float = _TREND["fade"]
    shock_fade: float = _TREND["shock_fade"]
    momentum: float = _TREND["momentum"]
    half_jitter: float = _TREND["half_jitter"]

    def weight(self, growth: Growth) -> float:
        return 1 / (1 + (growth.jitter / self.half_jitter) ** 2)

    def change(self, growth: Growth, ahead: Array) -> Array:
        """The logarithm of the growth factor."""
        lasting = faded_years(self.fade, ahead)
        bold = (growth.typical + self.momentum * (growth.latest - growth.typical)) * lasting
        ordinary = np.clip(growth.typical, *ORDINARY_GROWTH)
        cautious = ordinary * lasting + (growth.latest - ordinary) * faded_years(
            self.shock_fade, ahead
        )
        return cautious + self.weight(growth) * (bold - cautious)


class Spread(NamedTuple):
    """The constants of the error's scale after ten years and its growth; by default the latest."""

    floor: float = _SPREAD["floor"]
    per_root_jitter: float = _SPREAD["per_root_jitter"]
    power: float = _SPREAD["power"]

    def scale(self, growth: Growth, ahead: Array) -> Array:
        return (self.floor + self.per_root_jitter * np.sqrt(growth.jitter)) * (
            ahead / 10
        ) ** self.power


# Round numbers, for an origin with too little behind it to learn from.
UNLEARNED_TREND, UNLEARNED_SPREAD = Trend(1, 0.5, 1, 0.001), Spread(0.01, 1, 1.5)


@dataclass(frozen=True)
class Combined(Method["CombinedFit"]):
    """A weighted mean, in logarithms, of two fading trends.

    The bold one takes a recent change in the growth rate as the start of more. The cautious one
    takes it for a shock, and returns to the median rate of the last 15 years, held between -1% and
    3.5%. The steadier the rate has been, the more the bold one counts. Intervals follow the errors
    that this made on countries, and widen with the horizon and with unsteadiness.

    Its constants have no unit. They are learned from the UN's countries, up to 30 years ahead.

    Args:
        base_error: The typical (median) error of the last count, in per cent; 0 for a register.
            By default, what the UN's revisions have shown.
        cutoff: Use only constants learned from the years up to this one. By default the latest.

    >>> town = pd.Series({2000: 100, 2010: 110, 2020: 118})
    >>> for percent in (0, 2):
    ...     forecast = pm.Combined(base_error=percent).fit(town).forecast([2025])
    ...     print(forecast.quantiles([0.1, 0.5, 0.9]).round().to_numpy())
    [[120. 122. 125.]]
    [[112. 122. 133.]]
    """

    name: ClassVar[str] = "combined"
    min_points: ClassVar[int] = 3
    base_error: float | None = None
    cutoff: float | None = None

    def __post_init__(self) -> None:
        check_base_error(self.base_error)

    def _fit(self, series: pd.Series) -> "CombinedFit":
        gaps = np.diff(series.index)[series.index[1:] > series.index[-1] - TYPICAL_YEARS]
        which_spread = "sparse_spread" if gaps.mean() >= SPARSE_GAP else "spread"
        learned = known_by("combined", self.cutoff)
        return CombinedFit(
            series=series,
            growth=Growth.of(series),
            trend=Trend(**learned["trend"]) if learned else UNLEARNED_TREND,
            spread=Spread(**learned[which_spread]) if learned else UNLEARNED_SPREAD,
            base_error=base_error_of(self.base_error, self.cutoff),
            build_up=wrong_start(self.cutoff).build_up,
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class CombinedFit(Fit):
    method: ClassVar[str] = Combined.name
    growth: Growth
    trend: Trend = field(default_factory=Trend)
    spread: Spread = field(default_factory=Spread)
    base_error: float = 0
    build_up: float = WrongStart().build_up

    @property
    def params(self) -> pd.DataFrame:
        return params_table(self.growth._asdict() | {"weight": self.trend.weight(self.growth)})

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        anchor, ahead = launch(self.series, years)
        errors = stdtrit(TAIL_FREEDOM, ndtr(stratified_normal(rng, n_paths)))
        start = np.log(start_factors(self.base_error, rng, n_paths))
        # Year by year in memory, which is the order in which quantiles read the paths.
        logs = np.outer(self.spread.scale(self.growth, ahead), errors)
        logs += np.outer(1 + faded_years(self.trend.fade, ahead) / self.build_up, start)
        logs += self.trend.change(self.growth, ahead)[:, None]
        return anchor * np.exp(logs).T
