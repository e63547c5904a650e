"""The program that runs calamine for `workbooks`: one pickle in, and one out.

Calamine fills the rectangle between a sheet's farthest cells, and aborts where memory runs out.
A file of 2 kB can do that, so it gets a process of its own, with a cap.
"""

import pickle
import sys
from contextlib import suppress
from io import BytesIO
from itertools import islice
from typing import Any

_BYTES_TO_A_CELL = 100


def _cap_memory(size: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system can; a lower cap stays.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def cell_text(cell: object) -> str:
    """A stored number is spelled so that its decimal mark is beyond doubt."""
    if not isinstance(cell, float):
        return str(cell).replace("\r", " ")
    text = str(cell).removesuffix(".0")
    could_be_thousands = text[-4:-3] == "."  # 1.234 could, and 1.2340 cannot.
    return text + "0" if could_be_thousands else text


def _listing(book: Any) -> list[tuple[str, bool]]:
    """Each sheet's name, and whether it is hidden or only a chart."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    listing = []
    for sheet in book.sheets_metadata:
        is_visible = sheet.visible == SheetVisibleEnum.Visible
        has_cells = sheet.typ == SheetTypeEnum.WorkSheet
        listing.append((sheet.name, not (is_visible and has_cells)))
    return listing


def _rows(sheet: Any, most_cells: int, most_rows: int | None) -> tuple[dict[int, list[str]], int]:
    """The rows that are not empty, by their line, and the column in which they start."""
    if sheet.height * sheet.width > most_cells:
        raise MemoryError
    if not sheet.height:
        return {}, 0
    numbered = enumerate(sheet.iter_rows(), start=1)
    filled = ((line, row) for line, row in numbered if _has_text(row))
    rows = {line: list(map(cell_text, row)) for line, row in islice(filled, most_rows)}
    _, first_column = sheet.start
    return rows, first_column


def _has_text(row: list[object]) -> bool:
    return row.count("") < len(row) and any(str(cell).strip() for cell in row)


def main() -> None:
    sys.path, content, most_cells, position, most_rows = pickle.load(sys.stdin.buffer)
    _cap_memory(_BYTES_TO_A_CELL * most_cells)
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(content))
    if position is None:
        pickle.dump(_listing(book), sys.stdout.buffer)
    else:
        sheet = book.get_sheet_by_index(position)
        pickle.dump(_rows(sheet, most_cells, most_rows), sys.stdout.buffer)


if __name__ == "__main__":
    main()
