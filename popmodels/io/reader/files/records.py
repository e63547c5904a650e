"""Where each row of a text table lies in the file, and how many cells it has.

Counting separators measures nearly every row at once. The few that it cannot go to `csv`.
"""

import codecs
import csv
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from popmodels.io.reader import limits
from popmodels.io.reader.notes import Fault, ReadError

_LINE_BREAK = ord("\n")
_QUOTE = ord('"')
_LONG_LINE = 100_000


@dataclass(frozen=True, eq=False)
class Records:
    """A record is a line, or several lines where quotes hold a line break."""

    content: bytes
    separator: str
    starts: np.ndarray
    ends: np.ndarray  # Just past each record's line break.
    lines: np.ndarray  # On which each starts, from 1.
    widths: np.ndarray

    def __len__(self) -> int:
        return len(self.starts)

    def cells(self, at: int) -> list[str]:
        text = self.content[self.starts[at] : self.ends[at]].decode()
        return split(text, self.separator)

    def text(self, rows: np.ndarray) -> bytes:
        """Of these records. Neighbours are copied in one piece."""
        starts = self.starts[rows]
        ends = self.ends[rows]
        is_gap = starts[1:] != ends[:-1]
        pieces = map(slice, starts[np.r_[True, is_gap]], ends[np.r_[is_gap, True]])
        return b"".join(self.content[piece] for piece in pieces)


def split(text: str, separator: str) -> list[str]:
    return next(csv.reader([text], delimiter=separator, skipinitialspace=True))


def find_records(content: bytes, separator: str, most: int | None) -> Records:
    """The first so many that have more than separators."""
    content = _tidied(content)
    skeleton = _skeleton(content, separator)
    ends = _line_ends(np.frombuffer(content, dtype=np.uint8))
    starts = np.r_[0, ends[:-1]]
    skeleton_ends = _line_ends(skeleton)
    widths = np.diff(skeleton_ends, prepend=0)  # The separators and the line break.
    is_kept = ends - starts > widths

    # Quotes may hide a separator or a line break, and a run of spaces is one separator.
    is_doubtful = (ends - starts > _LONG_LINE) | (separator == " ")
    quotes = np.flatnonzero(skeleton == _QUOTE)
    is_doubtful[np.searchsorted(skeleton_ends, quotes, side="right")] = True
    is_kept |= is_doubtful
    for at in np.flatnonzero(is_doubtful).tolist():
        if is_kept[at]:  # Or it is part of the record above.
            cells, last = _record_at(content, starts, ends, at, separator)
            widths[at] = len(cells)
            ends[at] = ends[last]
            is_kept[at] = any(cells)
            is_kept[at + 1 : last + 1] = False
    kept = np.flatnonzero(is_kept)[:most]
    return Records(content, separator, starts[kept], ends[kept], kept + 1, widths[kept])


def _tidied(content: bytes) -> bytes:
    """With one kind of line break, and without what pandas would cut at or drop."""
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in content:
        content = content.replace(b"\0", b"")
    if not content.isascii():
        content = content.replace(codecs.BOM_UTF8, b"")
    return content if content.endswith(b"\n") else content + b"\n"


def _skeleton(content: bytes, separator: str) -> np.ndarray:
    """Only the separators, the line breaks, and the quotes that may hide one of these."""
    others = set(range(256)) - {ord(separator), _LINE_BREAK, _QUOTE}
    marks = content.translate(None, delete=bytes(others))
    limits.check(marks.count(b"\n"), limits.MAX_ROWS, "rows")
    limits.check(marks.count(separator.encode()), limits.MAX_CELLS, "cells")
    return np.frombuffer(marks.replace(b'""', b""), dtype=np.uint8)


def _line_ends(characters: np.ndarray) -> np.ndarray:
    return np.flatnonzero(characters == _LINE_BREAK) + 1


def _record_at(
    content: bytes, starts: np.ndarray, ends: np.ndarray, first: int, separator: str
) -> tuple[list[str], int]:
    """The cells of the record that starts on a line, and its last line."""

    def lines() -> Iterator[str]:
        for at in range(first, len(starts)):
            yield content[starts[at] : ends[at]].decode()
        raise csv.Error  # The parser asks for more only within quotes.

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:
        message = f'line {first + 1} opens a quote or cell with no end: look for a stray "'
        raise ReadError(message, Fault.LAYOUT) from None
    return cells, first + reader.line_num - 1
