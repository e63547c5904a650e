"""A user's table by age, checked, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from popmodels.errors import FitError, InputError
from popmodels.forecast import Array

AGES = np.arange(0, 101, 5)
SEXES = ["female", "male"]
LOWEST_OPEN_AGE = 50  # so that every age of motherhood has a group of its own


@dataclass(frozen=True, eq=False)
class AgeTable:
    """People by year. Each year's array is ``(sex, age)``, with one row if there are no sexes and
    as many groups as that year has, the last of them open and at most 100+."""

    people: dict[int, Array]
    place: str | None = None

    @classmethod
    def from_frame(cls, ages: pd.DataFrame) -> "AgeTable":
        """From the form that `popmodels.read_ages` gives."""
        years, groups, counts = _columns(ages)
        order = np.lexsort((groups, years))
        years, groups, counts = years[order], groups[order], counts[order]
        distinct, firsts = np.unique(years, return_index=True)
        rows = zip(
            distinct, np.split(groups, firsts[1:]), np.split(counts, firsts[1:]), strict=True
        )
        return cls(
            {int(year): _one_year(year, *row) for year, *row in rows}, ages.attrs.get("name")
        )

    @classmethod
    def parts_of(cls, ages: pd.DataFrame) -> list["AgeTable"]:
        """One for each place of a table by ``(place, year, age)``, or else the table's only one."""
        if not isinstance(ages, pd.DataFrame) or ages.index.nlevels != 3:
            return [cls.from_frame(ages)]
        if ages.empty:
            raise InputError("the table of ages is empty")
        level = "place" if "place" in ages.index.names else 0
        if ages.index.get_level_values(level).hasnans:
            raise InputError("some rows of the ages have no place")
        parts = []
        for place, rows in ages.groupby(level=level, observed=True):
            try:
                part = cls.from_frame(_own_columns(rows).droplevel(level))
            except InputError as error:
                raise type(error)(f"{place}: {error}") from None
            parts.append(replace(part, place=place))
        return parts

    @classmethod
    def sum_of(cls, parts: Sequence["AgeTable"], name: str | None) -> "AgeTable":
        """In the years that all the parts have, and in the groups that all of them tell apart."""
        first, last = (pick(parts, key=lambda part: part.last_year) for pick in (min, max))
        if first.last_year != last.last_year:
            raise InputError(
                f"the parts of a sum must end in one year, but {first.place} ends in "
                f"{first.last_year} and {last.place} in {last.last_year} (--last-year cuts the data)"
            )
        people = {}
        for year in sorted(set.intersection(*(set(part.people) for part in parts))):
            coarsest = np.min([part.people[year].shape for part in parts], axis=0)
            people[year] = np.sum([regrouped(part.people[year], *coarsest) for part in parts], 0)
        return cls(people, name)

    @property
    def last_year(self) -> int:
        return max(self.people)

    @property
    def latest(self) -> Array:
        return self.people[self.last_year]

    @property
    def sexes(self) -> list[str]:
        return SEXES if len(self.latest) == 2 else ["total"]

    @property
    def open_age(self) -> int:
        return int(AGES[self.latest.shape[-1] - 1])

    @property
    def totals(self) -> pd.Series:
        totals = {year: people.sum() for year, people in self.people.items()}
        return pd.Series(totals, name=self.place).rename_axis("year")


def regrouped(people: Array, sexes: int, groups: int) -> Array:
    """``(..., sex, age)`` with the oldest merged to leave ``groups``, and the sexes if it is 1."""
    merged = np.add.reduceat(people, np.arange(groups), axis=-1)
    return merged.sum(axis=-2, keepdims=True) if sexes == 1 else merged


def _own_columns(rows: pd.DataFrame) -> pd.DataFrame:
    """Where some places have sexes and others only totals, each leaves a column empty."""
    return rows.dropna(axis="columns", how="all")


def _has_sexes(ages: pd.DataFrame) -> bool:
    """Where some years lack them, a column of totals stands for all years."""
    if not set(SEXES) <= set(ages.columns):
        return False
    return "total" not in ages.columns or bool(ages[SEXES].notna().all(axis=None))


def _columns(ages: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, Array]:
    if not isinstance(ages, pd.DataFrame) or ages.index.nlevels != 2:
        raise InputError(
            "cohort needs a table by age, as read_ages gives: a DataFrame indexed by (year, age), "
            "or by (place, year, age)"
        )
    columns = SEXES if _has_sexes(ages) else ["total"]
    if not set(columns) <= set(ages.columns):
        found = ", ".join(map(str, ages.columns)) or "none"
        raise InputError(f"the ages need the columns female and male, or total: they have {found}")
    if ages.empty:
        raise InputError("the table of ages is empty")
    levels = ["year", "age"] if set(ages.index.names) == {"year", "age"} else [0, 1]
    try:
        years, groups = (ages.index.get_level_values(each).to_numpy(float) for each in levels)
        counts = ages[columns].to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"years, ages and counts must be numbers: {error}") from None
    if not (np.isfinite(years).all() and (years == years.round()).all()):
        raise InputError("the years of a table by age must be whole numbers")
    return years.astype(int), groups, counts


def _one_year(year: int, groups: Array, counts: Array) -> Array:
    if not np.array_equal(groups, 5 * np.arange(len(groups))):
        wrong = np.flatnonzero(groups != 5 * np.arange(len(groups)))[0]
        raise InputError(
            f"ages must run 0, 5, 10, ... with each group once: {year} has {groups[wrong]:g} "
            f"where {5 * wrong} should be"
        )
    bad = ~(np.isfinite(counts) & (counts >= 0))
    if bad.any():
        raise InputError(
            f"counts must be finite and not negative: age {groups[bad.any(axis=1)][0]:g} "
            f"in {year} has {counts[bad][0]:g}"
        )
    if groups[-1] < LOWEST_OPEN_AGE:
        raise FitError(
            f"the ages of {year} end at {groups[-1]:g}+: cohort needs five-year groups up to "
            f"{LOWEST_OPEN_AGE}+ at least"
        )
    if not counts.any():
        raise InputError(f"every age group is empty in {year}")
    return regrouped(counts.T, counts.shape[1], min(len(groups), len(AGES)))
