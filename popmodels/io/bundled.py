"""The figures in `data/`, whose README gives each one's source.

>>> from popmodels.io import bundled
>>> round(float(bundled.world()[2000]), 2)
6.17
>>> list(bundled.world_totals("SSP"))
['SSP1', 'SSP2', 'SSP3', 'SSP4', 'SSP5']
>>> max(bundled.past_un_revisions())
2019
>>> bundled.regions("continent").shape
(74, 6)
>>> len(bundled.table("papers/rzymowski2018/table1.csv"))
64
>>> bundled.projection_tables()["population"].index.names
FrozenList(['region', 'sex', 'age'])
"""

from functools import cache

import pandas as pd

from popmodels.errors import InputError, require_choice
from popmodels.io.locations import DATA

__all__ = [
    "ages",
    "past_un_revisions",
    "place_named",
    "projection_tables",
    "rates",
    "regions",
    "table",
    "un_projection",
    "world",
    "world_totals",
]
WORLD = "World"


def table(path: str) -> pd.DataFrame:
    """A CSV file under `data/`, such as ``"papers/rzymowski2018/table1.csv"``."""
    return pd.read_csv(DATA / path, comment="#", encoding="utf-8")


def world_totals(source: str) -> pd.DataFrame:
    """Billions by year from one source (``"UN 2010"``, ``"SSP"``), a column per series."""
    totals = table("world-totals.csv")
    rows = totals[totals["source"] == source]
    if rows.empty:
        known = ", ".join(totals["source"].unique())
        raise InputError(f"no world totals from {source!r}: choose from {known}")
    return rows.pivot(index="year", columns="series", values="billions").rename_axis(columns=None)


def past_un_revisions() -> dict[int, pd.DataFrame]:
    """`world_totals` of each revision before the latest, by its year."""
    sources = table("world-totals.csv")["source"].unique()
    years = sorted(int(source[3:]) for source in sources if source.startswith("UN "))
    return {year: world_totals(f"UN {year}") for year in years[:-1]}


def world() -> pd.Series:
    """What happened: the UN's 2024 estimates of the world, in billions."""
    return world_totals("UN 2024")["estimate"].dropna().rename("World")


def regions(level: str | None = None) -> pd.DataFrame:
    """The UN's 2024 estimates in millions, a column per place.

    ``level`` is ``"continent"`` or ``"subregion"``; without it, the world and both levels.
    Northern America is a continent with no subregions, so it belongs to both.
    """
    rows = table("regions.csv")
    if level:
        require_choice("level", level, ("continent", "subregion"))
        rows = rows[rows["level"].str.contains(level)]
    places = rows.set_index("place").drop(columns="level").T.rename_axis(columns=None)
    places.index = pd.Index(places.index.astype(int), name="year")
    if not level:
        places.insert(0, "World", world() * 1000)
    return places


def place_named(name: str) -> str:
    """A place of `regions` as it is spelled there, from its name in any letter case.

    >>> from popmodels.io import bundled
    >>> bundled.place_named("western africa")
    'Western Africa'
    """
    continents = _continents()
    places = list(dict.fromkeys([WORLD, *sorted(continents), *continents.index]))
    for place in places:
        if place.casefold() == str(name).strip().casefold():
            return place
    raise InputError(
        f"{name!r} is not a bundled region: give a file, or choose from {', '.join(places)}"
    )


def ages(place: str = WORLD, parts: bool = False) -> pd.DataFrame:
    """One place of `regions` by age, in millions, for every fifth year from 1950 to 2020.

    The form is that of `popmodels.read_ages`: a row per ``(year, age)``, and the columns ``female``
    and ``male``. With ``parts`` there is a row per ``(place, year, age)``, for each of the place's
    subregions. A subregion is its own only part.

    The place's name is under ``attrs["name"]``. The world also has ``attrs["closed"]``, which tells
    `popmodels.Cohort` that nobody comes from outside the table or leaves it.

    >>> from popmodels.io import bundled
    >>> round(float(bundled.ages("Europe").loc[2020].sum().sum()))
    750
    >>> list(bundled.ages("Europe", parts=True).index.unique("place"))
    ['Eastern Europe', 'Northern Europe', 'Southern Europe', 'Western Europe']
    """
    counts = _rows_of(_ages(), place, parts)
    counts.attrs["name"] = place_named(place)
    if parts:  # so that a slice, which inherits these, is not taken for the whole
        counts.attrs["places"] = tuple(counts.index.unique("place"))
    if counts.attrs["name"] == WORLD:
        counts.attrs["closed"] = True
    return counts


def rates(place: str = WORLD, parts: bool = False) -> pd.DataFrame:
    """The UN's ``fertility`` and ``life_expectancy`` for the same places as `ages`.

    There is a row per year from 1955 to 2020, or with ``parts`` per ``(place, year)``. Each rate is
    that of the five years that end in its year.

    >>> from popmodels.io import bundled
    >>> bundled.rates("Africa").loc[2020].round().tolist()
    [4.0, 62.0]
    """
    return _rows_of(_by_place_and_year("rates.csv"), place, parts)


def un_projection(measure: str = "population") -> pd.DataFrame:
    """The UN's 2024 medium projection, for every fifth year from 2025, a column per place.

    ``measure`` is ``"population"`` in millions, ``"migration"`` in millions a year, ``"fertility"``
    or ``"life_expectancy"``.

    >>> from popmodels.io import bundled
    >>> round(float(bundled.un_projection().loc[2100, "Africa"]), -1)
    3810.0
    """
    rows = _by_place_and_year("un-projection.csv")
    require_choice("measure", measure, list(rows))
    return rows[measure].unstack("place").rename_axis(columns=None)


def _rows_of(by_place: pd.DataFrame, name: str, parts: bool) -> pd.DataFrame:
    place, continents = place_named(name), _continents()
    if not parts:
        return by_place.loc[place].copy()
    inside = [part for part, continent in continents.items() if place in (WORLD, continent, part)]
    rows = by_place.loc[inside].copy()
    return rows.set_axis(rows.index.remove_unused_levels())


@cache
def _continents() -> pd.Series:
    """By subregion."""
    return table("subregions.csv").set_index("subregion")["continent"]


@cache
def _by_place_and_year(path: str) -> pd.DataFrame:
    return table(path).set_index(["place", "year"]).sort_index()


@cache
def _ages() -> pd.DataFrame:
    rows = table("ages.csv").set_index(["place", "sex", "age"]).rename(columns=int)
    by_sex = rows.rename_axis(columns="year").stack().unstack("sex").rename_axis(columns=None)
    return by_sex.reorder_levels(["place", "year", "age"]).sort_index()


def projection_tables() -> dict[str, pd.DataFrame]:
    """The UN's figures for IIASA's 13 regions: labels in the index, a column per year."""
    tables = {}
    for path in sorted((DATA / "projection").glob("*.csv")):
        if path.stem not in ("assumptions", "countries", "headlines"):
            rows = table(f"projection/{path.name}")
            labels = [name for name in rows if not name.isdigit()]
            tables[path.stem] = rows.set_index(labels).rename(columns=int)
    return tables
