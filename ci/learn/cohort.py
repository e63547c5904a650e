"""The constants of `popmodels.Cohort`.

The models of the three rates are fitted to the years up to a cut-off. Each cut-off then forecasts
the countries, and later cut-offs learn from its errors how wide and how alike surprises are.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ci.learn import together
from ci.learn.migration import migration, mobility_and_rates
from ci.learn.record import HORIZON, YEARS, Record
from ci.learn.vital_rates import fertility, mortality
from popmodels.forecast import Array
from popmodels.projection.age_table import AgeTable
from popmodels.projection.chance import Chance
from popmodels.projection.cohort import total
from popmodels.projection.constants import Constants, Correlations
from popmodels.projection.inference import infer
from popmodels.projection.place import Drawn, Part
from popmodels.projection.setting import Settings
from popmodels.projection.simulation import Simulation

CUT_OFFS = YEARS[3:]  # a change in fertility, and the one before it, take three periods
PATHS = 200


@dataclass(frozen=True)
class Trial:
    """What one cut-off forecast, from the ages alone, for the countries that were then large."""

    origin: int
    bounds: Array  # logarithms of totals by (quantile, country, period): 10%, 50% and 90%
    by_migration: Array  # the same if fertility and life expectancy held no surprise
    rates: Array  # medians by (rate, country, period), as `_rates` has them

    @classmethod
    def run(cls, past: Record, constants: Constants) -> "Trial":
        calm = replace(constants, widening=0)
        bounds, by_migration, rates = [], [], []
        for number, people in enumerate(past.people):
            table = AgeTable(dict(zip(YEARS, people, strict=False)))
            part = Part(infer(table, constants), constants, Settings.of(), table)
            chance = Chance(0, PATHS, number)
            drawn = part.draw(HORIZON, chance, Correlations())
            bounds.append(_bounds(part, drawn))
            calm_part = replace(part, constants=calm)
            by_migration.append(_bounds(part, calm_part.draw(HORIZON, chance, Correlations())))
            paths = [np.log(drawn.fertility), drawn.life_expectancy, drawn.migration_rate]
            rates.append(np.median(paths, axis=1))
        by_country = (np.stack(each, axis=1) for each in (bounds, by_migration, rates))
        return cls(table.last_year, *by_country)


def _bounds(part: Part, drawn: Drawn) -> Array:
    totals = Simulation([part], [drawn], [np.ones(PATHS)], closed=False).totals()
    return np.quantile(np.log(totals[:, 1:]), [0.1, 0.5, 0.9], axis=0)


def learn(record: Record, last: int = CUT_OFFS[-1]) -> dict[int, dict[str, Any]]:
    """For each cut-off up to ``last``, the fields of `Constants` to four digits."""
    constants: dict[int, dict[str, Any]] = {}
    trials: list[Trial] = []
    for cut_off in (year for year in CUT_OFFS if year <= last):
        past = record.up_to(cut_off)
        fitted = _rounded(mortality(past) | fertility(past) | migration(past))
        from_errors = _correlations(record, trials, cut_off)
        from_errors["widening"] = _widening(record, trials, cut_off)
        constants[cut_off] = fitted | _rounded(from_errors)
        if cut_off + 5 <= last:
            trials.append(Trial.run(past, Constants(cut_off, **fitted)))
    return constants


def _widening(record: Record, trials: list[Trial], cut_off: int) -> float:
    """The factor by which earlier cut-offs' intervals would have held 80% of what is known by now.

    A fit's own residuals leave out that the constants are uncertain, and that times change.
    So the factor is at least one.
    Migration's spread was already fitted so that its intervals hold, so it is not widened again.
    Every horizon counts alike, though the long ones have had fewer trials.
    """
    needed = defaultdict(list)
    for trial in trials:
        known, first = record.up_to(cut_off, large_in=trial.origin), YEARS.index(trial.origin)
        actual = np.log(total(known.people[:, first + 1 : first + 1 + HORIZON]))
        errors = actual - trial.bounds[1, :, : actual.shape[1]]
        whole, migration = (_reach(each, errors) for each in (trial.bounds, trial.by_migration))
        # Independent surprises add up in their squares.
        missing = np.maximum(errors**2 - migration**2, 0)
        factors = np.sqrt(missing / np.maximum(whole**2 - migration**2, 1e-8))
        for horizon, each in enumerate(factors.T):
            needed[horizon].extend(each)
    by_horizon = [np.quantile(each, 0.8) for each in needed.values()]
    return max(float(np.mean(by_horizon)), 1) if needed else 1


def _reach(bounds: Array, errors: Array) -> Array:
    """From the median to the bound on the side of each error."""
    low, median, high = bounds[..., : errors.shape[1]]
    return np.where(errors > 0, high, low) - median


def _correlations(record: Record, trials: list[Trial], cut_off: int) -> dict[str, Any]:
    """From each trial's errors in each rate, summed over the periods that are known by now."""
    by_rate: list[list[together.Errors]] = [[] for _ in Correlations._fields]
    for trial in trials:
        known, first = record.up_to(cut_off, large_in=trial.origin), YEARS.index(trial.origin)
        actual = _rates(known)[..., first : first + HORIZON]
        errors = (actual - trial.rates[..., : actual.shape[-1]]).sum(axis=-1)
        for found, signed in zip(by_rate, errors, strict=True):
            found.append(together.Errors(signed, total(known.people[:, first]), known.subregions))
    return {
        "among_neighbours": [together.among_neighbours(each) for each in by_rate],
        "across_the_world": [together.across_the_world(each) for each in by_rate],
    }


def _rates(record: Record) -> Array:
    """The logarithm of fertility, life expectancy and migration, by ``(rate, country, period)``."""
    return np.array([np.log(record.fertility), record.life, mobility_and_rates(record)[1]])


def _rounded(found: dict[str, Any]) -> dict[str, Any]:
    rounded = {name: [float(f"{x:.4g}") for x in np.ravel(each)] for name, each in found.items()}
    return {name: each if np.ndim(found[name]) else each[0] for name, each in rounded.items()}
