"""From counts by sex and age to one total a year. Nobody is counted twice."""

import math
from functools import partial

import pandas as pd

from popmodels.io.reader.ages import ALL_AGES, UNKNOWN_AGE
from popmodels.io.reader.counting.cover import cover
from popmodels.io.reader.counting.headcount import BySex, Headcount
from popmodels.io.reader.counting.odd_years import for_usable_years
from popmodels.io.reader.names import quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.sexes import BOTH_SEXES, FEMALE, SEXES


def totals(headcount: Headcount, notes: list[Note]) -> pd.Series:
    """Each year's whole. Where the options left one sex or one age group, that is the whole."""
    added: set[str] = set()
    total_of = partial(_total, headcount, added=added, notes=notes)
    sums = for_usable_years(total_of, headcount.years, notes, what="the total")
    if added:
        said = f"Added up the {' and the '.join(sorted(added))}, since the file has no total."
        notes.append(Note(said, NoteKind.ADDED_UP))
    return pd.Series(sums, dtype=float, name=headcount.name).rename_axis("year")


def _total(headcount: Headcount, year: int, added: set[str], notes: list[Note]) -> float:
    """Puts into ``added`` what had to be added up."""
    by_sex = headcount.years[year]
    sexes = _sexes_that_make_the_whole(by_sex, headcount.sexes)
    if len(sexes) > 1:
        added.add("sexes")
    parts = []
    for sex in sexes:
        by_age = by_sex.get(sex)
        if not by_age:
            message = f"{quoted(headcount.name)} has no {sex} count in {year} to add up"
            raise ReadError(message, Fault.VALUES)
        if ALL_AGES in by_age:
            parts.append(by_age[ALL_AGES])
        elif len(headcount.ages) == 1:
            parts += by_age.values()
        else:
            whose = f"{quoted(headcount.name)} in {year}"
            parts += cover(by_age, whose, notes, narrow=False).values()
            parts.append(by_age.get(UNKNOWN_AGE, 0))
            added.add("age groups")
    return math.fsum(parts)


def _sexes_that_make_the_whole(by_sex: BySex, in_file: set[str]) -> list[str]:
    """The file's own total, unless it covers fewer ages than the sexes do."""
    ages = set(by_sex.get(BOTH_SEXES, {}))
    if ALL_AGES in ages or (ages and ages.issuperset(by_sex.get(FEMALE, {}))):
        return [BOTH_SEXES]
    if len(in_file) == 1:
        return list(in_file)
    return sorted({*SEXES, *by_sex} - {BOTH_SEXES})
