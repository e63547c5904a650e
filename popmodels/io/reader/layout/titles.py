"""Tables printed in blocks of rows, each under a title such as "Men", "Bora" or "2020".

A title is a row with one filled cell. A block may repeat the header under its title.

Earlier steps must leave these rows alone: `rows` keeps the first title out of the header, and
`body` keeps titles and repeated headers out of the data. A title that has numbers beside it is
a row of data, and `groups` deals with it.
"""

import numpy as np

from popmodels.io.reader.dates import UNDATED, Dated, dated
from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.labels import Label
from popmodels.io.reader.layout.body import Body
from popmodels.io.reader.layout.header import Header
from popmodels.io.reader.layout.rows import filled
from popmodels.io.reader.names import clean, listed
from popmodels.io.reader.notes import Note, NoteKind, warning
from popmodels.io.reader.vocabulary import gist, without

SECTION = "section"  # The heading of a label that stands in the titles of blocks.
_MOST_LEVELS = 4


def labels_in_titles(grid: Grid, header: Header, body: Body) -> list[Label]:
    """One for each level of titles, from the innermost: "Men" may stand under "Bora"."""
    body_start = header.axes.body_start
    is_data = np.concatenate([np.zeros(body_start, dtype=bool), body.is_data])
    without_data = np.flatnonzero(~is_data).tolist()
    other_rows = {at: list(map(clean, grid.cells.row(at))) for at in without_data}
    header_rows = {at for at, row in other_rows.items() if row in header.printed.values()}
    # Where each block repeats the header, the first title stands above the first header.
    is_header_repeated = len(header_rows) > len(header.printed)
    top = 0 if is_header_repeated else body_start
    lone_cells = {at for at, row in other_rows.items() if at >= top and len(filled(row)) == 1}

    block_starts = np.flatnonzero(~is_data[:-1] & is_data[1:]) + 1
    rows = block_starts.tolist()
    labels = []
    for _ in range(_MOST_LEVELS):
        above = (_row_above(at, skipping=header_rows) for at in rows)
        rows = [at for at in above if at in lone_cells]
        if len(rows) > 1:  # A single title is that of the whole table.
            labels.append(_as_label(grid, rows, np.flatnonzero(is_data)))
    return labels


def _row_above(at: int, skipping: set[int]) -> int:
    at -= 1
    while at in skipping:
        at -= 1
    return at


def _as_label(grid: Grid, title_rows: list[int], data_rows: np.ndarray) -> Label:
    """Each row of data takes the last title above it, or a blank if there is none."""
    titles = ["".join(grid.cells.row(at)) for at in title_rows]
    titles_above = np.searchsorted(title_rows, data_rows)
    texts = np.array(["", *titles], dtype=object)[titles_above]
    return Label.of(SECTION, texts, origin="the titles of blocks")


def time_and_other_titles(
    time: Label, titles: list[Label], notes: list[Note]
) -> tuple[Label, list[Label]]:
    """A table without years takes them from the first level of titles that all have one.

    The other words of those titles are dropped.
    """
    if time.names != [UNDATED]:
        return time, titles
    for label in titles:
        dates = list(filter(None, map(dated, label.names)))
        if len(dates) == len(label.names):
            notes += _notes_on_dropped_words(label, dates)
            others = [each for each in titles if each is not label]
            return label.standing_for([date.period for date in dates]), others
    return time, titles


def _notes_on_dropped_words(titles: Label, dates: list[Dated]) -> list[Note]:
    """Blocks under "Arland, 2015" and "Bora, 2020" would pass for two years of one place."""
    subjects = {gist(without(date.rest, "moment|unfinished")) for date in dates}
    if len(subjects) == 1:
        return []
    fact = f"joined blocks whose titles differ in more than the year: {listed(titles.names, 4)}"
    remedy = "if they are of different places, name those in a column"
    return [warning(fact, NoteKind.SUSPECT, remedy)]
