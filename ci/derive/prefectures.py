"""Summary scores on Japan's 47 prefectures, from the Statistics Bureau's census table `c03.csv`."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import popmodels as pm
from ci.derive._hamilton_perry import hamilton_perry
from popmodels.forecast import Array
from popmodels.projection.age_table import AgeTable, regrouped

FIRST_YEAR, OPEN_AGE = 1960, 80
COLUMNS = ["code", "name", "group", "era", "era_year", "year", "total", "male", "female"]
# We saw the first origins' scores while we chose the model's form. The others had no part in it.
ORIGINS = {"1975 to 1995": range(1975, 1996, 5), "2000 and 2005": (2000, 2005)}
AHEAD = 10
PATHS = 1000
YOUNG = 4  # the group of 20 to 24
PICTURED_ORIGIN, PICTURED_PLACES = 1995, 10
TOLERANCE = 0.1  # on another processor a group may fall on the other side of a bound
CREDIT = (
    "# Computed by ci/derive/prefectures.py on the censuses of the Statistics Bureau of Japan.\n"
)
HEADERS = {
    "prefecture-scores.csv": "# Scores in % on the 47 prefectures, ten years ahead.\n",
    "prefecture-pyramid.csv": (
        "# The ten prefectures that lost most of those who turned 20 to 24 in 1990-1995, pooled: their\n"
        "# people in 2005, and forecasts from 1995, in % of their true total in 2005.\n"
    ),
}

# What a user might have of a place's table, at an origin.
TABLES: dict[str, Callable[[pd.DataFrame, int], pd.DataFrame]] = {
    "all years": lambda table, origin: table.loc[:origin],
    "two years": lambda table, origin: table.loc[[origin - 5, origin]],
    "two years, ten apart": lambda table, origin: table.loc[[origin - 10, origin]],
    "one year": lambda table, origin: table.loc[[origin]],
}


class Quantiles(NamedTuple):
    """A forecast's 10%, 50% and 90% quantiles. A method without intervals has NaN for two."""

    groups: Array  # (quantile, sex, age)
    total: Array


@cache
def ages(source: Path) -> pd.DataFrame:
    """People by ``(place, year, age)`` and sex, without those of unknown age. A place is its code."""
    path = source / "small-areas/c03.csv"
    rows = pd.read_csv(path, encoding="cp932", header=0, names=COLUMNS, dtype=str)
    rows["age"] = rows["group"].str.extract(r"^(\d+)", expand=False)
    numbers = rows[["code", "year", "age", "female", "male"]].apply(pd.to_numeric, errors="coerce")
    numbers = numbers.dropna().astype(int).query(f"year >= {FIRST_YEAR}")
    numbers["age"] = np.minimum(numbers["age"], OPEN_AGE)
    by_age = numbers.rename(columns={"code": "place"}).groupby(["place", "year", "age"]).sum()
    return by_age.astype(float)


def derive(source: Path) -> dict[str, str]:
    places = [table.droplevel("place") for _, table in ages(source).groupby("place")]
    trials = pd.DataFrame(row for table in places for row in _trials(table))
    scores = trials.groupby(["origins", "table", "method"], sort=False).mean()
    tables = scores, _pyramid(places)
    return {
        name: header + CREDIT + table.to_csv(float_format="%.3f", lineterminator="\n")
        for (name, header), table in zip(HEADERS.items(), tables, strict=True)
    }


def _trials(table: pd.DataFrame) -> Iterator[dict]:
    """One prefecture's scores from each origin, on each kind of table."""
    without_sexes = table.sum(axis=1).to_frame("total")
    kinds = [(name, table, cut) for name, cut in TABLES.items()]
    kinds.append(("two years, no sexes", without_sexes, TABLES["two years"]))
    for (origins, years), (kind, known, cut) in product(ORIGINS.items(), kinds):
        for origin in years:
            actual, past = _people(known, origin + AHEAD), cut(known, origin)
            forecasts = {"cohort": _by_cohort(past, origin)}
            if origin - 5 in past.index.unique("year"):
                forecasts["Hamilton-Perry"] = _by_hamilton_perry(past, origin)
            for method, forecast in forecasts.items():
                labels = {"origins": origins, "table": kind, "method": method}
                yield labels | _scores(forecast, actual)


def _by_cohort(past: pd.DataFrame, origin: int, migration: float | None = None) -> Quantiles:
    fit = pm.Cohort(migration=migration, base_error=0).as_of(origin).fit(past)
    people = fit.project(origin + AHEAD, n_paths=PATHS).people[:, -1]
    groups = regrouped(people, *fit.table.latest.shape)
    levels = [0.1, 0.5, 0.9]
    return Quantiles(np.quantile(groups, levels, 0), np.quantile(groups.sum(axis=(1, 2)), levels))


def _by_hamilton_perry(past: pd.DataFrame, origin: int) -> Quantiles:
    people = hamilton_perry(_people(past, origin - 5), _people(past, origin), AHEAD // 5)
    groups = np.multiply.outer([np.nan, 1, np.nan], people)
    return Quantiles(groups, groups.sum(axis=(1, 2)))


def _people(table: pd.DataFrame, year: int) -> Array:
    return AgeTable.from_frame(table.loc[[year]]).latest


def _scores(forecast: Quantiles, actual: Array) -> dict[str, float]:
    low, median, high = forecast.groups
    low_total, median_total, high_total = forecast.total
    shares = {
        "total_error": abs(median_total / actual.sum() - 1),
        "ages_error": np.abs(median - actual).sum() / actual.sum(),
        "young_error": abs(median[:, YOUNG].sum() / actual[:, YOUNG].sum() - 1),
    }
    if np.isfinite(low_total):
        inside = (low <= actual) & (actual <= high)
        shares["total_cover80"] = low_total <= actual.sum() <= high_total
        shares["ages_cover80"] = inside.mean()
        shares["young_cover80"] = inside[:, YOUNG].mean()
    return {name: 100.0 * share for name, share in shares.items()}


def _pyramid(places: list[pd.DataFrame]) -> pd.DataFrame:
    """The places are chosen by what was known at the origin, and not by how a method did."""
    origin = PICTURED_ORIGIN

    def young_who_stayed(table: pd.DataFrame) -> float:
        return table.loc[(origin, 20)].sum() / table.loc[(origin - 5, 15)].sum()

    chosen = sorted(places, key=young_who_stayed)[:PICTURED_PLACES]
    pasts = [table.loc[:origin] for table in chosen]
    series = {
        "actual": [_people(table, origin + AHEAD) for table in chosen],
        "cohort": [_by_cohort(past, origin).groups[1] for past in pasts],
        "Hamilton-Perry": [_by_hamilton_perry(past, origin).groups[1] for past in pasts],
        "nobody moves": [_by_cohort(past, origin, migration=0).groups[1] for past in pasts],
    }
    labels = {"sex": ["female", "male"], "age": range(0, OPEN_AGE + 1, 5)}
    index = pd.MultiIndex.from_product(labels.values(), names=list(labels))
    pooled = pd.DataFrame({name: sum(each).ravel() for name, each in series.items()}, index)
    return 100 * pooled / pooled["actual"].sum()
