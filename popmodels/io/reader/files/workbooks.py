"""Workbooks: xlsx, xlsb, xls and ods. calamine reads them, in a process of its own."""

import pickle
import re
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from popmodels.io.reader import limits
from popmodels.io.reader.files.grid import Grid, Sheet, TextTable
from popmodels.io.reader.files.xlsx import Parts
from popmodels.io.reader.names import clean
from popmodels.io.reader.notes import Fault, NoteKind, ReadError, warning

_PROGRAM = Path(__file__).with_name("workbook_process.py")
_UNCALCULATED = warning(
    "some formulas were never calculated: open the workbook and save it again",
    NoteKind.UNCALCULATED,
)


@dataclass(frozen=True)
class Workbook:
    content: bytes
    parts: Parts | None = None  # An old .xls file has none.

    def sheets(self, name: str) -> list[Sheet]:
        """A workbook within a zip has a ``name``, which then leads those of its sheets."""
        listing = self._ask_calamine(sheet=None, most_rows=None)
        limits.check(len(listing), limits.MAX_SHEETS, "sheets")
        prefix = f"{name}: " if name else ""
        return [
            Sheet(clean(prefix + title), partial(self._grid, position), is_hidden)
            for position, (title, is_hidden) in enumerate(listing)
        ]

    def _grid(self, sheet: int, most_rows: int | None) -> Grid:
        rows, first_column = self._ask_calamine(sheet, most_rows)
        notes = []
        if self.parts:
            xml = self.parts.sheet(sheet)
            _show_percentages(rows, first_column, self.parts.percentage_cells(xml))
            if self.parts.has_uncalculated_formulas(xml):
                notes.append(_UNCALCULATED)
        width = max(map(len, rows.values()), default=0)
        limits.check(width, limits.MAX_COLUMNS, "columns")
        cells = TextTable.of_rows(list(rows.values()))
        grid = Grid(
            cells,
            lines=np.array(list(rows), dtype=int),
            widths=np.full(len(rows), width),
            notes=tuple(notes),
        )
        return grid.without_empty_rows()

    def _ask_calamine(self, sheet: int | None, most_rows: int | None) -> Any:
        """A sheet's rows and its first column, or without a sheet the list of sheets."""
        request = pickle.dumps((sys.path, self.content, limits.MAX_SPARSE_CELLS, sheet, most_rows))
        command = [sys.executable, "-ISB", str(_PROGRAM)]
        child = subprocess.run(command, input=request, capture_output=True)
        if child.returncode:
            raise self._refusal(child.stderr)
        return pickle.loads(child.stdout)

    def _refusal(self, last_words: bytes) -> ReadError:
        """Where memory runs out, the process aborts, and only its last words say why."""
        is_out_of_memory = re.search(rb"(?i)memory|overflow|limit|exceed", last_words)
        # To calamine, an ods file that repeats a cell too often is no workbook at all.
        repeats_cells = self.parts and b"-repeated=" in self.parts.read("content.xml")
        if is_out_of_memory or repeats_cells:
            return limits.too_sparse()
        kind = "zip or xlsx" if self.parts else "old .xls"
        cause = f"this is a damaged {kind} file, or it has a password"
        return ReadError(f"{cause}: download or save it again", Fault.FILE)


def _show_percentages(
    rows: dict[int, list[str]], first_column: int, cells: list[tuple[int, int]]
) -> None:
    """Writes 5.2% where the sheet shows that, so that it is not taken for a count."""
    for line, column in cells:
        row = rows.get(line, [])
        at = column - first_column
        with suppress(IndexError, ValueError):  # An empty cell or a word may have the format too.
            if at >= 0:
                row[at] = f"{100 * float(row[at]):g}%"
