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


def _text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell).replace("\r", " ")
    text = str(cell).removesuffix(".0")
    could_be_thousands = text[-4:-3] == "."  # 1.234 could, and 1.2340 cannot.
    return text + "0" if could_be_thousands else text


def _listing(book: Any) -> list[tuple[str, bool]]:
    """Each sheet's name, and whether it is hidden."""
    from python_calamine import SheetVisibleEnum

    return [(each.name, each.visible != SheetVisibleEnum.Visible) for each in book.sheets_metadata]


def _rows(sheet: Any, most_cells: int, most_rows: int | None) -> dict[int, list[str]]:
    """The rows that are not empty, by their line."""
    if sheet.height * sheet.width > most_cells:
        raise MemoryError
    if not sheet.height:
        return {}
    numbered = enumerate(islice(sheet.iter_rows(), most_rows), start=1)
    return {line: list(map(_text, row)) for line, row in numbered if row.count("") < len(row)}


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
