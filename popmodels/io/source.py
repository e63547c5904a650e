"""What a command or notebook is to read: a user's file, or without one the bundled regions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from popmodels.errors import InputError
from popmodels.io import bundled, reader
from popmodels.io.reader.names import counted, fold, words
from popmodels.io.reader.reading import Notes, Place


@dataclass(frozen=True)
class Source:
    file: str | Path | None = None
    column: str | None = None
    sheet: str | None = None
    variant: str | None = None
    last_year: int | None = None
    encoding: str | None = None
    year: int | None = None
    fewest_years: int = 3  # A place in a file is unusable with fewer.
    first_year: int | None = None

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

    def place(self, place: str | None) -> tuple[Place, Notes]:
        """One place's totals, with its ages where there are usable ones."""
        found, notes = self._read([place], ages=None)
        return found.popitem()[1], notes

    def each_place(self, names: Sequence[str] = ()) -> tuple[dict[str, Place], Notes]:
        """As `place`, for the named places or all of them."""
        return self._read(names, ages=None)

    def _read(
        self, names: Sequence[str | None], ages: bool | None
    ) -> tuple[dict[str, Place], Notes]:
        if self.file is None:
            return self._bundled([name or "World" for name in names], ages)
        options = {name: value for name, value in vars(self).items() if name != "file"}
        if self.first_year is None:
            del options["first_year"]
        return reader.read(self.file, names, ages, **options)

    def _bundled(self, names: Sequence[str], ages: bool | None) -> tuple[dict[str, Place], Notes]:
        for option in ("column", "sheet", "variant", "encoding", "year"):
            if getattr(self, option) is not None:
                raise InputError(f"--{option} chooses within a file, and no file is given")
        kept = slice(self.first_year, self.last_year)
        regions = bundled.regions().loc[kept]
        if regions.empty:
            raise InputError("--first-year and --last-year leave none of the bundled years")
        spelled = {name.casefold(): name for name in regions}
        for name in names:
            if name.casefold() not in spelled:
                raise InputError(
                    f"{name!r} is not a bundled region: give a file, or choose from {', '.join(regions)}"
                )
        chosen = [spelled[name.casefold()] for name in names] or list(regions)
        found = {
            name: Place(
                name,
                regions[name],
                None if ages is False else bundled.ages(name).loc[kept],
            )
            for name in chosen
        }
        what = chosen[0] if len(chosen) == 1 else f"{len(chosen)} regions"
        years = bundled.ages().loc[kept].index.unique("year") if ages else regions.index
        size = f"{counted(len(years), 'year')} by age" if ages else counted(len(years), "value")
        span = "-".join(map(str, dict.fromkeys([years[0], years[-1]])))
        return found, (
            f"Read {what} from the bundled UN 2024 estimates: millions, {span}, {size}.",
        )


def counterparts(places: Mapping[str, Place], others: Mapping[str, Place]) -> dict[str, str]:
    """For each place, the one in another source that has its name, or failing that its code.

    Accents are ignored last, and only where that leaves no doubt.
    """
    by_name = {fold(name): name for name in others}
    by_any = defaultdict(set)
    for name, other in others.items():
        for spelling in (name, *other.other_names):
            by_any[fold(spelling).lstrip("0")].add(name)
    found = {name: by_name[fold(name)] for name in places if fold(name) in by_name}
    for name in [name for name in places if name not in found]:
        spellings = (fold(each).lstrip("0") for each in (name, *places[name].other_names))
        fits = set().union(*(by_any[each] for each in spellings if each)) - set(found.values())
        if len(fits) == 1:
            found[name] = fits.pop()
    ours, theirs = _by_unaccented(places), _by_unaccented(others)
    for key, (name, *alike) in ours.items():
        if key and not alike and len(theirs[key]) == 1 and theirs[key][0] not in found.values():
            found.setdefault(name, theirs[key][0])
    return {name: found[name] for name in places if name in found}


def _by_unaccented(places: Mapping[str, Place]) -> dict[tuple[str, ...], list[str]]:
    names = defaultdict(list)
    for name in places:
        names[words(fold(name))].append(name)
    return names


def observed(series: pd.Series) -> pd.Series:
    """Without future years, which hold someone's projection and are nothing to score against."""
    return series.loc[: reader.this_year()]
