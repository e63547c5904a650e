"""Sums of places: how the world's forecast has fared, and what many places cost.

The UN's projection is a check. Nothing is fitted to it, nor to the world's record.
"""

import popmodels as pm
from ci.benchmarks import Cost, Measure, cost_in_fresh_process
from ci.derive.world_trials import trials
from popmodels.evaluation import summarise
from popmodels.io import bundled

LARGEST_ERRORS = {10: 1.2, 20: 2.5, 30: 3.8}  # by years ahead
COPIES_OF_SUBREGIONS = """
import pandas as pd
import popmodels as pm
from popmodels.io import bundled
names = list(bundled.regions("subregion"))
tables = {{f"place {{n}}": bundled.ages(names[n % len(names)]) for n in range({places})}}
ages = pd.concat(tables, names=["place"])
"""


def the_world() -> list[Measure]:
    ages, rates = bundled.ages("World", parts=True), bundled.rates("World", parts=True)
    rows = trials(range(1970, 2016, 5))
    rows = rows[rows["horizon"].isin(LARGEST_ERRORS)]
    errors = summarise(rows, ["horizon"])["mean_error"]
    held = summarise(rows, ["method"])["cover80"].item()

    summary = pm.Cohort().fit(ages, rates).forecast([2020, 2050]).summary()
    half_widths = 50 * (summary["hi80"] - summary["lo80"]) / summary["median"]
    gap = 100 * abs(summary.loc[2050, "median"] / bundled.un_projection().loc[2050, "World"] - 1)
    return [
        *(
            Measure(f"World: mean error at {ahead} years", errors[ahead], "%", at_most=most)
            for ahead, most in LARGEST_ERRORS.items()
        ),
        Measure("World: 80% intervals that held", held, "%", at_least=70, at_most=95),
        Measure("World: gap to the UN in 2050", gap, "%", at_most=2),
        Measure("World: half of the 80% interval in 2050", half_widths[2050], "%", at_most=8),
        Measure("World: the same at the start", half_widths[2020], "%", at_least=1, at_most=2.5),
    ]


def cost_of_sum(places: int) -> Cost:
    set_up = COPIES_OF_SUBREGIONS.format(places=places)
    return cost_in_fresh_process(set_up, "pm.Cohort().fit(ages).project(2100).table()")


def measure() -> list[Measure]:
    few, many = cost_of_sum(50), cost_of_sum(500)
    longer = many.seconds / few.seconds
    return [
        *the_world(),
        Measure("A sum of 500 places to 2100", many.seconds, "s"),
        Measure("A sum of 500 places: time against that of 50", longer, "×", at_most=12),
        Measure("A sum of 500 places: peak memory", many.gigabytes, "GB", at_most=2),
    ]
