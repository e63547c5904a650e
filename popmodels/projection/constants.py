"""The constants of the projection of one place: those learned from data, and those set by judgement."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from popmodels import learned
from popmodels.forecast import Array
from popmodels.projection.life_table import WIDTHS, ModelLifeTables

# Set by judgement, with knowledge of the years up to 2020.
PERIODS_SEEN = 3  # the recent periods whose median is a place's typical rate
PERIODS_OF_VARIATION = 5  # and those that show how much its migration varies
FERTILITY_RANGE = (0.5, 9.0)  # where the model keeps children per woman
REPLACEMENT = 2.1
LIFE_EXPECTANCY_RANGE = (20.0, 110.0)
LARGEST_FERTILITY_CHANGE = 0.35  # in a period, as a logarithm, that counts as a trend
LARGEST_MIGRATION = 0.15  # in a period, as a logarithm, that counts as typical
LARGEST_SURPRISE = 3  # the factor that unexpected migrants, over all periods, can only approach
SEX_RATIO_RANGE = (1.02, 1.2)
SEX_RATIO_FADE = 0.8  # what is left after a period of an unusual ratio at birth
FERTILITY_ERROR = 0.04  # of the inferred figure, as a logarithm
USUAL_FERTILITY_CHANGE = (
    0.1  # in a period, as a logarithm: a trend is weighed against chance by this
)
UNSEEN_LIFE_ERROR = 2.5  # years that cohorts cannot show, since infants die uncounted
RATIO_ERROR = 0.01  # a cohort's ratio errs by this,
DEATHS_ERROR = 0.1  # plus this share of its deaths
INDEPENDENT_RATIOS = 12  # neighbouring cohorts err alike, so all together count as this many
OLDEST_MIGRANTS = 70  # from this age, no change in a cohort counts towards net migration
OLDEST_PUBLISHED = 10  # years before the start, beyond which a rate says little of the present
PUBLISHED_LIFE_ERROR = 1.0  # years
BIRTHS_ERROR = 0.01  # of the births that a published fertility must give, as a logarithm
LARGEST_BIRTHS_MISS = 0.1  # beyond this, the mothers' ages are not what is wrong
USUAL_MOTHERS_SHIFT = 2.5  # years between a place's mean age of mothers and the usual one
LARGEST_MOTHERS_SHIFT = 6
LARGEST_PATTERN = 2.5  # a cohort's gain or loss in a period, as a logarithm
USUAL_MOBILITY = (
    0.02  # the share of people who are taken to move at the usual ages, beside a pattern
)
PATTERN_NOISE = 1.5  # a pattern is kept as far as its square exceeds this many variances of chance
LARGEST_PATTERN_ERROR = 0.25
UNSEEN_PATTERN = 0.03  # its standard deviation at an age of average mobility, where none shows
LARGEST_OWN_RISK = 2  # the factor by which the odds of dying in old age may leave the life table's
OWN_RISK_FADE = 0.9  # what is left of that difference after a period
WIDER = {"one year": 1.3, "under four years": 1.15, "no sexes": 1.1, "open before 80": 1.1}

Numbers = tuple[float, ...]


class Correlations(NamedTuple):
    """Between the surprises of any two parts of a sum."""

    fertility: float = 0
    life_expectancy: float = 0
    migration: float = 0


@dataclass(frozen=True, eq=False)
class Constants:
    """What ``python -m ci.learn`` learns from the UN's estimates up to a cut-off year.

    Rates and changes are those of five years. A tuple of coefficients starts with the constant.
    """

    cut_off: int | None
    log_death_rates: Numbers  # schedules for `ModelLifeTables`, flat
    birth_shares: Numbers  # by mother's age: seven constants, and seven slopes on fertility
    mobility: Numbers  # by age: migrants per head, relative to all ages together
    life_from_shape: Numbers  # life expectancy on `pyramid.shape`
    life_from_shape_error: float
    fertility_levels: Numbers  # logarithms
    fertility_drift: Numbers  # the change of the logarithm at each of those levels
    usual_life: Numbers  # life expectancy at each of those levels
    fertility_on_life: float  # per year above that, and per unit of `outlook.above_replacement`
    fertility_momentum: float  # the share of the last change that comes again
    fertility_noise: float
    life_gain: Numbers  # on life expectancy
    life_noise: Numbers  # on life expectancy
    migration_fade: float  # what is left after a period of the typical rate
    shock_fade: float  # and of the last period's departure from it
    migration_memory: float  # and of a surprise
    migration_noise: Numbers  # on how much the place's rate has varied
    unseen_variation: (
        Numbers  # that variation on the size of the rate, where a table cannot show it
    )
    unseen_migration: float  # and what stands for it where a table shows no rate at all
    among_neighbours: Numbers = (0, 0, 0)  # `Correlations` of the countries of one subregion
    across_the_world: Numbers = (0, 0, 0)  # and of the subregions
    widening: float = (
        1  # of births' and deaths' noise, so that earlier 80% intervals would have held
    )

    @cached_property
    def life_tables(self) -> ModelLifeTables:
        return ModelLifeTables(np.reshape(self.log_death_rates, (-1, 2, 22)))

    def shares(self, fertility: float) -> Array:
        """How births divide among mothers of 15-19 to 45-49."""
        constant, slope = np.reshape(self.birth_shares, (2, 7))
        shares = np.maximum(constant + slope * np.clip(fertility, 1, 8), 1e-4)
        return shares / shares.sum()


def _textbook_death_rates() -> Numbers:
    """Siler's curve: a risk of childhood, a constant one and one of age. Men's are 30% higher."""
    age = np.append(np.cumsum(WIDTHS) - WIDTHS / 2, 102.5)
    risk = 0.1 * np.exp(-age) + 0.002 + 5e-5 * np.exp(0.09 * age)
    return tuple(np.log([risk, 1.3 * risk]).ravel())


# Before the first cut-off nothing is learned: fertility and life expectancy are expected to stay
# as they are, and migration to halve each period. All of these are set by judgement.
UNLEARNED = Constants(
    cut_off=None,
    log_death_rates=_textbook_death_rates(),
    birth_shares=(0.1, 0.25, 0.25, 0.2, 0.13, 0.06, 0.01, *[0] * 7),
    mobility=(0.5, 1, 1, 1, 2, 2, 2, 1, 1, 1, 0.5, 0.5, 0.5, *[0] * 8),
    life_from_shape=(55, 0, 0),
    life_from_shape_error=15,
    fertility_levels=(0,),
    fertility_drift=(0,),
    usual_life=(55,),
    fertility_on_life=0,
    fertility_momentum=0,
    fertility_noise=0.1,
    life_gain=(0, 0),
    life_noise=(2, 0),
    migration_fade=0.5,
    shock_fade=0.5,
    migration_memory=0.5,
    migration_noise=(0.01, 0.5),
    unseen_variation=(0.01, 0.5),
    unseen_migration=0.02,
)


def constants_known_by(year: float | None = None) -> Constants:
    """Those that a forecast made in ``year`` may use; by default the latest."""
    cut_off = learned.last_cut_off("cohort", year)
    return UNLEARNED if cut_off is None else _learned(cut_off)


@cache  # with them, their life tables are made only once
def _learned(cut_off: int) -> Constants:
    return Constants(cut_off, **learned.by_cut_off("cohort")[cut_off])
