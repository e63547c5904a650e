"""Rates that were published for a place. They come before what its ages suggest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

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
ByRate = Mapping[str, ByYear]


@dataclass(frozen=True)
class Published:
    """Each rate is that of the five years that end in its year. None lies after the start."""

    fertility: ByYear = field(default_factory=dict)
    life_expectancy: ByYear = field(default_factory=dict)
    migration: ByYear = field(default_factory=dict)  # net, a year

    @classmethod
    def of(cls, rates: ByRate, settings: Settings, start: int) -> "Published":
        """From one place's share of `rates_by_place`, and the user's points, which overrule them."""
        found = {}
        for name, setting in settings._asdict().items():
            # Joined to the user's points, another source's years would show a false trend.
            by_year = setting.up_to(start) or rates.get(name, {})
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


def rates_by_place(
    rates: pd.DataFrame | None, places: Sequence, start: int
) -> Mapping[Any, ByRate]:
    """Each place's checked rates up to ``start``. A table by year alone applies to every place."""
    if rates is None:
        return {}
    found: dict[Any, dict[str, dict]] = {}
    rates = _checked(rates)
    is_by_place = rates.index.nlevels == 2
    years = rates.index.get_level_values(-1).to_numpy()
    owners = rates.index.get_level_values(0) if is_by_place else np.full(len(rates), None)
    for name in map(str, rates.columns):
        values = _numbers(rates[name])
        is_known = (years <= start) & ~np.isnan(values)
        for place, year, value in zip(
            owners[is_known], years[is_known], values[is_known], strict=True
        ):
            _check_possible(name, value, f"{place} in {year}" if is_by_place else str(year))
            found.setdefault(place, {}).setdefault(name, {})[year] = value
    if not is_by_place:
        return dict.fromkeys(places, found.get(None, {}))
    if found and not found.keys() & set(places):
        raise InputError(
            f"the rates are of other places than the ages: they have {next(iter(found))!r}, "
            f"and the ages have {places[0]!r}"
        )
    return found


def _checked(rates: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(rates, pd.DataFrame) or rates.index.nlevels > 2:
        raise InputError("the rates must be a DataFrame indexed by year, or by (place, year)")
    if "year" in rates.columns:
        rates = rates.set_index([name for name in ("place", "year") if name in rates.columns])
    if list(rates.index.names) == ["year", "place"]:
        rates = rates.reorder_levels(["place", "year"])
    unknown = [str(name) for name in rates.columns if name not in COLUMNS]
    if unknown:
        raise InputError(
            f"the rates may have the columns {' and '.join(COLUMNS)}, but not {', '.join(unknown)}"
        )
    if rates.columns.has_duplicates:
        raise InputError("the rates have two columns of one name")
    if len(rates) and not pd.api.types.is_numeric_dtype(rates.index.get_level_values(-1)):
        raise InputError("the rates must be indexed by year, as numbers: 2020 for 2015-2020")
    if rates.index.has_duplicates:
        raise InputError(f"the rates have two rows for {rates.index[rates.index.duplicated()][0]}")
    return rates


def _numbers(column: pd.Series) -> Array:
    try:
        return column.to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"the rates' column {column.name} must be numbers: {error}") from None


def _check_possible(column: str, value: float, where: str) -> None:
    name = column.replace("_", " ")
    lowest, highest, unit = _PUBLISHABLE[name]
    if not lowest <= value <= highest:
        raise InputError(
            f"{name} must lie from {lowest:g} to {highest:g} {unit}, "
            f"but the rates have {value:g} for {where}"
        )
