"""A user's table by age, checked, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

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
        return cls(_Rows.of(ages).by_year(), described(ages).get("name"))

    @classmethod
    def parts_of(cls, ages: pd.DataFrame) -> list["AgeTable"]:
        """One for each place of a table by ``(place, year, age)``, or else the table's only one."""
        if not isinstance(ages, pd.DataFrame) or ages.index.nlevels != 3:
            return [cls.from_frame(ages)]
        level = "place" if "place" in ages.index.names else 0
        numbers, places = ages.index.get_level_values(level).factorize(sort=True)
        if (numbers < 0).any():
            raise InputError("some rows of the ages have no place")
        rows, parts = _Rows.of(ages.droplevel(level)), []
        for number, place in enumerate(places):
            try:
                parts.append(cls(rows.where(numbers == number).by_year(), place))
            except InputError as error:
                raise type(error)(f"{place}: {error}") from None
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


def described(ages: pd.DataFrame) -> dict:
    """The table's ``attrs``, unless they are those of a larger sum. pandas copies them to a slice."""
    if not isinstance(ages, pd.DataFrame):
        return {}
    has_places = "place" in ages.index.names
    places = set(ages.index.unique("place")) if has_places else set()
    return ages.attrs if set(ages.attrs.get("places", places)) == places else {}


def regrouped(people: Array, sexes: int, groups: int) -> Array:
    """``(..., sex, age)`` with the oldest merged to leave ``groups``, and the sexes if it is 1."""
    merged = np.add.reduceat(people, np.arange(groups), axis=-1)
    return merged.sum(axis=-2, keepdims=True) if sexes == 1 else merged


class _Rows(NamedTuple):
    """A table's rows as arrays, which are far quicker to divide than a frame."""

    years: np.ndarray
    groups: Array
    by_sex: Array  # (row, sex)
    totals: Array  # (row, 1). Either is NaN where the table lacks it.

    @classmethod
    def of(cls, ages: pd.DataFrame) -> "_Rows":
        _check_form(ages)
        levels = ["year", "age"] if set(ages.index.names) == {"year", "age"} else [0, 1]
        try:
            years, groups = (ages.index.get_level_values(each).to_numpy(float) for each in levels)
            counts = ages.reindex(columns=[*SEXES, "total"]).to_numpy(float, na_value=np.nan)
        except (TypeError, ValueError) as error:
            raise InputError(f"years, ages and counts must be numbers: {error}") from None
        if not (np.isfinite(years).all() and (years == years.round()).all()):
            raise InputError("the years of a table by age must be whole numbers")
        return cls(years.astype(int), groups, counts[:, :2], counts[:, 2:])

    def where(self, chosen: np.ndarray) -> "_Rows":
        return _Rows(*(column[chosen] for column in self))

    def by_year(self) -> dict[int, Array]:
        # Where some years lack the sexes, the totals stand for all years.
        needs_totals = np.isnan(self.by_sex).any() and not np.isnan(self.totals).all()
        counts = self.totals if needs_totals else self.by_sex
        people = {}
        for year in np.unique(self.years):
            rows = np.flatnonzero(self.years == year)
            rows = rows[self.groups[rows].argsort()]
            people[int(year)] = _one_year(year, self.groups[rows], counts[rows])
        return people


def _check_form(ages: pd.DataFrame) -> None:
    if not isinstance(ages, pd.DataFrame) or ages.index.nlevels != 2:
        raise InputError(
            "cohort needs a table by age, as read_ages gives: a DataFrame indexed by (year, age), "
            "or by (place, year, age)"
        )
    if not (set(SEXES) <= set(ages.columns) or "total" in ages.columns):
        found = ", ".join(map(str, ages.columns)) or "none"
        raise InputError(f"the ages need the columns female and male, or total: they have {found}")
    if ages.empty:
        raise InputError("the table of ages is empty")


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
