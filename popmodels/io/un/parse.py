"""From the UN's two CSV files to arrays, refusing any other layout."""

import gzip
import zlib
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.io.un.cache import LAST_ESTIMATE, CountryTables

AGE_GROUPS = np.arange(0, 101, 5)
_LAST_PROJECTED = 2100
_GZIP_MARK = b"\x1f\x8b"
_KEYS = {"LocTypeName": "category", "LocID": "int64", "Time": "int64"}
_NAMES = dict.fromkeys(["Location", "ISO3_code", "ISO2_code"], "str")
_INDICATORS = dict.fromkeys(["TPopulation1July", "TFR", "LEx"], "float64")
_SEXES = dict.fromkeys(["PopFemale", "PopMale"], "float64")


def country_tables(ages_file: Path, indicators_file: Path, verified: bool) -> CountryTables:
    """An `InputError` names the file that is not what the UN publishes, and says how."""
    indicators = _countries_in(indicators_file, _NAMES | _INDICATORS)
    ages = _countries_in(ages_file, {"AgeGrpStart": "int64"} | _SEXES)
    # A country that either file lacks then shows as missing rows.
    numbers = np.union1d(indicators["LocID"], ages["LocID"])

    years = _years_up_to(_LAST_PROJECTED, indicators, indicators_file)
    yearly = _full_grid(indicators, indicators_file, LocID=numbers, Time=years)
    _require_counts(yearly[["TPopulation1July"]], indicators_file)

    age_years = _years_up_to(LAST_ESTIMATE, ages, ages_file)
    by_age = _full_grid(ages, ages_file, LocID=numbers, Time=age_years, AgeGrpStart=AGE_GROUPS)
    people = by_age[list(_SEXES)]
    _require_counts(people, ages_file)

    def by_country_and_year(column: str) -> np.ndarray:
        return yearly[column].to_numpy().reshape(len(numbers), len(years))

    labels = yearly.xs(LAST_ESTIMATE, level="Time")[list(_NAMES)].fillna("").reset_index()
    return CountryTables(
        names=np.array(labels["Location"].tolist(), dtype=str),
        codes=np.array(labels[["LocID", "ISO3_code", "ISO2_code"]].to_numpy().tolist(), dtype=str),
        age_years=age_years,
        people=people.to_numpy().reshape(len(numbers), len(age_years), len(AGE_GROUPS), 2),
        years=years,
        totals=by_country_and_year("TPopulation1July"),
        fertility=by_country_and_year("TFR"),
        life_expectancy=by_country_and_year("LEx"),
        verified=verified,
    )


def _countries_in(file: Path, columns: Mapping[str, str]) -> pd.DataFrame:
    """The rows of countries, without those of regions and other groups."""
    wanted = {**_KEYS, **columns}
    with file.open("rb") as stream:
        is_packed = stream.read(2) == _GZIP_MARK  # some browsers unpack what they download
    try:
        rows = pd.read_csv(
            file,
            compression="gzip" if is_packed else None,
            encoding="utf-8-sig",
            usecols=lambda name: name in wanted,
            dtype=wanted,
            keep_default_na=False,  # NA is Namibia
            na_values=[""],
        )
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise InputError(f"{file.name} is cut short or damaged") from None
    except ValueError:  # pandas' errors of parsing and decoding
        raise InputError(f"{file.name} is not a table in the UN's layout") from None
    if rows.columns.empty:
        raise InputError(f"{file.name} is not the UN's table, and may be an error page")
    if missing := [name for name in wanted if name not in rows]:
        raise InputError(f"{file.name} lacks the UN's columns {', '.join(missing)}")
    return rows[rows["LocTypeName"] == "Country/Area"]


def _years_up_to(last: int, rows: pd.DataFrame, file: Path) -> np.ndarray:
    years = np.unique(rows["Time"])
    if LAST_ESTIMATE not in years:
        raise InputError(f"{file.name} has no country's figures for {LAST_ESTIMATE}")
    return years[years <= last]


def _full_grid(rows: pd.DataFrame, file: Path, **labels: np.ndarray) -> pd.DataFrame:
    """A row for every combination of the labels, in their order. Missing rows are left empty."""
    indexed = rows[rows["Time"].isin(labels["Time"])].set_index(list(labels))
    if indexed.index.has_duplicates:
        number, year, *_ = indexed.index[indexed.index.duplicated()][0]
        raise InputError(f"{file.name} repeats a row of country {number} in {year}")
    return indexed.reindex(pd.MultiIndex.from_product(list(labels.values()), names=list(labels)))


def _require_counts(counts: pd.DataFrame, file: Path) -> None:
    is_usable = (np.isfinite(counts) & (counts >= 0)).all(axis=1)
    if not is_usable.all():
        number, year, *_ = is_usable.idxmin()
        raise InputError(f"{file.name} lacks a count for country {number} in {year}")
