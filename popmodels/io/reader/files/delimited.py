"""Text files: the separator, and the cells.

pandas parses the body. It takes only rows of one width, and does not say on which line a row
starts. So the rows are measured first, and the few odd ones, such as titles, go to `csv`.
"""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, repeat

import numpy as np
import pandas as pd

from popmodels.io.reader import limits
from popmodels.io.reader.files.encoding import as_utf8
from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.notes import Fault, Note, ReadError

# How files begin that people download in place of a table.
_OTHER_FORMATS = {
    "a web page or XML": r"<(!doctype|html|\?xml|head|table)",
    "JSON": r'\{\s*"|\[\s*[\[{]',
    "a PDF": "%pdf",
    "not text": r"([^\1-\10\16-\31]{0,50}[\1-\10\16-\31]){9}",
}
_SEPARATORS = "\t;|,"  # In the order in which they win ties.
_FIGURE = re.compile(r"[-+]?\d[\d.,:/' \xa0\u202f-]*[A-Za-z*]{0,3}\d{0,2}")
_LONG_LINE = 100_000
_ROWS_AT_A_TIME = 50_000  # Keeps the parser's own copy of a large table small.


@dataclass(frozen=True, eq=False)
class _Records:
    """The text of each row, not yet split into cells."""

    texts: np.ndarray
    lines: np.ndarray
    widths: np.ndarray


def grid_of(content: bytes, encoding: str, asked: Sequence[str], most_rows: int | None) -> Grid:
    notes: list[Note] = []
    content = as_utf8(content, encoding, asked, notes)
    separator = find_separator(_opening(content))
    records = _records(content, separator, most_rows)
    cells = _cells(records, separator)
    grid = Grid(cells, records.lines, records.widths, separator, tuple(notes))
    return grid.without_empty_rows()


def _opening(content: bytes) -> str:
    """The start of the text, if it can be that of a table."""
    text = content[:800_000].decode(errors="ignore").removeprefix("\ufeff")[:200_000]
    for kind, pattern in _OTHER_FORMATS.items():
        if re.match(pattern, text[:2000].strip(), re.IGNORECASE):
            raise ReadError(f"this is {kind}: download the data as CSV or xlsx", Fault.EMPTY)
    if not text.strip():
        raise ReadError("the file is empty", Fault.EMPTY)
    return text


def find_separator(text: str) -> str:
    """The one that leaves the most digits in well-formed figures."""
    lines = [line[:2000] for line in text.splitlines()[:300]]
    digits = {separator: _digits_in_figures(lines, separator) for separator in _SEPARATORS}
    best = max(digits, key=digits.__getitem__)
    if digits[best] > _digits_in_figures(lines, " ") / 20:
        return best
    # No separator leaves figures, so any that most lines have will do.
    joined = "".join(lines)
    frequent = (each for each in _SEPARATORS if joined.count(each) > len(lines) / 2)
    return next(frequent, " ")


def _digits_in_figures(lines: list[str], separator: str) -> int:
    figures: list[str] = []
    for line in lines:
        cells = map(str.strip, _split(line, separator))
        filled = list(filter(None, cells))
        if len(filled) > 1:
            figures += filter(_FIGURE.fullmatch, filled)
    return sum(map(str.isdigit, "".join(figures)))


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _records(content: bytes, separator: str, most_rows: int | None) -> _Records:
    """A row is a line, or several lines where quotes hold a line break."""
    mark = separator.encode()
    lines = _lines(content, mark)
    widths = np.fromiter(map(bytes.count, lines, repeat(mark)), dtype=np.int32) + 1
    for at in _lines_that_counting_misjudges(lines, separator):
        if lines[at]:  # Or it has been joined to the row above.
            widths[at] = _join_row(lines, at, separator)
    stripped = map(bytes.strip, lines, repeat(mark + b" \t"))
    kept = np.flatnonzero(np.fromiter(stripped, dtype=bool))[:most_rows]
    texts = np.fromiter(lines, dtype=object)
    return _Records(texts[kept], lines=kept + 1, widths=widths[kept])


def _lines(content: bytes, separator: bytes) -> list[bytes]:
    line_breaks = content.count(b"\n")
    if b"\r" in content:
        line_breaks += content.count(b"\r") - content.count(b"\r\n")
    limits.check(line_breaks, limits.MAX_ROWS, "rows")
    limits.check(content.count(separator), limits.MAX_CELLS, "cells")
    # pandas would end a cell at a null byte, and drop the mark from the first line it is given.
    lines = content.replace(b"\0", b"").splitlines()
    return list(map(bytes.removeprefix, lines, repeat(codecs.BOM_UTF8)))


def _lines_that_counting_misjudges(lines: list[bytes], separator: str) -> Sequence[int]:
    """Quotes may hide a separator or a line break, and a run of spaces is one separator."""
    if separator == " ":
        return range(len(lines))
    inside = rf'[^"{separator}]*+'
    harmless_quotes = re.compile(rf'[^"]*+(?:"{inside}"[^"]*+)*+'.encode())
    has_quote = map(bytes.__contains__, lines, repeat(ord('"')))
    quoted = compress(range(len(lines)), has_quote)
    doubtful = {at for at in quoted if not harmless_quotes.fullmatch(lines[at])}
    lengths = np.fromiter(map(len, lines), dtype=int)
    return sorted(doubtful.union(np.flatnonzero(lengths > _LONG_LINE).tolist()))


def _join_row(lines: list[bytes], first: int, separator: str) -> int:
    """Puts the whole row that starts at ``first`` on that line, and gives its width."""

    def following() -> Iterator[str]:
        for at in range(first, len(lines)):
            yield lines[at].decode()
        raise csv.Error  # The parser asks for more only within quotes.

    reader = csv.reader(following(), delimiter=separator, skipinitialspace=True)
    try:
        width = len(next(reader))
    except csv.Error:
        message = f"line {first + 1} opens a quote or cell with no end"
        raise ReadError(message, Fault.LAYOUT) from None
    span = slice(first, first + reader.line_num)
    lines[span] = [b" ".join(lines[span])] + [b""] * (reader.line_num - 1)
    return width


def _cells(records: _Records, separator: str) -> np.ndarray:
    height = len(records.texts)
    width = int(records.widths.max(initial=0))
    limits.check_table(height, width)
    if height * width > max(limits.MAX_SPARSE_CELLS, 2 * records.widths.sum()):
        raise limits.too_sparse()
    cells = np.empty((height, width), dtype=object, order="F")  # Later stages work by column.
    cells.fill("")
    usual_width = np.bincount(records.widths, minlength=1).argmax()
    body = np.flatnonzero(records.widths == usual_width)
    for start in range(0, len(body), _ROWS_AT_A_TIME):
        rows = body[start : start + _ROWS_AT_A_TIME]
        for column, texts in _parsed(records.texts[rows], separator).items():
            cells[rows, column] = texts.to_numpy()
    for at in np.flatnonzero(records.widths != usual_width):
        row = _split(records.texts[at].decode(), separator)
        cells[at, : len(row)] = row
    return cells


def _parsed(records: np.ndarray, separator: str) -> pd.DataFrame:
    """Every cell stays text: "NA" is Namibia, and "004" is a code. Equal cells share memory."""
    return pd.read_csv(
        io.BytesIO(b"\n".join(records)),
        sep=separator,
        header=None,
        dtype=object,
        na_filter=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        low_memory=False,
    )
