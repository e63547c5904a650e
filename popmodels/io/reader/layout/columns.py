"""Which columns hold values and which hold labels, where no row of years tells them apart."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import filterfalse

import numpy as np
import pandas as pd

from popmodels.io.reader.ages import ages_in, has_age
from popmodels.io.reader.files.grid import TextTable
from popmodels.io.reader.numbers import is_missing, is_number, resembles_number
from popmodels.io.reader.vocabulary import consists_of, mentions, terms

_CELLS_JUDGED = 500


@dataclass(frozen=True)
class ColumnRoles:
    """Positions in the grid."""

    labels: list[int]
    values: list[int]


@dataclass(frozen=True, eq=False)
class _Column:
    position: int
    heading: str
    cells: np.ndarray
    is_headed_as_count: bool

    @cached_property
    def present(self) -> list[str]:
        """Some of the cells that are not missing."""
        found = list(filterfalse(is_missing, _spread(self.cells)))
        return found or list(filterfalse(is_missing, _distinct(self.cells)[:_CELLS_JUDGED]))


def roles_by_content(
    data: TextTable, headings: list[str], among: Iterable[int], years: np.ndarray
) -> ColumnRoles:
    """Judges the columns ``among`` by the rows of ``data``, which have these ``years``."""
    are_ages = bool(ages_in("", headings))
    periods = max(len(pd.unique(years)), 3)
    labels = []
    values = []
    recurring = []
    for position in among:
        heading = headings[position]
        is_count = _heads_counts(heading) or (are_ages and has_age(heading))
        column = _Column(position, heading, data.columns[position], is_count)
        if _repeats_the_year(column, years) or _holds_percentages(column):
            continue
        if not _holds_values(column):
            labels.append(position)
        elif _recurs_in_each_period(column, periods):
            recurring.append(position)
        else:
            values.append(position)
    if not values:  # Then what recurs is a count that hardly changes.
        return ColumnRoles(labels, _without_shares(recurring, headings))
    return ColumnRoles(sorted(labels + recurring), _without_shares(values, headings))


def _distinct(cells: np.ndarray) -> np.ndarray:
    return pd.unique(cells.astype(object, copy=False))


def _spread(cells: np.ndarray) -> np.ndarray:
    return cells[:: 1 + len(cells) // _CELLS_JUDGED]


def _heads_counts(heading: str) -> bool:
    return mentions(heading, "count") and not mentions(heading, "footnote")


def _without_shares(values: list[int], headings: list[str]) -> list[int]:
    """A column with % in its heading is read only where there is no other."""
    return [column for column in values if "%" not in terms(headings[column])] or values


def _repeats_the_year(column: _Column, years: np.ndarray) -> bool:
    """The UN has ``MidPeriod`` beside ``Time``, and others a date beside the year."""
    if column.is_headed_as_count:
        return False
    for cell, year in zip(_spread(column.cells), _spread(years), strict=True):
        digits = re.search(r"\d{4}", cell)
        if not digits or int(digits[0]) != year:
            return False
    return True


def _holds_percentages(column: _Column) -> bool:
    percentages = [cell for cell in column.present if cell.rstrip().endswith("%")]
    return 2 * len(percentages) > len(column.present)


def _holds_values(column: _Column) -> bool:
    if consists_of(column.heading, "count"):
        return True
    numbers = sum(map(resembles_number, column.present))
    if not numbers or 2 * numbers < len(column.present):
        return False
    return column.is_headed_as_count or not _are_numbered_labels(column)


def _are_numbered_labels(column: _Column) -> bool:
    """Codes, categories, rows and ages may all be written as numbers."""
    heading = column.heading
    names = list(_distinct(column.cells[:5000]))
    if mentions(heading, "code|remark") or _is_numbered_category(heading, names):
        return True
    if mentions(heading, "place") and not any(map(is_number, names)):  # Such as "01 Ain".
        return True
    if column.position == 0 and _are_row_numbers_or_codes(names):
        return True
    return len(names) < 200 and bool(ages_in(heading, names))


def _is_numbered_category(heading: str, names: list[str]) -> bool:
    """Such as "Sex" over 1 and 2. But "Age" over long numbers heads counts."""
    if not mentions(heading, "dimension") or not consists_of(heading, "dimension|filler|year"):
        return False
    return not mentions(heading, "age") or min(map(len, names)) <= 2


def _are_row_numbers_or_codes(names: list[str]) -> bool:
    """pandas numbers its rows from 0, and R from 1. No count starts with a zero."""
    first = names[:100]
    numbers = list(map(str, range(len(first) + 1)))
    is_numbering = first in (numbers[:-1], numbers[1:])
    return is_numbering or any(re.match(r"0\d", name) for name in names)


def _recurs_in_each_period(column: _Column, periods: int) -> bool:
    """A code under an unknown heading comes back in every period, which a count does not."""
    if column.is_headed_as_count or mentions(column.heading, "male|female"):
        return False
    most = len(column.cells) / (0.8 * periods)
    for cells in (column.cells[::17], column.cells):  # A few cells settle most columns.
        if len(_distinct(cells)) > most:
            return False
    return not any(map(is_missing, _spread(column.cells)))
