"""The ages in a label's names, and what else those names say."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from popmodels.io.reader.names import plain, spaced
from popmodels.io.reader.time_axis import date_numbers
from popmodels.io.reader.vocabulary import KINDS, mentions, terms, without

NO_END = 999


class AgeSpan(NamedTuple):
    """A group of ages: 5-9 is ``AgeSpan(5, 10)``."""

    first: int
    end: int  # The first age after the group.

    @property
    def is_open(self) -> bool:
        return self.end == NO_END

    @property
    def is_single(self) -> bool:
        return self.end == self.first + 1

    @property
    def is_group(self) -> bool:
        """Whether it says which ages it holds, and leaves some out."""
        return self.first >= 0 and self != ALL_AGES

    @property
    def fits_five_years(self) -> bool:
        """Whether it lies within one five-year group, or is the open one."""
        return self.is_open or self.first // 5 == (self.end - 1) // 5

    def touches(self, other: "AgeSpan") -> bool:
        return self.end == other.first or self.first == other.end

    def __str__(self) -> str:
        if self.is_open:
            return f"{self.first}+"
        return str(self.first) if self.is_single else f"{self.first}-{self.end - 1}"


ALL_AGES = AgeSpan(0, NO_END)
UNKNOWN_AGE = AgeSpan(-1, -1)
THE_REST = AgeSpan(-1, NO_END)  # Eurostat's "open-ended age class" starts where the others end.


class Aged(NamedTuple):
    """A name's ages and its other words, such as ``Men`` in ``Men 5-9``."""

    span: AgeSpan
    rest: str


_UNDER = KINDS["under"].replace(" ", "|")
_OVER = KINDS["over"].replace(" ", "|")
_AGED = KINDS["aged"].replace(" ", "|")
_WORD = rf"(?<![a-zà-ÿа-я])(?:{_UNDER}|{_OVER}|{_AGED})(?![a-zà-ÿа-я])"
_NUMBER = r"(?<!\d)(?<!\d[.,])(?<!per )\d{1,3}(?![.,]?\d)"
_GAP = r"[\s_:=~〜‐–—.-]{0,5}"
# A number, with the words and numbers around it that can be part of an age group's name.
_PHRASE = re.compile(
    rf"(?:{_WORD}{_GAP}){{0,5}}{_NUMBER}(?:{_GAP}(?:{_WORD}|{_NUMBER}|\+|[-_]$)){{0,8}}",
    re.IGNORECASE,
)
_SAYS_UNDER = re.compile(rf"(?<![a-z])(?:{_UNDER})", re.IGNORECASE)
_SAYS_OVER = re.compile(rf"(?<![a-z])(?:{_OVER})", re.IGNORECASE)
_OLDEST = 130
_TAKEN_FOR_DATES = (AgeSpan(5, 10), AgeSpan(10, 15), AgeSpan(1, 5))


def ages_in(heading: str, names: list[str]) -> list[Aged]:
    """Each name's ages and its other words. Nothing, unless this is a label of ages."""
    names = _without_shared_numbers(names)
    found = list(map(age_in, names))
    spans = {each.span for each in found if each.span.is_group}
    if not _are_ages(heading, names, spans):
        return []
    meant = _groups_named_by_first_age(spans) or _groups_that_share_ends(spans)
    repaired = _repaired(names, found, spans)
    return [Aged(meant.get(span, span), rest) for span, rest in repaired]


def has_age(name: str) -> bool:
    return age_in(name).span != ALL_AGES


def _without_shared_numbers(names: list[str]) -> list[str]:
    """Finland packs ``Males 7 Population 31 Dec``. A number that all names have is no age."""
    numbered = [name.split() for name in names if re.search(r"\d", name)]
    if len(set(map(tuple, numbered))) <= 2:
        return names
    start = " ".join(_shared_start(numbered))
    end = " ".join(reversed(_shared_start([each[::-1] for each in numbered])))
    if re.search(_NUMBER, start):
        names = [name.removeprefix(start).strip() for name in names]
    if re.search(_NUMBER, end):
        names = [name.removesuffix(end).strip() for name in names]
    return names


def _shared_start(texts: list[list[str]]) -> list[str]:
    shared = []
    for words in zip(*texts, strict=False):
        if len(set(words)) > 1:
            break
        shared.append(words[0])
    return shared


def _are_ages(heading: str, names: list[str], spans: set[AgeSpan]) -> bool:
    """Numbers alone could be codes or counts, so it takes two signs that they are ages."""
    is_headed = _heads_ages(heading)
    has_ranges = not all(span.is_single for span in spans)
    if is_headed and has_ranges:
        return True
    if len(spans) <= 2:
        return False
    some_names = names[:20] + names[-20:]
    is_worded = is_headed or any(mentions(name, "age|year|female") for name in some_names)
    starts_at_birth = min(spans).first == 0
    return has_ranges + is_worded + starts_at_birth >= 2


def _heads_ages(heading: str) -> bool:
    """``Age`` does. ``Age code`` heads codes, and ``Age 5-9`` heads counts."""
    return mentions(heading, "age") and not mentions(heading, "code") and not has_age(heading)


def _groups_that_share_ends(spans: set[AgeSpan]) -> dict[AgeSpan, AgeSpan]:
    """Where groups run 0-5, 5-10, the last age of each belongs to the next."""
    ranges = [span for span in spans if not span.is_single]
    firsts = {span.first for span in ranges}
    meant = {span: AgeSpan(span.first, span.end - 1) for span in ranges if span.end - 1 in firsts}
    return meant if 2 * len(meant) > len(ranges) else {}


def _groups_named_by_first_age(spans: set[AgeSpan]) -> dict[AgeSpan, AgeSpan]:
    """Where ages run 0, 5, 10 or 0, 1, 5, 10, each stands for the ages up to the next."""
    singles = {span.first for span in spans if span.is_single}
    are_most = len(singles) > max(3, len(spans) - len(singles))
    if not are_most or any(age % 5 for age in singles - {1}):
        return {}
    starts = singles - {max(spans).first}
    if 1 in singles:
        starts.discard(0)
    return {AgeSpan(age, age + 1): AgeSpan(age, age // 5 * 5 + 5) for age in starts}


def _repaired(names: list[str], found: list[Aged], spans: set[AgeSpan]) -> list[Aged]:
    """Mends the few names that only their neighbours explain."""
    rests = Counter(each.rest for each in found if each.span in spans)
    [(usual_rest, _)] = rests.most_common(1)
    last = max(spans)
    may_be_open = AgeSpan(last.first, last.first + 1) in spans
    repaired = []
    for name, each in zip(names, found, strict=True):
        if span := _group_taken_for_a_date(name):
            each = Aged(span, usual_rest)
        elif each.span == last and may_be_open and rests[each.rest] == 1:
            each = Aged(AgeSpan(last.first, NO_END), usual_rest)  # "And over" in unknown words.
        repaired.append(each)
    return repaired


def _group_taken_for_a_date(name: str) -> AgeSpan | None:
    """A spreadsheet rewrites 5-9 as ``05-Sep``, and 10-14 as ``Oct-14``."""
    numbers = date_numbers(name)
    for span in _TAKEN_FOR_DATES:
        if {span.first, span.end - 1} <= numbers:
            return span
    return None


@lru_cache(maxsize=4096)
def age_in(name: str) -> Aged:
    """The ages that one name spells out. Without any, it stands for all ages."""
    text = _respelled(name)
    phrase = max(_PHRASE.findall(text), key=len, default="")
    if not phrase:
        return _age_without_numbers(name)
    numbers = list(map(int, re.findall(r"\d+", phrase)))
    rest = without(text.replace(phrase, " ", 1), "age")
    if numbers[0] == NO_END:  # A usual code for the total.
        return Aged(ALL_AGES, rest)
    if numbers[0] > _OLDEST:
        return Aged(ALL_AGES, name)
    return Aged(_span(phrase, *numbers[:2]), rest)


def _respelled(name: str) -> str:
    text = spaced(plain(name[:300]))
    text = re.sub(r"^\[(\d+), ?(\w+)[)\]]$", r"\1-\2", text)  # R writes [0,5).
    text = re.sub(r"^\d\d?(\.| -|:) (?=\d+ ?[-–+])", "", text)  # A row's number: "01 - 0-4".
    text = re.sub(r" \(\d\)$|\.0$", "", text)  # A footnote, or a whole number's decimals.
    return re.sub(r"(?i) (one|un|um|einem) (?=year|an|añ|jahr)", " 1 ", text)


def _age_without_numbers(name: str) -> Aged:
    if mentions(name, "unknown") and len(terms(name)) < 4:
        return Aged(UNKNOWN_AGE, "")
    if "open" in terms(name):
        return Aged(THE_REST, "")
    return Aged(ALL_AGES, name)


def _span(phrase: str, first: int, second: int = -1) -> AgeSpan:
    under = _SAYS_UNDER.search(phrase)
    over = _SAYS_OVER.search(phrase)
    # "4 and under" ends, and "over 84" starts, at the round age that follows.
    edge = first + 1 if first % 5 == 4 else first
    if over and over.start() < 3:
        return AgeSpan(edge, NO_END)
    if over or re.search(r"\+|[-_]$", phrase) or second > 119:
        return AgeSpan(first, NO_END)
    if second > first:
        return AgeSpan(first, second if under else second + 1)
    return AgeSpan(0, edge) if under else AgeSpan(first, first + 1)
