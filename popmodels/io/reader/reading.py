"""The stages, joined: from a file to its places' totals and ages."""

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from popmodels.io.reader import summary
from popmodels.io.reader.counting import Counted, PlaceCounts, count_place
from popmodels.io.reader.files import open_sheets, sheet_of
from popmodels.io.reader.files.grid import Grid, Sheet
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.layout import Layout, find_layout
from popmodels.io.reader.names import clean, counted, listed, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, is_warning
from popmodels.io.reader.options import Options, as_text, checked_options
from popmodels.io.reader.selection import Selection, select
from popmodels.io.reader.selection.sheets import choose_sheets
from popmodels.io.reader.sexes import BOTH_SEXES
from popmodels.io.reader.table import long_table

File: TypeAlias = str | os.PathLike[str] | pd.DataFrame | pd.Series
Notes = tuple[str, ...]
Place = PlaceCounts  # The name under which it was released.

_WAY_OUT = (
    "Five lines of pandas can tidy it: see 'A way out' in the guide, book/guide/reading-files.md"
)
_MOST_NOTES_OF_A_KIND = 3


@dataclass(frozen=True)
class _Request:
    file: File
    places: list[str]
    ages: bool | None
    options: Options


def read(
    file: File, places: Iterable[object], ages: bool | None, **options: Any
) -> tuple[dict[str, PlaceCounts], Notes]:
    """The named places, or every usable one. The name None stands for a file's only place.

    ``ages`` says whether they are needed; with None, they are taken where they are usable.
    """
    on_the_file: list[Note] = []
    try:
        request = _Request(file, list(map(as_text, places)), ages, checked_options(**options))
        found, notes = _read(request, on_the_file)
    except MemoryError:
        error = ReadError("too large for the memory at hand", Fault.TOO_LARGE)
        raise _refusal(file, error, on_the_file) from None
    except ReadError as error:
        raise _refusal(file, error, on_the_file) from None
    return found, tuple(sorted(dict.fromkeys(notes), key=is_warning))


def grid_of(file: File, **options: Any) -> Grid:
    """Print it to see how a file is cut into cells. The options choose the sheet and the encoding."""
    request = _Request(file, [], None, checked_options(**options))
    sheet, *_ = _sheets(request).values()
    return sheet.load(None)


def layout_of(file: File, **options: Any) -> Layout:
    """Print it to see how a file is understood. The options are those of `grid_of`."""
    return find_layout(grid_of(file, **options))


def _title(file: File) -> str:
    if isinstance(file, pd.DataFrame | pd.Series):
        return f"the {type(file).__name__}"
    return clean(Path(file).name or str(file))


def _own_name(file: File) -> str:
    """It names a table without places, and may date one without years."""
    if isinstance(file, pd.DataFrame | pd.Series):
        return clean(str(file.attrs.get("name") or "population"))
    return clean(Path(file).stem)


def _refusal(file: File, error: ReadError, notes: list[Note]) -> ReadError:
    """Headed by the file's name. Formulas without values may be the real cause."""
    message = f"{_title(file)}: {error}"
    uncalculated = [note for note in notes if note.kind is NoteKind.UNCALCULATED]
    if uncalculated:
        message += f"; {uncalculated[0].fact}"
    elif error.kind in (Fault.LAYOUT, Fault.NO_TABLE):
        message += f". {_WAY_OUT}"
    return ReadError(clean(message), error.kind)


def _read(request: _Request, on_the_file: list[Note]) -> tuple[dict[str, PlaceCounts], list[Note]]:
    selections = [
        _select(request, sheet, sex, on_the_file) for sex, sheet in _sheets(request).items()
    ]
    found, failures = _count_places(request, selections)
    _check_failures(failures, len(found), are_wanted=bool(request.places))

    is_one_place = len(request.places) == 1
    series = [each.place.series for each in found]
    notes = [_what_was_read(request, selections, found)]
    notes += summary.notes_on_labels(selections[0].table, [each.cells for each in found])
    for selection in selections:
        notes += selection.notes
    notes += found[0].notes if is_one_place else _notes_on_many(found, failures)
    notes += summary.notes_on_series(series, is_one_place=is_one_place)
    return {each.place.name: each.place for each in found}, notes


def _sheets(request: _Request) -> dict[str, Sheet]:
    """By the sex that each holds."""
    file = request.file
    options = request.options
    if isinstance(file, pd.DataFrame | pd.Series):
        sheets = [sheet_of(file)]
    else:
        asked = [*request.places, options.column, options.variant]
        sheets = open_sheets(Path(file), options.encoding, asked)
    return choose_sheets(sheets, options, request.ages)


def _select(request: _Request, sheet: Sheet, sex: str, on_the_file: list[Note]) -> Selection:
    grid = sheet.load(None)
    on_the_file += grid.notes
    table = long_table(grid)
    if sex != BOTH_SEXES:
        table = table.of_one_sex(sex)
    return select(table, sheet, _own_name(request.file), request.places, request.options)


def _count_places(
    request: _Request, selections: list[Selection]
) -> tuple[list[Counted], dict[str, ReadError]]:
    found = []
    failures = {}
    for name in selections[0].places:
        try:
            found.append(count_place(selections, name, request.ages, request.options))
        except ReadError as error:
            failures[name] = error
    return found, failures


def _check_failures(failures: dict[str, ReadError], successes: int, *, are_wanted: bool) -> None:
    """Of all places, a few may be skipped. A choice that most leave open is the user's to make."""
    errors = list(failures.values())
    open_choices = [error for error in errors if error.kind is Fault.OPEN_CHOICE]
    if errors and (are_wanted or len(open_choices) >= successes):
        raise (open_choices or errors)[0]


def _what_was_read(request: _Request, selections: list[Selection], found: list[Counted]) -> Note:
    selection = selections[0]
    title = _title(request.file)
    if selection.sheet.name:
        sheets = [quoted(each.sheet.name) for each in selections]
        title += f", sheet {' and '.join(sheets)}"
    place = counted(len(found), "place")
    if len(request.places) == 1:
        [name] = selection.places
        place = f"place {quoted(name)}" if name else ""
    cells = Cells.joined([each.cells for each in found])
    columns = selection.table.roles.column.within(cells)
    return summary.what_was_read(title, place, columns, _extent(request, found))


def _extent(request: _Request, found: list[Counted]) -> str:
    """That of the ages, unless the totals may be used and cover more."""
    places = [each.place for each in found]
    if request.ages or all(map(_has_ages_in_every_year, places)):
        return summary.extent_of_ages([each.ages for each in places if each.ages is not None])
    return summary.extent_of_series([each.series for each in places])


def _has_ages_in_every_year(place: PlaceCounts) -> bool:
    return place.ages is not None and set(place.series.index) <= set(
        place.ages.index.unique("year")
    )


def _notes_on_many(found: list[Counted], failures: dict[str, ReadError]) -> list[Note]:
    """Hundreds of places may each lack other years, so one note names those places."""
    notes = []
    with_gaps = []
    for each in found:
        for note in each.notes:
            if note.kind is NoteKind.SKIPPED_YEARS:
                with_gaps.append(each.place.name)
            else:
                notes.append(note)
    notes = _first_of_each_kind(notes)
    if with_gaps:
        said = f"Skipped years with no value for {listed(with_gaps, 5)}."
        notes.append(Note(said, NoteKind.SKIPPED_YEARS))
    if failures:
        skipped = f"{counted(len(failures), 'place')} with unusable data: {listed(failures, 30)}"
        first = next(iter(failures.values()))
        notes.append(Note(f"Skipped {skipped} (the first: {first}).", NoteKind.LEFT_OUT))
    return notes


def _first_of_each_kind(notes: list[Note]) -> list[Note]:
    by_kind = defaultdict(list)
    for note in dict.fromkeys(notes):
        by_kind[note.kind, note.is_warning].append(note)
    kept = []
    for alike in by_kind.values():
        kept += alike[:_MOST_NOTES_OF_A_KIND]
        if more := len(alike[_MOST_NOTES_OF_A_KIND:]):
            last = kept.pop()
            text = f"{last} There are {more:,} more like this."
            kept.append(Note(text, last.kind, last.is_warning, last.fact))
    return kept
