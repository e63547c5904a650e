"""Forecast from past origins, and set each forecast beside what happened."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd
from tqdm import tqdm

from popmodels.errors import InputError
from popmodels.evaluation.attempt import TESTED_HORIZON, attempt, labelled
from popmodels.evaluation.scores import Columns, joined, score_columns
from popmodels.methods.base import Method

_LEAST_POINTS, _MOST_ORIGINS = 6, 10


class Case(NamedTuple):
    """One trial: what was known at the origin, and what happened after it."""

    origin: int
    past: "History"
    actual: pd.Series


class History(NamedTuple):
    """What is known of one place."""

    place: str
    series: pd.Series
    ages: pd.DataFrame | None
    rates: pd.DataFrame | None

    def cases(self, outcome: pd.Series, origins: list[int], horizon: int) -> list[Case]:
        """One for each origin that has something to score."""
        last = int(self.series.index[-1])
        usual = [last] if last < outcome.index.max() else default_origins(self.series.index)
        cases = []
        for origin in origins or usual:
            actual = outcome.loc[origin + 1 : origin + horizon].dropna()
            if len(actual):
                cases.append(Case(origin, self.up_to(origin), actual))
        return cases

    def up_to(self, origin: int) -> "History":
        ages, rates = _up_to(origin, self.ages), _up_to(origin, self.rates)
        return History(self.place, self.series.loc[:origin], ages, rates)


def backtest(
    places: Mapping[str, pd.Series],
    methods: Sequence[Method],
    origins: Iterable[int] | None = None,
    horizon: int = TESTED_HORIZON,
    seed: int = 0,
    progress: bool = False,
    map_cases: Callable = map,
    *,
    ages: Mapping[str, pd.DataFrame] | None = None,
    rates: Mapping[str, pd.DataFrame] | None = None,
    truth: Mapping[str, pd.Series] | None = None,
) -> pd.DataFrame:
    """A row per place, method, origin and observed year up to ``horizon`` years after it.

    A method sees the data up to the origin, and has only the constants that were learned from the
    years up to it. Where it fails, its rows stay, with no forecast and the reason under ``failure``.

    Args:
        places: Totals by year, under each place's name.
        methods: Such as `methods_named` gives. Two of one name are labelled by the options in
            which they differ, as ``drift(window=2)`` and ``drift(window=30)``.
        origins: The last years that the methods see. By default up to ten round years, or with
            ``truth`` the last year of each place if the truth goes further.
        horizon: How many years after an origin are scored.
        seed: That of every forecast's paths.
        progress: Whether to show a bar on standard error.
        map_cases: A function like `map`, which may run in parallel.
        ages: The places by age, for the methods that need that.
        rates: Their published rates, as `popmodels.Cohort.fit` takes them.
        truth: Later estimates to score against, under the same names and in the same unit.
            Intervals then allow for a wrong start. Without it a series is its own truth, and only
            a ``base_error`` that a method was given counts.

    >>> import popmodels as pm
    >>> from popmodels import evaluation
    >>> then, now = pd.Series({2000: 100, 2010: 120}), pd.Series({2010: 125, 2020: 150})
    >>> rows = evaluation.backtest({"Town": then}, [pm.Drift()], truth={"Town": now})
    >>> rows[["origin", "year", "actual", "median"]]
       origin  year  actual  median
    0    2010  2020     150   140.0
    """
    rivals = labelled(methods)
    if truth is None:
        rivals = {label: method.with_base_error(0) for label, method in rivals.items()}
    given_origins = _distinct_years(origins)
    cases = []
    for place, series in places.items():
        outcome = series if truth is None else truth.get(place)
        if outcome is not None and not series.empty:
            history = History(place, series.sort_index(), _of(place, ages), _of(place, rates))
            cases += history.cases(outcome.sort_index(), given_origins, horizon)
    if not cases:
        raise InputError(f"nothing to score: {_why_no_cases(given_origins, horizon, truth)}")
    results = map_cases(partial(_score_case, rivals, seed), cases)
    bar = tqdm(
        results, "Back-testing", len(cases), leave=False, unit="origin", disable=not progress
    )
    rows = joined([columns for each_method in bar for columns in each_method])
    if (rows["failure"] != "").all():
        raise InputError(f"no method could forecast from any origin: {rows['failure'].iloc[-1]}")
    return rows


def default_origins(years: pd.Index) -> list[int]:
    """Round years with a quarter of the series, and six points, behind them: the last ten such."""
    usable = np.asarray(years[max(_LEAST_POINTS, len(years) // 4) - 1 : -1], dtype=int)
    for step in (10, 5, 1):
        origins = usable[usable % step == 0]
        if len(origins) >= 4:
            break
    return origins[-_MOST_ORIGINS:].tolist()


def _distinct_years(origins: Iterable[int] | None) -> list[int]:
    """From a list, a range, an array or an index. An origin named twice would count twice."""
    years = [] if origins is None else list(origins)
    for year in years:
        if not isinstance(year, Real) or year % 1 != 0:
            raise InputError(f"origins must be whole years, not {year!r}")
    return list(dict.fromkeys(map(int, years)))


def _why_no_cases(origins: list[int], horizon: int, truth: Mapping[str, pd.Series] | None) -> str:
    if not origins and truth is None:
        return (
            f"a back-test needs {_LEAST_POINTS} points, and one more "
            f"within {horizon} years of them (or give --origins)"
        )
    known = [year for each in (truth or {}).values() for year in each.index]
    span = f" (the truth runs from {min(known)} to {max(known)})" if known else ""
    return f"no observation lies within {horizon} years after an origin{span}"


def _of(place: str, tables: Mapping[str, pd.DataFrame] | None) -> pd.DataFrame | None:
    return None if tables is None else tables.get(place)


def _up_to(origin: int, table: pd.DataFrame | None) -> pd.DataFrame | None:
    if table is None:
        return None
    index = table.index
    years = index if index.nlevels == 1 else index.get_level_values("year")
    return table[years <= origin]


def _score_case(rivals: Mapping[str, Method], seed: int, case: Case) -> list[Columns]:
    origin, past, actual = case
    years, scores = actual.index.to_numpy(), []
    for label, method in rivals.items():
        tried = attempt(method.as_of(origin), past.series, years, seed, past.ages, past.rates)
        scores.append(
            score_columns(tried.forecast, actual, past.place, label, origin, tried.failure)
        )
    return scores
