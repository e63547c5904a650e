"""Years, quarters, months and dates, where one cell shows by itself that it holds one.

`time_axis` adds the spellings that only a whole column or row can settle.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from popmodels.io.reader.names import plain, words
from popmodels.io.reader.vocabulary import KINDS


class TimePoint(NamedTuple):
    """A date, or with month 0 a whole year. A month or quarter is dated by its first day."""

    year: int
    month: int = 0
    day: int = 1

    @property
    def months_from_midyear(self) -> float:
        if not self.month:
            return 0.0
        return abs(self.month - 7 + (self.day - 1) / 31)

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}-{self.day:02}" if self.month else str(self.year)


UNDATED = TimePoint(0, 0, 0)


@dataclass(frozen=True)
class Dated:
    """A cell's period and its other words, such as ``Births`` in ``Births 2020``.

    ``rest`` is not the file's spelling: it loses punctuation, and any word that names a month.
    ``Saint-Denis, 2020`` leaves ``Saint Denis``, and ``May Pen, 2020`` leaves ``Pen``.
    """

    period: TimePoint
    rest: str = ""

    @property
    def is_brief(self) -> bool:
        """Or it is a sentence that has a year in it."""
        return len(self.rest.split()) <= 2


def _first_months() -> dict[str, int]:
    """The month in which each part of a year starts, under every name that it has."""
    months = {"s1": 1, "s2": 7, "h1": 1, "h2": 7}
    for month, names in enumerate(KINDS["months"].split(","), start=1):
        codes = [f"m{month}", f"m{month:02}", f"mm{month:02}"]
        months |= dict.fromkeys(names.split() + codes, month)
    for quarter in (1, 2, 3, 4):
        for form in ("q{}", "{}q", "k{}", "kw0{}", "t{}", "qtr{}"):
            months[form.format(quarter)] = 3 * quarter - 2
    return months


MONTHS = _first_months()
YEAR = r"(?P<year>1\d{3}|2[0-4]\d\d|2500)"
YEAR_LAST = re.compile(rf"(?:(?P<day>\d\d?)[-/.] ?)?(?P<month>\d\d?)[-/.] ?{YEAR}")
LACKS_CENTURY = re.compile(r"(\d\d?[-/.]\d\d?[-/.]\d\d|(\d\d?[- ])?[A-Za-z]{3}[- ]\d\d)( |$)")

_YEAR_FIRST = re.compile(
    rf"{YEAR}[-/.年년] ?(?P<month>\d\d?)(?:[-/.月월] ?(?P<day>\d\d?)[日일]?|[月월])?"
)
_WHOLE_YEAR = re.compile(rf"{YEAR}([.,]0+)?")
_SPLIT_YEAR = re.compile(rf"{YEAR}[-/–](?P<next>\d\d|\d{{4}})")
_FOOTNOTES = re.compile(
    r"\[[^\]]*\]"  # 2020[a]
    r"|\(\d\d?\)"  # 2020 (1)
    r"|(?:(?<=\d{4})|\s)\d\)$"  # 2020 1)
    r"|\s\d/$"  # 2020 1/
    r"|[*†‡]"
    r"|(?<=^\d{4}) ?[?�#°§^~!]+$"  # 2020?, where a raised flag did not survive the encoding
    r"|(?<=^\d{4})(?:,? \d\d?\)?(?:,\d\d?\)?)*)+$"  # 2020 7, once raised
    r"|(?<=^\d{4})\+$"  # 1959+, after a change of borders
)
_CLOCK = re.compile(r"[T ]\d\d?:\d\d[\d:.]*(?: ?[AP]M)? ?(?:Z|UTC|[-+][\d:]{2,5})?$")


@lru_cache(maxsize=32_768)
def dated(cell: str, day_first: bool = True) -> Dated | None:
    """The period in a cell, if it has one."""
    text = bare(cell) if len(cell) <= 100 else ""
    if parts := _WHOLE_YEAR.fullmatch(text):
        return Dated(TimePoint(int(parts["year"])))
    if re.fullmatch(r"\d+\.\d+", text):
        return None
    if (parts := _YEAR_FIRST.fullmatch(text)) and (found := date(**parts.groupdict())):
        return found
    if parts := YEAR_LAST.fullmatch(text):
        return _year_last(parts, day_first)
    if parts := _SPLIT_YEAR.fullmatch(text):
        return _split_year(parts)
    return _date_among_words(text)


def plain_periods(cells: Iterable[str]) -> list[TimePoint]:
    """Those of the cells that hold a period and nothing else."""
    return [found.period for found in map(dated, cells) if found and not found.rest]


def regularity(cells: Iterable[str]) -> float:
    """Small counts look like years, but years come in order (1) and in even steps (up to 1)."""
    periods = [found.period for found in map(dated, cells) if found]
    months = list(dict.fromkeys(12 * period.year + period.month for period in periods))
    if len(months) <= 2:
        return 0
    ordered = sorted(months)
    is_ordered = months in (ordered, ordered[::-1])
    steps = Counter(later - earlier for earlier, later in pairwise(ordered))
    evenness = (max(steps.values()) - 1) / steps.total()
    return is_ordered + evenness


def is_part_of_year(cell: str) -> bool:
    """Whether this is a month or a quarter with no year, such as ``July`` or ``Q3``."""
    return _first_month(cell) is not None


def bare(cell: str) -> str:
    """Without footnote marks and the time of day."""
    text = _FOOTNOTES.sub("", plain(cell[:200]))
    return _CLOCK.sub("", text.strip())


def date(year: str, month: str | int, day: str | None = None, rest: str = "") -> Dated | None:
    """Nothing, unless the calendar could have such a month and day."""
    period = TimePoint(int(year), int(month), int(day or 1))
    is_possible = 1 <= period.month <= 12 and 1 <= period.day <= 31
    return Dated(period, rest) if is_possible else None


def _first_month(text: str) -> int | None:
    return MONTHS.get("".join(words(text)))


def _year_last(parts: re.Match[str], day_first: bool) -> Dated | None:
    """``01.07.2020`` in Europe, ``7/1/2020`` in the United States, or ``07/2020``."""
    if day_first or not parts["day"]:
        return date(**parts.groupdict())
    return date(parts["year"], month=parts["day"], day=parts["month"])


def _split_year(parts: re.Match[str]) -> Dated | None:
    """``2019/20`` counts as 2019. A longer span, such as ``1950-1955``, is no year."""
    year = int(parts["year"])
    ends_next_year = str(year + 1).endswith(parts["next"])
    return Dated(TimePoint(year)) if ends_next_year else None


def _date_among_words(text: str) -> Dated | None:
    """``Population on 31.12.2020``."""
    inner = re.search(r"\d\d?[/.]\d\d?[/.]\d{4}|\d{4}-\d\d-\d\d", text)
    if not inner:
        return _year_among_words(text)
    found = dated(inner[0]) or dated(inner[0], day_first=False)
    if not found:
        return None
    rest = text.replace(inner[0], " ")
    return Dated(found.period, rest.strip(" ()_-:,"))


def _year_among_words(text: str) -> Dated | None:
    """``1 July 2020``, ``2020Q3``, ``mid-2020`` or ``POP2020``."""
    pieces = re.split(rf"(?<!\d){YEAR}(?!\d)", text)
    has_decimals = re.search(r"\d[.,]\d", text)
    if len(pieces) != 3 or text.startswith("#") or has_decimals:
        return None
    before, year, after = pieces
    tokens = _tokens(before, after)
    if any(map(is_part_of_year, tokens)):
        return _date_of_month(year, tokens)
    rest = " ".join(tokens)
    is_more_figures = rest and not re.search(r"[^\W\d]", rest)
    return None if is_more_figures else Dated(TimePoint(int(year)), rest)


def _tokens(before_year: str, after_year: str) -> list[str]:
    """The other words, with ``7月`` as ``M7`` and ``3rd quarter`` as ``Q3``."""
    after_year = re.sub(r"^[年년] ?(\d\d?)[月월]", r"M\1 ", after_year)
    rest = before_year + " " + after_year.lstrip("年년")
    rest = re.sub(r"(?i)\b([1-4])(?:st|nd|rd|th|\.)? (?:quarter|quartal)\b", r"Q\1", rest)
    rest = re.sub(r"(?i)\b(?:quarter|qtr) ([1-4])\b", r"Q\1", rest)
    return re.findall(r"[^\s.,:;()/_–-]+", rest)


def _date_of_month(year: str, tokens: list[str]) -> Dated | None:
    """The day stands next to the month. Another number may be an age: ``Males 7, 31 Dec``."""
    month_at = next(at for at, token in enumerate(tokens) if is_part_of_year(token))
    day_at = _position_of_day(tokens, month_at)
    day = "" if day_at is None else re.sub(r"\D", "", tokens[day_at])
    rest = [token for at, token in enumerate(tokens) if at not in (month_at, day_at)]
    return date(year, _first_month(tokens[month_at]) or 0, day, " ".join(rest))


def _position_of_day(tokens: list[str], month_at: int) -> int | None:
    """As in ``1 July``, ``July 1`` and ``1st of July``."""
    for at in (month_at - 1, month_at + 1, month_at - 2):
        if 0 <= at < len(tokens) and re.fullmatch(r"\d\d?(st|nd|rd|th|er)?", tokens[at]):
            return at
    return None
