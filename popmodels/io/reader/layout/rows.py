"""What one row looks like, and from that where the header ends and the body starts."""

import re

from popmodels.io.reader.ages import ALL_AGES, ages_in
from popmodels.io.reader.dates import dated, plain_periods
from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.names import clean
from popmodels.io.reader.numbers import is_missing, is_number
from popmodels.io.reader.vocabulary import consists_of

Row = list[str]
Sample = list[Row]  # The grid's first rows, and then some from all over it.
HEADER_WITHIN = 100

_RUN_OF_AGES = re.compile(r"\b(1 2 3 4 5 6|5 10 15 20)\b")


def sample_of(grid: Grid) -> Sample:
    step = max(1, grid.cells.height // HEADER_WITHIN)
    rows = grid.cells.rows(slice(HEADER_WITHIN))
    rows += grid.cells.rows(slice(HEADER_WITHIN, None, step))
    return [[clean(cell[:500]) for cell in row] for row in rows]


def filled(row: Row) -> Row:
    return [cell for cell in row if cell]


def is_column_numbering(row: Row) -> bool:
    """Census tables number their columns 1, 2, 3 under the header."""
    return filled(row)[:3] == ["1", "2", "3"]


def is_row_of_ages(row: Row) -> bool:
    """Ages may head the columns. Bare numbers must run as ages do, or they are a hamlet's counts."""
    names = list(dict.fromkeys(filled(row)))
    numbers = sum(map(is_number, names))
    is_run = bool(_RUN_OF_AGES.search(" ".join(names)))
    if 2 * numbers >= len(names) and not is_run:
        return False
    ages = [each for each in ages_in(row[0], names) if each.span != ALL_AGES]
    if 2 * numbers >= len(ages) and not is_run:  # One row's age, and then its counts.
        return False
    dates = list(filter(dated, names))
    return len(ages) > max(2, len(names) / 2, len(dates))


def has_counts(row: Row) -> bool:
    """Whether it has numbers that do not belong in a header."""
    numbers = list(filter(is_number, row[1:]))
    if not numbers or _is_one_year(row, numbers):
        return False
    return not is_column_numbering(row) and not is_row_of_ages(row)


def _is_one_year(row: Row, numbers: Row) -> bool:
    """A table of a single year may repeat it over every column."""
    return not row[0] and len(set(numbers)) == 1 and bool(plain_periods(numbers))


def is_heading(sample: Sample, at: int) -> bool:
    """Whether the row has words over the counts."""
    row = sample[at]
    if all(map(is_missing, row[1:])) or has_counts(row):
        return False
    return not _is_block_title(sample, at)


def _is_block_title(sample: Sample, at: int) -> bool:
    """A lone word under the header, such as "Men", with another like it further down."""
    row = sample[at]
    is_under_header = at > 0 and any(sample[at - 1][1:])
    if len(filled(row)) != 1 or not is_under_header:
        return False
    column = row.index(filled(row)[0])
    return any(below[column] and len(filled(below)) == 1 for below in sample[at + 1 :])


def body_below(sample: Sample, header_row: int) -> int:
    """The body's first row, given one row of the header."""
    at = header_row + 1
    while at < len(sample) - 1 and is_heading(sample, at):
        at += 1
    return at


def body_around(sample: Sample, body_row: int, axis: int) -> int:
    """The body's first row, given one with a year or an age in the column ``axis``.

    Totals, undated rows and the titles of blocks may stand above that one, and belong to the body.
    """
    for at in reversed(range(body_row)):
        row = sample[at]
        names_the_axis = consists_of(row[axis], "time|age|code|filler") and any(row[1:])
        if names_the_axis or is_heading(sample, at):
            return at + 1
    return 0
