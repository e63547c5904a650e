"""The cohort-component projection with its random rates, each size in a fresh process."""

from dataclasses import replace
from pathlib import Path

from ci.benchmarks import Cost, Measure, beside_release, cost_in_fresh_process
from ci.releases import FIRST
from popmodels.io.locations import ROOT

SET_UP = "from popmodels.storylines import simulate"


def cost(simulations: int, checkout: Path = ROOT) -> Cost:
    return cost_in_fresh_process(SET_UP, f"simulate({simulations}).totals", checkout)


def measure() -> list[Measure]:
    speed, *ratio = beside_release(
        "Projection: 10,000 simulations of 13 regions",
        lambda checkout: cost(10_000, checkout).seconds,
        at_most=1,
        repeats=5,
        release=FIRST,
        at_most_seconds=4,
    )
    baseline = (
        f"{130_000 / speed.value:,.0f} region-paths a second; "
        "bayesPop, measured apart: 250 in R, 56,000 in its bare C step"
    )
    usual, tenfold = cost(10_000), min(cost(100_000) for _ in range(3))
    longer = tenfold.seconds / speed.value
    return [
        replace(speed, baseline=baseline),
        *ratio,
        Measure("Projection: peak memory of 10,000 simulations", usual.gigabytes, "GB", at_most=1),
        Measure("Projection: time for ten times as many", longer, "×", at_most=12),
        Measure("Projection: peak memory of 100,000", tenfold.gigabytes, "GB", at_most=2),
    ]
