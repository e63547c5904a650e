"""Continents and UN subregions, summed from the countries of the 2024 revision."""

from pathlib import Path

import pandas as pd

from ci.derive._revisions import latest_table

HEADER = (
    "# Mid-year population in millions, summed by ci/derive/regions.py from the countries of\n"
    "# United Nations, World Population Prospects 2024 (CC BY 3.0 IGO).\n"
)
NESTING_HEADER = "# Each subregion's continent, as in World Population Prospects 2024.\n"


def continent_of(source: Path) -> pd.Series:
    """By country code."""
    return _locations(source)["area_name"]


def subregion_of(source: Path) -> pd.Series:
    """By country code. Northern America has no subregions, and a plain grouping would lose it."""
    locations = _locations(source)
    return locations["reg_name"].fillna(locations["area_name"])


def derive(source: Path) -> dict[str, str]:
    millions = latest_table(source).drop(columns="country") / 1000
    continent = continent_of(source).loc[millions.index]
    subregion = subregion_of(source).loc[millions.index]
    if continent.isna().any():
        raise ValueError(f"no continent for {list(continent.index[continent.isna()])}")

    continents, subregions = millions.groupby(continent).sum(), millions.groupby(subregion).sum()
    both = continents.index.intersection(subregions.index)
    places = pd.concat([continents, subregions.drop(both)]).rename_axis("place")
    places.insert(0, "level", "subregion")
    places.loc[continents.index, "level"] = "continent"
    places.loc[both, "level"] = "continent and subregion"
    nesting = continent.groupby(subregion).first().rename_axis("subregion").rename("continent")
    return {
        "regions.csv": HEADER + places.to_csv(float_format="%.6f", lineterminator="\n"),
        "subregions.csv": NESTING_HEADER + nesting.to_csv(lineterminator="\n"),
    }


def _locations(source: Path) -> pd.DataFrame:
    path = source / "un/2024/UNlocations.txt"
    return pd.read_csv(path, sep="\t", index_col="country_code", encoding="utf-8")
