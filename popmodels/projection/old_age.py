"""A place's own risk of death in old age.

Few people move after 70. If old cohorts shrink faster or slower than the model's life table says,
the life table is more likely wrong. So that part of a pattern corrects survival, and moves nobody.
"""

from dataclasses import dataclass, field

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AGES, regrouped
from popmodels.projection.constants import Constants
from popmodels.projection.pyramid import nobody, spread_out


@dataclass(frozen=True, eq=False)
class OwnRisk:
    """Logarithms of the odds of dying, over those of the life table, by ``(sex, age)``."""

    level: Array = field(default_factory=nobody)
    error: Array = field(default_factory=nobody)
    # Old cohorts were seen to survive as they did, whatever the true life expectancy is. So where
    # a path starts with one year more, this much of their risk is given back.
    per_year_of_life: Array = field(default_factory=nobody)

    def drawn(self, scores: Array, life_errors: Array) -> Array:
        """The odds ratios by ``(path, sex, age)``, from standard normal scores of that shape."""
        offset = life_errors[:, None, None] * self.per_year_of_life
        return np.exp(self.level + scores * self.error + offset)


@dataclass(frozen=True, eq=False)
class OldAge:
    """The old groups of a table, and what the life table expects of them."""

    is_old: np.ndarray  # by age: from 70, and all of the table's open group
    survival: Array  # by (sex, age): that of the table's group which holds the age
    per_year_of_life: Array

    @classmethod
    def of(
        cls, people: Array, shape: tuple[int, ...], life: float, constants: Constants
    ) -> "OldAge":
        """``people`` has all sexes and ages, and ``shape`` is that of the table."""
        shorter, usual, longer = constants.life_tables.survival([life - 1, life, life + 1])
        survivors = people + 1e-12 * people.sum()
        at_risk = survivors / np.maximum(usual, 1e-6)
        survival = spread_out(regrouped(survivors, *shape) / regrouped(at_risk, *shape))
        is_old = min(judged.OLDEST_MIGRANTS, AGES[shape[-1] - 1]) <= AGES
        return cls(is_old, survival, (_log_odds(shorter) - _log_odds(longer)) / 2)

    def split(self, ratios: Array, errors: Array) -> tuple[Array, OwnRisk]:
        """From the logarithms of cohorts' ratios: what is left for migration, and the risk.

        A risk can explain only so much. The rest is still migration, as in a town of care homes.
        """
        limit = np.log(judged.LARGEST_OWN_RISK)
        seen = _log_odds(self.survival * np.exp(ratios)) - _log_odds(self.survival)
        level = np.clip(seen, -limit, limit) * self.is_old
        explained = np.log(at_own_risk(self.survival, np.exp(level)) / self.survival)
        error = np.minimum(errors / np.maximum(1 - self.survival, 1e-6), limit)
        risk = OwnRisk(level, error * self.is_old, self.per_year_of_life * self.is_old)
        return ratios - explained, risk


def at_own_risk(survival: Array, odds_ratios: Array) -> Array:
    """Survival, if the odds of dying are so many times as high."""
    return survival / (survival + odds_ratios * (1 - survival))


def _log_odds(survival: Array) -> Array:
    """Those of dying."""
    survival = np.clip(survival, 1e-9, 1 - 1e-9)
    return np.log((1 - survival) / survival)
