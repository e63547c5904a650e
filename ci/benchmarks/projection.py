"""The cohort-component projection with its random rates, each size in a fresh process."""

from dataclasses import dataclass, replace
from pathlib import Path

from ci.benchmarks import Measure, beside_release
from ci.releases import FIRST, python_in
from popmodels.io.locations import ROOT

RUN = """
import resource, sys, time
from popmodels.storylines import simulate
start = time.perf_counter()
simulate({}).totals
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.perf_counter() - start, peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024))
"""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    gigabytes: float


def cost(simulations: int, checkout: Path = ROOT) -> Cost:
    printed = python_in(checkout, "-c", RUN.format(simulations))
    return Cost(*map(float, printed.split()))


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
