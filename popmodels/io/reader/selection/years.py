"""Dating a table that has no years, and keeping the years that are asked for."""

import re
from dataclasses import replace

from popmodels.io.reader.dates import UNDATED, TimePoint
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.names import quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.options import Options
from popmodels.io.reader.table import LongTable
from popmodels.io.reader.vocabulary import mentions

_YEAR_IN_TEXT = re.compile(r"(?<!\d)(?:1[89]|20)\d\d(?!\d)")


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
            named |= dict.fromkeys(_YEAR_IN_TEXT.findall(text), text)
    if len(named) != 1:
        doubt = f"could be of {' or '.join(sorted(named))}" if named else "names no year"
        raise ReadError(f"the table {doubt}: give its year with --year", Fault.OPTION)
    [(year, text)] = named.items()
    said = f"Took the year {year} from {quoted(text)}; --year sets it."
    notes.append(Note(said, NoteKind.ASSUMED))
    return int(year)


def keep_years(table: LongTable, cells: Cells, options: Options, notes: list[Note]) -> Cells:
    years = table.years_at(cells)
    first = int(years.min())
    last = int(years.max())
    if options.year is not None:
        if options.year not in years:
            message = f"--year {options.year} is not among the years, {first}-{last}"
            raise ReadError(message, Fault.OPTION)
        cells = cells[years == options.year]
        first = last = options.year
    if options.last_year is not None and options.last_year < last:
        if options.last_year < first:
            message = f"--last-year {options.last_year} is before the data, which starts in {first}"
            raise ReadError(message, Fault.OPTION)
        said = f"Left out the years after {options.last_year} (--last-year)."
        notes.append(Note(said, NoteKind.LEFT_OUT))
        cells = cells[years <= options.last_year]
    return cells
