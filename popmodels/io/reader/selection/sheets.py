"""Which sheet to read."""

import re
from collections import defaultdict
from itertools import islice

from popmodels.io.reader.files.grid import Sheet
from popmodels.io.reader.layout.rows import HEADER_WITHIN
from popmodels.io.reader.names import listed, matches, quoted, suggestion
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.options import Options
from popmodels.io.reader.sexes import BOTH_SEXES, SEXES, sexes_in
from popmodels.io.reader.table import long_table
from popmodels.io.reader.vocabulary import gist, mentions


def choose_sheets(sheets: list[Sheet], options: Options, ages: bool | None) -> dict[str, Sheet]:
    """One sheet for everyone, or one for each sex. ``ages`` says whether those are needed."""
    candidates = _candidates(sheets, options.sheet)
    # The UN has a sheet for each variant.
    of_variant = _named(candidates, options.variant) if options.variant else []
    if len(candidates) == 1:
        return {BOTH_SEXES: candidates[0]}
    if len(of_variant) == 1 and not options.sheet:
        return {BOTH_SEXES: of_variant[0]}
    if by_sex := _sheets_by_sex(candidates, ages):
        return by_sex
    if options.sheet or not candidates:
        advice = suggestion(options.sheet, _names(sheets), "--sheet")
        raise ReadError(f"no sheet {quoted(options.sheet)}: {advice}", Fault.OPTION)
    return {BOTH_SEXES: _only_table(candidates, ages)}


def _only_table(sheets: list[Sheet], ages: bool | None) -> Sheet:
    tables = (sheet for sheet in sheets if _holds_table(sheet, ages=bool(ages)))
    found = list(islice(tables, 2))
    if not found:  # The only sheet with any cells will say what is wrong with it.
        filled = (sheet for sheet in sheets if not sheet.load(1).is_empty)
        found = list(islice(filled, 2)) or sheets[:1]
    if len(found) > 1:
        message = f"several sheets: choose with --sheet from {listed(_names(sheets))}"
        raise ReadError(message, Fault.OPTION)
    return found[0]


def _sheets_by_sex(sheets: list[Sheet], ages: bool | None) -> dict[str, Sheet]:
    """Britain's office has the sheets "Persons", "Males" and "Females". Totals need the first."""
    unnumbered = [re.sub(r"\d+[a-z]?\b", " ", sheet.name) for sheet in sheets]
    found = sexes_in("", unnumbered)
    subjects = {gist(each.rest) for each in found if each.sex in SEXES}
    by_sex = defaultdict(list)
    for sheet, each in zip(sheets, found, strict=False):
        if gist(each.rest) in subjects:
            by_sex[each.sex].append(sheet)
    if any(len(by_sex[sex]) != 1 for sex in SEXES):
        return {}
    has_total = len(by_sex[BOTH_SEXES]) == 1
    sexes = [BOTH_SEXES] if has_total and ages is False else SEXES
    chosen = {sex: by_sex[sex][0] for sex in sexes}
    return chosen if all(_holds_table(sheet, ages) for sheet in chosen.values()) else {}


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


def _holds_table(sheet: Sheet, ages: bool | None) -> bool:
    """One with ages if they are needed, with years if they are not, and with None either."""
    try:
        table = long_table(sheet.load(HEADER_WITHIN))
    except ReadError as error:  # A table with a fault must not lose to another unnoticed.
        return error.kind not in (Fault.NO_TABLE, Fault.EMPTY)
    if ages is None:
        return table.has_ages or table.has_time_axis
    return table.has_ages if ages else table.has_time_axis
