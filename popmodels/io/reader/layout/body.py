"""The body under the header: which rows are data, and what period each value is for."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from popmodels.io.reader import time_axis
from popmodels.io.reader.dates import UNDATED, is_part_of_year
from popmodels.io.reader.files.grid import Grid, TextTable
from popmodels.io.reader.labels import Label
from popmodels.io.reader.layout.columns import ColumnRoles, roles_by_content
from popmodels.io.reader.layout.header import Header
from popmodels.io.reader.names import clean, fold, listed
from popmodels.io.reader.notes import Note, NoteKind, warning
from popmodels.io.reader.numbers import is_missing, is_number
from popmodels.io.reader.vocabulary import consists_of, mentions

FOOTNOTE = re.compile(
    r"\s*(#|(data )?(sources?|notes?|footnotes?|quelle|fuente)\s*:)", re.IGNORECASE
)
_LEADING_YEAR = re.compile(r"(\d{4})(?![-/–]\d|.*\d{4}).*")


@dataclass(frozen=True, eq=False)
class Body:
    data: TextTable  # The rows of data, with merged cells filled.
    is_data: np.ndarray  # For each of the grid's rows below the header.
    is_superseded: np.ndarray  # Data that the file gives again, for new borders.
    columns: ColumnRoles
    time: Label  # Of the rows of data, or of the columns of values.


def read_body(grid: Grid, header: Header, notes: list[Note]) -> Body:
    cells = _with_merged_cells_filled(grid.cells.from_row(header.axes.body_start), header.headings)
    if header.axes.year_column is None:
        return _wide_body(cells, header, notes)
    return _long_body(cells, header, header.axes.year_column, notes)


def _with_merged_cells_filled(cells: TextTable, headings: list[str]) -> TextTable:
    """A leading column that names each block once applies to the block's other rows too."""
    columns = list(cells.columns)
    if "" not in columns[0]:
        return cells
    rows = np.flatnonzero(cells.from_column(1).filled_rows(spaces_count=True))
    for at, heading in enumerate(headings[:-2] or headings[:1]):
        is_named = columns[at][rows] != ""
        if not is_named.any() or mentions(heading, "remark"):
            continue
        if not is_named[0] or is_named.mean() > 2 / 3:
            break
        if mentions(heading, "code") and (is_named != (columns[at + 1][rows] != "")).any():
            continue  # Blank codes beside names are codes that do not exist.
        columns[at] = columns[at].astype(object)
        names = columns[at][rows[is_named]]
        columns[at][rows] = names[is_named.cumsum() - 1]
    return TextTable(columns, cells.height)


def _long_body(cells: TextTable, header: Header, year_column: int, notes: list[Note]) -> Body:
    """A row is data if it has a date."""
    headings = header.headings
    others = [column for column in range(len(headings)) if column != year_column]
    stamps = cells.columns[year_column].astype(object, copy=False)
    for column in others:
        if _holds_months(headings[column], cells.columns[column][:50]):
            stamps = stamps + _as_months(headings[column], cells.columns[column])
            others.remove(column)
            break
    codes, distinct = pd.factorize(stamps)
    found = time_axis.periods(distinct, serials=not mentions(headings[year_column], "year"))
    dates = {cell: each for cell, each in found.items() if each.is_brief}
    dates = {cell: each for cell, each in dates.items() if not FOOTNOTE.match(cell)}
    old_borders = _before_border_changes(dates, notes)

    def rows_with(some: Collection[str]) -> np.ndarray:
        return np.array([cell in some for cell in distinct], dtype=bool)[codes]

    is_data = rows_with(dates.keys() - old_borders)
    # "Census 2020" with nothing beside it is a title.
    is_wordy = is_data & rows_with({cell for cell in dates if dates[cell].rest})
    is_data[is_wordy] = (
        cells.only_columns(others).only_rows(is_wordy).filled_rows(spaces_count=True)
    )
    periods = [dates[cell].period if cell in dates else UNDATED for cell in distinct]
    time = Label(headings[year_column], [], codes[is_data], origin=f"column {year_column + 1}")
    years = np.array([period.year for period in periods], dtype=int)[time.codes]
    data = cells.only_rows(is_data)
    columns = roles_by_content(data, headings, others, years)
    return Body(data, is_data, rows_with(old_borders), columns, time.standing_for(periods))


def _holds_months(heading: str, cells: np.ndarray) -> bool:
    """Monthly and quarterly tables may have the year in one column, and the rest in another."""
    names = [clean(cell) for cell in cells if cell.strip()]
    if consists_of(heading, "month|quarter") and all(len(name) <= 2 for name in names[:4]):
        return True
    are_spelled = sum(map(is_part_of_year, names)) > 0.7 * len(names)
    return are_spelled and len(set(names)) > 1 and not mentions(heading, "place")


def _as_months(heading: str, cells: np.ndarray) -> list[str]:
    """What to put after the year: " M7" for 7, and " July" for July."""
    letter = "Q" if mentions(heading, "quarter") else "M"
    return [f" {letter}{cell.strip()}" if is_number(cell) else f" {cell}" for cell in cells]


def _before_border_changes(stamps: Collection[str], notes: list[Note]) -> set[str]:
    """The Human Mortality Database has ``1959-`` for the old borders, and ``1959+`` for the new."""
    years = re.findall(r"(?m)^(\d{4})\+ *$", "\n".join(stamps))
    for year in years:
        fact = f"took '{year}+', after a change of borders, for {year}"
        notes.append(warning(fact, NoteKind.ASSUMED))
    earlier = {f"{year}-" for year in years}
    return {stamp for stamp in stamps if stamp.strip() in earlier}


def _wide_body(cells: TextTable, header: Header, notes: list[Note]) -> Body:
    """A row is data if it has numbers under the years, or under the ages."""
    rows = cells.rows()
    if header.periods:
        columns = _roles_by_years(cells, header, notes)
    else:
        has_numbers = np.array([any(map(is_number, row)) and any(row[1:]) for row in rows], bool)
        no_years = np.zeros(has_numbers.sum())
        everything = range(cells.width)
        columns = roles_by_content(
            cells.only_rows(has_numbers), header.headings, everything, no_years
        )
    repeated = [[row[column] for column in columns.values] for row in header.printed.values()]
    is_data = np.array([_is_wide_data(row, columns, repeated) for row in rows], dtype=bool)
    periods = [header.periods.get(column, UNDATED) for column in columns.values]
    origin = "the header" if header.periods else ""
    time = Label("", [], np.arange(len(periods)), across=True, origin=origin)
    data = cells.only_rows(is_data)
    return Body(data, is_data, np.zeros_like(is_data), columns, time.standing_for(periods))


def _roles_by_years(cells: TextTable, header: Header, notes: list[Note]) -> ColumnRoles:
    """The values are the dated columns whose names make a series."""
    printed = header.printed[header.axes.year_row or 0]
    old_borders = _before_border_changes([printed[column] for column in header.periods], notes)
    dated = [column for column in header.periods if printed[column] not in old_borders]
    values = _columns_in_series(cells, {column: fold(header.names[column]) for column in dated})
    first = min(dated)
    undated = sorted(set(range(len(printed))).difference(dated))
    labels = [column for column in undated if column < first or header.names[column]]
    others = sorted(set(header.numeric_columns).difference(values, range(first + 1)))
    if others:
        headings = header.headings
        names = [printed[column] or headings[column] for column in others]
        years = {header.periods[column].year for column in values}
        notes.append(_note_on_skipped_columns(names, years))
    return ColumnRoles(labels, values)


def _note_on_skipped_columns(headings: list[str], years_read: set[int]) -> Note:
    """A heading that starts with a year of its own may be a lost part of the series."""
    lost = []
    for heading in headings:
        year = _LEADING_YEAR.fullmatch(heading)
        if year and int(year[1]) not in years_read:
            lost.append(heading)
    if lost:
        remedy = "if they belong to the series, head each with its year alone"
        return warning(f"skipped the columns {listed(lost, 5)}", NoteKind.LEFT_OUT, remedy)
    said = f"Skipped columns outside the run of years: {listed(headings, 5)}."
    return Note(said, NoteKind.LEFT_OUT)


def _columns_in_series(cells: TextTable, names: dict[int, str]) -> list[int]:
    """A lone "Change since 2010" beside a run of years is no series."""
    counted = {name for column, name in names.items() if any(map(is_number, cells.columns[column]))}
    sizes = Counter(name for name in names.values() if name in counted)
    fewest = min(2, max(sizes.values(), default=1))
    return [column for column, name in names.items() if sizes[name] >= fewest]


def _is_wide_data(row: list[str], columns: ColumnRoles, header_rows: list[list[str]]) -> bool:
    values = [row[column] for column in columns.values]
    if FOOTNOTE.match(row[0]) or values in header_rows:
        return False
    if any(map(is_number, values)):
        return True
    # A place without figures has several labels, or marks for missing. A title has neither.
    labels = [column for column in columns.labels if row[column].strip()]
    is_marked = any(map(str.strip, values))
    return all(map(is_missing, values)) and (len(labels) > 1 or is_marked)
