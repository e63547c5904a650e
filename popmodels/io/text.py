"""Writing text safely: whole files or none, and names that stay text in a spreadsheet."""

import os
import re
from numbers import Number
from pathlib import Path
from typing import Any

import pandas as pd

from popmodels.errors import InputError

# What a spreadsheet reads as a number. Python's `float` takes more, such as +1_000 and -inf.
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# A spreadsheet may drop spaces and quotes before a formula's sign, and make a wide sign narrow.
_FORMULA = r'[\s"]*[=+\-@＝＋－＠]'
# Words such as "+14% in 2023" hold nothing that could be run.
_NUMBER_WITH_WORDS = r" *[+-][0-9][0-9A-Za-z.% ]*$"
# Where columns are split at semicolons or tabs our quotes do not hold, so a cell can start mid-text.
_AFTER_SEPARATOR = r"(?<=[;\t\r\n])"
_BEFORE_FORMULA = re.compile(
    rf"^(?={_FORMULA}|[\t\r])|{_AFTER_SEPARATOR}(?={_FORMULA})(?!{_NUMBER_WITH_WORDS})"
)


def to_csv(table: pd.DataFrame) -> str:
    """CSV without the index. Text that a spreadsheet would run gets an apostrophe before it."""
    safe = table.rename(columns=_as_text)
    for position, dtype in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, safe.iloc[:, position].astype(object).map(_as_text))
    return safe.to_csv(index=False, lineterminator="\n", float_format="%.10g")


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace ``path`` in one step, so that a failure leaves what was there."""
    partial = path.with_name(f".popmodels-{os.getpid()}.partial")
    if isinstance(content, str):  # may quote a file's name that is in no known encoding
        content = content.encode(errors="backslashreplace")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if partial.exists():
            partial.unlink()


def _as_text(cell: Any) -> Any:
    if isinstance(cell, float):
        return cell if pd.isna(cell) else f"{cell:.10g}"
    if isinstance(cell, Number) or not _BEFORE_FORMULA.search(str(cell)):
        return cell
    if _PLAIN_NUMBER.fullmatch(str(cell)):
        return cell
    return _BEFORE_FORMULA.sub("'", str(cell))
