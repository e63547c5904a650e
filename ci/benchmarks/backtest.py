"""The back-test in one process: `cohort` on countries, and the rest beside the first release."""

import sys
from pathlib import Path

from ci.benchmarks import Measure, beside_release, seconds_of
from ci.derive import SOURCE
from ci.derive.countries import revised
from ci.releases import FIRST, python_in
from popmodels import Cohort

# The regional back-test of the book, in words that the first release understands too.
RUN = """
import pathlib, time, popmodels
from popmodels.evaluation.backtest import backtest
from popmodels.io import bundled
from popmodels.methods.registry import methods_named
assert pathlib.Path(popmodels.__file__).parents[1].samefile(".")
names = "logistic self-similar max-entropy trigonometric drift damped combined".split()
places, start = dict(bundled.regions().items()), time.perf_counter()
backtest(places, methods_named(names), range(1970, 2023, 10))
print(time.perf_counter() - start)
"""


def seven_methods(checkout: Path) -> float:
    return float(python_in(checkout, "-c", RUN))


def measure() -> list[Measure]:
    what = "Back-test: seven methods, 28 regions, 6 origins"
    rows = beside_release(what, seven_methods, at_most=0.5, release=FIRST)
    if not (SOURCE / "un/2024/ages.csv").exists():
        print("Skipped the back-test of cohort: no table of countries by age", file=sys.stderr)
        return rows
    seconds = seconds_of(lambda: revised(SOURCE, [Cohort()]))
    what = "Back-test: `cohort`, 161 countries, 3 origins"
    return [*rows, Measure(what, seconds, "s", at_most=30)]
