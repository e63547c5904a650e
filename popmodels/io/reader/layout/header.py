"""The rows of a header, however many, as one name and at most one period for each column."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import filterfalse, pairwise

from popmodels.io.reader import time_axis
from popmodels.io.reader.dates import Dated, TimePoint, dated
from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.labels import Label
from popmodels.io.reader.layout.axes import Axes
from popmodels.io.reader.layout.rows import Row, Sample, has_counts
from popmodels.io.reader.names import words
from popmodels.io.reader.numbers import is_missing, is_number
from popmodels.io.reader.vocabulary import consists_of, mentions, without


@dataclass(frozen=True)
class Header:
    """Rows are keyed by their position in the grid."""

    axes: Axes
    numeric_columns: list[int]
    printed: dict[int, Row] = field(default_factory=dict)  # As the file has them.
    rows: dict[int, Row] = field(default_factory=dict)  # Unmerged, and with the years taken out.
    periods: dict[int, TimePoint] = field(default_factory=dict)  # By column.
    naming_rows: list[int] = field(default_factory=list)  # The fewest that tell columns apart.
    names: Row = field(default_factory=list)  # What those rows say of each column.

    @property
    def headings(self) -> Row:
        """The names, with its column's number after each that is blank or repeated."""
        uses = Counter(self.names)
        return [
            name if name and uses[name] == 1 else f"{name or 'column'} {number}"
            for number, name in enumerate(self.names, start=1)
        ]

    def over_numbers(self, at: int) -> Row:
        return [self.rows[at][column] for column in self.numeric_columns]

    def distinct_columns(self, rows: Iterable[int]) -> int:
        """How many of the numeric columns these rows and the years tell apart."""
        periods = map(self.periods.get, self.numeric_columns)
        return len(set(zip(periods, *map(self.over_numbers, rows), strict=True)))


@dataclass(frozen=True, order=True)
class _RowMerit:
    """Of a row, as the one that names the columns. An earlier field outweighs the later ones."""

    has_words: bool  # Names come before codes.
    heads_the_years: bool
    distinct_names: int
    position: int  # Of a few rows the last names the columns, and of many the first.


def read_header(grid: Grid, sample: Sample, axes: Axes) -> Header:
    header = Header(axes, _numeric_columns(sample, axes))
    printed = _printed_rows(grid, sample, header)
    rows = _unmerged(printed, min(header.numeric_columns, default=0))
    _join_broken_headings(rows, axes.year_row)
    header = replace(header, printed=printed, rows=rows or {0: [""] * len(sample[0])})
    main = axes.year_row
    if main is None:
        main = max(header.rows, key=lambda at: _merit(header, at))
    header = _named_by(header, main)
    if axes.year_row is not None:
        header = _with_years_taken_out(header, axes.year_row)
    return _with_columns_told_apart(header, main)


def _numeric_columns(sample: Sample, axes: Axes) -> list[int]:
    found = []
    for column, cells in enumerate(zip(*sample[axes.body_start :], strict=True)):
        present = list(filterfalse(is_missing, cells))
        numbers = sum(map(is_number, present))
        if present and 2 * numbers >= len(present) and column != axes.year_column:
            found.append(column)
    return found


def _printed_rows(grid: Grid, sample: Sample, header: Header) -> dict[int, Row]:
    """Upwards from the body, as far as counts, or a blank line once each column has a name."""
    axes = header.axes
    printed: dict[int, Row] = {}
    for at in reversed(range(axes.body_start)):
        distinct = replace(header, rows=printed).distinct_columns(printed)
        is_complete = bool(printed) and distinct == len(header.numeric_columns)
        is_set_apart = is_complete and grid.lines[at + 1] > grid.lines[at] + 1
        is_other_table = not axes.is_long and has_counts(sample[at])
        may_stop = axes.year_row is None or at < axes.year_row  # The years belong to the header.
        if may_stop and (is_set_apart or is_other_table):
            break
        if any(sample[at][1:]):
            printed[at] = sample[at]
    return dict(sorted(printed.items()))


def _unmerged(printed: dict[int, Row], first_column: int) -> dict[int, Row]:
    """A merged cell spans the blanks to its right that have something below them."""
    rows = [list(row) for row in printed.values()]
    for at, row in enumerate(rows):
        spanning = ""
        for column in range(first_column, len(row)):
            if row[column] or _starts_group(rows[:at], column):
                spanning = row[column]
            if any(below[column] for below in rows[at + 1 :]):
                row[column] = spanning
    return dict(zip(printed, rows, strict=True))


def _starts_group(rows_above: list[Row], column: int) -> bool:
    """A merged cell does not reach past the end of a wider one above it."""
    return any(row[column] not in ("", row[column - 1]) for row in rows_above)


def _join_broken_headings(rows: dict[int, Row], year_row: int | None) -> None:
    """A narrow column has "Population on" in one row, and "31 December" in the next."""
    for upper_at, lower_at in pairwise(rows):
        if year_row in (upper_at, lower_at):
            continue
        upper = rows[upper_at]
        lower = rows[lower_at]
        broken = [at for at in range(len(upper)) if lower[at] and _is_unfinished(upper, at)]
        for at in broken:
            upper[at] = lower[at] = f"{upper[at]} {lower[at]}"


def _is_unfinished(row: Row, column: int) -> bool:
    """A cell that spans several columns, as "Population of" may, heads a group of them."""
    cell = row[column]
    start, _, last_word = cell.rpartition(" ")
    is_spanning = row[max(column - 1, 0) : column + 2].count(cell) > 1
    return bool(start) and consists_of(last_word, "unfinished") and not is_spanning


def _merit(header: Header, at: int) -> _RowMerit:
    names = {name for name in header.over_numbers(at) if _is_name(name)}
    last_numeric = max(header.numeric_columns, default=0)
    is_last = at == header.axes.body_start - 1
    is_full = all(header.rows[at][: last_numeric + 1])
    prefers_low = len(header.rows) < 4 or (is_last and is_full)
    return _RowMerit(
        has_words=len(names) > 1 and not _holds_codes(header, at),
        heads_the_years=_heads_the_years(header, at),
        distinct_names=len(names),
        position=at if prefers_low else -at,
    )


def _is_name(cell: str) -> bool:
    """A row of units has "(thousands)" or "[%]"."""
    return bool(cell) and not cell.startswith(("(", "["))


def _holds_codes(header: Header, at: int) -> bool:
    """Or dates, as where a row gives each series' start."""
    label = Label.of("", header.over_numbers(at) or [""])
    return label.is_code or any(map(dated, label.names))


def _heads_the_years(header: Header, at: int) -> bool:
    column = header.axes.year_column
    return column is not None and mentions(header.rows[at][column], "time")


def _nearest_first(header: Header, main: int) -> list[int]:
    """The main row, then those below it, then those above."""
    below = [at for at in header.rows if at >= main]
    above = [at for at in header.rows if at < main]
    return below + above[::-1]


def _named_by(header: Header, main: int) -> Header:
    """Where the main row is blank, the nearest other row names the column."""
    naming_rows = [at for at in header.rows if at < main and _heads_the_years(header, at)]
    naming_rows.append(main)
    top = naming_rows[0] if header.axes.is_long else 0  # Higher rows are about the file.
    rows = [header.rows[at] for at in _nearest_first(header, main) if at >= top]
    names = [next(filter(None, cells), "") for cells in zip(*rows, strict=True)]
    return replace(header, naming_rows=naming_rows, names=names)


def _with_years_taken_out(header: Header, year_row: int) -> Header:
    """ "Births 2020" becomes the name "Births" and the period 2020."""
    found = time_axis.periods(header.names)
    dates = {column: found[name] for column, name in enumerate(header.names) if name in found}
    flagged = _merely_flagged(dates)
    names = list(header.names)
    for column, date in dates.items():
        names[column] = "" if column in flagged else date.rest
    periods = {column: date.period for column, date in dates.items()}
    return replace(header, rows=header.rows | {year_row: names}, periods=periods, names=names)


def _merely_flagged(dates: dict[int, Dated]) -> set[int]:
    """ "2010 census" and "2020 estimate" are one series, unless a year has both kinds."""
    columns = {column for column, date in dates.items() if _is_flag(date.rest)}
    periods = {dates[column].period for column in columns}
    are_sexes = {"m", "f"} <= {date.rest.lower() for date in dates.values()}  # F is then no flag.
    return set() if are_sexes or len(periods) < len(columns) else columns


def _is_flag(text: str) -> bool:
    """A word such as "provisional", or the single letters and signs of footnotes."""
    others = words(without(text, "status"))
    return all(len(word) == 1 and word.isascii() for word in others)


def _with_columns_told_apart(header: Header, main: int) -> Header:
    """Adds to the names each further row that tells more columns apart, words before codes."""
    naming_rows = header.naming_rows
    candidates = sorted(_nearest_first(header, main), key=lambda at: _holds_codes(header, at))
    for at in candidates:
        with_it = sorted([*naming_rows, at])
        if header.distinct_columns(with_it) > header.distinct_columns(naming_rows):
            naming_rows = with_it
    names = list(header.names)
    for column in header.numeric_columns:
        parts = dict.fromkeys(header.rows[at][column] for at in naming_rows)
        names[column] = " ".join(parts).strip() or names[column]
    return replace(header, naming_rows=naming_rows, names=names)
