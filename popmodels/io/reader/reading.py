"""The stages, joined: from a file to its places' totals and ages."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from popmodels.io.reader import summary
from popmodels.io.reader.counting import Counted, PlaceCounts, count_place
from popmodels.io.reader.files import open_sheets
from popmodels.io.reader.labels import Cells
from popmodels.io.reader.names import clean, counted, listed, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, is_warning
from popmodels.io.reader.options import Options, as_text, checked_options
from popmodels.io.reader.selection import Selection, select
from popmodels.io.reader.selection.sheets import choose_sheet
from popmodels.io.reader.table import long_table

File = str | os.PathLike[str]
Notes = tuple[str, ...]
Place = PlaceCounts  # The name under which it was released.


def read(
    file: File, places: Iterable[object], ages: bool | None, **options: Any
) -> tuple[dict[str, PlaceCounts], Notes]:
    """The named places, or every usable one. The name None stands for a file's only place.

    ``ages`` says whether they are needed; with None, they are taken where they are usable.
    """
    path = Path(file)
    on_the_file: list[Note] = []
    try:
        wanted = list(map(as_text, places))
        found, notes = _read(path, wanted, ages, checked_options(**options), on_the_file)
    except MemoryError:
        error = ReadError("too large for the memory at hand", Fault.TOO_LARGE)
        raise _refusal(path, error, on_the_file) from None
    except ReadError as error:
        raise _refusal(path, error, on_the_file) from None
    return found, tuple(sorted(dict.fromkeys(notes), key=is_warning))


def _refusal(path: Path, error: ReadError, notes: list[Note]) -> ReadError:
    """Headed by the file's name. Formulas without values may be the real cause."""
    message = f"{path.name or path}: {error}"
    for note in notes:
        if note.kind is NoteKind.UNCALCULATED:
            message += f"; {note.fact}."
    return ReadError(clean(message), error.kind)


def _read(
    path: Path, wanted: list[str], ages: bool | None, options: Options, on_the_file: list[Note]
) -> tuple[dict[str, PlaceCounts], list[Note]]:
    sheets = open_sheets(path, options.encoding, asked=[*wanted, options.column, options.variant])
    sheet = choose_sheet(sheets, options, by_age=bool(ages))
    grid = sheet.load(None)
    on_the_file += grid.notes
    table = long_table(grid)
    selection = select(table, sheet, clean(path.stem), wanted, options)
    found, failures = _count_places(selection, ages, options)
    _check_failures(failures, len(found), are_wanted=bool(wanted))

    is_one_place = len(wanted) == 1
    series = [each.place.series for each in found]
    notes = [
        _what_was_read(path, selection, found, is_one_place),
        *summary.notes_on_labels(selection.table, [each.cells for each in found]),
        *selection.notes,
        *(found[0].notes if is_one_place else _notes_on_many(found, failures)),
        *summary.notes_on_series(series, is_one_place=is_one_place),
    ]
    return {each.place.name: each.place for each in found}, notes


def _count_places(
    selection: Selection, ages: bool | None, options: Options
) -> tuple[list[Counted], dict[str, ReadError]]:
    found = []
    failures = {}
    for name in selection.places:
        try:
            found.append(count_place(selection, name, ages, options))
        except ReadError as error:
            failures[name] = error
    return found, failures


def _check_failures(failures: dict[str, ReadError], successes: int, *, are_wanted: bool) -> None:
    """Of all places, a few may be skipped. A choice that most leave open is the user's to make."""
    errors = list(failures.values())
    open_choices = [error for error in errors if error.kind is Fault.OPEN_CHOICE]
    if errors and (are_wanted or len(open_choices) >= successes):
        raise (open_choices or errors)[0]


def _what_was_read(
    path: Path, selection: Selection, found: list[Counted], is_one_place: bool
) -> Note:
    title = clean(path.name)
    if selection.sheet.name:
        title += f", sheet {quoted(selection.sheet.name)}"
    place = counted(len(found), "place")
    if is_one_place:
        [name] = selection.places
        place = f"place {quoted(name)}" if name else ""
    cells = Cells.joined([each.cells for each in found])
    columns = selection.table.roles.column.within(cells)
    return summary.what_was_read(title, place, columns, [each.place.series for each in found])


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
    if with_gaps:
        said = f"Skipped years with no value for {listed(with_gaps, 5)}."
        notes.append(Note(said, NoteKind.SKIPPED_YEARS))
    if failures:
        skipped = f"{counted(len(failures), 'place')} with unusable data: {listed(failures, 30)}"
        first = next(iter(failures.values()))
        notes.append(Note(f"Skipped {skipped} (the first: {first}).", NoteKind.LEFT_OUT))
    return notes
