"""Dating a table that has no years, and keeping the years that are asked for."""

import re
from dataclasses import replace

import numpy as np

from popmodels.io.reader.dates import UNDATED, TimePoint
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.names import number_run, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.options import Options
from popmodels.io.reader.table import LongTable
from popmodels.io.reader.vocabulary import mentions

_YEAR_IN_TEXT = re.compile(r"(?<!\d)(?:1[89]|20)\d\d(?!\d)")
_TABLE_CODE = re.compile(
    r"(?<![A-Za-z])(?![CF]Y)[A-Z]{1,2}\d{4}"  # S1901, but not FY2020
    r"|\d{4}(?![QMH]\d)[A-Z]{1,2}(?![A-Za-z])"  # 1900C, but not 2020Q3
    r"|(?<=\d[-_.])1(?:8\d|9[0-4])\d|1(?:8\d|9[0-4])\d(?=[-_.]\d)"  # 12411-1900 and 1900-13
)


def with_a_year(
    table: LongTable, year: int | None, names: list[str], notes: list[Note]
) -> LongTable:
    """An undated table gets the ``year`` given, or the one in its title or its ``names``."""
    time = table.roles.time
    if time.names != [UNDATED]:
        return table
    if year is None:
        year = _year_named(table.titles + names, notes)
    roles = replace(table.roles, time=replace(time, names=[TimePoint(year)]))
    return replace(table, roles=roles)


def _year_named(texts: list[str], notes: list[Note]) -> int:
    named: dict[str, str] = {}
    for text in texts:
        if not mentions(text, "publication"):
            years = _YEAR_IN_TEXT.findall(_without_codes(text))
            named |= dict.fromkeys(years, text)
    if len(named) != 1:
        doubt = f"could be of {' or '.join(sorted(named))}" if named else "names no year"
        raise ReadError(f"the table {doubt}: give its year with --year", Fault.OPTION)
    [(year, text)] = named.items()
    said = f"Took the year {year} from {quoted(text)}. If that is wrong, give --year."
    notes.append(Note(said, NoteKind.ASSUMED))
    return int(year)


def _without_codes(text: str) -> str:
    """Offices number their tables, and four of the digits may look like a year."""
    has_full_date = re.search(r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{4}", text)
    return text if has_full_date else _TABLE_CODE.sub(" ", text)


def keep_years(table: LongTable, cells: Cells, options: Options) -> Cells:
    """Applies ``--year``, ``--first-year`` and ``--last-year``."""
    years = table.years_at(cells)
    is_kept = np.ones(len(years), dtype=bool)
    rules = [
        ("--year", options.year, np.equal, "is not among the years"),
        ("--first-year", options.first_year, np.greater_equal, "is after the data"),
        ("--last-year", options.last_year, np.less_equal, "is before the data"),
    ]
    for flag, year, keeps, fault in rules:
        if year is None:
            continue
        left = years[is_kept]
        is_kept &= keeps(years, year)
        if not is_kept.any():
            span = number_run(left.min(), left.max())
            raise ReadError(f"{flag} {year} {fault}, {span}", Fault.OPTION)
    return cells if is_kept.all() else cells[is_kept]
