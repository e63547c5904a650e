"""The cohort-component method for any place with a table by age."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import ClassVar

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.methods.base import (
    LONGEST_HORIZON,
    Fit,
    Method,
    Seed,
    generator,
    params_table,
    stratified_normal,
)
from popmodels.methods.learned import check_base_error, factors_at, wrong_start
from popmodels.projection.age_table import AgeTable, described
from popmodels.projection.chance import Chance, Stream, blend
from popmodels.projection.cohort import MOTHERS
from popmodels.projection.constants import constants_known_by
from popmodels.projection.inference import infer
from popmodels.projection.notes import notes_on_sum
from popmodels.projection.place import Part
from popmodels.projection.published import Published, rates_by_place
from popmodels.projection.result import Projection, between_steps
from popmodels.projection.setting import Rate, Setting, Settings, rounded
from popmodels.projection.whole import Whole

LARGEST_GIVEN_MIGRATION = 0.2  # a year, as a share of the population


@dataclass(frozen=True)
class Cohort(Method["CohortFit"]):
    r"""Projects people by age and sex in five-year steps, under random rates.

    Each group :math:`N_a` survives into the next and gains its net migrants. Births come from the
    women :math:`W_a` of 15 to 49, at the fertility :math:`F`:

    .. math::

        N_{a+5}' = s_{a+5} N_a + M_{a+5}, \qquad N_0' = s_0 F \sum_a p_a \frac{W_a + W_a'}{2} + M_0

    The present rates are those that were published, and the rest are inferred from the ages. The
    future of each of the three may be:

    - ``None``, for an uncertain one.
    - ``"low"``, ``"medium"`` or ``"high"``, for the paths that O'Neill's rules class so over the
      century from the start.
    - A number, which is held throughout.
    - Points such as ``{2030: 2.5, 2050: 1.8}``, which are joined by straight lines until the model
      takes over. A point at or before the start is a published present rate.

    In a sum of places a setting applies to every part, and set migrants are shared by population.

    Args:
        fertility: Children per woman.
        life_expectancy: At birth, of both sexes together.
        migration: Net migrants a year, in the table's unit. High is more arrivals or fewer departures.
            With 0 nobody moves.
        base_error: The typical error of the starting figure in per cent. By default, what the UN's
            revisions have shown where people live as long as here.
        cutoff: Use only constants learned from the years up to this one. `as_of` sets it.

    >>> import popmodels as pm
    >>> from popmodels.io import bundled
    >>> fit = pm.Cohort(fertility=2.1, migration=0).fit(bundled.ages("Europe"))
    >>> fit.project(until=2050).table().loc[(2050, "fertility")].tolist()
    [2.1, 2.1, 2.1]
    """

    name: ClassVar[str] = "cohort"
    min_points: ClassVar[int] = 1
    by_age: ClassVar[bool] = True
    fertility: Rate = None
    life_expectancy: Rate = None
    migration: Rate = None
    base_error: float | None = None
    cutoff: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        check_base_error(self.base_error)
        self._settings()

    def fit(self, ages: pd.DataFrame, rates: pd.DataFrame | None = None) -> "CohortFit":
        """Find the present rates of one place, or of each part of a sum.

        Args:
            ages: In the form that `read_ages` gives. With the index ``(place, year, age)``, each
                place is projected and the places are added up. If ``ages.attrs["closed"]`` is true,
                nobody comes from outside the table or leaves it.
            rates: Published ``fertility`` and ``life_expectancy``, by year or by ``(place, year)``.
                Each is for the five years that end in its year. Either column and any year may be
                missing. Rates after the last ages are ignored.

        >>> import popmodels as pm
        >>> from popmodels.io import bundled
        >>> ages, rates = bundled.ages("Africa", parts=True), bundled.rates("Africa", parts=True)
        >>> projection = pm.Cohort().fit(ages, rates=rates).project(until=2030)
        >>> float(projection.part("Western Africa").table().loc[(2020, "fertility"), "median"].round())
        5.0
        """
        tables, attrs = AgeTable.parts_of(ages), described(ages)
        only_name = tables[0].place if len(tables) == 1 else None
        table = AgeTable.sum_of(tables, attrs.get("name") or only_name)
        settings, constants = self._settings(), constants_known_by(self.cutoff)
        _check_settings(settings, table)
        closed = bool(attrs.get("closed"))
        if closed and settings.migration.level:  # one part's arrivals are another's departures
            settings = settings._replace(migration=Setting.of("migration", None))
        own_rates = rates_by_place(rates, [each.place for each in tables], table.last_year)

        parts = []
        for each in tables:
            own_settings = settings.for_share(each.latest.sum() / table.latest.sum())
            published = Published.of(own_rates.get(each.place, {}), own_settings, table.last_year)
            present = infer(each, constants, closed and len(tables) == 1, published)
            parts.append(Part(present, constants, own_settings, each))

        revisions = wrong_start(self.cutoff)
        lives = [part.present.rates["life_expectancy"] for part in parts]
        left = revisions.left_in_a_subregion if closed else 1
        learned_errors = [left * revisions.percent_at(life) for life in lives]
        given_errors = [self.base_error] * len(parts)
        together = revisions.across_the_world if closed else revisions.among_neighbours
        return CohortFit(
            series=table.totals,
            notes=notes_on_sum(parts, closed, own_rates),
            table=table,
            parts=tuple(parts),
            closed=closed,
            base_errors=np.array(learned_errors if self.base_error is None else given_errors),
            start_correlation=together if len(parts) > 1 else 0,
        )

    def _fit(self, series: pd.Series) -> "CohortFit":
        raise InputError("cohort needs a table by age, and not totals")

    def _settings(self) -> Settings:
        return Settings.of(self.fertility, self.life_expectancy, self.migration)


def _check_settings(settings: Settings, table: AgeTable) -> None:
    size = table.latest.sum()
    for migrants in settings.migration.values:
        if abs(migrants) > LARGEST_GIVEN_MIGRATION * size:
            raise InputError(
                f"a net migration of {rounded(migrants)} a year is impossible among "
                f"{rounded(size)} people: give it in the table's own unit"
            )
    for setting in settings:
        setting.check_start(table.last_year)


@dataclass(frozen=True, eq=False, kw_only=True)
class CohortFit(Fit):
    """What `Cohort` found in a table. Its ``notes`` say what it had to assume."""

    method: ClassVar[str] = Cohort.name
    table: AgeTable = field(repr=False)  # of the whole
    parts: tuple[Part, ...] = field(repr=False)
    closed: bool
    base_errors: Array = field(repr=False)  # by part
    start_correlation: float

    @property
    def params(self) -> pd.DataFrame:
        """The present ``fertility``, ``life_expectancy`` and yearly ``migration``.

        A published rate has no standard error. In a sum, the parts' fertility is weighted by
        their women of 15 to 49, and their life expectancy by their people.
        """
        presents = [part.present for part in self.parts]
        rates = pd.DataFrame([each.rates for each in presents])
        errors = pd.DataFrame([each.errors for each in presents])
        women = np.array([each.people[0, MOTHERS].sum() for each in presents]) + 1e-200
        weights = pd.DataFrame(
            {"fertility": women / women.sum(), "life_expectancy": self._shares, "migration": 1.0}
        )
        estimates, stderrs = (weights * rates).sum(), (weights * errors).sum()
        if self.closed:
            estimates["migration"] = stderrs["migration"] = 0
        return params_table(estimates.to_dict(), stderrs.to_dict())

    @property
    def published(self) -> tuple[str, ...]:
        """Those of `params` that rest on published figures in every part. The rest are inferred."""
        first, *others = (part.present.published for part in self.parts)
        return tuple(name for name in first if all(name in each for each in others))

    @property
    def base_error(self) -> float:
        """The typical error of the starting figure in per cent; in a sum, the mean of the parts'."""
        return float(self.base_errors @ self._shares)

    @property
    def place(self) -> Part:
        """The only part, or the first."""
        return self.parts[0]

    def project(
        self, until: int | None = None, seed: Seed = 0, n_paths: int = 2000, progress: bool = False
    ) -> Projection:
        """Simulate ``n_paths`` futures by age and sex, to 2100 by default.

        A last year between two steps is interpolated. With the same seed, the totals are those of
        `forecast`, and a longer run extends a shorter one. ``progress`` shows a bar on standard
        error while the parts of a sum are run.
        """
        start = self.table.last_year
        until = max(2100, start + 30) if until is None else until
        if not (
            isinstance(until, Real) and until % 1 == 0 and start < until <= start + LONGEST_HORIZON
        ):
            raise InputError(
                f"cannot project until {until}: the ages end in {start}, so the last year may be "
                f"{start + 1} to {start + LONGEST_HORIZON} (--last-year cuts the data)"
            )
        years = np.append(np.arange(start, until, 5), until).astype(int)
        whole = self._whole(until, generator(seed, n_paths), n_paths)
        return Projection.of_steps(years, whole.summed(progress), self.table, whole)

    def replacement(self, life_expectancy: pd.Series) -> pd.Series:
        r"""The fertility at which a generation replaces itself, for a life expectancy by year.

        .. math:: F^* = \frac{1 + b}{\sum_a p_a L_a / 5}

        Here :math:`b` is boys born per girl, :math:`p_a` the share of fertility at the age
        :math:`a`, and :math:`L_a` the years that a newborn girl can expect to live at that age.
        In a sum it is the mean of the parts', weighted by their people.

        >>> import pandas as pd
        >>> import popmodels as pm
        >>> from popmodels.io import bundled
        >>> fit = pm.Cohort().fit(bundled.ages("Africa"))
        >>> fit.replacement(pd.Series({2025: 60, 2100: 85})).round(1).tolist()
        [2.3, 2.1]
        """
        ahead = np.maximum(life_expectancy.index.to_numpy() - self.table.last_year, 0) / 5
        by_part = [part.replacement(life_expectancy.to_numpy(float), ahead) for part in self.parts]
        return pd.Series(self._shares @ by_part, life_expectancy.index, name="replacement")

    @property
    def _shares(self) -> Array:
        """Each part's share of the people."""
        sizes = np.array([part.present.people.sum() for part in self.parts])
        return sizes / sizes.sum()

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        start = self.table.last_year
        if years.max() > start + LONGEST_HORIZON:
            raise InputError(
                f"cohort runs {LONGEST_HORIZON} years at most: to {start + LONGEST_HORIZON}"
            )
        totals = self._whole(max(years.max(), start + 1), rng, n_paths).totals()
        factors = totals[:, :1] / self.series[start]
        past = factors * np.interp(years, self.series.index, self.series)
        future = between_steps(totals, np.maximum(years - start, 0) / 5)
        return np.where(years < start, past, future)

    def _whole(self, until: float, rng: np.random.Generator, n_paths: int) -> Whole:
        periods = math.ceil((until - self.table.last_year) / 5)
        seed = int(rng.integers(2**63))
        return Whole(self.parts, self.closed, periods, seed, n_paths, self._start_factors)

    def _start_factors(self, chance: Chance) -> Array:
        own = stratified_normal(chance.own(Stream.START), chance.n_paths)
        shared = stratified_normal(chance.shared(Stream.START), chance.n_paths)
        return factors_at(self.base_errors[chance.part], blend(own, shared, self.start_correlation))
