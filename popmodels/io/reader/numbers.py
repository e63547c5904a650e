"""Numbers as publishers print them: separators, suffixes, flags and marks for missing."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from popmodels.io.reader.names import plain

_MISSING = re.compile(
    r"[:.\-–—_*]*|:\s*@?[a-z]{1,3}|[\[(]?(n[./ ]?[ad]\.?|nan|null|none|missing|[xzcsu])[\])]?"
    r"|#(n/a|div/0!|value!|ref!|num!|name\?|null!)|no data|not available",
    re.IGNORECASE,
)
_POWERS = {
    **dict.fromkeys(["k", "thousand"], 3),
    **dict.fromkeys(["m", "mn", "mio", "million"], 6),
    **dict.fromkeys(["b", "bn", "billion"], 9),
}
# Flags leave out the letters that begin units, so that an unknown unit is refused.
_FLAG = r" ?(?:[a-fiprsuvz]{1,3}|est\.?|[*†‡]{1,3}|\([a-fiprsuvz\d]{1,3}\)|\[[\w ]{1,20}\])| \d\)"
_CELL = re.compile(
    r"(?P<sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*)"
    r"(?:e(?P<power>[-+]?\d{1,3}))?"
    rf"(?:(?P<gap> ?)(?P<suffix>{'|'.join(_POWERS)})(?![a-z])\.?)?"
    rf"(?:{_FLAG}){{0,3}}",
    re.IGNORECASE | re.ASCII,
)
_SIMPLE = re.compile(r"(?P<whole>[0-9]{1,19})(?:\.(?P<fraction>[0-9]{1,20}))?")
_ROUGH = re.compile(r"(\W|ca?\.?|about|approx\.?)? ?\d[\d., ]*( ?[^\d ]{1,4})?", re.IGNORECASE)


def _digits(mark: str, thousands: str) -> re.Pattern[str]:
    in_threes = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+"
    in_lakhs = r"[1-9]\d?(?:,\d\d)+,\d{3}"  # As in India.
    return re.compile(rf"(?P<whole>\d*|{in_threes}|{in_lakhs})(?:[{mark}](?P<fraction>\d*))?")


_DIGITS_BY_MARK = {".": _digits(".", thousands=","), ",": _digits(",", thousands=".")}


def is_missing(cell: str) -> bool:
    if cell[:1].isdecimal():
        return False
    return bool(_MISSING.fullmatch(plain(cell)))


def is_number(cell: str) -> bool:
    return bool(readings(cell))


def resembles_number(cell: str) -> bool:
    """Also ``~100`` or ``1.2 mil``: a column of these is to be refused, and not overlooked."""
    return is_number(cell) or bool(_ROUGH.fullmatch(plain(cell[:100])))


@lru_cache(maxsize=32_768)
def readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that can spell it: two for ``1.234``."""
    if simple := _SIMPLE.fullmatch(cell):
        return _simple_readings(simple)
    parts = _CELL.fullmatch(plain(cell)) if len(cell) < 100 else None
    if not parts:
        return {}
    found = {}
    for mark, pattern in _DIGITS_BY_MARK.items():
        digits = pattern.fullmatch(parts["digits"])
        if digits and math.isfinite(value := _value(parts, digits)):
            found[mark] = value
    return found


def _simple_readings(simple: re.Match[str]) -> dict[str, float]:
    """Most cells are digits with at most one point, and take this quick way."""
    whole, fraction = simple.groups()
    value = float(simple[0])
    if not fraction:
        return {".": value, ",": value}
    could_be_thousands = len(fraction) == 3 and len(whole) <= 3 and not whole.startswith("0")
    if could_be_thousands:
        return {".": value, ",": float(whole + fraction)}
    return {".": value}


def _value(parts: re.Match[str], digits: re.Match[str]) -> float:
    whole = re.sub(r"\D", "", digits["whole"]) or "0"
    fraction = digits["fraction"] or "0"
    mantissa = f"{parts['sign']}{whole}.{fraction}"
    power = int(parts["power"] or 0)
    if parts["suffix"] and not _flags_a_break(parts, float(mantissa)):
        power += _POWERS[parts["suffix"].lower()]
    return float(f"{mantissa}e{power}")


def _flags_a_break(parts: re.Match[str], mantissa: float) -> bool:
    """Eurostat's "b" marks a break in the series, and no population is 100 billion."""
    if parts["suffix"] == "b" and parts["gap"]:
        return True
    return parts["suffix"] in ("b", "B") and mantissa >= 100


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some cell proves, as ``1.5`` and ``1,234,567`` prove the point."""
    proven: set[str] = set()
    for found in map(readings, cells):
        if len(found) == 1:
            proven.update(found)
    return proven
