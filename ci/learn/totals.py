"""The constants of `damped` and `combined`, from the countries' yearly totals."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from ci.derive import _revisions
from popmodels.forecast import Array
from popmodels.methods.baselines import Damped, faded_years
from popmodels.methods.combined import (
    TAIL_FREEDOM,
    UNLEARNED_SPREAD,
    UNLEARNED_TREND,
    Growth,
    Spread,
    Trend,
)

FIRST_ORIGIN = 1960
CUT_OFFS = range(1970, 2021, 5)


class Cases(NamedTuple):
    growth: Growth
    recent: Array  # the growth rate that `damped` sees
    ahead: Array
    change: Array  # of the logarithm, as it happened


def constants(countries: pd.DataFrame, cutoff: int) -> dict[str, dict[str, Any]]:
    """Those of `damped` and `combined`, from yearly thousands with a column per country."""
    known = countries.loc[:cutoff]
    known = known[_revisions.over_a_million(known)]
    cases = _cases(known)

    def error_per_year(forecast: Array) -> float:
        return np.mean(np.abs(forecast - cases.change) / cases.ahead)

    fade = _best(
        lambda x: error_per_year(cases.recent * faded_years(x[0], cases.ahead)), [1], [(0.9, 1)]
    )
    trend = _best(
        lambda x: error_per_year(Trend(*x).change(cases.growth, cases.ahead)),
        UNLEARNED_TREND,  # the package's own would bring later years in
        [(0.9, 1), (0, 1), (0, 3), (1e-4, 0.1)],
    )
    every_fifth_year = _cases(known[known.index % 5 == 0])
    return {
        "damped": {"fade": _rounded(fade)[0]},
        "combined": {
            "trend": Trend(*_rounded(trend))._asdict(),
            "spread": Spread(*_rounded(_spread(cases, Trend(*trend))))._asdict(),
            "sparse_spread": Spread(*_rounded(_spread(every_fifth_year, Trend(*trend))))._asdict(),
        },
    }


def _rounded(values: Array) -> list[float]:
    return [round(float(value), 4 if value > 0.1 else 5) for value in values]


def _cases(countries: pd.DataFrame) -> Cases:
    """Each country from every fifth year, to every fifth year up to 30 ahead."""
    rows = []
    for _, series in countries.items():
        logs = np.log(series).to_dict()
        for origin in range(FIRST_ORIGIN, series.index[-1] - 4, 5):
            past = series.loc[:origin]
            features = (*Growth.of(past), Damped().fit(past).growth)
            rows += [
                (*features, ahead, logs[origin + ahead] - logs[origin])
                for ahead in range(5, 31, 5)
                if origin + ahead in logs
            ]
    *growth, recent, ahead, change = np.array(rows).T.copy()
    return Cases(Growth(*growth), recent, ahead, change)


def _spread(cases: Cases, trend: Trend) -> Array:
    errors = cases.change - trend.change(cases.growth, cases.ahead)

    def surprise(x: Array) -> float:
        """Minus the log-likelihood of Student's t, but for a constant."""
        scale = Spread(*x).scale(cases.growth, cases.ahead)
        tail = (TAIL_FREEDOM + 1) / 2 * np.log1p((errors / scale) ** 2 / TAIL_FREEDOM)
        return np.mean(np.log(scale) + tail)

    return _best(surprise, UNLEARNED_SPREAD, [(1e-4, 1), (0, 10), (0.5, 2)])


def _best(
    loss: Callable[[Array], float], start: Sequence[float], bounds: list[tuple[float, float]]
) -> Array:
    """Nelder-Mead on angles whose sines span the bounds. Against a bound itself it would stick."""
    low, high = np.transpose(bounds)

    def within(angles: Array) -> Array:
        return low + (high - low) * np.sin(angles) ** 2

    angles = np.arcsin(np.sqrt((np.array(start) - low) / (high - low)))
    for _ in range(2):  # a fresh simplex gets past a kink of the absolute error
        options = {"xatol": 1e-7, "fatol": 1e-13, "maxfev": 5000}
        angles = minimize(
            lambda x: loss(within(x)), angles, method="Nelder-Mead", options=options
        ).x
    return within(angles)
