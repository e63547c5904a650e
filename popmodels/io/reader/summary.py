"""What is said about a reading as a whole, so that a wrong one shows."""

import datetime

import numpy as np
import pandas as pd

from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.names import counted, listed, number_run, quoted
from popmodels.io.reader.notes import Note, NoteKind, warning
from popmodels.io.reader.table import LongTable
from popmodels.io.reader.vocabulary import consists_of

_SHARP = 0.1  # A change in log size over one year. Over longer steps it grows with their root.


def this_year() -> int:
    """The current year. A value for a later one is someone's projection."""
    return datetime.date.today().year


def what_was_read(title: str, place: str, columns: list[str], extent: str) -> Note:
    parts = [place] if place else []
    if len(columns) == 1 and columns[0]:
        parts.append(f"column {quoted(columns[0])}")
    parts.append(extent)
    return Note(f"Read {title}: {', '.join(parts)}.", NoteKind.READ)


def extent_of_series(found: list[pd.Series]) -> str:
    """Such as ``1960-2018, 59 values``."""
    years = [year for series in found for year in series.index]
    return f"{number_run(min(years), max(years))}, {counted(len(years), 'value')}"


def extent_of_ages(tables: list[pd.DataFrame]) -> str:
    """Such as ``2010-2020, 3 years, by sex and age up to 85+``. The groups are the last year's."""
    years = {year for table in tables for year in table.index.unique("year")}
    parts = [number_run(min(years), max(years))]
    if len(years) > 1:
        parts.append(counted(len(years), "year"))
    last_rows = pd.concat([table.tail(1) for table in tables])
    has_sexes = "female" in last_rows and last_rows["female"].notna().all()
    open_age = last_rows.index.get_level_values("age").min()
    parts.append(f"by {'sex and age' if has_sexes else 'age'} up to {open_age}+")
    return ", ".join(parts)


def notes_on_labels(table: LongTable, cells_by_place: list[Cells]) -> list[Note]:
    """What the labels of the values that were read say about them."""
    cells = Cells.joined(cells_by_place)
    columns = table.roles.column.within(cells)
    notes = []
    shared = []
    for label in _telling_labels(table):
        names = label.within(cells)
        if len(names) > 1:
            notes += _notes_on_joins(table, label, cells_by_place)
        elif names not in ([""], columns) and _says_who_was_counted(label, names[0]):
            shared.append(f"{label.heading[:40]} {quoted(names[0])}".strip())
    notes += _notes_on_blank_places(table.roles.place, cells)
    if shared:
        notes.append(Note(f"The rows have {', '.join(shared[:4])}.", NoteKind.READ))
    return notes


def _says_who_was_counted(label: Label, name: str) -> bool:
    """A variant, a unit or a single sex matters to the user. A code or a total does not."""
    is_code = label.is_numeric or label.mentions("code|place")
    is_plain = label.mentions("category|age|sex") and consists_of(name, "whole")
    return label.mentions("series|category|age|sex") and not is_code and not is_plain


def _telling_labels(table: LongTable) -> list[Label]:
    """Words come before codes."""
    found = []
    for label in table.roles.labels:
        is_figure = label.is_numeric and not label.mentions("code|dimension")
        is_remark = label.mentions("remark") and not label.mentions("category")
        if not (label is table.roles.place or is_figure or is_remark):
            found.append(label)
    return sorted(found, key=lambda label: label.is_code)


def _notes_on_joins(table: LongTable, label: Label, cells_by_place: list[Cells]) -> list[Note]:
    for cells in cells_by_place:
        names = list(filter(None, label.within(cells)))
        if len(names) > 1 and _marks_stretches(table, label, cells, len(names)):
            lines = "columns" if label.across else "rows"
            fact = f"joined {lines} in which {quoted(label.heading)} is {listed(names, 4)}"
            return [warning(fact, NoteKind.SUSPECT, "to keep only one, give --variant")]
    return []


def _marks_stretches(table: LongTable, label: Label, cells: Cells, distinct_names: int) -> bool:
    """As "Estimates" and then "Medium" do. An age is in every year, and a date in only one."""
    years = table.years_at(cells)
    codes = label.codes_at(cells)
    all_years = len(pd.unique(years))
    years_of_first_name = len(pd.unique(years[codes == codes[0]]))
    return distinct_names < all_years and years_of_first_name < all_years


def _notes_on_blank_places(place: Label | None, cells: Cells) -> list[Note]:
    if not place or place.across or "" not in place.names:
        return []
    rows = f"rows with nothing under {quoted(place.heading)}"
    if "" in place.within(cells):
        return [warning(f"took the {rows} for the total", NoteKind.ASSUMED)]
    return [warning(f"skipped {rows}", NoteKind.LEFT_OUT)]


def notes_on_series(found: list[pd.Series], *, is_one_place: bool) -> list[Note]:
    notes = []
    last = max(series.index[-1] for series in found)
    if last > this_year():
        fact = f"the series runs to {last}, past the current year, so it holds someone's projection"
        notes.append(warning(fact, NoteKind.PROJECTION, "to cut that off, give --last-year"))
    breaks = {str(series.name): step for series in found if (step := _sharp_break(series))}
    if breaks and is_one_place:
        [step] = breaks.values()
        remedy = "check for a change of unit, borders or source"
        notes.append(warning(f"sharp break from {step}", NoteKind.SUSPECT, remedy))
    elif breaks:
        notes.append(warning(f"sharp breaks in {listed(breaks, 5)}", NoteKind.SUSPECT))
    return notes


def _sharp_break(series: pd.Series) -> str:
    """The largest step that is out of line with those nearby, if there is one."""
    gaps = np.diff(series.index)
    changes = np.diff(np.log(series.to_numpy()))
    nearby = pd.Series(changes / gaps).rolling(5, center=True, min_periods=1)
    expected = nearby.median().to_numpy() * gaps
    sizes = np.minimum(abs(changes), abs(changes - expected)) / np.sqrt(gaps)
    breaks = (sizes > _SHARP).sum()
    if not breaks:
        return ""
    ends = series.iloc[sizes.argmax() :].head(2)
    step = " to ".join(f"{count:,.12g} in {year}" for year, count in ends.items())
    return f"{step} (the sharpest of {breaks})" if breaks > 1 else step
