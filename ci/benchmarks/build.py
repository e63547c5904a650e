"""The whole book, beside the latest release's on the same machine and with the same libraries."""

import tempfile
from pathlib import Path

from ci.benchmarks import Measure, beside_release, command_seconds


def build_seconds(checkout: Path) -> float:
    with tempfile.TemporaryDirectory() as out:
        return command_seconds(checkout, "build", "--out", out)


def measure() -> list[Measure]:
    return beside_release(
        "The book from nothing", build_seconds, at_most=1.15, repeats=2, at_most_seconds=120
    )
