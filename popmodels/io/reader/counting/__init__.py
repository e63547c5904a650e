"""Stage 5: one place's cells become its totals by year, and its five-year age groups."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from popmodels.io.reader.ages import ALL_AGES
from popmodels.io.reader.counting import plausible
from popmodels.io.reader.counting.five_years import five_year_groups
from popmodels.io.reader.counting.headcount import CellCounter, Headcount
from popmodels.io.reader.counting.totals import totals
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.names import halves, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.numbers import is_missing
from popmodels.io.reader.options import Options
from popmodels.io.reader.selection import Selection
from popmodels.io.reader.selection.categories import keep_totals
from popmodels.io.reader.selection.measures import one_measure
from popmodels.io.reader.sexes import BOTH_SEXES
from popmodels.io.reader.table import LongTable


class PlaceCounts(NamedTuple):
    name: str
    series: pd.Series  # Where there are ages, it may be of fewer than three years.
    ages: pd.DataFrame | None = None  # As `read_ages` gives them.
    other_names: tuple[str, ...] = ()  # Its codes and other spellings.


@dataclass(frozen=True, eq=False)
class Counted:
    place: PlaceCounts
    cells: Cells  # Those that supplied it.
    notes: list[Note]


def count_place(sheets: list[Selection], name: str, ages: bool | None, options: Options) -> Counted:
    """From one sheet, or one for each sex.

    ``ages`` says whether they are needed. With None, they are taken where they are usable.
    """
    first = sheets[0]
    has_ages = len(first.table.roles.age.within(first.places[name])) > 2
    if ages is None and not has_ages:
        ages = False
    try:
        return _count(sheets, name, ages, options)
    except ReadError as error:
        if ages is not None:
            raise
        aside = Note(f"Left the ages aside: {error}.", NoteKind.AGES_LEFT_ASIDE)
    found = _count(sheets, name, False, options)
    return replace(found, notes=[aside, *found.notes])


def _count(sheets: list[Selection], name: str, ages: bool | None, options: Options) -> Counted:
    notes: list[Note] = []
    by_age = ages is not False
    first, *others = sheets
    headcount, used = _headcount(first, name, by_age, options, notes)
    for other in others:
        of_other_sex, _ = _headcount(other, name, by_age, options, notes)
        headcount = headcount.joined(of_other_sex)
    plausible.check_sexes(headcount)
    frame = five_year_groups(headcount, notes, needs_the_last=bool(ages)) if by_age else None
    series = totals(headcount, [] if ages else notes)
    plausible.check_series(series, 0 if by_age else options.fewest_years)
    notes += plausible.notes_on_percentages(first, used, headcount, series)
    if by_age and len(headcount.sexes) == 1:
        notes += plausible.notes_on_one_sex(first, used)
    other_names = _other_names(first.table, headcount.name, used)
    return Counted(PlaceCounts(headcount.name, series, frame, other_names), used, notes)


def _headcount(
    selection: Selection, name: str, by_age: bool, options: Options, notes: list[Note]
) -> tuple[Headcount, Cells]:
    """The place's numbers on one sheet, and the cells that supplied them."""
    table = selection.table
    summed = selection.summed
    if name not in selection.places:
        message = f"the sheet {quoted(selection.sheet.name)} lacks {quoted(name)}"
        raise ReadError(message, Fault.VALUES)
    measured = one_measure(table.roles, selection.places[name], summed, by_age, notes)
    measured = keep_totals(table, measured, summed, notes)
    cells = measured if by_age else _grand_totals_or_all(table, measured)
    name = name or _name_of_nameless(selection, cells, by_age)
    years, used = CellCounter(table, cells, summed, name, notes).count(options.decimal_mark)
    sexes = set(table.roles.sex.within(measured))
    ages = set(table.roles.age.within(measured))
    return Headcount(name, years, sexes, ages), used


def _grand_totals_or_all(table: LongTable, cells: Cells) -> Cells:
    """Where the file has totals of everyone, a fault in some age group does not matter."""
    is_both_sexes = np.array([sex == BOTH_SEXES for sex in table.roles.sex.names])
    is_all_ages = np.array([age == ALL_AGES for age in table.roles.age.names])
    sexes = table.roles.sex.codes_at(cells)
    ages = table.roles.age.codes_at(cells)
    grand_totals = cells[is_both_sexes[sexes] & is_all_ages[ages]]
    return cells if all(map(is_missing, table.texts_at(grand_totals))) else grand_totals


def _name_of_nameless(selection: Selection, cells: Cells, by_age: bool) -> str:
    """A series is called after its column, and a table after its file."""
    columns = selection.table.roles.column.within(cells)
    is_table = by_age or len(columns) > 1
    return (selection.file_name if is_table else columns[0]) or "value"


def _other_names(table: LongTable, name: str, cells: Cells) -> tuple[str, ...]:
    spellings = list(halves(name))
    for label in table.roles.synonyms:
        names = label.within(cells)
        if len(names) == 1:
            spellings += halves(names[0])
    return tuple(each for each in dict.fromkeys(spellings) if each not in ("", name))
