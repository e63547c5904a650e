"""The UN's estimates of the countries, as arrays. Its projections are never read."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from ci.derive.ages import country_ages
from ci.derive.rates import Schedules
from ci.derive.regions import subregion_of
from popmodels.forecast import Array
from popmodels.projection.cohort import total
from popmodels.projection.life_table import both_sexes, life_table

YEARS = range(1950, 2021, 5)
SMALLEST = 1000  # thousands, in the cut-off year
HORIZON = 6  # periods over which errors add up
Z80 = ndtri(0.9)  # half of an 80% interval, in standard deviations


@dataclass(frozen=True)
class Record:
    """The UN's estimates. The first axes are country, and year or period from 1950."""

    people: Array  # by sex and age
    death_rates: Array  # by sex and age
    fertility: Array
    birth_shares: Array  # by mother's age
    subregions: np.ndarray  # a name for each country

    @classmethod
    def read(cls, source: Path) -> "Record":
        ages = country_ages(source)
        codes = ages.index.unique("country_code")
        periods = [f"{year}-{year + 5}" for year in YEARS[:-1]]
        return cls(
            ages.to_numpy().reshape(len(codes), len(YEARS), 21, 2).swapaxes(2, 3),
            *Schedules.read(source, codes, periods),
            subregion_of(source).loc[codes].to_numpy(),
        )

    @property
    def life(self) -> Array:
        return both_sexes(life_table(self.death_rates).e0)

    def large_in(self, year: int) -> np.ndarray:
        return total(self.people[:, YEARS.index(year)]) >= SMALLEST

    def up_to(self, cut_off: int, large_in: int | None = None) -> "Record":
        """The countries that were large in that year, by default the cut-off."""
        periods, large = YEARS.index(cut_off), self.large_in(large_in or cut_off)
        return Record(
            self.people[large, : periods + 1],
            self.death_rates[large, :periods],
            self.fertility[large, :periods],
            self.birth_shares[large, :periods],
            self.subregions[large],
        )
