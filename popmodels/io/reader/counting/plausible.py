"""Whether the numbers that were read can be a population."""

import pandas as pd

from popmodels.io.reader.counting.headcount import Headcount
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.names import counted, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.reader.selection import Selection
from popmodels.io.reader.sexes import SEXES, names_one_sex
from popmodels.io.reader.vocabulary import mentions

_MOST_OF_ONE_SEX = 100  # Times the other.


def check_sexes(headcount: Headcount) -> None:
    """In "Population (m)" and "Population (k)", the letters are units and not sexes."""
    if headcount.sexes != set(SEXES):
        return
    sizes = dict.fromkeys(SEXES, 0.0)
    for by_sex in headcount.years.values():
        for sex, by_age in by_sex.items():
            sizes[sex] += sum(by_age.values())
    smaller, larger = sorted(sizes.values())
    if 0 < _MOST_OF_ONE_SEX * smaller < larger:
        ratio = f"one is {larger / smaller:,.0f} times the other"
        cause = f"two series look like men and women, but {ratio}, as with two units"
        raise ReadError(f"{cause}: choose one with --column or --variant", Fault.OPEN_CHOICE)


def check_series(series: pd.Series, fewest_years: int) -> None:
    name = quoted(str(series.name))
    if len(series) < fewest_years:
        found = f"values for only {counted(len(series), 'year')}" if len(series) else "no values"
        raise ReadError(f"{name} has {found}; a series needs at least {fewest_years}", Fault.VALUES)
    if series.min() > 0:
        return
    message = f"{name} is {series.min():g} in {series.idxmin()}: a population must be above zero"
    last_unusable = series.index[series <= 0][-1]
    later = series.index[series.index > last_unusable]
    if len(later):
        message += f". To start after it, give --first-year {later[0]}"
    raise ReadError(message, Fault.VALUES)


def notes_on_percentages(
    selection: Selection, cells: Cells, headcount: Headcount, series: pd.Series
) -> list[Note]:
    sign = _sign_of_percentages(selection, cells, headcount, series)
    if not sign:
        return []
    return [warning(f"these may be percentages and not people: {sign}", NoteKind.SUSPECT)]


def _sign_of_percentages(
    selection: Selection, cells: Cells, headcount: Headcount, series: pd.Series
) -> str:
    if len(headcount.ages) > 2:
        for whole in (1, 100):  # Each sex may add up to it by itself.
            if set((series / whole).round(2)) <= {1, 2}:
                return f"the groups add up to {whole}"
    if series.max() > 100:
        return ""
    texts = _what_the_file_says(selection, cells)
    for text in texts:
        if mentions(text, "ratio"):
            return f"the file says {quoted(text)}"
    is_stored_as_numbers = bool(selection.sheet.name) and not selection.table.separator
    has_unit = any(mentions(text, "unit") for text in texts)
    if is_stored_as_numbers and series.max() <= 1 and not has_unit:
        return "all are at most 1, and a workbook stores 5% as 0.05"
    return ""


def _what_the_file_says(selection: Selection, cells: Cells) -> list[str]:
    """About these cells: their headings and labels, the titles and the sheet's name."""
    table = selection.table
    texts = table.roles.column.within(cells)
    for label in table.roles.labels:
        if not label.mentions("remark"):
            texts += label.within(cells)[:1]
    titles = table.titles[:-1]  # The last names the other columns too.
    return [*texts, *titles, selection.sheet.name]


def notes_on_one_sex(selection: Selection, cells: Cells) -> list[Note]:
    table = selection.table
    columns = table.roles.column.within(cells)
    for text in (*columns, *table.titles, selection.sheet.name, selection.file_name):
        if names_one_sex(text):
            fact = f"read as both sexes, though {quoted(text)} names one sex"
            return [warning(fact, NoteKind.SUSPECT)]
    return []
