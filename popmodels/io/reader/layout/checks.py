"""Refusing cells that may not lie under their headings, and noting the lines that are skipped."""

from itertools import chain

import numpy as np

from popmodels.io.reader.dates import dated, regularity
from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.layout.body import FOOTNOTE, Body
from popmodels.io.reader.layout.header import Header
from popmodels.io.reader.layout.rows import Row, sample_of
from popmodels.io.reader.names import clean, counted, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.reader.numbers import is_missing, is_number
from popmodels.io.reader.vocabulary import consists_of, without

_FAIRLY_REGULAR = 1.3  # In order, and about a third in even steps.


def check_shape(grid: Grid, header: Header, body: Body) -> None:
    if not body.columns.values or not body.is_data.any():
        raise _no_counts(grid)
    _refuse_spilled_cells(grid, header, body)
    _refuse_tables_side_by_side(header, body)
    _refuse_second_table(grid, header, body)


def _no_counts(grid: Grid) -> ReadError:
    cells = chain.from_iterable(sample_of(grid))
    if any(cell.endswith("%") for cell in cells):
        return ReadError("found percentages, but no counts of people", Fault.NO_TABLE)
    return ReadError("found years but no numbers for them", Fault.NO_TABLE)


def _refuse_spilled_cells(grid: Grid, header: Header, body: Body) -> None:
    """An unquoted 1,234 in a CSV file moves every later cell to the right."""
    if not grid.separator or not header.printed:
        return
    width = max(grid.widths[at] for at in header.printed)
    spilled = np.flatnonzero(body.is_data)[body.data.from_column(width).filled_rows()]
    if len(spilled):
        line = grid.lines[header.axes.body_start + spilled[0]]
        remedy = f"put quotes around values that hold {grid.separator!r}"
        raise ReadError(f"line {line} has more cells than the header: {remedy}", Fault.LAYOUT)


def _refuse_tables_side_by_side(header: Header, body: Body) -> None:
    """A yearbook prints a long table in two halves, each with its own column of years or ages."""
    axis = header.axes.key_column
    name = header.names[axis]
    is_axis = header.axes.is_long or consists_of(name, "age|filler")
    if not name or not is_axis:
        return
    for column in body.columns.labels + body.columns.values:
        if column == axis or header.names[column] != name:
            continue
        if (body.data.columns[column] != body.data.columns[axis]).any():
            message = f"tables side by side differ in {quoted(name)}: put one below the other"
            raise ReadError(message, Fault.LAYOUT)


def _refuse_second_table(grid: Grid, header: Header, body: Body) -> None:
    """A header may be repeated word for word, as on each printed page. Any other starts a table."""
    if header.axes.is_long:
        suspects = np.flatnonzero(~body.is_data)
    elif header.periods:  # A second row of years has numbers, and so was taken for data.
        suspects = np.flatnonzero(body.is_data)
    else:
        return
    positions = header.axes.body_start + suspects
    for at, row in zip(positions, grid.cells.rows(positions), strict=True):
        if _is_a_header(row, header, body) and list(map(clean, row)) not in header.printed.values():
            message = f"line {grid.lines[at]} starts a second table: keep one table to a sheet"
            raise ReadError(message, Fault.LAYOUT)


def _is_a_header(row: Row, header: Header, body: Body) -> bool:
    values = [row[column] for column in body.columns.values]
    axis = header.axes.key_column
    corner = header.names[axis]  # Such as "Year" or "Country".
    repeats_corner = bool(corner) and row[axis].strip() == corner
    if not any(values):
        return False
    if header.axes.is_long:
        return repeats_corner
    if not all(map(dated, filter(None, values))):
        return False
    # A village's counts look like years, but it has a name, and they are seldom evenly spaced.
    labels = [row[column] for column in body.columns.labels]
    name = without(" ".join(labels), "place|time|code")
    return repeats_corner or (not name and regularity(values) > _FAIRLY_REGULAR)


def notes_on_skipped_lines(grid: Grid, header: Header, body: Body) -> list[Note]:
    """Titles and footnotes are skipped without a word."""
    start = header.axes.body_start
    above = [at for at in range(start) if at not in header.printed]
    below = start + np.flatnonzero(~body.is_data & ~body.is_superseded)
    skipped = above + below.tolist()
    doubtful = [at for at in skipped if _may_be_data(grid, header, body, at)]
    if not doubtful:
        return []
    lines = counted(len(doubtful), "line")
    what = "a number but no year" if header.axes.is_long else "cells that may be counts"
    text = quoted(" ".join(grid.cells.row(doubtful[0])))
    fact = f"skipped {lines} with {what}, first line {grid.lines[doubtful[0]]}: {text}"
    return [warning(fact, NoteKind.LEFT_OUT)]


def _may_be_data(grid: Grid, header: Header, body: Body, at: int) -> bool:
    """A line with something where the values stand is no mere title or note."""
    row = list(map(clean, grid.cells.row(at)))
    if FOOTNOTE.match(row[0]) or row in header.printed.values():
        return False
    values = [row[column] for column in body.columns.values]
    figures = [cell for cell in values if len(cell) < 20 and not is_missing(cell)]
    numbers = list(filter(is_number, figures))
    half = max(len(values) / 2, 1)
    if at < header.axes.body_start:
        return len(numbers) > half
    return bool(numbers) if header.axes.is_long else len(figures) > half
