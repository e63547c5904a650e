"""How much input is read. The UN's full CSV is some 25 MB and 3 million cells."""

from popmodels.io.reader.notes import Fault, ReadError

MAX_BYTES = 200_000_000
MAX_CELLS = 20_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 5_000
MAX_SHEETS = 500


def check(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise too_large(f"{limit:,} {unit}")


def check_bytes(size: int, *, unpacked: bool) -> None:
    if size > MAX_BYTES:
        limit = f"{MAX_BYTES // 10**6:,} MB"
        raise too_large(f"{limit} unpacked" if unpacked else limit)


def too_large(limit: str) -> ReadError:
    message = f"too large: the limit is {limit}; save the part you need by itself"
    return ReadError(message, Fault.TOO_LARGE)
