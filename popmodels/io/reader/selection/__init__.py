"""Stage 4: the options choose among a table's values, and part them by place."""

from dataclasses import dataclass, replace

from popmodels.io.reader.files.grid import Sheet
from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.notes import Note
from popmodels.io.reader.options import Options
from popmodels.io.reader.selection.places import cells_by_place
from popmodels.io.reader.selection.variants import keep_column, keep_variant, labels_to_sum
from popmodels.io.reader.selection.years import keep_years, with_a_year
from popmodels.io.reader.table import LongTable


@dataclass(frozen=True, eq=False)
class Selection:
    table: LongTable
    sheet: Sheet
    file_name: str
    places: dict[str, Cells]  # A table that names no place has one, with an empty name.
    summed: list[Label]  # The user asked for the sum over these.
    notes: tuple[Note, ...]


def select(
    table: LongTable, sheet: Sheet, file_name: str, places: list[str], options: Options
) -> Selection:
    """The ``places`` asked for, or all of them. An empty name stands for the only one."""
    notes = list(table.notes)
    cells = keep_column(table, table.all_cells, options.column)
    cells = keep_variant(table, cells, options.variant, sheet.name)
    table = with_a_year(table, options.year, [sheet.name, file_name], notes)
    cells = keep_years(table, cells, options)
    summed = labels_to_sum(table.roles, options.variant)
    if table.roles.place in summed:  # Then the whole table is one place.
        table = replace(table, roles=replace(table.roles, place=None, synonyms=[]))
    titles = [file_name, sheet.name, *table.titles]
    by_place = cells_by_place(table, cells, places, titles)
    return Selection(table, sheet, file_name, by_place, summed, tuple(notes))
