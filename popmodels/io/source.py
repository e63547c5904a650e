"""What a command or notebook is to read: a user's file, or without one the UN's figures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path

import pandas as pd

from popmodels.errors import InputError
from popmodels.io import reader
from popmodels.io.reader.counting import PlaceCounts
from popmodels.io.reader.names import fold, name_of_sum, words
from popmodels.io.reader.reading import Notes
from popmodels.io.un.places import ForCohort, UNPlaces, stacked

Place = PlaceCounts  # The name under which it was released.


@dataclass(frozen=True)
class Source:
    """A file with the options for reading it. Without a file, a place is a bundled region or else
    a downloaded country."""

    file: str | Path | None = None
    column: str | None = None
    sheet: str | None = None
    variant: str | None = None
    last_year: int | None = None
    encoding: str | None = None
    year: int | None = None
    fewest_years: int = 3  # A place in a file is unusable with fewer.
    first_year: int | None = None

    @property
    def unit(self) -> str | None:
        """That of the counts, which is unknown for a file."""
        return "millions" if self.file is None else None

    def series(self, place: str | None) -> tuple[pd.Series, Notes]:
        """One place, and what was read. The bundled default is the world."""
        found, notes = self._read([place], ages=False)
        return found.popitem()[1].series, notes

    def places(self, names: Sequence[str] = ()) -> tuple[dict[str, pd.Series], Notes]:
        """The named places, or all of them."""
        found, notes = self._read(names, ages=False)
        return {name: place.series for name, place in found.items()}, notes

    def ages(self, place: str | None) -> tuple[pd.DataFrame, Notes]:
        """One place by age, as `read_ages` gives it."""
        found, notes = self._read([place], ages=True)
        return found.popitem()[1].ages, notes

    def place(self, place: str | None) -> tuple[PlaceCounts, Notes]:
        """One place's totals, with its ages where there are usable ones."""
        found, notes = self._read([place], ages=None)
        return found.popitem()[1], notes

    def each_place(self, names: Sequence[str | None] = ()) -> tuple[dict[str, PlaceCounts], Notes]:
        """As `place`, for the named places or all of them. None names the only or the default one."""
        return self._read(names, ages=None)

    def each_by_age(self, names: Sequence[str] = ()) -> tuple[list[PlaceCounts], Notes]:
        """The named places, which must all have ages. With no name, the only or the default one."""
        found, notes = self._read(names or [None], ages=True)
        return list(found.values()), notes

    def countries(self) -> tuple[dict[str, PlaceCounts], Notes]:
        """The downloaded countries above a million."""
        if self.file is not None:
            raise InputError("--countries takes the downloaded countries: leave out the file")
        return self._un.countries()

    def for_cohort(self, *places: PlaceCounts, published: bool = True) -> ForCohort:
        """The ``ages`` and the ``rates`` to fit `Cohort` to, for a place or the sum of several.

        The world and the continents come as their subregions. The rates are the UN's. They are None
        for a file, and without ``published``. Both are None if a place has no ages.
        """
        if any(each.ages is None for each in places):
            return ForCohort(None, None)
        if self.file is not None:
            return ForCohort(stacked({each.name: each.ages for each in places}), None)
        ages, rates = self._un.for_cohort(places)
        return ForCohort(ages, rates if published else None)

    def un_projection(self, *places: PlaceCounts) -> pd.Series | None:
        """The UN's medium projection by year, for a place or the sum of several. A file has none."""
        return self._un.projection(places) if self.file is None else None

    def _read(
        self, names: Sequence[str | None], ages: bool | None
    ) -> tuple[dict[str, PlaceCounts], Notes]:
        if self.file is None:
            return self._un.read([str(name or "World") for name in names], ages)
        options = {each.name: getattr(self, each.name) for each in fields(self)}
        del options["file"]
        return reader.read(self.file, names, ages, **options)

    @cached_property
    def _un(self) -> UNPlaces:
        for option in ("column", "sheet", "variant", "encoding", "year"):
            if getattr(self, option) is not None:
                raise InputError(f"--{option} chooses within a file, and no file is given")
        return UNPlaces(self.first_year, self.last_year)


def counterparts(
    places: Mapping[str, PlaceCounts], others: Mapping[str, PlaceCounts]
) -> dict[str, str]:
    """For each place, the one in another source that has its name, or failing that its code.

    Accents are ignored last, and only where that leaves no doubt.
    """
    by_name = {fold(name): name for name in others}
    found = {name: by_name[fold(name)] for name in places if fold(name) in by_name}
    _match_by_codes(places, others, found)
    _match_without_accents(places, others, found)
    return {name: found[name] for name in places if name in found}


def _match_by_codes(
    places: Mapping[str, PlaceCounts], others: Mapping[str, PlaceCounts], found: dict[str, str]
) -> None:
    """Swaziland became Eswatini, and kept the code 748."""
    owners = defaultdict(set)
    for name, other in others.items():
        for spelling in _spellings(name, other):
            owners[spelling].add(name)
    for name, place in places.items():
        if name in found:
            continue
        fits = set().union(*(owners[spelling] for spelling in _spellings(name, place)))
        free = fits.difference(found.values())
        if len(free) == 1:
            found[name] = free.pop()


def _spellings(name: str, place: PlaceCounts) -> set[str]:
    return {fold(each).lstrip("0") for each in (name, *place.other_names)} - {""}


def _match_without_accents(
    places: Mapping[str, PlaceCounts], others: Mapping[str, PlaceCounts], found: dict[str, str]
) -> None:
    theirs = _by_unaccented(others)
    for key, names in _by_unaccented(places).items():
        is_unique = len(names) == len(theirs[key]) == 1
        if key and is_unique and theirs[key][0] not in found.values():
            found.setdefault(names[0], theirs[key][0])


def _by_unaccented(places: Mapping[str, PlaceCounts]) -> dict[tuple[str, ...], list[str]]:
    names = defaultdict(list)
    for name in places:
        names[words(fold(name))].append(name)
    return names


def observed(series: pd.Series) -> pd.Series:
    """Without future years, which hold someone's projection and are nothing to score against."""
    return series.loc[: reader.this_year()]


def added_up(places: Sequence[PlaceCounts]) -> pd.Series:
    """The places' total in the years that all of them have, named after them."""
    names = [each.name for each in places]
    totals = pd.concat([each.series for each in places], axis="columns", join="inner")
    if totals.empty:
        raise InputError("the places have no year in common, so they cannot be added up")
    return totals.sum(axis="columns").rename(name_of_sum(names))
