"""Workbooks: xlsx, xlsb, xls and ods. calamine reads them, in a process of its own."""

import pickle
import re
import subprocess
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np

from popmodels.io.reader import limits
from popmodels.io.reader.files.grid import Grid, Sheet
from popmodels.io.reader.names import clean
from popmodels.io.reader.notes import Fault, NoteKind, ReadError, warning

_PROGRAM = Path(__file__).with_name("workbook_process.py")
_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_UNCALCULATED = warning(
    "some formulas were never calculated: open the workbook and save it again",
    NoteKind.UNCALCULATED,
)


def is_workbook(archive: ZipFile) -> bool:
    return not _MAIN_PARTS.isdisjoint(archive.namelist())


@dataclass(frozen=True)
class Workbook:
    content: bytes
    archive: ZipFile | None = None  # Its parts. An old .xls file has none.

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
        rows = self._ask_calamine(sheet, most_rows)
        width = max(map(len, rows.values()), default=0)
        limits.check(width, limits.MAX_COLUMNS, "columns")
        cells = np.array(list(rows.values()), dtype=object).reshape(len(rows), width)
        grid = Grid(
            cells,
            lines=np.array(list(rows), dtype=int),
            widths=np.full(len(rows), width),
            notes=(_UNCALCULATED,) if self._has_uncalculated_formulas(sheet) else (),
        )
        return grid.without_empty_rows()

    def _ask_calamine(self, sheet: int | None, most_rows: int | None) -> Any:
        """A sheet's rows by their line, or without a sheet the list of sheets."""
        request = pickle.dumps((sys.path, self.content, limits.MAX_CELLS, sheet, most_rows))
        command = [sys.executable, "-ISB", str(_PROGRAM)]
        child = subprocess.run(command, input=request, capture_output=True)
        if child.returncode:
            raise self._refusal(child.stderr)
        return pickle.loads(child.stdout)

    def _refusal(self, last_words: bytes) -> ReadError:
        """Where memory runs out, the process aborts, and only its last words say why."""
        is_out_of_memory = re.search(rb"(?i)memory|overflow|limit|exceed", last_words)
        # To calamine, an ods file that repeats a cell too often is no workbook at all.
        if is_out_of_memory or self._has(b"-repeated=", "content.xml"):
            limit = f"{limits.MAX_CELLS:,} cells, empty ones between others included"
            return limits.too_large(limit)
        kind = "zip or xlsx file, or one" if self.archive else "old .xls file, or a workbook"
        return ReadError(f"a damaged {kind} with a password: download or save it again", Fault.FILE)

    def _has_uncalculated_formulas(self, sheet: int) -> bool:
        """Programs that write a formula leave its value out, or put 0 and ask for a calculation."""
        no_value = rb"<v ?/>|<v></v>|</c>"
        if self._has(b'fullCalcOnLoad="1"', "xl/workbook.xml"):
            no_value += b"|<v>0</v>"
        in_xlsx = rb'<f(?<!"str"><f)[ >][^<]*</f>(%b)' % no_value
        in_ods = rb'cell table:formula="[^"]*" ?/>'
        part = f"xl/worksheets/sheet{sheet + 1}.xml"
        return self._has(in_xlsx, part) or self._has(in_ods, "content.xml")

    def _has(self, pattern: bytes, part: str) -> bool:
        if self.archive is None:
            return False
        try:
            stated_size = self.archive.getinfo(part).file_size
            content = self.archive.open(part).read(stated_size)
        except Exception:  # Absent, or damaged, which calamine has found if it matters.
            return False
        return bool(re.search(pattern, content))
