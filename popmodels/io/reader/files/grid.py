"""The result of the first stage: a rectangle of text, whatever the file's format."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from popmodels.io.reader.notes import Note


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows of a sheet that are not empty."""

    cells: np.ndarray  # Strings by row and column. Short rows end in empty ones.
    lines: np.ndarray  # For each row, the line of the file on which it starts, from 1.
    widths: np.ndarray  # For each row, how many cells it had in the file.
    separator: str = ""  # Only a text file has one.
    notes: tuple[Note, ...] = ()

    def without_empty_rows(self) -> "Grid":
        is_kept = filled_rows(self.cells)
        if is_kept.all():
            return self
        widths = self.widths[is_kept]
        cells = self.cells[is_kept, : widths.max(initial=0)]
        return Grid(cells, self.lines[is_kept], widths, self.separator, self.notes)


@dataclass(frozen=True)
class Sheet:
    """A worksheet, a member of an archive, or a whole text file (which has no name)."""

    name: str
    load: Callable[[int | None], Grid]  # Reads at most so many rows that are not empty.
    is_hidden: bool = False  # Or it is only a chart.


def filled_rows(cells: np.ndarray, *, spaces_count: bool = False) -> np.ndarray:
    """Which rows hold any text. A large table is settled by its first few columns."""
    is_filled = np.zeros(len(cells), dtype=bool)
    undecided = np.arange(len(cells))
    for column in cells.T:
        texts = column[undecided]
        has_text = np.fromiter(texts if spaces_count else map(str.strip, texts), dtype=bool)
        is_filled[undecided[has_text]] = True
        undecided = undecided[~has_text]
    return is_filled
