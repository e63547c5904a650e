"""Finding a row of years, as wide tables have."""

from popmodels.io.reader.dates import dated, regularity
from popmodels.io.reader.layout.rows import Row, Sample, is_row_of_ages
from popmodels.io.reader.numbers import is_number
from popmodels.io.reader.vocabulary import without

_EVIDENTLY_REGULAR = 1.6  # In order, and mostly in even steps.


def find_year_row(sample: Sample, before: int) -> int | None:
    """The first that spans the table. One further down is a small place's counts."""
    sizes = {}
    for at, row in enumerate(sample[:before]):
        if _are_counts_under_ages(sample, at):
            break
        columns = [column for column, cell in enumerate(row) if dated(cell)]
        if _may_be_years(row, columns) and _heads_values(sample, at, columns):
            sizes[at] = len(columns)
    most = max(sizes.values(), default=0)
    for at, size in sizes.items():
        if 2 * size > most and size >= min(most, 3):
            return at
    return None


def _are_counts_under_ages(sample: Sample, at: int) -> bool:
    """Under a row of ages, years would repeat. Numbers that differ are counts, as are all below."""
    row = sample[at]
    mostly_differ = 2 * len(set(row)) > len(row)
    return at > 0 and mostly_differ and is_row_of_ages(sample[at - 1])


def _may_be_years(row: Row, dated_columns: list[int]) -> bool:
    """Early years such as 1 or 500 may stand among them, but few longer numbers."""
    undated = [cell for cell in row if is_number(cell) and not dated(cell)]
    counts = [cell for cell in undated if len(cell) > 3]
    if len(dated_columns) < max(2, 4 * len(counts)):
        return False
    return not is_row_of_ages(row)


def _heads_values(sample: Sample, at: int, columns: list[int]) -> bool:
    below = (row[column] for row in sample[at + 1 :] for column in columns)
    if not any(map(is_number, below)):
        return False
    return _is_evident(sample[at], columns) or not _is_headed_already(sample, at, columns)


def _is_evident(row: Row, columns: list[int]) -> bool:
    """The row starts with a word such as "Country" or with a blank, or its years run evenly."""
    if columns[0] == 0:
        return False
    starts_as_header = not without(row[0], "time|place|age")
    return starts_as_header or regularity(row) > _EVIDENTLY_REGULAR


def _is_headed_already(sample: Sample, at: int, columns: list[int]) -> bool:
    """A village's counts look like years, but have other counts or a heading each above them."""
    if at == 0:
        return False
    above = [sample[at - 1][column] for column in columns if is_number(sample[at][column])]
    return len(set(above)) > 1 and (all(above) or any(map(is_number, above)))
