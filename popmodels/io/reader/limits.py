"""How much input is read.

The largest table that users bring is the UN's population by single years of age. It has some
400 MB, 4.3 million rows and 86 million cells.
"""

from popmodels.io.reader.notes import Fault, ReadError

MAX_BYTES = 600_000_000
MAX_CELLS = 120_000_000
MAX_ROWS = 6_000_000
MAX_COLUMNS = 5_000
MAX_SHEETS = 500
# One far cell makes a small file a large rectangle: in any workbook, or in a text of short rows.
MAX_SPARSE_CELLS = 20_000_000


def check(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise too_large(f"{limit:,} {unit}")


def check_table(rows: int, columns: int) -> None:
    check(rows, MAX_ROWS, "rows")
    check(columns, MAX_COLUMNS, "columns")
    check(rows * columns, MAX_CELLS, "cells")


def check_bytes(size: int, *, unpacked: bool) -> None:
    if size > MAX_BYTES:
        limit = f"{MAX_BYTES // 10**6:,} MB"
        raise too_large(f"{limit} unpacked" if unpacked else limit)


def too_sparse() -> ReadError:
    return too_large(f"{MAX_SPARSE_CELLS:,} cells, counting the empty ones between others")


def too_large(limit: str) -> ReadError:
    message = f"too large: the limit is {limit}. Save the part that you need as a file of its own"
    return ReadError(message, Fault.TOO_LARGE)
