"""Stage 2: what the rows and columns of a grid are for.

`find_layout` takes these steps. Each trusts those before it, so mend the first that goes wrong.

1. `axes`: on which row the body starts, and whether a row or a column holds the years.
   It asks `year_row` and `year_columns`, and `rows` for what a single row looks like.
2. `header`: a name, and perhaps a period, for each column.
3. `body`: which rows are data. It asks `columns` which columns hold values.
4. `checks`: refuses a shape that would be misread, such as a second table.
5. `roles`: what each label stands for. `labelling` and `titles` gather the labels. Among them,
   `groups` finds the ages and sexes, and `places` the places.

A table is *long* if a column holds the years. Any other is *wide*, even one with no years.

A refusal in step 4 often has its cause in step 1. To see what step 1 found::

    print(find_axes(sample_of(grid_of(file))))
"""

from dataclasses import dataclass

import numpy as np

from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.labels import Label
from popmodels.io.reader.layout.axes import find_axes
from popmodels.io.reader.layout.body import Body, read_body
from popmodels.io.reader.layout.checks import check_shape, notes_on_skipped_lines
from popmodels.io.reader.layout.header import Header, read_header
from popmodels.io.reader.layout.roles import Roles, find_roles
from popmodels.io.reader.layout.rows import sample_of
from popmodels.io.reader.names import listed, number_runs
from popmodels.io.reader.notes import Fault, Note, ReadError


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """Print it to see how a file was understood. Lines and columns count from 1 there."""

    header: Header
    body: Body
    roles: Roles
    header_lines: np.ndarray
    data_lines: np.ndarray
    notes: tuple[Note, ...]

    def __repr__(self) -> str:
        value_columns = {column + 1 for column in self.body.columns.values}
        parts = {
            "header": _numbered("line", set(self.header_lines.tolist())),
            "data": _numbered("line", set(self.data_lines.tolist())),
            "values": _numbered("column", value_columns),
            "years": _described(self.roles.time),
            "places": _described(self.roles.place),
            "ages": _described(self.roles.age),
            "sexes": _described(self.roles.sex),
        }
        return "\n".join(f"{name + ':':8}{text}" for name, text in parts.items())


def find_layout(grid: Grid) -> Layout:
    if grid.is_empty:
        raise ReadError("every cell is empty", Fault.EMPTY)
    notes = list(grid.notes)
    sample = sample_of(grid)
    axes = find_axes(sample)
    header = read_header(grid, sample, axes)
    body = read_body(grid, header, notes)
    check_shape(grid, header, body)
    notes += notes_on_skipped_lines(grid, header, body)
    roles = find_roles(grid, header, body, notes)
    header_lines = grid.lines[list(header.printed)]
    data_lines = grid.lines[axes.body_start :][body.is_data]
    return Layout(header, body, roles, header_lines, data_lines, tuple(notes))


def _numbered(noun: str, numbers: set[int]) -> str:
    if not numbers:
        return "none"
    plural = "s" if len(numbers) > 1 else ""
    return f"{noun}{plural} {number_runs(numbers)}"


def _described(label: Label | None) -> str:
    if label is None or not label.origin:
        return "none"
    names = [str(label.names[code]) for code in np.unique(label.codes)]
    return f"{label.origin}: {listed(names, 3)}"
