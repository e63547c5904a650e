"""A pandas DataFrame, as the grid that a tidy CSV file of it would give."""

import re

import numpy as np
import pandas as pd

from popmodels.io.reader import limits
from popmodels.io.reader.ages import has_age
from popmodels.io.reader.dates import dated
from popmodels.io.reader.files.grid import Grid, TextTable
from popmodels.io.reader.files.workbook_process import cell_text
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.vocabulary import mentions

_NO_HEADING = re.compile(r"Unnamed: \d+(_level_\d+)?")  # What pandas calls a blank heading.


def grid_of(frame: pd.DataFrame, most_rows: int | None) -> Grid:
    """The index becomes the first columns, and each level of the columns a row of the header."""
    frame = frame.iloc[:most_rows]
    limits.check_table(*frame.shape)
    levels = _levels(frame.index) if _index_says_something(frame) else []
    columns = levels + [column for _, column in frame.items()]
    header = _header(frame.columns, [level.name for level in levels])
    height = len(header) + len(frame)
    texts = []
    for at, column in enumerate(columns):
        headings = np.array([row[at] for row in header], dtype=object)
        texts.append(np.concatenate([headings, _texts(column)]))
    cells = TextTable(texts, height)
    lines = np.arange(1, height + 1)
    return Grid(cells, lines, np.full(height, len(columns))).without_empty_rows()


def _levels(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _index_says_something(frame: pd.DataFrame) -> bool:
    """Whole numbers without a name are the rows' numbers, unless nothing else holds the years."""
    index = frame.index
    if index.name is not None or not pd.api.types.is_integer_dtype(index):
        return True
    if not all(map(dated, _texts(index[:100]))) or any(map(_heads_an_axis, frame.columns)):
        return False
    first_rows = frame.head(100)
    has_years = any(all(map(dated, _texts(column))) for _, column in first_rows.items())
    if has_years and frame.shape[1] > 1:
        cause = "both the index and a column look like years"
        raise ReadError(f"{cause}: name the right one 'year'", Fault.LAYOUT)
    return True


def _heads_an_axis(heading: object) -> bool:
    text = str(heading)
    names_an_axis = mentions(text, "time|age") and not mentions(text, "count")
    return bool(dated(text)) or (names_an_axis and not has_age(text))


def _header(columns: pd.Index, index_names: list[object]) -> list[list[str]]:
    """Columns that pandas has only numbered have no header."""
    corner = ["" if name is None else str(name) for name in index_names]
    if isinstance(columns, pd.RangeIndex) and columns.name is None and columns.start == 0:
        return [corner + [""] * len(columns)]
    rows = []
    for level in _levels(columns):
        headings = ["" if _NO_HEADING.fullmatch(text) else text for text in _texts(level)]
        rows.append([""] * len(corner) + headings)
    rows[-1][: len(corner)] = corner
    return rows


def _texts(values: pd.Series | pd.Index) -> np.ndarray:
    try:
        codes, distinct = pd.factorize(values)
    except TypeError:  # Cells that hold lists or dicts.
        codes, distinct = pd.factorize(values.map(str))
    texts = [*map(cell_text, distinct.tolist()), ""]  # The code of a missing value is -1.
    return np.array(texts, dtype=object)[codes]
