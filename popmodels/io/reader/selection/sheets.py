"""Which sheet to read."""

from itertools import islice

from popmodels.io.reader.files.grid import Sheet
from popmodels.io.reader.layout.rows import HEADER_WITHIN
from popmodels.io.reader.names import listed, matches, quoted, suggestion
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.options import Options
from popmodels.io.reader.table import long_table
from popmodels.io.reader.vocabulary import mentions


def choose_sheet(sheets: list[Sheet], options: Options, *, by_age: bool) -> Sheet:
    """The one that is asked for, or the only one that holds a table."""
    candidates = _candidates(sheets, options.sheet)
    if len(candidates) == 1:
        return candidates[0]
    if options.sheet or not candidates:
        advice = suggestion(options.sheet, _names(sheets), "--sheet")
        raise ReadError(f"no sheet {quoted(options.sheet)}: {advice}", Fault.OPTION)
    # The UN has a sheet for each variant.
    found = _named(candidates, options.variant) if options.variant else []
    if len(found) != 1:
        tables = (sheet for sheet in candidates if _holds_table(sheet, by_age))
        found = list(islice(tables, 2))
    if len(found) != 1:
        message = f"several sheets: choose with --sheet from {listed(_names(candidates))}"
        raise ReadError(message, Fault.OPTION)
    return found[0]


def _names(sheets: list[Sheet]) -> list[str]:
    return [sheet.name for sheet in sheets]


def _named(sheets: list[Sheet], wanted: str) -> list[Sheet]:
    return [sheets[at] for at in matches(wanted, _names(sheets), by_word=True)]


def _candidates(sheets: list[Sheet], wanted: str) -> list[Sheet]:
    """Hidden sheets, and those with a name such as "Notes", count only if there is no other."""
    if wanted:
        sheets = _named(sheets, wanted)
    else:
        sheets = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    return [sheet for sheet in sheets if not mentions(sheet.name, "documentation")] or sheets


def _holds_table(sheet: Sheet, by_age: bool) -> bool:
    """One with ages if they are wanted, or else with a column or a row of years."""
    try:
        table = long_table(sheet.load(HEADER_WITHIN))
    except ReadError as error:  # A table with a fault must not lose to another unnoticed.
        return error.kind is not Fault.NO_TABLE
    return table.has_ages if by_age else table.has_time_axis
