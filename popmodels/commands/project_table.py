"""What `popmodels project` shows on a screen."""

from collections.abc import Mapping, Sequence

import pandas as pd

from popmodels.commands.output import screen_table
from popmodels.io.wording import PART_FIGURES, TOTAL_FIGURES, decimals_for


def measures_table(rows: pd.DataFrame, size: float) -> str:
    """A line a year: the total with its interval, and the medians of the rest."""
    totals, flows = decimals_for(size, TOTAL_FIGURES), decimals_for(size, PART_FIGURES)
    wide = rows.unstack("measure")
    median = wide["median"]
    columns = {
        "Population": (median["population"], totals),
        "80% from": (wide["lo80", "population"], totals),
        "80% to": (wide["hi80", "population"], totals),
        "Births": (median["births"], flows),
        "Deaths": (median["deaths"], flows),
        "Migration": (median["migration"], flows),
        "Fertility": (median["fertility"], 2),
        "Life exp.": (median["life_expectancy"], 1),
        "Median age": (median["median_age"], 1),
        "65+, %": (100 * median["share_65_plus"], 1),
    }
    footer = "Medians. Births, deaths, migration and the rates are yearly averages of the five years before."
    return f"{_text('Year', list(wide.index), columns)}\n{footer}"


def ages_table(rows: pd.DataFrame, size: float) -> str:
    """A line an age group: the first year, and the last with its interval."""
    first, *_, last = rows.index.unique("year")
    columns: dict[str, pd.Series] = {}
    for sex in rows.index.unique("sex"):
        start, end = (rows.xs((year, sex), level=("year", "sex")) for year in (first, last))
        name = sex.capitalize()
        columns |= {f"{name} {first}": start["median"], f"{name} {last}": end["median"]}
        columns |= {f"{name} 80% from": end["lo80"], f"{name} 80% to": end["hi80"]}
    *closed, oldest = rows.index.unique("age")
    groups = [*(f"{age}-{age + 4}" for age in closed), f"{oldest}+"]
    decimals = decimals_for(size, PART_FIGURES)
    table = _text("Age", groups, {name: (each, decimals) for name, each in columns.items()})
    return f"{table}\nThe intervals are those of {last}. --format csv gives every fifth year."


def _text(title: str, labels: Sequence, columns: Mapping[str, tuple[pd.Series, int]]) -> str:
    """``columns`` has each one's values and decimals."""
    values = {name: each.to_numpy() for name, (each, _) in columns.items()}
    decimals = {name: places for name, (_, places) in columns.items()}
    return screen_table(pd.DataFrame({title: labels} | values), decimals)
