"""The tests. A module of its own, so that the quick benchmarks can run without it."""

from ci.benchmarks import Measure, seconds_of
from ci.releases import python_in
from popmodels.io.locations import ROOT


def pytest_seconds(*options: str) -> float:
    return seconds_of(lambda: python_in(ROOT, "-m", "pytest", "-n", "2", *options))


def measure() -> list[Measure]:
    quick, whole = pytest_seconds("-m", "not slow"), pytest_seconds()
    return [
        Measure("`make test`", quick, "s"),
        Measure("`make test-all`", whole, "s"),
        Measure("`make test`, as a share of `make test-all`", 100 * quick / whole, "%", at_most=40),
    ]
