"""A population is a stock, so of a year's several values the one at mid-year stands for it."""

from collections import defaultdict
from collections.abc import Collection
from operator import attrgetter
from statistics import median

from popmodels.io.reader.dates import TimePoint
from popmodels.io.reader.names import number_runs
from popmodels.io.reader.notes import Note, NoteKind

_DISTANCE = attrgetter("months_from_midyear")


def one_a_year(periods: Collection[TimePoint], notes: list[Note]) -> list[TimePoint]:
    by_year = defaultdict(list)
    for period in sorted(periods):
        by_year[period.year].append(period)
    nearest = [min(year, key=_DISTANCE) for year in by_year.values()]
    if len(nearest) == len(periods):
        return nearest
    whole_years = [period for period in nearest if not period.month]
    is_annual = 2 * len(whole_years) > len(nearest)
    which = "for the whole year" if is_annual else "dated nearest to 1 July"
    notes.append(Note(f"Several values a year: kept the one {which}.", NoteKind.ASSUMED))
    if median(map(len, by_year.values())) <= 1:
        return nearest
    # A year that stops in January is out of step, and so is July after years' own figures.
    kept = whole_years if is_annual else _in_step(nearest)
    if skipped := {period.year for period in nearest if period not in kept}:
        which = which if is_annual else "near 1 July"
        said = f"Skipped {number_runs(skipped)}: no value {which}."
        notes.append(Note(said, NoteKind.SKIPPED_YEARS))
    return kept


def _in_step(periods: list[TimePoint]) -> list[TimePoint]:
    farthest = median(map(_DISTANCE, periods)) + 1.5
    return [period for period in periods if period.months_from_midyear <= farthest]
