"""Speed and memory, beside their targets. Each module has ``measure() -> list[Measure]``."""

import compileall
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ci.releases import LATEST, python_in, unpacked
from popmodels.io.locations import ROOT

Work = Callable[[], object]


@dataclass(frozen=True)
class Measure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    baseline: str = ""
    against_release: bool = False  # The manual leaves such a row out.

    @property
    def met(self) -> bool:
        low_enough = self.at_most is None or self.value <= self.at_most
        high_enough = self.at_least is None or self.value >= self.at_least
        return low_enough and high_enough


def seconds_of(work: Work) -> float:
    """How long one run takes by the wall clock."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def least_in_turn(*trials: Callable[[], float], repeats: int) -> list[float]:
    """The least that each trial returns, which is its run least disturbed by other load.

    The trials take turns, so that a slow spell of the machine falls on all alike.
    """
    rounds = [[trial() for trial in trials] for _ in range(repeats)]
    return [min(results) for results in zip(*rounds, strict=True)]


def best_in_turn(*works: Work, repeats: int) -> list[float]:
    """The seconds of each work's fastest run."""
    return least_in_turn(*(partial(seconds_of, work) for work in works), repeats=repeats)


def best_time(work: Work, repeats: int = 3) -> float:
    """The seconds of the fastest of several runs."""
    return best_in_turn(work, repeats=repeats)[0]


def command_seconds(checkout: Path, *arguments: str | Path) -> float:
    """How long one ``popmodels ARGUMENTS`` of that checkout takes, Python's start included."""
    return seconds_of(lambda: python_in(checkout, "-m", "popmodels", *arguments))


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    gigabytes: float  # the peak of the whole process


def cost_in_fresh_process(set_up: str, work: str, checkout: Path = ROOT) -> Cost:
    """Both are Python code, and only the work is timed."""
    code = f"""
import resource, sys, time
{set_up}
start = time.perf_counter()
{work}
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.perf_counter() - start, peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024))
"""
    return Cost(*map(float, python_in(checkout, "-c", code).split()))


def beside_release(
    what: str,
    seconds_in: Callable[[Path], float],
    *,
    at_most: float,
    repeats: int = 3,
    release: str = LATEST,
    at_most_seconds: float | None = None,
) -> list[Measure]:
    """Two rows: the seconds that ``seconds_in(checkout)`` gives here, and their ratio to a release's.

    Without git's history there is only the first row.
    """
    with unpacked(release) as released:
        checkouts = [ROOT, released] if released else [ROOT]
        for checkout in checkouts:  # Neither side should pay for compiling.
            compileall.compile_dir(checkout / "popmodels", quiet=1)
        times = least_in_turn(*(partial(seconds_in, each) for each in checkouts), repeats=repeats)
    alone = Measure(what, times[0], "s", at_most=at_most_seconds)
    if not released:
        print(f"Not compared, since git has no {release}: {what}", file=sys.stderr)
        return [alone]
    now, then = times
    ratio = Measure(
        f"{what}: time against {release}",
        now / then,
        "×",
        at_most=at_most,
        baseline=f"{now:.3g} s against {then:.3g} s",
        against_release=True,
    )
    return [alone, ratio]
