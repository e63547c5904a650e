"""What a reader of a projection should be told: what was assumed, and what may surprise."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from popmodels.projection.cohort import MOTHERS
from popmodels.projection.constants import FERTILITY_RANGE, LARGEST_BIRTHS_MISS, OLDEST_PUBLISHED
from popmodels.projection.inference import LONGEST_GAP
from popmodels.projection.place import Part
from popmodels.projection.published import ByRate
from popmodels.projection.setting import Setting, rounded

_LARGE_MIGRATION, _RARE_MIGRATION = 0.01, 0.05  # a year, as shares of the population
_PERIODS = 60  # as many as the longest run has
_PLACES_NAMED = 3  # in one note
_MOST_NOTES = 12  # on single parts of a sum


def notes_on_sum(
    parts: Sequence[Part], closed: bool, rates: Mapping[Any, ByRate]
) -> tuple[str, ...]:
    """Each note once. One that holds for only some parts names them."""
    places_by_note = defaultdict(list)
    for part in parts:
        name = part.table.place
        unused = _on_unused_rates(part, rates.get(name)) if rates else ()
        for note in (*_on_the_table(part), *_on_births(part), *unused, *_on_given_rates(part)):
            places_by_note[note].append(str(name))

    of_all = [note for note, places in places_by_note.items() if len(places) == len(parts)]
    of_some = [
        f"{_named(places)}: {note}" for note, places in places_by_note.items() if note not in of_all
    ]
    if len(of_some) > _MOST_NOTES:
        of_some[_MOST_NOTES:] = [
            "Other places have notes too. Project one by itself to see its own."
        ]
    return (*_on_the_whole(parts, closed), *of_all, *of_some)


def _named(places: list[str]) -> str:
    others = len(places) - _PLACES_NAMED
    return ", ".join(places[:_PLACES_NAMED]) + (f" and {others} more" if others > 0 else "")


def _on_the_whole(parts: Sequence[Part], closed: bool) -> Iterator[str]:
    first = parts[0]
    if not first.settings.migration.values:
        if closed:
            yield "The world has no net migration."
        elif len(parts) == 1 and "world" in str(first.table.place).casefold():
            yield (
                "Like any place, this one may gain or lose migrants. "
                "For the whole world, set migration to 0."
            )
    if len(parts) > 1:
        yield from _on_present_rates_of_a_sum(first)
    if not closed:
        yield from _on_large_migration(parts)
    if first.constants.cut_off is None:
        yield "No constants had been learned by then: all are set by judgement."


def _on_present_rates_of_a_sum(part: Part) -> Iterator[str]:
    for setting in (part.settings.fertility, part.settings.life_expectancy):
        if setting.up_to(part.start):
            yield (
                f"The present {setting.name} that you gave now holds in every part. If it is only "
                "their average, leave it out, so that each part keeps its own."
            )


def _on_large_migration(parts: Sequence[Part]) -> Iterator[str]:
    """A town that lives on newcomers shrinks when they fade, which a planner may not expect."""
    migrants = sum(part.present.rates["migration"] for part in parts)
    share = migrants / sum(part.present.people.sum() for part in parts)
    if abs(share) > _LARGE_MIGRATION and not parts[0].settings.migration.values:
        yield (
            f"Net migration was {share:+.1%} of the population a year. The model lets it fade, as "
            f"it has in countries. If you expect it to last, set migration to {rounded(migrants)}."
        )


def _on_the_table(part: Part) -> Iterator[str]:
    """What a poor table forces us to assume."""
    present, table = part.present, part.table
    if "one year" in present.lacks:
        earlier = f", with none in the {LONGEST_GAP} years before," if len(table.people) > 1 else ""
        yield f"One year's ages{earlier} show no survival or migration.{_assumed_rates(part)}"
    if "under four years" in present.lacks:
        yield "The years are under four apart, so survival and migration are rough."
    if "no sexes" in present.lacks:
        yield "The table has no sexes. They are assumed to be as in a life table."
    if "open before 80" in present.lacks:
        yield f"The ages end at {table.open_age}+. That group is assumed to thin out as in a life table."
    if present.lacks:
        yield f"The rates' uncertainty is {present.widening - 1:.0%} wider for that."


def _assumed_rates(part: Part) -> str:
    assumed = ""
    if not part.settings.life_expectancy.values and "life_expectancy" not in part.present.published:
        assumed += " Life expectancy is assumed to be that of countries with such ages."
    if not part.settings.migration.values:
        assumed += " Net migration is assumed to be zero."
    return assumed


def _on_births(part: Part) -> Iterator[str]:
    present = part.present
    if not present.people[0, MOTHERS].any():
        yield "There are no women of 15 to 49, so the ages say little of fertility."
        return
    if "fertility" in present.published and abs(present.births_jump) > LARGEST_BIRTHS_MISS:
        yield (
            f"A fertility of {present.fertility:.2f} gives {abs(present.births_jump):.0%} "
            f"{'more' if present.births_jump > 0 else 'fewer'} births than the children under "
            "five show, so births jump at the start."
        )
    if not FERTILITY_RANGE[0] < present.fertility < FERTILITY_RANGE[1]:
        yield (
            "The present fertility is out of the ordinary. Unless you set its future, it is kept "
            "between {:g} and {:g}.".format(*FERTILITY_RANGE)
        )


def _on_unused_rates(part: Part, rates: ByRate | None) -> Iterator[str]:
    if rates is None:
        yield "The published rates have no row for this place, so its rates are inferred."
        return
    for name in rates:
        if name not in part.present.published:
            yield (
                f"No published {name.replace('_', ' ')} lies in {part.start - OLDEST_PUBLISHED} "
                f"to {part.start}, so it is inferred from the ages."
            )


def _on_given_rates(part: Part) -> Iterator[str]:
    """Where a rate that the user gave may not do what was meant."""
    present, settings = part.present, part.settings
    for setting, now in zip(settings, present.rates.values(), strict=True):
        yield from _on_points(setting, part.start, now)

    share = max(map(abs, settings.migration.values), default=0) / present.people.sum()
    if share > _RARE_MIGRATION:
        yield f"The given migration reaches {share:.0%} of the population a year: check its unit."

    life, error = present.rates["life_expectancy"], present.errors["life_expectancy"]
    held = settings.life_expectancy.held
    inferred = not (settings.migration.values or present.closed or "one year" in present.lacks)
    if inferred and held is not None and error and abs(held - life) > 2 * error:
        yield (
            f"The inferred migration goes with a life expectancy of {life:.1f}. If it is "
            f"{held:g} now, deaths and migrants were mistaken for each other: write it as the "
            f"point {part.start}:{held:g}, or give the migration too."
        )


def _on_points(setting: Setting, start: int, now: float) -> Iterator[str]:
    """Names the point that the five-year steps miss by most, if they miss any."""
    taken = setting.given(start, now, _PERIODS)
    ends = start + 5 * np.arange(len(taken))
    misses = {
        year: abs(np.interp(year, ends, taken) - value)
        for year, value in setting.points
        if start < year < ends[-1] and not np.isclose(np.interp(year, ends, taken), value)
    }
    if misses:
        year = max(misses, key=lambda year: misses[year])
        after = np.searchsorted(ends, year)
        either_side = (f"{rounded(taken[each])} in {ends[each]}" for each in (after - 1, after))
        yield (
            f"The point of {setting.name} in {year:g} falls between two five-year steps. Each takes "
            f"the rate of the year in which it ends: {' and '.join(either_side)}."
        )
