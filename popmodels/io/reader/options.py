"""The user's options, checked."""

import re
from dataclasses import dataclass
from typing import Any

from popmodels.io.reader.names import clean, quoted
from popmodels.io.reader.notes import Fault, ReadError

_DECIMAL_TERM = re.compile(r"(?:^|,)\s*decimal[- ](point|comma)\s*(?=,|$)", re.IGNORECASE)
_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Options:
    column: str
    sheet: str
    variant: str
    decimal_mark: str  # Users give it as a term of the variant.
    encoding: str
    year: int | None
    first_year: int | None
    last_year: int | None
    fewest_years: int


def checked_options(
    *,
    column: Any = None,
    sheet: Any = None,
    variant: Any = None,
    encoding: Any = None,
    year: Any = None,
    first_year: Any = None,
    last_year: Any = None,
    fewest_years: Any = 3,
) -> Options:
    decimal_term = _DECIMAL_TERM.search(as_text(variant))
    options = Options(
        column=as_text(column),
        sheet=as_text(sheet),
        variant=_DECIMAL_TERM.sub("", as_text(variant)).strip(", "),
        decimal_mark=_MARKS[decimal_term[1].lower()] if decimal_term else "",
        encoding=as_text(encoding),
        year=_as_year(year, "--year"),
        first_year=_as_year(first_year, "--first-year"),
        last_year=_as_year(last_year, "--last-year"),
        fewest_years=int(fewest_years),
    )
    first, last = options.first_year, options.last_year
    if first is not None and last is not None and first > last:
        raise ReadError(f"--first-year {first} is after --last-year {last}", Fault.OPTION)
    return options


def as_text(option: object) -> str:
    """Notebook parameters arrive as numbers when they look like numbers."""
    if option is None:
        return ""
    return re.sub(r"^(-?\d+)\.0$", r"\1", clean(str(option)))


def _as_year(option: object, flag: str) -> int | None:
    text = as_text(option)
    if not text:
        return None
    if not re.fullmatch(r"-?\d{1,9}", text):
        raise ReadError(f"{flag} takes a year, not {quoted(text)}", Fault.OPTION)
    return int(text)
