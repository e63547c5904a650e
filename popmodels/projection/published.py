"""Rates that were published for a place. They come before what its ages suggest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.projection.constants import OLDEST_PUBLISHED
from popmodels.projection.setting import POSSIBLE, Settings

COLUMNS = ("fertility", "life_expectancy")
# In a genocide, life expectancy has been lower than the model lets it become.
_PUBLISHABLE = POSSIBLE | {"life expectancy": (10, *POSSIBLE["life expectancy"][1:])}

ByYear = Mapping[float, float]


@dataclass(frozen=True)
class Published:
    """Each rate is that of the five years that end in its year. None lies after the start."""

    fertility: ByYear = field(default_factory=dict)
    life_expectancy: ByYear = field(default_factory=dict)
    migration: ByYear = field(default_factory=dict)  # net, a year

    @classmethod
    def of(cls, rates: pd.DataFrame | None, settings: Settings, start: int) -> "Published":
        """From one place's rows of `rates_by_place`, and the user's points, which overrule them."""
        found = {}
        for name, setting in settings._asdict().items():
            by_year = setting.up_to(start)
            # Joined to the user's points, another source's years would show a false trend.
            if not by_year and rates is not None and name in rates:
                by_year = rates[name].dropna().to_dict()
            is_recent = max(by_year, default=-np.inf) >= start - OLDEST_PUBLISHED
            found[name] = dict(sorted(by_year.items())) if is_recent else {}
        return cls(**found)

    @property
    def names(self) -> tuple[str, ...]:
        """The rates of which something recent is known."""
        return tuple(name for name, by_year in vars(self).items() if by_year)


def agreeing(published: ByYear, years: Sequence[int], inferred: Sequence[float]) -> Array:
    """The rate in each of ``years``, latest first: as published, or inferred so as to agree.

    Between published years it is interpolated. Outside them it moves as the inferred rate does.
    """
    if not published:
        return np.array(inferred)
    known_years, known_rates = list(published), list(published.values())
    nearest = np.clip(years, known_years[0], known_years[-1])
    change_since = inferred - np.interp(nearest, years[::-1], inferred[::-1])
    return np.interp(nearest, known_years, known_rates) + change_since


def rates_by_place(rates: pd.DataFrame | None, places: Sequence, start: int) -> dict:
    """Each place's checked rows up to ``start``. A table by year alone applies to every place."""
    if rates is None:
        return {}
    rates = _checked(rates, start)
    if rates.index.nlevels == 1:
        return dict.fromkeys(places, rates)
    found = {place: rows.droplevel(0) for place, rows in rates.groupby(level=0)}
    if found and not found.keys() & set(places):
        raise InputError(
            f"the rates are of other places than the ages: they have {next(iter(found))!r}, "
            f"and the ages have {places[0]!r}"
        )
    return found


def _checked(rates: pd.DataFrame, start: int) -> pd.DataFrame:
    if not isinstance(rates, pd.DataFrame) or rates.index.nlevels > 2:
        raise InputError("the rates must be a DataFrame indexed by year, or by (place, year)")
    if "year" in rates.columns:
        rates = rates.set_index([name for name in ("place", "year") if name in rates.columns])
    if set(rates.index.names) == {"place", "year"}:
        rates = rates.reorder_levels(["place", "year"])
    unknown = [str(name) for name in rates.columns if name not in COLUMNS]
    if unknown:
        raise InputError(
            f"the rates may have the columns {' and '.join(COLUMNS)}, but not {', '.join(unknown)}"
        )
    if len(rates) and not pd.api.types.is_numeric_dtype(rates.index.get_level_values(-1)):
        raise InputError("the rates must be indexed by year, as numbers: 2020 for 2015-2020")
    rates = rates[rates.index.get_level_values(-1) <= start]
    if rates.index.has_duplicates:
        raise InputError(f"the rates have two rows for {rates.index[rates.index.duplicated()][0]}")
    return pd.DataFrame({name: _possible(rates[name]) for name in rates}, rates.index)


def _possible(column: pd.Series) -> pd.Series:
    name = str(column.name).replace("_", " ")
    try:
        values = pd.to_numeric(column).astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the published {name} must be numbers: {error}") from None
    lowest, highest, unit = _PUBLISHABLE[name]
    wrong = values[(values < lowest) | (values > highest)]
    if len(wrong):
        raise InputError(
            f"{name} must lie from {lowest:g} to {highest:g} {unit}, "
            f"but the rates have {wrong.iloc[0]:g} for {wrong.index[0]}"
        )
    return values
