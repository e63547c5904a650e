"""One part of a projection, and the paths of its rates. A single place is its own only part."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from popmodels.forecast import Array
from popmodels.projection.age_table import AgeTable
from popmodels.projection.chance import Chance, Stream
from popmodels.projection.cohort import MOTHERS
from popmodels.projection.constants import OWN_RISK_FADE, SEX_RATIO_FADE, Constants, Correlations
from popmodels.projection.inference import Present
from popmodels.projection.life_table import SEX_RATIO
from popmodels.projection.outlook import LifeExpectancy, Outlook, outlooks
from popmodels.projection.setting import Setting, Settings


class Drawn(NamedTuple):
    """One part's random future."""

    fertility: Array  # (path, period)
    life_expectancy: Array  # (path, period)
    migration_rate: Array  # (path, period), as `Migration` gives it
    pattern_error: Array  # (path, sex, age): migrants per head, by which the pattern is wrong
    own_risk: Array  # (path, sex, age): the odds of dying over those of the life table


class GivenMigrants(NamedTuple):
    """What a user's setting of migration means for each period."""

    yearly: Array  # net migrants, who come on top of those drawn
    is_set: np.ndarray  # the period has exactly those, and nothing in its migration is uncertain


@dataclass(frozen=True, eq=False)
class Part:
    present: Present
    constants: Constants
    settings: Settings
    table: AgeTable = field(repr=False)

    @property
    def start(self) -> int:
        return self.present.years[0]

    def draw(self, periods: int, chance: Chance, together: Correlations) -> Drawn:
        """``together`` says how far its surprises are those of the other parts."""

        def continued(
            outlook: Outlook, setting: Setting, given: Array, correlation: float
        ) -> Array:
            known = np.broadcast_to(given, (chance.n_paths, len(given)))
            if len(given):
                outlook = outlook.after(given[-1])
            rest = outlook.draw(setting.level, periods - len(given), chance, correlation)
            return np.hstack([known, rest])

        fertility, life, migration = outlooks(self.present, self.constants)
        settings, given = self.settings, self._given(periods)
        no_surprise = np.zeros_like(given["migration"])  # set migrants are in `given_migrants`
        # A group's chance falls on its migration or, if it is old, on its risk. So one score serves.
        error = self.present.pattern.error
        scores = chance.normal(Stream.PATTERN, error.size).T.reshape(-1, *error.shape)
        return Drawn(
            continued(fertility, settings.fertility, given["fertility"], together.fertility),
            continued(
                life, settings.life_expectancy, given["life_expectancy"], together.life_expectancy
            ),
            continued(migration, settings.migration, no_surprise, together.migration),
            scores * error,
            self._own_risk(scores, life, chance, together.life_expectancy),
        )

    def _own_risk(
        self, scores: Array, life: LifeExpectancy, chance: Chance, correlation: float
    ) -> Array:
        if len(self._given(1)["life_expectancy"]):  # a set rate has no uncertainty
            return self.present.pattern.risk.drawn(0 * scores, np.zeros(len(scores)))
        is_free = self.settings.life_expectancy.level is None
        life_errors = life.start_errors(chance, correlation) * is_free
        return self.present.pattern.risk.drawn(scores, life_errors)

    def own_risk_left(self, periods: int) -> Array:
        """Its share in each period. By a year that the user sets, people live just as long as that."""
        ahead = np.arange(1, 1 + periods)
        set_in = self.settings.life_expectancy.first_year_set(self.start)
        if set_in is None:
            return OWN_RISK_FADE**ahead
        return OWN_RISK_FADE**ahead * np.maximum(1 - 5 * ahead / (set_in - self.start), 0)

    @property
    def old_migrants(self) -> float:
        """Per head in each period, beside those drawn. The user's own figures include them."""
        return 0 if self.settings.migration.values else self.present.old_migrants

    def given_migrants(self, periods: int) -> GivenMigrants:
        """After the last period that is set, its migrants fade as a typical rate does."""
        given = self._given(periods)["migration"]
        last = given[-1] if len(given) else 0.0
        fading = self.constants.migration_fade ** np.arange(1, 1 + periods - len(given))
        return GivenMigrants(np.append(given, last * fading), np.arange(periods) < len(given))

    def sex_ratio(self, periods_ahead: Array) -> Array:
        return SEX_RATIO + (self.present.sex_ratio - SEX_RATIO) * SEX_RATIO_FADE**periods_ahead

    def replacement(self, life_expectancy: Array, periods_ahead: Array) -> Array:
        """The fertility at which a girl is followed by one daughter."""
        alive = np.cumprod(self.constants.life_tables.survival(life_expectancy)[..., 0, :], axis=-1)
        mothers = alive[..., MOTHERS] @ self.present.birth_shares
        return (1 + self.sex_ratio(periods_ahead)) / mothers

    def _given(self, periods: int) -> dict[str, Array]:
        """Each rate in the first periods, as far as the user has set it."""
        return {
            name: setting.given(self.start, self.present.rates[name], periods)[1:]
            for name, setting in self.settings._asdict().items()
        }


Place = Part  # its released name
