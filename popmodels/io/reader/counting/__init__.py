"""Stage 5: one place's cells become its totals by year, and its five-year age groups."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from popmodels.io.reader.ages import ALL_AGES
from popmodels.io.reader.counting.five_years import five_year_groups
from popmodels.io.reader.counting.headcount import CellCounter, Headcount
from popmodels.io.reader.counting.totals import totals
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.names import counted, halves, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.reader.numbers import is_missing
from popmodels.io.reader.options import Options
from popmodels.io.reader.selection import Selection
from popmodels.io.reader.selection.measures import one_measure
from popmodels.io.reader.sexes import BOTH_SEXES, names_one_sex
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


def count_place(selection: Selection, name: str, ages: bool | None, options: Options) -> Counted:
    """``ages`` says whether they are needed. With None, they are taken where they are usable."""
    has_ages = len(selection.table.roles.age.within(selection.places[name])) > 2
    if ages is not None or not has_ages:
        return _count(selection, name, options, by_age=bool(ages), only_ages=bool(ages))
    try:
        return _count(selection, name, options, by_age=True, only_ages=False)
    except ReadError as error:
        aside = Note(f"Left the ages aside: {error}.", NoteKind.AGES_LEFT_ASIDE)
    found = _count(selection, name, options, by_age=False, only_ages=False)
    return replace(found, notes=[aside, *found.notes])


def _count(
    selection: Selection, name: str, options: Options, *, by_age: bool, only_ages: bool
) -> Counted:
    table = selection.table
    notes: list[Note] = []
    measured = one_measure(table.roles, selection.places[name], by_age, notes)
    cells = measured if by_age else _grand_totals_or_all(table, measured)
    name = name or _name_of_nameless(selection, cells, by_age)
    headcount, used = CellCounter(table, cells, name, notes).headcount(options.decimal_mark)
    sexes = set(table.roles.sex.within(measured))
    headcount = replace(headcount, sexes=sexes, ages=set(table.roles.age.within(measured)))
    frame = five_year_groups(headcount, notes) if by_age else None
    series = totals(headcount, [] if only_ages else notes)
    _check_usable(series, 0 if by_age else options.fewest_years)
    notes += _notes_on_percentages(headcount, series)
    if by_age and len(headcount.sexes) == 1:
        notes += _notes_on_one_sex(selection, cells)
    place = PlaceCounts(name, series, frame, _other_names(table, name, used))
    return Counted(place, used, notes)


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


def _check_usable(series: pd.Series, fewest_years: int) -> None:
    name = quoted(str(series.name))
    if len(series) < fewest_years:
        found = f"values for only {counted(len(series), 'year')}" if len(series) else "no values"
        raise ReadError(f"{name} has {found}; a series needs {fewest_years}", Fault.VALUES)
    if series.min() <= 0:
        found = f"{name} is {series.min():g} in {series.idxmin()}"
        raise ReadError(f"{found}: a population must be above zero", Fault.VALUES)


def _notes_on_percentages(headcount: Headcount, series: pd.Series) -> list[Note]:
    """Each sex may add up to 100 by itself."""
    if len(headcount.ages) > 2 and set(series.round()) <= {100, 200}:
        return [warning("the groups add up to 100, as percentages would", NoteKind.SUSPECT)]
    return []


def _notes_on_one_sex(selection: Selection, cells: Cells) -> list[Note]:
    table = selection.table
    columns = table.roles.column.within(cells)
    for text in (*columns, *table.titles, selection.sheet.name, selection.file_name):
        if names_one_sex(text):
            fact = f"read as both sexes, though {quoted(text)} names one"
            return [warning(fact, NoteKind.SUSPECT)]
    return []


def _other_names(table: LongTable, name: str, cells: Cells) -> tuple[str, ...]:
    spellings = list(halves(name))
    for label in table.roles.synonyms:
        names = label.within(cells)
        if len(names) == 1:
            spellings += halves(names[0])
    return tuple(each for each in dict.fromkeys(spellings) if each not in ("", name))
