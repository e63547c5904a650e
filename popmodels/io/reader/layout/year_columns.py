"""Finding a column of years, as long tables have."""

import re
from dataclasses import dataclass, field

from popmodels.io.reader import time_axis
from popmodels.io.reader.ages import has_age
from popmodels.io.reader.dates import dated, plain_periods, regularity
from popmodels.io.reader.layout.rows import (
    HEADER_WITHIN,
    Sample,
    body_around,
    filled,
    is_heading,
    is_row_of_ages,
)
from popmodels.io.reader.names import quoted
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.numbers import is_number
from popmodels.io.reader.vocabulary import consists_of, mentions

_DIGIT = re.compile(r"\d")
_MOST_ROWS_UNDER_HEADING = 8  # Rows of units or codes may stand between it and the first year.


@dataclass(frozen=True, order=True, kw_only=True)
class YearColumn:
    """A column that may hold the years. An earlier field outweighs all the later ones."""

    is_headed: bool = False  # By a word such as "Year" or "Date".
    has_evident_dates: bool = False  # And not only numbers that could be dates.
    heading_names_no_count: bool = False  # Unlike "Mid-year population".
    heading_is_only_time: bool = False
    distinct_periods: int = 0
    regularity: float
    position: int = field(compare=False)
    rows: list[int] = field(compare=False)  # Those that have a date.


def find_year_columns(sample: Sample, *, beside_ages: bool) -> list[YearColumn]:
    """The candidates, from left to right."""
    numbers_by_row = [sum(map(is_number, row)) for row in sample]
    found = []
    for column in range(len(sample[0])):
        candidate = _headed(sample, column) or _unheaded(sample, column, numbers_by_row)
        if candidate and (not beside_ages or _recurs(sample, candidate)):
            found.append(candidate)
    return found


def _recurs(sample: Sample, candidate: YearColumn) -> bool:
    """Beside ages, a year stands for many rows. A count or a year of birth does not."""
    distinct = {sample[at][candidate.position] for at in candidate.rows}
    most = 0.95 if candidate.heading_is_only_time else 0.6
    return len(distinct) <= most * len(candidate.rows)


def _headed(sample: Sample, column: int) -> YearColumn | None:
    for at in range(min(len(sample) - 1, HEADER_WITHIN)):
        if _heads_time(sample, at, column):
            if candidate := _under_heading(sample, at, column):
                return candidate
            _refuse_coded_years(sample, at, column)
    return None


def _heads_time(sample: Sample, at: int, column: int) -> bool:
    row = sample[at]
    cell = row[column]
    if not _names_time(cell):
        return False
    is_merged = row[max(column - 1, 0) : column + 2].count(cell) > 1
    return not (is_merged or _is_title(sample, at, column) or _dates_the_file(row))


def _names_time(cell: str) -> bool:
    """ "Year" does. "Year 2020", "5 years" and "Date of update" do not."""
    if len(cell) > 40 or is_number(cell) or not mentions(cell, "time"):
        return False
    is_age = mentions(cell, "year") and has_age(cell)
    return not (dated(cell) or is_age or mentions(cell, "remark|age"))


def _is_title(sample: Sample, at: int, column: int) -> bool:
    """A lone cell is a title, unless the other columns have their headings in the next row."""
    if len(filled(sample[at])) > 1:
        return False
    return bool(sample[at + 1][column]) or not is_heading(sample, at + 1)


def _dates_the_file(row: list[str]) -> bool:
    """As "Date, 2024-03-01" does above a table."""
    return len(filled(row)) == 2 and any(period.month for period in plain_periods(row))


def _under_heading(sample: Sample, at: int, column: int) -> YearColumn | None:
    """The column, if most of the figures beneath its heading are dates."""
    heading = sample[at][column]
    below = {row: sample[row][column] for row in range(at + 1, len(sample))}
    figures = {row: cell for row, cell in below.items() if _DIGIT.search(cell)}
    periods = time_axis.periods(figures.values(), serials=not mentions(heading, "year"))
    brief = {cell for cell, found in periods.items() if found.is_brief}
    rows = [row for row, cell in figures.items() if cell in brief]
    if 2 * len(rows) <= len(figures) or rows[0] > at + _MOST_ROWS_UNDER_HEADING:
        return None
    candidate = YearColumn(
        is_headed=True,
        has_evident_dates=any(map(dated, periods)),
        heading_names_no_count=not mentions(heading, "count"),
        heading_is_only_time=consists_of(heading, "time"),
        distinct_periods=len(periods),
        regularity=regularity(figures[row] for row in rows),
        position=column,
        rows=rows,
    )
    return candidate if candidate.has_evident_dates or candidate.heading_is_only_time else None


def _refuse_coded_years(sample: Sample, at: int, column: int) -> None:
    """The US Census Bureau numbers its years 1, 2, 3. Any other "years" there are counts."""
    heading = sample[at][column]
    first = sample[at + 1][column]
    is_coded = consists_of(heading, "year") and first.isdigit() and len(first) < 3
    time_headings = [cell for cell in sample[at] if mentions(cell, "time")]
    has_years_above = any(map(plain_periods, sample[: at + 1]))
    if is_coded and len(time_headings) == 1 and not has_years_above:
        message = f"{quoted(heading)} holds numbers like '{first}': write four-digit years"
        raise ReadError(message, Fault.LAYOUT)


def _unheaded(sample: Sample, column: int, numbers_by_row: list[int]) -> YearColumn | None:
    """Under an unknown heading or none: the column, if it is mostly dates beside numbers."""
    beside_numbers = {
        at: row[column]
        for at, row in enumerate(sample)
        if numbers_by_row[at] > is_number(row[column])
    }
    rows = [at for at, cell in beside_numbers.items() if _is_short_date(cell)]
    figures = list(filter(_DIGIT.search, beside_numbers.values()))
    if len(rows) < max(2, 0.75 * len(figures)) or rows[0] >= HEADER_WITHIN:
        return None
    header = sample[: body_around(sample, rows[0], column)]
    if _is_headed_as_counts(header, column):
        return None
    order = regularity(beside_numbers[at] for at in rows)
    return YearColumn(regularity=order, position=column, rows=rows)


def _is_short_date(cell: str) -> bool:
    found = dated(cell)
    return found is not None and " " not in found.rest


def _is_headed_as_counts(header: Sample, column: int) -> bool:
    """A village's counts look like years, but stand under "Population", "Men" or an age."""
    if not header:
        return False
    heading = header[-1][column]
    if has_age(heading) and is_row_of_ages(header[-1]):
        return True
    is_corner = column == 0 and _has_codes_under_names(header)
    return consists_of(heading, "count|code|breakdown") and not is_corner


def _has_codes_under_names(header: Sample) -> bool:
    """Then "Code" in the corner heads the last row, and not the first column."""
    if len(header) < 2:
        return False
    names = header[-2][1:]
    return len(names) > 1 and len(set(filled(names))) == len(names)
