"""The countries that ``popmodels download`` has stored. Nothing here uses the network.

They come from the UN's World Population Prospects 2024 (CC BY 3.0 IGO).
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.io.reader.names import matches, suggestion
from popmodels.io.un import cache
from popmodels.io.un.cache import LAST_ESTIMATE, CountryTables
from popmodels.io.un.parse import AGE_GROUPS

__all__ = ["country"]

# Names in daily use that the UN's own name does not give away, with the UN's numbers.
_EVERYDAY_NAMES = {
    "Britain": 826,
    "Brunei": 96,
    "Cape Verde": 132,
    "Czech Republic": 203,
    "DR Congo": 180,
    "East Timor": 626,
    "Hong Kong": 344,
    "Ivory Coast": 384,
    "Laos": 418,
    "Macao": 446,
    "Moldova": 498,
    "North Korea": 408,
    "Palestine": 275,
    "Russia": 643,
    "South Korea": 410,
    "Swaziland": 748,
    "Syria": 760,
    "Taiwan": 158,
    "Tanzania": 834,
    "Turkey": 792,
    "UAE": 784,
    "UK": 826,
    "United States": 840,
    "USA": 840,
    "Vietnam": 704,
}
# Five years that run from 1 July to 1 July hold half of their first and last calendar years.
_CALENDAR_WEIGHTS = np.array([0.5, 1, 1, 1, 1, 0.5]) / 5


@dataclass(frozen=True, eq=False)
class Country:
    """One country in the UN's tables. Counts are millions on 1 July, as for the bundled regions."""

    name: str
    codes: tuple[str, ...]
    totals: pd.Series = field(repr=False)
    ages: pd.DataFrame = field(repr=False)
    rates: pd.DataFrame = field(repr=False)
    un_projection: pd.Series = field(repr=False)


def country(name: str | int) -> Country:
    """A downloaded country, by its name, its two- or three-letter ISO code, or the UN's number.

    Returns:
        An object with the UN's ``name`` and ``codes`` for the country, and four tables. ``totals``
        and ``ages`` are the estimates for each year from 1950 to 2023, in millions, and have the
        forms of `read_series` and `read_ages`. ``rates`` has the ``fertility`` and
        ``life_expectancy`` of the five years that end in each year. ``un_projection`` is the UN's
        medium projection of the total, from 2024 to 2100.

    Raises:
        InputError: No country has that name, or ``popmodels download`` has not been run.
    """
    return find(cache.load(), str(name))


def find(tables: CountryTables, wanted: str, other_places: Sequence[str] = ()) -> Country:
    """``other_places`` are suggested too, if the name fits no country."""
    spellings = _spellings(tables)
    names = list(spellings)
    fitting = {spellings[names[position]] for position in matches(wanted, names)}
    if len(fitting) == 1:
        return _country_at(tables, fitting.pop())
    everyday = [name for name in _EVERYDAY_NAMES if name in spellings]
    known = [*other_places, *tables.names.tolist(), *everyday]
    raise InputError(
        f"no country or region is called {wanted!r}: {suggestion(wanted, known, '--place')}"
    )


def above_a_million(tables: CountryTables) -> list[Country]:
    """The countries of the book's back-test, by their size in the last estimate."""
    thousands = tables.totals[:, tables.years == LAST_ESTIMATE].ravel()
    return [_country_at(tables, row) for row in np.flatnonzero(thousands > 1000).tolist()]


def _spellings(tables: CountryTables) -> dict[str, int]:
    """Each country's row, under every name and code that stands for it."""
    rows: dict[str, int] = {}
    for row, (name, codes) in enumerate(
        zip(tables.names.tolist(), tables.codes.tolist(), strict=True)
    ):
        short = re.sub(r" \(.*\)$", "", name)  # Iran, for "Iran (Islamic Republic of)"
        rows |= dict.fromkeys(filter(None, [name, short, *codes]), row)
    everyday = {name: rows.get(str(number)) for name, number in _EVERYDAY_NAMES.items()}
    return {name: row for name, row in everyday.items() if row is not None} | rows


def _country_at(tables: CountryTables, row: int) -> Country:
    name = str(tables.names[row])
    years = pd.Index(tables.years, name="year")
    totals = pd.Series(tables.totals[row] / 1000, years, name=name)

    groups = pd.MultiIndex.from_product([tables.age_years, AGE_GROUPS], names=["year", "age"])
    ages = pd.DataFrame(tables.people[row].reshape(-1, 2) / 1000, groups, ["female", "male"])
    ages.attrs["name"] = name

    yearly = {"fertility": tables.fertility[row], "life_expectancy": tables.life_expectancy[row]}
    return Country(
        name=name,
        codes=tuple(filter(None, tables.codes[row].tolist())),
        totals=totals.loc[:LAST_ESTIMATE],
        ages=ages,
        rates=_five_year_means(pd.DataFrame(yearly, years).loc[:LAST_ESTIMATE]),
        un_projection=totals.loc[LAST_ESTIMATE + 1 :],
    )


def _five_year_means(yearly: pd.DataFrame) -> pd.DataFrame:
    """From rates by calendar year to those of the five years that end on each 1 July."""
    every_year = yearly.reindex(pd.RangeIndex(yearly.index[0], LAST_ESTIMATE + 1, name="year"))
    means = sum(weight * every_year.shift(back) for back, weight in enumerate(_CALENDAR_WEIGHTS))
    return pd.DataFrame(means).dropna(how="all")
