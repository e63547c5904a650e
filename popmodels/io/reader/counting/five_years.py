"""From counts by sex and age to five-year groups. The file's totals serve as a check."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from popmodels.io.reader.ages import ALL_AGES, NO_END, UNKNOWN_AGE, AgeSpan
from popmodels.io.reader.counting.cover import cover
from popmodels.io.reader.counting.headcount import ByAge, BySex, Headcount
from popmodels.io.reader.names import number_runs, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.reader.sexes import BOTH_SEXES, SEXES, UNKNOWN_SEX


@dataclass(frozen=True)
class _Miss:
    """A printed total that its parts do not add up to."""

    year: int
    sex: str
    ages: AgeSpan
    printed: float
    added: float


def five_year_groups(headcount: Headcount, notes: list[Note]) -> pd.DataFrame:
    split = {year: _sexes_split_by_age(by_sex) for year, by_sex in headcount.years.items()}
    years = [year for year in split if split[year]]
    if not years:
        raise ReadError(f"found no age groups for {quoted(headcount.name)}", Fault.AGES)
    if unsplit := split.keys() - years:
        said = f"Skipped {number_runs(unsplit)}: no age groups."
        notes.append(Note(said, NoteKind.SKIPPED_YEARS))
    always = set.intersection(*(split[year] for year in years))
    sexes = (BOTH_SEXES,) if BOTH_SEXES in always and not always >= set(SEXES) else SEXES
    covers = {year: _covers(headcount, year, sexes, notes) for year in years}
    notes += _notes_on_sums(headcount, covers)
    frame = _frame(covers, notes)
    frame.attrs["name"] = headcount.name
    return frame


def _sexes_split_by_age(by_sex: BySex) -> set[str]:
    return {sex for sex, by_age in by_sex.items() if by_age.keys() - {ALL_AGES, UNKNOWN_AGE}}


def _covers(headcount: Headcount, year: int, sexes: tuple[str, ...], notes: list[Note]) -> BySex:
    by_sex = headcount.years[year]
    covers = {}
    for sex in sexes:
        whose = f"{quoted(headcount.name)} in {year}"
        if sex != BOTH_SEXES:
            whose += f" ({sex})"
        if sex not in _sexes_split_by_age(by_sex):
            message = f"no age groups for {whose}: both sexes are needed, or the total"
            raise ReadError(message, Fault.AGES)
        covers[sex] = cover(by_sex[sex], whose, notes, narrow=True)
    return covers


def _frame(covers: dict[int, BySex], notes: list[Note]) -> pd.DataFrame:
    tops = {_open_age(by_age) for by_sex in covers.values() for by_age in by_sex.values()}
    top = min(tops)
    if len(tops) > 1:
        said = f"The last age group varies: joined the ages from {top} on."
        notes.append(Note(said, NoteKind.ADDED_UP))
    rows = {}
    for year, by_sex in covers.items():
        for first in range(0, top + 1, 5):
            rows[year, first] = dict.fromkeys(by_sex, 0.0)
        for sex, by_age in by_sex.items():
            for age, count in by_age.items():
                rows[year, min(age.first // 5 * 5, top)][sex] += count
    index = pd.MultiIndex.from_tuples(rows, names=["year", "age"])
    return pd.DataFrame(list(rows.values()), index)


def _open_age(by_age: ByAge) -> int:
    return max(by_age).first // 5 * 5


def _notes_on_sums(headcount: Headcount, covers: dict[int, BySex]) -> list[Note]:
    notes = []
    misses: list[_Miss] = []
    for year in covers:
        misses += _misses(year, headcount.years[year], covers[year])
        if _has_unknowns(headcount.years[year]):
            notes.append(warning("left out people of unknown age or sex", NoteKind.LEFT_OUT))
    if misses:
        widest = max(misses, key=lambda miss: miss.ages.end - miss.ages.first)
        parts = (
            f"the parts of {quoted(headcount.name)} add up to {widest.added:,.12g} in {widest.year}"
        )
        printed = f"the printed total ({widest.sex}, ages {widest.ages}) is {widest.printed:,.12g}"
        more = f" ({len(misses) - 1} more miss too)" if len(misses) > 1 else ""
        notes.append(warning(f"{parts}, but {printed}{more}", NoteKind.SUSPECT))
    return notes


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
