"""The projection of one place, and its tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.forecast import SUMMARY_LEVELS, Array, Forecast, sorted_quantiles
from popmodels.projection.age_table import AGES, AgeTable, regrouped
from popmodels.projection.cohort import total
from popmodels.projection.whole import Paths, Whole

if TYPE_CHECKING:
    from popmodels.report.projection_chart import Figure

COLUMNS = ["median", "lo80", "hi80"]
_ROUNDING = 1e-12  # of the population: what is left of flows that cancel
_NEAR_THE_MIDDLE = 0.01  # the share of paths by which chance alone moves a median


@dataclass(frozen=True, eq=False)
class Projection:
    """Equally likely futures of one place, by age and sex. Counts keep the unit of its table.

    Attributes:
        years: The table's last year, every fifth year after it, and the last year asked for.
        paths: For each measure of `table`, its values by ``(path, year)``.

    >>> import popmodels as pm
    >>> from popmodels.io import bundled
    >>> projection = pm.Cohort(base_error=0).fit(bundled.ages("Europe")).project(until=2030)
    >>> projection.paths["births"].shape
    (2000, 3)
    >>> projection.ages().loc[(2020, 0), "median"].round().to_dict()
    {'female': 18.0, 'male': 19.0}
    """

    years: np.ndarray
    paths: Mapping[str, Array] = field(repr=False)
    people: Array = field(repr=False)  # (path, year, sex, age), with both sexes and 21 groups
    source: AgeTable = field(repr=False)
    whole: Whole | None = field(default=None, repr=False)  # what can run each part again

    @classmethod
    def of_steps(
        cls, years: np.ndarray, by_step: Paths, source: AgeTable, whole: Whole | None = None
    ) -> Projection:
        """From paths by five-year step, interpolated to ``years``."""
        people, rates = by_step
        ahead = (years - years[0]) / 5
        # A run of under five years shows its own rates, with nothing of those before the start.
        of_rates = np.maximum(ahead, ahead > 0)
        rates = {name: between_steps(each, of_rates) for name, each in rates.items()}
        people = between_steps(people, ahead)
        rates["migration"][np.abs(rates["migration"]) < _ROUNDING * total(people)] = 0
        return replace(cls.of(years, people, rates, source), whole=whole)

    @classmethod
    def of(
        cls, years: np.ndarray, people: Array, rates: Mapping[str, Array], source: AgeTable
    ) -> Projection:
        population = total(people)
        # Where nobody is left, nobody has an age.
        with np.errstate(invalid="ignore", divide="ignore"):
            shares = people.sum(axis=-2) / population[..., None]
            younger = shares.cumsum(-1) - shares
            in_younger_half = np.fmin(np.fmax((0.5 - younger) / shares, 0), 1)
        median_age = 5 * in_younger_half.sum(-1)
        paths = {
            "population": population,
            **rates,
            "median_age": np.where(population > 0, median_age, np.nan),
            "share_65_plus": shares[..., AGES >= 65].sum(axis=-1),
        }
        return cls(years, paths, people, source)

    @property
    def parts(self) -> list[str]:
        """The names of the places that were added up."""
        return [] if self.whole is None else [str(part.table.place) for part in self.whole.parts]

    def part(self, name: str) -> Projection:
        """One of `parts`, on the same paths: on each, the parts add up to the whole by age and sex."""
        names = self.parts
        exact = [position for position, each in enumerate(names) if each == str(name)]
        in_any_case = [i for i, each in enumerate(names) if each.casefold() == str(name).casefold()]
        if self.whole is None or not in_any_case:
            raise InputError(f"{name!r} is no part of this projection, which has: {_some(names)}")
        position = (exact or in_any_case)[0]
        table = self.whole.parts[position].table
        return Projection.of_steps(self.years, self.whole.of_part(position), table)

    def table(self) -> pd.DataFrame:
        """A row per ``(year, measure)``, with the columns ``median``, ``lo80`` and ``hi80``.

        The measures are ``population``, ``births``, ``deaths``, ``migration``, ``fertility``,
        ``life_expectancy``, ``median_age`` and ``share_65_plus``, from 0 to 1. Flows and rates are
        those of the five years that end in the row's year, and flows are per year. The two measures
        of age leave out any path on which nobody is left.
        """
        values = np.stack(list(self.paths.values()), axis=-1)
        rows = _summary(values, year=self.years, measure=list(self.paths))
        # Where as many paths gain migrants as lose them, any other median is noise of the draws.
        middle = [0.5 - _NEAR_THE_MIDDLE, 0.5 + _NEAR_THE_MIDDLE]
        below, above = np.quantile(self.paths["migration"], middle, axis=0)
        for year in self.years[(below < 0) & (above > 0)]:
            rows.loc[(year, "migration"), "median"] = 0
        return rows

    def ages(self) -> pd.DataFrame:
        """A row per ``(year, age, sex)``, with the columns of `table`.

        The groups are those of the table that was fitted, and ``sex`` is ``total`` if it had none.
        """
        people = regrouped(self.people, *self.source.latest.shape).swapaxes(-1, -2)
        return _summary(
            people, year=self.years, age=AGES[: people.shape[-2]], sex=self.source.sexes
        )

    @property
    def total(self) -> Forecast:
        """The population's paths, after the totals of the table."""
        return Forecast("cohort", self.years, self.paths["population"], self.source.totals)

    def plot(self) -> Figure:
        """Draw the total, fertility, life expectancy, and the pyramids at the start and the end."""
        # Imported late, so that numerics never load matplotlib.
        from popmodels.report.projection_chart import projection_chart

        return projection_chart(self)


def between_steps(values: Array, steps: Array) -> Array:
    """``(path, step, ...)`` at fractions of steps, along straight lines."""
    below, between = np.floor(steps).astype(int), steps % 1 > 0
    share = (steps[between] % 1).reshape(-1, *[1] * (values.ndim - 2))
    result = values.take(below, axis=1)
    result[:, between] += share * (values[:, below[between] + 1] - result[:, between])
    return result


def _some(names: list[str]) -> str:
    return ", ".join(names[:25] + ["..."] * (len(names) > 25)) or "none"


def _summary(values: Array, **labels: object) -> pd.DataFrame:
    rows = np.sort(values.reshape(len(values), -1).T)
    levels = [SUMMARY_LEVELS[name] for name in COLUMNS]
    bounds = sorted_quantiles(rows, levels)
    for row in np.flatnonzero(np.isnan(rows[:, -1]) & ~np.isnan(rows[:, 0])):
        bounds[row] = np.nanquantile(rows[row], levels)  # some paths have died out, but not all
    index = pd.MultiIndex.from_product(list(labels.values()), names=list(labels))
    return pd.DataFrame(bounds, index, COLUMNS)
