"""Where the body starts, and which way the years run. Small counts look like years too."""

from dataclasses import dataclass
from itertools import chain

from popmodels.io.reader.ages import ALL_AGES, ages_in
from popmodels.io.reader.dates import LACKS_CENTURY, dated, plain_periods, regularity
from popmodels.io.reader.layout.rows import (
    HEADER_WITHIN,
    Row,
    Sample,
    body_around,
    body_below,
    filled,
    is_column_numbering,
    is_row_of_ages,
)
from popmodels.io.reader.layout.year_columns import YearColumn, find_year_columns
from popmodels.io.reader.layout.year_row import find_year_row
from popmodels.io.reader.names import quoted
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.numbers import is_missing, is_number
from popmodels.io.reader.vocabulary import mentions

_AGES_WITHIN = 20  # Columns.


@dataclass(frozen=True)
class Axes:
    """Positions in the grid. A table by age may have neither a row nor a column of years."""

    body_start: int
    year_row: int | None = None
    year_column: int | None = None

    @property
    def is_long(self) -> bool:
        return self.year_column is not None

    @property
    def key_column(self) -> int:
        """The column that says what a row is: that of the years, or else the first."""
        return 0 if self.year_column is None else self.year_column


def find_axes(sample: Sample) -> Axes:
    """Tries each way in which the years or ages may run. Blocks of rows are left to `titles`."""
    first_age = _first_row_with_age(sample)
    axes = (
        _by_years(sample, first_age)
        or _by_ages_down(sample, first_age)
        or _by_ages_across(sample)
        or _by_single_year(sample)
    )
    if not axes:
        raise _no_table(sample)
    return axes


def _by_years(sample: Sample, first_age: int | None) -> Axes | None:
    """Years down a column, or across a row. Where both seem to be there, one of them is counts."""
    year_row = find_year_row(sample, before=HEADER_WITHIN if first_age is None else first_age)
    columns = find_year_columns(sample, beside_ages=first_age is not None)
    best = max(columns, default=None)
    if year_row is not None and (best is None or _row_wins(sample, year_row, best)):
        return Axes(body_below(sample, year_row), year_row=year_row)
    if best is None:
        return None
    if _has_rival(sample, best, leftmost=columns[0]):
        raise _years_or_values()
    if _is_headerless(sample, best):
        return Axes(0, year_column=best.position)
    return Axes(body_around(sample, best.rows[0], best.position), year_column=best.position)


def _has_rival(sample: Sample, best: YearColumn, leftmost: YearColumn) -> bool:
    """Without a heading, years are expected first. Counts may run more evenly than they do."""
    if best.is_headed or best is leftmost:
        return False
    return len({row[leftmost.position] for row in sample[best.rows[0] :]}) > 2


def _is_headerless(sample: Sample, years: YearColumn) -> bool:
    """Two columns under a few lines such as "Release date, Monday", which are no header."""
    first = years.rows[0]
    is_bare_pair = not years.is_headed and len(sample[0]) == 2
    return is_bare_pair and first < 4 and not sample[first - 1][1]


def _row_wins(sample: Sample, year_row: int, column: YearColumn) -> bool:
    """Whether the row holds the years, and the column counts or codes."""
    last_header_row = column.rows[0] - column.is_headed
    is_certain = column.is_headed and column.regularity > 1
    may_yield = year_row <= last_header_row and not is_certain
    if may_yield and _holds_places(sample, year_row, column):
        return True
    if may_yield and _is_under_a_date(sample, year_row, column):
        return True
    if column.is_headed:
        return False
    row_regularity = regularity(sample[year_row])
    if row_regularity == column.regularity:
        raise _years_or_values()
    return row_regularity > column.regularity


def _holds_places(sample: Sample, year_row: int, column: YearColumn) -> bool:
    """Codes such as "1401 Arland" look like years, but each row has a name of its own."""
    if mentions(sample[year_row][column.position], "place"):
        return True
    names = []
    for row in sample[column.rows[0] :]:
        if found := dated(row[column.position]):
            words = [cell for cell in row if not is_number(cell) and not dated(cell)]
            names.append((found.rest, *words))
    return len(set(names)) > 0.75 * len(names)


def _is_under_a_date(sample: Sample, year_row: int, column: YearColumn) -> bool:
    """Plain numbers under "1 July 2020" are counts."""
    heading = sample[year_row][column.position]
    if not dated(heading) or is_number(heading):
        return False
    cells = [row[column.position] for row in sample[column.rows[0] :]]
    return any(map(is_number, list(filter(dated, cells))[-1:]))


def _years_or_values() -> ReadError:
    message = "cannot tell the years from the values: put the heading 'Year' over the years"
    return ReadError(message, Fault.LAYOUT)


def _by_ages_down(sample: Sample, first_age: int | None) -> Axes | None:
    """A pyramid: a column of ages, headed by one year or by none."""
    if first_age is None:
        return None
    return _with_its_year(sample, body_around(sample, first_age, axis=0))


def _by_ages_across(sample: Sample) -> Axes | None:
    """A census table: a row for each place and a column for each age."""
    for at, row in enumerate(sample[:-1]):
        if is_row_of_ages(row):
            return _with_its_year(sample, body_below(sample, at))
    return None


def _with_its_year(sample: Sample, body_start: int) -> Axes:
    """One of the header's last three rows may have the year over the counts.

    That year dates the whole table, even if it was meant as the title of the first block.
    """
    first_row = sample[body_start]
    columns = [at for at, cell in enumerate(first_row) if is_number(cell) or is_missing(cell)]
    for at in range(body_start)[-3:]:
        row = sample[at]
        has_year = plain_periods(row[column] for column in columns if column > 0)
        if has_year and not mentions(row[0], "publication") and not is_row_of_ages(row):
            return Axes(body_start, year_row=at)
    return Axes(body_start)


def _by_single_year(sample: Sample) -> Axes | None:
    """A list of places under one year, as `backtest --truth` may be given."""
    for at, row in enumerate(sample[:-1]):
        if all(row[1:]):
            has_one_year = len(plain_periods(row[1:])) == 1
            return Axes(at + 1, year_row=at) if has_one_year else None
    return None


def _no_table(sample: Sample) -> ReadError:
    for cell in chain.from_iterable(sample):
        if LACKS_CENTURY.match(cell):
            message = f"dates like {quoted(cell)} have no century: write four-digit years"
            return ReadError(message, Fault.LAYOUT)
    if any(cell.endswith("%") for cell in sample[len(sample) // 2]):
        return ReadError("found percentages, but no counts by year or by age", Fault.NO_TABLE)
    message = "found no table with four-digit years, or with ages under a heading"
    return ReadError(message, Fault.NO_TABLE)


def _first_row_with_age(sample: Sample) -> int | None:
    """Where a column of ages starts, if one stands beside numbers."""
    rows = {at: row for at, row in enumerate(sample) if not is_column_numbering(row)}
    for column in range(min(len(sample[0]), _AGES_WITHIN)):
        counted = [at for at, row in rows.items() if _has_number_beside(row, column)]
        if counted and (first := _first_age_in(sample, column, counted)) is not None:
            return first
    return None


def _has_number_beside(row: Row, column: int) -> bool:
    return any(map(is_number, row[:column] + row[column + 1 :]))


def _first_age_in(sample: Sample, column: int, rows: list[int]) -> int | None:
    """A title may mention an age too, so the first must be worded as the middle one is."""
    cells = [row[column] for row in sample]
    above = filled(cells[: rows[0]])
    heading = above[-1] if above else ""
    found = ages_in(heading, [cells[at] for at in rows])
    if len({each.span for each in found}) <= 2:
        return None
    aged = [at for at, each in enumerate(found) if each.span != ALL_AGES]
    usual_words = found[aged[len(aged) // 2]].rest
    return next(rows[at] for at in aged if found[at].rest == usual_words)
