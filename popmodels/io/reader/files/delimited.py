"""Text files: the separator, and the cells.

pandas parses the body. It takes only rows of one width, and does not say on which line a row
starts. So `records` measures the rows first, and the few odd ones, such as titles, go to `csv`.
"""

import io
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.dtypes import StringDType

from popmodels.io.reader import limits
from popmodels.io.reader.files.encoding import as_utf8
from popmodels.io.reader.files.grid import Grid, TextTable
from popmodels.io.reader.files.records import Records, find_records, split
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
_LONGEST_COUNT = 24  # Characters.
_ROWS_AT_A_TIME = 30_000  # Keeps the parser's own copy of a large table small.


def grid_of(content: bytes, encoding: str, asked: Sequence[str], most_rows: int | None) -> Grid:
    notes: list[Note] = []
    content = as_utf8(content, encoding, asked, notes)
    separator = find_separator(_opening(content))
    records = find_records(content, separator, most_rows)
    grid = Grid(_cells(records), records.lines, records.widths, separator, tuple(notes))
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
        cells = map(str.strip, split(line, separator))
        filled = list(filter(None, cells))
        if len(filled) > 1:
            figures += filter(_FIGURE.fullmatch, filled)
    return sum(map(str.isdigit, "".join(figures)))


def _cells(records: Records) -> TextTable:
    height = len(records)
    width = int(records.widths.max(initial=0))
    limits.check_table(height, width)
    if height * width > max(limits.MAX_SPARSE_CELLS, 2 * records.widths.sum()):
        raise limits.too_sparse()
    # pandas skips a line of one blank cell, so the body must be wider than that.
    usual_width = 2 + int(np.bincount(records.widths, minlength=3)[2:].argmax())
    body = np.flatnonzero(records.widths == usual_width)
    sizes = _sizes_of_compact_columns(records, body)
    columns = [_empty_column(height, is_compact=at in sizes) for at in range(width)]
    for start in range(0, len(body), _ROWS_AT_A_TIME):
        rows = body[start : start + _ROWS_AT_A_TIME]
        parsed = _parsed(records.text(rows), records.separator, usual_width, sizes)
        for column, texts in zip(columns, parsed, strict=False):
            column[_as_slice_if_possible(rows)] = texts
    for at in np.flatnonzero(records.widths != usual_width).tolist():
        for column, text in zip(columns, records.cells(at), strict=False):
            column[at] = text
    return TextTable(columns, height)


def _sizes_of_compact_columns(records: Records, body: np.ndarray) -> dict[int, int]:
    """Names repeat, and can share one Python string. Counts do not, so they are parsed as bytes.

    For each column of counts, this gives how many bytes should be enough for a cell.
    """
    some_rows = map(records.cells, body[:: 1 + len(body) // 1000][:200])
    sizes = {}
    for at, cells in enumerate(zip(*some_rows, strict=False)):
        longest = max(map(len, cells))
        if longest <= _LONGEST_COUNT and len(set(cells)) > 0.8 * len(cells):
            sizes[at] = longest + 6
    return sizes


def _empty_column(height: int, *, is_compact: bool) -> np.ndarray:
    column = np.empty(height, StringDType() if is_compact else object)
    if not is_compact:
        column.fill("")
    return column


def _as_slice_if_possible(rows: np.ndarray) -> np.ndarray | slice:
    """NumPy fills a slice several times as fast."""
    has_gaps = rows[-1] - rows[0] >= len(rows)
    return rows if has_gaps else slice(rows[0], rows[-1] + 1)


def _parsed(text: bytes, separator: str, width: int, sizes: dict[int, int]) -> list[np.ndarray]:
    """Every cell stays text: "NA" is Namibia, and "004" is a code."""
    types = {at: f"S{sizes[at]}" if at in sizes else "object" for at in range(width)}
    frame = pd.read_csv(
        io.BytesIO(text),
        sep=separator,
        header=None,
        names=range(width),
        dtype=types,
        na_filter=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        low_memory=False,
    )
    columns = [np.ascontiguousarray(frame[at], dtype=types[at]) for at in range(width)]
    roomy = {at: size for at, size in sizes.items() if not _may_be_cut_short(columns[at])}
    return columns if roomy == sizes else _parsed(text, separator, width, roomy)


def _may_be_cut_short(column: np.ndarray) -> bool:
    """Whether some cell fills its last byte."""
    size = column.itemsize
    return bool(column.view(np.uint8)[size - 1 :: size].any())
