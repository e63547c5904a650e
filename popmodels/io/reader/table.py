"""Stage 3: any layout as one long table, in which each value has a period and labels."""

from dataclasses import dataclass, replace

import numpy as np

from popmodels.io.reader.files.grid import Grid, TextTable
from popmodels.io.reader.labels import Cells, constant_label
from popmodels.io.reader.layout import find_layout
from popmodels.io.reader.layout.roles import Roles
from popmodels.io.reader.notes import Note


@dataclass(frozen=True, eq=False)
class LongTable:
    """`Cells` pick some of its values, and each label in ``roles`` says what those are.

    Labels are stored by row or by column, and not by value, which keeps a large table small.
    """

    values: TextTable  # Not yet read as numbers.
    lines: np.ndarray  # For each row, its line in the file.
    roles: Roles
    titles: list[str]  # The lines above the data.
    separator: str
    notes: tuple[Note, ...]

    @property
    def all_cells(self) -> Cells:
        rows, columns = np.indices((self.values.height, self.values.width), dtype=np.int32)
        return Cells(rows.ravel(), columns.ravel())

    @property
    def has_ages(self) -> bool:
        return len(self.roles.age.names) > 2

    @property
    def has_time_axis(self) -> bool:
        time = self.roles.time
        return time.varies if time.across else self.values.height > 1

    def of_one_sex(self, sex: str) -> "LongTable":
        """Where only the sheet's name says which."""
        label = constant_label(sex, self.values.width, across=True)
        return replace(self, roles=replace(self.roles, sex=label))

    def texts_at(self, cells: Cells) -> list[str]:
        columns = self.values.columns
        positions = zip(cells.rows.tolist(), cells.columns.tolist(), strict=True)
        return [columns[column][row] for row, column in positions]

    def years_at(self, cells: Cells) -> np.ndarray:
        time = self.roles.time
        years = np.array([period.year for period in time.names], dtype=np.int32)
        return years[time.codes_at(cells)]


def long_table(grid: Grid) -> LongTable:
    layout = find_layout(grid)
    body = layout.body
    above = grid.cells.rows(slice(layout.header.axes.body_start))
    return LongTable(
        values=body.data.only_columns(body.columns.values),
        lines=layout.data_lines,
        roles=layout.roles,
        titles=[" ".join(row) for row in above],
        separator=grid.separator,
        notes=layout.notes,
    )
