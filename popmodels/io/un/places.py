"""The places that need no file: the bundled regions, and the downloaded countries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from popmodels.errors import InputError
from popmodels.io import bundled, downloaded
from popmodels.io.downloaded import Country
from popmodels.io.reader.counting import PlaceCounts
from popmodels.io.reader.names import counted, name_of_sum, suggestion
from popmodels.io.reader.reading import Notes
from popmodels.io.un import cache


class ForCohort(NamedTuple):
    """The two arguments of `Cohort.fit`."""

    ages: pd.DataFrame | None
    rates: pd.DataFrame | None


@dataclass(frozen=True)
class UNPlaces:
    """The UN's estimates from ``first_year`` to ``last_year``, in millions."""

    first_year: int | None = None
    last_year: int | None = None

    def read(self, names: Sequence[str], ages: bool | None) -> tuple[dict[str, PlaceCounts], Notes]:
        """The named places, or every region. ``ages`` says if those are needed, or None for maybe."""
        places = [self._place(name, ages) for name in names or self._regions]
        return {each.name: each for each in places}, self._notes(places, bool(ages))

    def countries(self) -> tuple[dict[str, PlaceCounts], Notes]:
        """Those above a million."""
        places = [self._from_country(each) for each in downloaded.above_a_million(self._tables)]
        if not places:
            raise InputError("none of the downloaded countries has over a million people")
        return {each.name: each for each in places}, self._notes(places, by_age=False)

    def for_cohort(self, places: Sequence[PlaceCounts]) -> ForCohort:
        """The world and the continents come as their subregions."""
        names = [each.name for each in places]
        regions = [name for name in names if name in self._regions]
        countries = [name for name in names if name not in self._regions]
        if regions and countries:
            raise InputError(
                f"cannot add up the region {regions[0]} and the country {countries[0]}: "
                "name only regions or only countries, so that nobody is counted twice"
            )
        if regions:
            ages, rates = _subregions_of(regions)
        else:
            ages = stacked({each.name: each.ages for each in places})
            rates = stacked({name: self._country(name).rates for name in countries})
        return ForCohort(self._within_years(ages), self._within_years(rates))

    def projection(self, places: Sequence[PlaceCounts]) -> pd.Series:
        """The sum of the places' medium projections: yearly for countries, else five-yearly."""
        columns = [self._projection_of(each.name) for each in places]
        return pd.concat(columns, axis="columns").dropna().sum(axis="columns")

    def _projection_of(self, name: str) -> pd.Series:
        if name in self._regions:
            return bundled.un_projection()[name]
        return self._country(name).un_projection

    @cached_property
    def _regions(self) -> pd.DataFrame:
        return bundled.regions()

    @cached_property
    def _tables(self) -> cache.CountryTables:
        return cache.load()

    def _place(self, wanted: str, ages: bool | None) -> PlaceCounts:
        try:
            name = bundled.place_named(wanted)
        except InputError:
            name = None
        if name is None:
            place = self._from_country(self._country(wanted))
        else:
            by_age = None if ages is False else bundled.ages(name)
            place = self._cut(PlaceCounts(name, self._regions[name], by_age))
        if ages and place.ages is None:
            raise InputError(
                f"the UN's ages of {place.name} are bundled for every fifth year from 1950 to "
                "2020, and --first-year and --last-year leave none of those"
            )
        return place

    def _country(self, wanted: str) -> Country:
        try:
            tables = self._tables
        except InputError as error:
            hint = suggestion(wanted, self._regions, "--place")
            raise InputError(
                f"{wanted!r} is not a bundled region, and {error}, or give a file. "
                f"For a region, {hint}"
            ) from None
        return downloaded.find(tables, wanted, other_places=list(self._regions))

    def _from_country(self, country: Country) -> PlaceCounts:
        return self._cut(PlaceCounts(country.name, country.totals, country.ages, country.codes))

    def _cut(self, place: PlaceCounts) -> PlaceCounts:
        series = self._within_years(place.series)
        if series.empty:
            first, last = place.series.index[[0, -1]]
            raise InputError(
                f"the UN's estimates run from {first} to {last}, and --first-year and --last-year "
                "leave none of those years"
            )
        ages = None if place.ages is None else self._within_years(place.ages)
        has_ages = ages is not None and not ages.empty
        return PlaceCounts(place.name, series, ages if has_ages else None, place.other_names)

    def _within_years(self, table: pd.DataFrame | pd.Series) -> pd.DataFrame | pd.Series:
        years = table.index.get_level_values("year")
        first = years.min() if self.first_year is None else self.first_year
        last = years.max() if self.last_year is None else self.last_year
        return table[(first <= years) & (years <= last)]

    def _notes(self, places: Sequence[PlaceCounts], by_age: bool) -> Notes:
        regions = [each for each in places if each.name in self._regions]
        countries = [each for each in places if each.name not in self._regions]
        notes = []
        if regions:
            notes.append(_what_was_read(regions, "regions", "bundled", by_age))
        if countries:
            notes.append(_what_was_read(countries, "countries", "downloaded", by_age))
        if countries and not self._tables.verified:
            notes.append(
                "The downloaded files did not have the UN's checksums, so figures may differ."
            )
        return tuple(notes)


def stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One place's table as it is, or those of several under a first index level ``place``."""
    if len(tables) == 1:
        return next(iter(tables.values()))
    return pd.concat(tables, names=["place"])


def _subregions_of(regions: Sequence[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ages and rates of every subregion in the regions, which must not overlap."""
    if len(regions) == 1:
        return bundled.ages(regions[0], parts=True), bundled.rates(regions[0], parts=True)
    by_region = {region: bundled.ages(region, parts=True) for region in regions}
    region_of: dict[str, str] = {}
    for region, parts in by_region.items():
        for part in parts.index.unique("place"):
            if part in region_of:
                raise InputError(
                    f"cannot add up {region_of[part]} and {region}: "
                    f"the people of {part} would be counted twice"
                )
            region_of[part] = region
    world = bundled.ages(bundled.WORLD, parts=True)
    if len(region_of) == len(world.index.unique("place")):  # such as all six continents
        return world, bundled.rates(bundled.WORLD, parts=True)
    ages = pd.concat(by_region.values())
    ages.attrs["name"] = name_of_sum(regions)
    return ages, pd.concat(bundled.rates(region, parts=True) for region in regions)


def _what_was_read(places: Sequence[PlaceCounts], kind: str, origin: str, by_age: bool) -> str:
    first, names = places[0], {each.name for each in places}
    what = first.name if len(names) == 1 else f"{len(names)} {kind}"
    if by_age and first.ages is not None:
        years = first.ages.index.unique("year")
        size = f"{counted(len(years), 'year')} by age"
    else:
        years = first.series.index
        size = counted(len(years), "value")
    span = years[0] if len(years) == 1 else f"{years[0]}-{years[-1]}"
    return f"Read {what} from the {origin} UN 2024 estimates: millions, {span}, {size}."
