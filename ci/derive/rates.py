"""The regions' rates, and the UN's projection for them, pooled from the 2024 revision's countries.

A region's rate at each age is its countries' births or deaths over the people at risk. Its fertility
is the sum of those rates, and its life expectancy comes from their life table.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ci.derive.ages import country_ages
from ci.derive.regions import continent_of, subregion_of
from popmodels.forecast import Array
from popmodels.projection.cohort import MOTHERS
from popmodels.projection.life_table import both_sexes, life_table

LAST_ESTIMATE = 2020
YEARS = np.arange(1950, 2101, 5)
PERIODS = [f"{year}-{year + 5}" for year in YEARS[:-1]]
TOLERANCE = 0.0015  # a last digit may round the other way on another processor
CREDIT = "# countries of United Nations, World Population Prospects 2024 (CC BY 3.0 IGO).\n"
HEADERS = {
    "rates.csv": (
        "# Children per woman, and life expectancy at birth of both sexes, in the five years that end in\n"
        "# each year. Pooled by ci/derive/rates.py from the estimates for the\n"
    ),
    "un-projection.csv": (
        "# The medium variant: mid-year millions, and the rates of the five years that end in each year.\n"
        "# Migration is in millions a year. Pooled by ci/derive/rates.py from the\n"
    ),
}


class Schedules(NamedTuple):
    """The UN's rates. The first axes are country and period."""

    death_rates: Array  # by sex and age, with the ages 0 and 1-4 apart
    fertility: Array
    birth_shares: Array  # by mother's age

    @classmethod
    def read(cls, source: Path, codes: pd.Index, periods: list[str]) -> "Schedules":
        def by_period(name: str, *shape: int) -> Array:
            values = _table(source, name).loc[codes, periods].to_numpy()
            return np.moveaxis(values.reshape(len(codes), *shape, -1), -1, 1)

        fertility = _table(source, "rates").pivot(columns="period", values="tfr")
        return cls(
            np.maximum(by_period("death-rates", 2, 22), 1e-6),
            fertility.loc[codes, periods].to_numpy(),
            by_period("fertility-shares", 7) / 100,
        )


@dataclass(frozen=True)
class Countries:
    """Estimates and then the medium variant. The first axes are country and period."""

    codes: pd.Index
    at_risk: Array  # thousands by sex and age: the mean of the period's two ends
    death_rates: Array  # by sex and age, with the ages 0 and 1-4 apart
    birth_rates: Array  # children per woman in each group of mothers

    @classmethod
    def read(cls, source: Path) -> "Countries":
        past = country_ages(source)
        codes = past.index.unique("country_code")
        future = _table(source, "ages-medium").loc[codes, ["female", "male"]]
        both = [each.to_numpy().reshape(len(codes), -1, 21, 2) for each in (past, future)]
        people = np.concatenate(both, axis=1).swapaxes(2, 3)
        schedules = Schedules.read(source, codes, PERIODS)
        return cls(
            codes,
            at_risk=(people[:, :-1] + people[:, 1:]) / 2,
            death_rates=schedules.death_rates,
            birth_rates=schedules.fertility[..., None] * schedules.birth_shares,
        )

    @property
    def at_risk_of_death(self) -> Array:
        """With those under five divided into infants and the rest, as their life table has them."""
        lived = life_table(self.death_rates).Lx[..., :2]
        under_five = self.at_risk[..., :1] * lived / lived.sum(axis=-1, keepdims=True)
        return np.concatenate([under_five, self.at_risk[..., 1:]], axis=-1)

    def pooled_rates(self, members: pd.Index) -> pd.DataFrame:
        """The rates of these countries together, by the year in which each period ends."""
        rows = self.codes.isin(members)
        women = self.at_risk[rows][:, :, 0, MOTHERS]
        birth_rates = np.average(self.birth_rates[rows], axis=0, weights=women)
        exposed = self.at_risk_of_death[rows] + 1e-9  # a small country may have no centenarian
        death_rates = np.average(self.death_rates[rows], axis=0, weights=exposed)
        rates = {
            "fertility": birth_rates.sum(axis=-1),
            "life_expectancy": both_sexes(life_table(death_rates).e0),
        }
        return pd.DataFrame(rates, pd.Index(YEARS[1:], name="year"))


def country_rates(source: Path) -> pd.DataFrame:
    """The published estimates by ``(country_code, year)``, in the form that `Cohort.fit` takes."""
    rows = _table(source, "rates")
    rates = pd.DataFrame(
        {
            "year": rows["period"].str[-4:].astype(int),
            "fertility": rows["tfr"],
            "life_expectancy": both_sexes(rows[["e0F", "e0M"]].to_numpy()),
        }
    )
    return rates[rates["year"] <= LAST_ESTIMATE].set_index("year", append=True).sort_index()


def derive(source: Path) -> dict[str, str]:
    countries = Countries.read(source)
    members = {"World": countries.codes}
    for place_of in (continent_of(source), subregion_of(source)):
        members |= countries.codes.groupby(place_of.loc[countries.codes])
    millions = _table(source, "projection").pivot(columns="year", values="median") / 1000
    migrants = _table(source, "migration").drop(columns=["sex", "age"]).groupby(level=0).sum()
    yearly_migrants = migrants.rename(columns=lambda period: int(period[-4:])) / 5000

    past, future = {}, {}
    for place, codes in members.items():
        rates = countries.pooled_rates(codes)
        past[place] = rates.loc[:LAST_ESTIMATE]
        future[place] = rates.loc[LAST_ESTIMATE + 1 :].assign(
            migration=yearly_migrants.loc[codes].sum(), population=millions.loc[codes].sum()
        )
    return {
        "rates.csv": _text("rates.csv", past, "%.3f"),
        "un-projection.csv": _text("un-projection.csv", future, "%.4f"),
    }


def _table(source: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(source / f"un/2024/{name}.csv", index_col="country_code", encoding="utf-8")


def _text(name: str, by_place: dict[str, pd.DataFrame], decimals: str) -> str:
    rows = pd.concat(by_place, names=["place"])
    return HEADERS[name] + CREDIT + rows.to_csv(float_format=decimals, lineterminator="\n")
