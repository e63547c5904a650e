"""From counts by sex and age to five-year groups. The file's totals serve as a check."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import pandas as pd

from popmodels.io.reader.ages import ALL_AGES, NO_END, UNKNOWN_AGE, AgeSpan
from popmodels.io.reader.counting.cover import cover
from popmodels.io.reader.counting.headcount import ByAge, BySex, Headcount
from popmodels.io.reader.counting.odd_years import for_usable_years
from popmodels.io.reader.names import counted, number_runs, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.reader.sexes import BOTH_SEXES, SEXES, UNKNOWN_SEX

_SIZEABLE = 1e-4  # A total that is missed by a smaller share gets a note, and no warning.
_LOWEST_USEFUL_OPEN_AGE = 50  # A projection needs each age of motherhood by itself.


@dataclass(frozen=True)
class _Miss:
    """A printed total that its parts do not add up to."""

    year: int
    sex: str
    ages: AgeSpan
    printed: float
    added: float

    @property
    def share(self) -> float:
        return abs(self.added - self.printed) / max(self.added, abs(self.printed))


@dataclass(frozen=True, order=True)
class _Weight:
    """Of a miss, as the one to quote. An earlier field outweighs the later ones."""

    is_sizeable: bool
    is_in_last_year: bool  # A forecast starts from there.
    years_of_age: int
    is_of_both_sexes: bool
    share: float


def five_year_groups(
    headcount: Headcount, notes: list[Note], *, needs_the_last: bool
) -> pd.DataFrame:
    """Odd years are left out, but with ``needs_the_last`` an odd last year is refused."""
    split = {year: _sexes_split_by_age(by_sex) for year, by_sex in headcount.years.items()}
    years = [year for year in split if split[year]]
    if not years:
        raise ReadError(f"found no age groups for {quoted(headcount.name)}", Fault.AGES)
    if unsplit := split.keys() - years:
        said = f"Skipped {number_runs(unsplit)}: no age groups."
        notes.append(Note(said, NoteKind.SKIPPED_YEARS))
    covers_of = partial(_covers, headcount, notes=notes)
    covers = for_usable_years(
        covers_of, years, notes, what="the ages", needs_the_last=needs_the_last
    )
    covers = _without_stunted_years(covers, notes)
    notes += _notes_on_sums(headcount, covers)
    frame = _frame(covers, notes)
    frame.attrs["name"] = headcount.name
    return frame


def _sexes_split_by_age(by_sex: BySex) -> set[str]:
    return {sex for sex, by_age in by_sex.items() if by_age.keys() - {ALL_AGES, UNKNOWN_AGE}}


def _covers(headcount: Headcount, year: int, notes: list[Note]) -> BySex:
    """For each sex, or failing that for their total."""
    by_sex = headcount.years[year]
    split = _sexes_split_by_age(by_sex)
    has_only_total = BOTH_SEXES in split and not split.issuperset(SEXES)
    covers = {}
    for sex in [BOTH_SEXES] if has_only_total else SEXES:
        whose = f"{quoted(headcount.name)} in {year}"
        if sex != BOTH_SEXES:
            whose += f" ({sex})"
        if sex not in split:
            message = f"no age groups for {whose}: both sexes are needed, or the total"
            raise ReadError(message, Fault.AGES)
        covers[sex] = cover(by_sex[sex], whose, notes, narrow=True)
    return covers


def _without_stunted_years(covers: dict[int, BySex], notes: list[Note]) -> dict[int, BySex]:
    """An old census that stops at "40 and over" would cut all later years down to that."""
    tops = {year: _open_age(by_sex) for year, by_sex in covers.items()}
    stunted = {year for year, top in tops.items() if top < _LOWEST_USEFUL_OPEN_AGE}
    if not stunted or max(covers) in stunted:
        return covers
    why = f"the last group starts below {_LOWEST_USEFUL_OPEN_AGE}"
    notes.append(warning(f"left out the ages of {number_runs(stunted)}: {why}", NoteKind.ODD_YEARS))
    return {year: by_sex for year, by_sex in covers.items() if year not in stunted}


def _frame(covers: dict[int, BySex], notes: list[Note]) -> pd.DataFrame:
    """Each year is as fine as it and all earlier years allow.

    So a later year changes nothing in what a back-test sees of the earlier ones.
    """
    top = NO_END
    has_sexes = True
    rows = {}
    for year, by_sex in covers.items():
        top = min(top, _open_age(by_sex))
        has_sexes = has_sexes and BOTH_SEXES not in by_sex
        for first, counts in _joined(by_sex, top).items():
            rows[year, first] = counts if has_sexes else {BOTH_SEXES: sum(counts.values())}
    notes += _notes_on_open_ages(covers)
    index = pd.MultiIndex.from_tuples(rows, names=["year", "age"])
    frame = pd.DataFrame(list(rows.values()), index)
    if len(frame.columns) > len(SEXES):  # Only the early years have sexes.
        frame[BOTH_SEXES] = frame.sum(axis="columns")
    return frame


def _notes_on_open_ages(covers: dict[int, BySex]) -> list[Note]:
    tops = {year: _open_age(by_sex) for year, by_sex in covers.items()}
    lowest = min(tops.values())
    if max(tops.values()) == lowest:
        return []
    coarse = [year for year, top in tops.items() if top == lowest]
    said = f"The last age group varies: from {coarse[0]} on, it is {lowest}+."
    later = [year for year in tops if year > coarse[-1]]
    if later:
        said += f" With --first-year {later[0]} the oldest keep finer groups."
    return [Note(said, NoteKind.ADDED_UP)]


def _joined(by_sex: BySex, top: int) -> dict[int, dict[str, float]]:
    """By the first age of each five-year group, of which the one from ``top`` is open."""
    groups = {first: dict.fromkeys(by_sex, 0.0) for first in range(0, top + 1, 5)}
    for sex, by_age in by_sex.items():
        for age, count in by_age.items():
            groups[min(age.first // 5 * 5, top)][sex] += count
    return groups


def _open_age(by_sex: BySex) -> int:
    """Where the last five-year group starts that all the sexes have."""
    return min(max(by_age).first for by_age in by_sex.values()) // 5 * 5


def _notes_on_sums(headcount: Headcount, covers: dict[int, BySex]) -> list[Note]:
    notes = []
    misses: list[_Miss] = []
    for year in covers:
        misses += _misses(year, headcount.years[year], covers[year])
        if _has_unknowns(headcount.years[year]):
            notes.append(warning("left out people of unknown age or sex", NoteKind.LEFT_OUT))
    if misses:
        notes.append(_note_on_misses(headcount.name, misses, last_year=max(covers)))
    return notes


def _note_on_misses(name: str, misses: list[_Miss], last_year: int) -> Note:
    def weight(miss: _Miss) -> _Weight:
        return _Weight(
            is_sizeable=miss.share >= _SIZEABLE,
            is_in_last_year=miss.year == last_year,
            years_of_age=miss.ages.end - miss.ages.first,
            is_of_both_sexes=miss.sex == BOTH_SEXES,
            share=miss.share,
        )

    miss = max(misses, key=weight)
    if miss.share < _SIZEABLE:
        said = f"The ages of {quoted(name)} miss their printed totals by under {_SIZEABLE:.2%}."
        return Note(said, NoteKind.ADDED_UP)
    who = "both sexes" if miss.sex == BOTH_SEXES else miss.sex
    ages = "all ages" if miss.ages == ALL_AGES else f"ages {miss.ages}"
    parts = f"the parts of {quoted(name)} add up to {miss.added:,.12g} in {miss.year}"
    printed = f"the printed total ({who}, {ages}) is {miss.printed:,.12g}"
    fact = f"{parts}, but {printed}, a gap of {miss.share:.2%}"
    if len(misses) > 1:
        fact += f" ({counted(len(misses) - 1, 'other total')} missed too)"
    return warning(fact, NoteKind.SUSPECT)


def _has_unknowns(by_sex: BySex) -> bool:
    of_unknown_age = [by_age.get(UNKNOWN_AGE) for by_age in by_sex.values()]
    return any(of_unknown_age) or any(by_sex.get(UNKNOWN_SEX, {}).values())


def _misses(year: int, printed: BySex, covers: BySex) -> Iterator[_Miss]:
    for sex, by_age in printed.items():
        parts = [covers[each] for each in covers if sex in (each, BOTH_SEXES)]
        edges = {NO_END, *(age.first for part in parts for age in part)}
        for ages, total in by_age.items():
            if ages in covers.get(sex, {}) or not edges.issuperset(ages):
                continue
            counts = _counts_within(ages, parts)
            added = sum(counts)
            if ages == ALL_AGES:
                added += by_age.get(UNKNOWN_AGE, 0)
            if _differ(added, total, counts):
                yield _Miss(year, sex, ages, total, added)


def _counts_within(ages: AgeSpan, parts: list[ByAge]) -> list[float]:
    counts = []
    for part in parts:
        counts += [count for age, count in part.items() if ages.first <= age.first < ages.end]
    return counts


def _differ(added: float, printed: float, counts: list[float]) -> bool:
    """By more than the rounding of the counts would explain."""
    gap = abs(added - printed)
    if gap <= 1e-6 * added:
        return False
    return gap > 10 ** -_decimals(counts) * (len(counts) + 1) ** 0.5


def _decimals(counts: list[float]) -> int:
    """To how many they are rounded: -3 for whole thousands."""
    for decimals in range(-3, 7):
        if all(round(count, decimals) == count for count in counts):
            return decimals
    return 7
