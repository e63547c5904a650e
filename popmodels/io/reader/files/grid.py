"""The result of the first stage: a rectangle of text, whatever the file's format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from popmodels.io.reader.names import counted, quoted
from popmodels.io.reader.notes import Note

_ALL = slice(None)
_ROWS_SHOWN = 30
_COLUMNS_SHOWN = 8


@dataclass(frozen=True, eq=False)
class TextTable:
    """Strings by column, so that taking some columns of a large table copies nothing.

    A column is an array of Python's strings, or of NumPy's compact ones.
    """

    columns: list[np.ndarray]
    height: int

    @classmethod
    def of_rows(cls, rows: list[list[str]]) -> "TextTable":
        columns = [np.array(cells, dtype=object) for cells in zip(*rows, strict=True)]
        return cls(columns, len(rows))

    @property
    def width(self) -> int:
        return len(self.columns)

    def row(self, at: int) -> list[str]:
        return [column[at] for column in self.columns]

    def rows(self, which: slice | np.ndarray = _ALL) -> list[list[str]]:
        columns = [column[which].tolist() for column in self.columns]
        return list(map(list, zip(*columns, strict=True)))

    def from_row(self, first: int) -> "TextTable":
        return TextTable([column[first:] for column in self.columns], self.height - first)

    def only_rows(self, is_kept: np.ndarray) -> "TextTable":
        if is_kept.all():
            return self
        return TextTable([column[is_kept] for column in self.columns], int(is_kept.sum()))

    def only_columns(self, positions: Iterable[int]) -> "TextTable":
        return TextTable([self.columns[at] for at in positions], self.height)

    def from_column(self, first: int) -> "TextTable":
        return TextTable(self.columns[first:], self.height)

    def filled_rows(self, *, spaces_count: bool = False) -> np.ndarray:
        """Which rows hold any text. A large table is settled by its first few columns."""
        is_filled = np.zeros(self.height, dtype=bool)
        undecided = np.arange(self.height)
        for column in self.columns:
            texts = column[undecided].tolist()
            has_text = np.fromiter(texts if spaces_count else map(str.strip, texts), dtype=bool)
            is_filled[undecided[has_text]] = True
            undecided = undecided[~has_text]
        return is_filled


@dataclass(frozen=True, eq=False, repr=False)
class Grid:
    """The rows of a sheet that are not empty.

    A *row* is a position here, from 0, and is often called ``at``. A *line* is what the user sees
    in the file, from 1. So a blank line shows only as a gap in ``lines``.
    """

    cells: TextTable  # Short rows end in empty strings.
    lines: np.ndarray  # For each row, the line of the file on which it starts, from 1.
    widths: np.ndarray  # For each row, how many cells it had in the file.
    separator: str = ""  # Only a text file has one.
    notes: tuple[Note, ...] = ()

    def __repr__(self) -> str:
        """The top left corner."""
        shown = [f"{counted(self.cells.height, 'row')}, {counted(self.cells.width, 'column')}"]
        for at, row in enumerate(self.cells.rows(slice(_ROWS_SHOWN))):
            cells = " ".join(map(quoted, row[:_COLUMNS_SHOWN]))
            shown.append(f"line {self.lines[at]}: {cells}")
        return "\n".join(shown)

    @property
    def is_empty(self) -> bool:
        return not self.cells.height

    def without_empty_rows(self) -> "Grid":
        is_kept = self.cells.filled_rows()
        widths = self.widths[is_kept]
        cells = self.cells.only_rows(is_kept).only_columns(range(widths.max(initial=0)))
        return Grid(cells, self.lines[is_kept], widths, self.separator, self.notes)


@dataclass(frozen=True)
class Sheet:
    """A worksheet, a member of an archive, or a whole text file (which has no name)."""

    name: str
    load: Callable[[int | None], Grid]  # Reads at most so many rows that are not empty.
    is_hidden: bool = False  # Or it is only a chart.
