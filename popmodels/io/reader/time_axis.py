"""The periods in a column or row that is known to hold the time.

Here ``500``, ``202007`` and ``44013`` are dates, which elsewhere would be plain numbers.
"""

import datetime
import re
from collections.abc import Collection, Iterable

from popmodels.io.reader.dates import MONTHS, YEAR, YEAR_LAST, Dated, TimePoint, bare, date, dated
from popmodels.io.reader.names import quoted, words
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.numbers import is_number

_SHORT_NUMBER = re.compile(r"\d{1,5}(\.\d+)?")
_NUMBERED_QUARTER = re.compile(rf"{YEAR}\.?(?P<quarter>[1-4])(?:/4)?")
_YEAR_AND_NUMBER = re.compile(rf"{YEAR} (?P<number>\d\d?)")
_YEAR_AND_DIGIT = re.compile(rf"{YEAR}[1-9]")
_BEFORE_CHRIST = re.compile(r"(?i)(\d[\d,]{0,6}) ?BCE?")
_EARLY_YEAR = re.compile(r"(?:AD )?(-\d{1,6}|\d{1,3})(?:\.0| AD| CE)?")
_COMPACT_DATE = re.compile(rf"{YEAR}(?P<month>\d\d)(?P<day>\d\d)?")
_DOTTED_MONTH = re.compile(rf"{YEAR}\.(?P<month>0[1-9]|1[0-2])")
_DECIMAL_YEAR = re.compile(rf"{YEAR}[.,](?P<fraction>\d*[1-9]\d*)")
_YEAR_WITH_THOUSANDS = re.compile(r"[12][,. ]\d{3}")  # A spreadsheet's format for numbers.
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)


def periods(cells: Iterable[str], *, serials: bool = False) -> dict[str, Dated]:
    """The cells that have a period. With ``serials``, five digits may be a count of days."""
    texts = {cell: bare(cell) for cell in cells}
    texts |= _numbered_months(texts)
    texts |= _numbered_quarters(texts)
    texts |= _years_with_joined_footnotes(texts)
    day_first = _is_day_first(texts.values())
    numbers = list(map(float, filter(_SHORT_NUMBER.fullmatch, texts.values())))
    if _lack_centuries(numbers, texts.values()):
        return {}
    serials = serials and max(numbers, default=0) >= 10_000
    if not serials and not all(map(float.is_integer, numbers)):
        texts = _whole_years_as_january(texts)
    found = {cell: _period(text, day_first, serials) for cell, text in texts.items()}
    return {cell: period for cell, period in found.items() if period}


def date_numbers(cell: str) -> set[int]:
    """The day, month and two-digit year in ``05-Sep``, ``2014-10-01`` or a serial number."""
    found = _period(bare(cell), day_first=True, serials=len(cell) == 5)
    if found and not found.rest:
        year, month, day = found.period
        return {year % 100, month, day} if month else set()
    parts = re.findall(r"\d+|[a-z]{3,}", " ".join(words(cell)))
    has_month = "月" in cell or not MONTHS.keys().isdisjoint(parts)
    if len(parts) != 2 or not has_month:
        return set()
    return {int(part) if part.isdecimal() else MONTHS.get(part, 0) for part in parts}


def _numbered_quarters(texts: dict[str, str]) -> dict[str, str]:
    """``20203`` and ``2020.3`` are quarters if the endings are exactly 1 to 4."""
    respelled = {}
    endings = set()
    for cell, text in texts.items():
        if parts := _NUMBERED_QUARTER.fullmatch(text):
            respelled[cell] = f"{parts['year']}Q{parts['quarter']}"
            endings.add(parts["quarter"])
        elif is_number(text):
            return {}
    return respelled if len(endings) == 4 else {}


def _numbered_months(cells: Iterable[str]) -> dict[str, str]:
    """``2020 7`` has a footnote, unless the same year comes with other numbers too."""
    found = [parts for parts in map(_YEAR_AND_NUMBER.fullmatch, cells) if parts]
    numbers = _distinct(found, "number")
    if len(_distinct(found, "year")) == len(found) or len(numbers) < 4:
        return {}
    letter = "Q" if max(numbers) == 4 else "M"
    return {parts[0]: f"{parts['year']}{letter}{parts['number']}" for parts in found}


def _years_with_joined_footnotes(texts: dict[str, str]) -> dict[str, str]:
    """Between 2018 and 2020, ``20197`` is 2019 with a footnote that is no longer raised."""
    years = {int(text) for text in texts.values() if re.fullmatch(YEAR, text)}
    found = {cell: _YEAR_AND_DIGIT.fullmatch(text) for cell, text in texts.items()}
    longer = {cell: int(parts["year"]) for cell, parts in found.items() if parts}
    if len(years) < max(2, len(longer)):
        return {}
    unused = set(range(min(years) - 10, max(years) + 11)) - years
    return {cell: str(year) for cell, year in longer.items() if year in unused}


def _lack_centuries(numbers: list[float], texts: Iterable[str]) -> bool:
    """98, 99, 00 are years without a century, or no years at all."""
    return bool(numbers) and max(numbers) < 100 and not any(map(dated, texts))


def _whole_years_as_january(texts: dict[str, str]) -> dict[str, str]:
    """Beside 2020.5, 2020.0 is the start of the year and not all of it."""
    whole_year = re.compile(rf"^{YEAR}(\.0+)?$")
    return {cell: whole_year.sub(r"\1-01", text) for cell, text in texts.items()}


def _period(text: str, day_first: bool, serials: bool) -> Dated | None:
    if serials and _SHORT_NUMBER.fullmatch(text):
        day = _SPREADSHEET_DAY_ZERO + datetime.timedelta(days=float(text))
        return Dated(TimePoint(day.year, day.month, day.day))
    if parts := _BEFORE_CHRIST.fullmatch(text):
        return Dated(TimePoint(-int(parts[1].replace(",", ""))))
    if parts := _EARLY_YEAR.fullmatch(text):
        return Dated(TimePoint(int(parts[1])))
    if parts := _COMPACT_DATE.fullmatch(text) or _DOTTED_MONTH.fullmatch(text):
        return date(**parts.groupdict())
    if parts := _DECIMAL_YEAR.fullmatch(text):
        return _decimal_year(**parts.groupdict())
    if _YEAR_WITH_THOUSANDS.fullmatch(text):
        text = text[0] + text[2:]
    return dated(text, day_first)


def _decimal_year(year: str, fraction: str) -> Dated:
    months, part_of_month = divmod(12 * float(f"0.{fraction[:6]}"), 1)
    day = int(part_of_month * 31) + 1
    return Dated(TimePoint(int(year), int(months) + 1, day))


def _is_day_first(texts: Iterable[str]) -> bool:
    """Whether 01/07/2020 is in July. Dates with dots always put the day first."""
    dates = [parts for parts in map(YEAR_LAST.fullmatch, texts) if parts and parts["day"]]
    firsts = _distinct(dates, "day")
    seconds = _distinct(dates, "month")
    if all("." in parts[0] for parts in dates) or max(firsts) > 12:
        return True
    if max(seconds) > 12:
        return False
    # With one date a year the order is immaterial. Otherwise the day is the part that stays put.
    if len(_distinct(dates, "year")) == len(dates) or len(firsts) == 1:
        return True
    if len(seconds) == 1:
        return False
    raise _day_or_month(dates)


def _distinct(dates: Collection[re.Match[str]], part: str) -> set[int]:
    return {int(parts[part]) for parts in dates}


def _day_or_month(dates: list[re.Match[str]]) -> ReadError:
    example = max(dates, key=lambda parts: int(parts["day"]) != int(parts["month"]))[0]
    message = f"cannot tell day from month in dates like {quoted(example)}: write 2020-07-01"
    return ReadError(message, Fault.LAYOUT)
