"""Of the age groups that a file gives, choosing some that hold each age once."""

from popmodels.io.reader.ages import ALL_AGES, NO_END, THE_REST, AgeSpan
from popmodels.io.reader.counting.headcount import ByAge
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning


def cover(by_age: ByAge, whose: str, notes: list[Note], *, narrow: bool) -> ByAge:
    """With ``narrow``, no group straddles two five-year groups."""
    given = _with_an_open_group(by_age, notes)
    usable = [age for age in sorted(given) if not narrow or age.fits_five_years]
    chains = _chains_from_birth(usable)
    reach = max(chains.keys() - {NO_END})
    beyond = [age for age in usable if age.first > reach]
    if NO_END in chains and not (narrow and _shows_a_gap(reach, beyond, given)):
        return {age: given[age] for age in chains[NO_END]}
    gap = AgeSpan(reach, NO_END)
    if beyond:
        gap = AgeSpan(reach, min(beyond[0].first, reach // 5 * 5 + 5))
    message = f"{whose} lacks the age group {gap}"
    too_wide = [age for age in sorted(given) if age.first <= reach < age.end < NO_END]
    if narrow and too_wide:
        message += f"; {too_wide[0]} is too wide"
    raise ReadError(message, Fault.AGES)


def _with_an_open_group(by_age: ByAge, notes: list[Note]) -> ByAge:
    """The groups, without totals. A file may leave unsaid that the last one is open."""
    given = {age: count for age, count in by_age.items() if age.is_group}
    last = max(given, default=ALL_AGES)
    if THE_REST in by_age:
        first = max((age.end for age in given if not age.is_open), default=0)
        given[AgeSpan(first, NO_END)] = by_age[THE_REST]
    elif _is_meant_as_open(last):
        given[AgeSpan(last.first, NO_END)] = given.pop(last)
        if last.first < 100:
            fact = f"took age {last.first} for {last.first} and over"
            notes.append(warning(fact, NoteKind.ASSUMED))
    return given


def _is_meant_as_open(last: AgeSpan) -> bool:
    """Hardly anyone is left past 100, and a last age such as 85 or 99 has lost its plus sign."""
    if last.is_open:
        return False
    is_round = last.first % 5 == 0 or last.first == 99
    return last.end > 100 or (last.is_single and last.first >= 60 and is_round)


def _chains_from_birth(ages: list[AgeSpan]) -> dict[int, list[AgeSpan]]:
    """For each age that can be reached, groups that lead there. The finest open one wins."""
    chains: dict[int, list[AgeSpan]] = {0: []}
    for age in ages:
        if age.first in chains and (age.is_open or age.end not in chains):
            chains[age.end] = [*chains[age.first], age]
    return chains


def _shows_a_gap(reach: int, beyond: list[AgeSpan], given: ByAge) -> bool:
    """ "85+" after a last "65+" is a part of it. After "60-64" it shows that groups are missing."""
    ends_open = AgeSpan(reach, NO_END) in given
    are_parts = ends_open and all(age.is_open for age in beyond)
    return bool(beyond) and not are_parts
