"""From one place's cells to numbers: one for each year, sex and age."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple

from popmodels.io.reader.ages import AgeSpan
from popmodels.io.reader.counting.clashes import question_about
from popmodels.io.reader.counting.decimals import decimal_mark
from popmodels.io.reader.counting.midyear import one_a_year
from popmodels.io.reader.counting.nobody import ages_without_a_row, is_nobody
from popmodels.io.reader.dates import TimePoint
from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.names import clean, counted, listed, number_runs, plain, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.reader.numbers import is_missing, readings
from popmodels.io.reader.sexes import BOTH_SEXES
from popmodels.io.reader.table import LongTable

ByAge = dict[AgeSpan, float]
BySex = dict[str, ByAge]

_DASHES = ("-", "–", "—")


@dataclass(frozen=True, eq=False)
class Headcount:
    name: str
    years: dict[int, BySex]
    sexes: set[str]  # These and the ages include any that have no value.
    ages: set[AgeSpan]

    def joined(self, other: "Headcount") -> "Headcount":
        """With the other sex, from another sheet."""
        all_years = sorted(self.years | other.years)
        years = {year: self.years.get(year, {}) | other.years.get(year, {}) for year in all_years}
        return Headcount(self.name, years, self.sexes | other.sexes, self.ages | other.ages)


class _Entry(NamedTuple):
    """One cell."""

    position: int
    period: TimePoint
    sex: str
    age: AgeSpan
    text: str
    part: tuple[str, ...]  # Its names under the labels that are summed.


@dataclass(frozen=True, eq=False)
class CellCounter:
    """One place's cells, and what it takes to read them."""

    table: LongTable
    cells: Cells
    summed: list[Label]
    name: str
    notes: list[Note]

    def count(self, mark: str) -> tuple[dict[int, BySex], Cells]:
        """The numbers, and the cells that supplied them. The decimal ``mark`` may be empty."""
        entries = self._entries()
        present = [entry for entry in entries if not is_missing(entry.text)]
        self._note_empty_years(entries, present)
        mark = mark or decimal_mark(self.table, [entry.text for entry in present], self.notes)
        used = self._one_for_each_group(present, mark)
        periods: dict[TimePoint, BySex] = defaultdict(lambda: defaultdict(dict))
        for entry in used:
            by_age = periods[entry.period][entry.sex]
            by_age[entry.age] = by_age.get(entry.age, 0) + readings(entry.text)[mark]
        self._note_sums(entries, used)
        self._read_dashes(entries, periods)
        self._fill_rows_left_out(entries, periods)
        for period, by_sex in periods.items():
            self._mend_signs(period.year, by_sex)
        years = {period.year: dict(periods[period]) for period in one_a_year(periods, self.notes)}
        return years, self._cells_of(used)

    def _entries(self) -> list[_Entry]:
        roles = self.table.roles
        periods = roles.time.names_at(self.cells)
        sexes = roles.sex.names_at(self.cells)
        ages = roles.age.names_at(self.cells)
        texts = self.table.texts_at(self.cells)
        names = [label.names_at(self.cells) for label in self.summed]
        parts = zip(*names, strict=True) if names else repeat(())
        return list(map(_Entry, range(len(texts)), periods, sexes, ages, texts, parts))

    def _cells_of(self, entries: list[_Entry]) -> Cells:
        return self.cells[[entry.position for entry in entries]]

    def _line(self, entry: _Entry) -> int:
        return self.table.lines[self.cells.rows[entry.position]]

    def _note_empty_years(self, entries: list[_Entry], present: list[_Entry]) -> None:
        years = {entry.period.year for entry in entries}
        empty = years.difference(entry.period.year for entry in present)
        if empty:
            said = f"Skipped {counted(len(empty), 'year')} with no value: {number_runs(empty)}."
            self.notes.append(Note(said, NoteKind.SKIPPED_YEARS))

    def _one_for_each_group(self, entries: list[_Entry], mark: str) -> list[_Entry]:
        """Equal values count once. Others must be told apart by an option, or corrected."""
        groups: dict[tuple, dict[float | str, _Entry]] = defaultdict(dict)
        unreadable = []
        for entry in entries:
            value: float | str | None = readings(entry.text).get(mark)
            if value is None:
                value = plain(entry.text)
                unreadable.append(entry)
            groups[entry.period, entry.sex, entry.age, entry.part].setdefault(value, entry)
        rivals = [list(by_value.values()) for by_value in groups.values()]
        clashes = [each for each in rivals if len(each) > 1]
        if clashes:
            self._ask_which_series(clashes)
        if unreadable:
            raise self._not_a_number(unreadable[0])
        if clashes:
            raise self._conflict(*clashes[0][:2])
        return [entry for [entry] in rivals]

    def _ask_which_series(self, clashes: list[list[_Entry]]) -> None:
        question = question_about(self.table, list(map(self._cells_of, clashes)))
        if question:
            message = f"several series for {quoted(self.name)}: {question}"
            raise ReadError(message, Fault.OPEN_CHOICE)

    def _not_a_number(self, entry: _Entry) -> ReadError:
        cell = f"line {self._line(entry)}: {quoted(entry.text)} for {entry.period.year}"
        return ReadError(f"{cell} is not a number: correct it or leave it blank", Fault.VALUES)

    def _conflict(self, first: _Entry, second: _Entry) -> ReadError:
        cells = [f"{quoted(entry.text)} on line {self._line(entry)}" for entry in (first, second)]
        cause = f"conflicting values for {quoted(self.name)} in {first.period.year}"
        remedy = "remove one, or leave the year out with --first-year or --last-year"
        return ReadError(f"{cause}: {' and '.join(cells)}; {remedy}", Fault.VALUES)

    def _note_sums(self, entries: list[_Entry], used: list[_Entry]) -> None:
        """A part that has no figure may hide people, unless a dash says that there are none."""
        for label in self.summed:
            parts = listed(label.within(self._cells_of(used)), 6)
            said = f"Added up {parts} ({clean(label.heading)})."
            self.notes.append(Note(said, NoteKind.ADDED_UP))
        if not self.summed:
            return
        unknown = [entry for entry in entries if is_missing(entry.text) and not _is_dash(entry)]
        years = {entry.period.year for entry in used}
        if short := years.intersection(entry.period.year for entry in unknown):
            fact = f"some parts have no value in {number_runs(short)}, so the sum may be too low"
            self.notes.append(warning(fact, NoteKind.SUSPECT))

    def _read_dashes(self, entries: list[_Entry], periods: dict[TimePoint, BySex]) -> None:
        for entry in filter(_is_dash, entries):
            by_age = periods.get(entry.period, {}).get(entry.sex, {})
            if entry.age not in by_age and is_nobody(entry.age, by_age):
                by_age[entry.age] = 0.0
                said = "Took a dash beside small age groups for 0."
                self.notes.append(Note(said, NoteKind.ASSUMED))

    def _fill_rows_left_out(self, entries: list[_Entry], periods: dict[TimePoint, BySex]) -> None:
        age_label = self.table.roles.age
        if age_label.across:
            return
        listed_ages = defaultdict(set)
        for entry in entries:
            listed_ages[entry.period, entry.sex].add(entry.age)
        for period, by_sex in periods.items():
            for sex, by_age in by_sex.items():
                if empty := ages_without_a_row(by_age, listed_ages[period, sex], age_label.names):
                    by_age |= dict.fromkeys(empty, 0.0)
                    said = "Took ages that have no row, beside small age groups, for 0."
                    self.notes.append(Note(said, NoteKind.ASSUMED))

    def _mend_signs(self, year: int, by_sex: BySex) -> None:
        """A pyramid's chart needs one sex below zero. Any other such part would spoil a sum."""
        negative = [sex for sex, by_age in by_sex.items() if min(by_age.values()) < 0]
        if not negative:
            return
        sex = negative[0]
        by_age = by_sex[sex]
        is_one_side = len(negative) == 1 and sex != BOTH_SEXES
        if is_one_side and len(by_age) > 2 and max(by_age.values()) <= 0:
            by_sex[sex] = {age: abs(count) for age, count in by_age.items()}
            said = f"Dropped the minus sign from every {sex} count."
            self.notes.append(Note(said, NoteKind.ASSUMED))
        elif len(by_age) > 1 or len(by_sex) > 1:
            message = f"{quoted(self.name)} has a count below zero in {year} ({sex})"
            raise ReadError(message, Fault.VALUES)


def _is_dash(entry: _Entry) -> bool:
    return entry.text.strip() in _DASHES
