"""Whole commands, as a user waits for them."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

from ci.benchmarks import Measure, beside_release, best_time, command_seconds, least_in_turn
from ci.derive import SOURCE
from popmodels.io.locations import ROOT

SUBREGION = ("project", "--place", "Eastern Africa")
COUNTRY = ("project", "--place", "Kenya")
STAND_IN_WRITER = SOURCE.parent / "tools/un_stand_in.py"


def seconds(*arguments: str, repeats: int = 1) -> float:
    """The fastest of several runs of ``python -m ARGUMENTS``."""
    command = [sys.executable, "-m", *arguments]
    return best_time(
        lambda: subprocess.run(command, check=True, capture_output=True, cwd=ROOT), repeats
    )


def projections() -> list[Measure]:
    return [
        *beside_release(
            "`popmodels project`, one subregion",
            lambda checkout: command_seconds(checkout, *SUBREGION),
            at_most=1.3,
            repeats=5,
        ),
        *beside_release(
            "`popmodels project`, the world",
            lambda checkout: command_seconds(checkout, "project"),
            at_most=3,
        ),
    ]


def downloaded_countries() -> list[Measure]:
    """On full-size stand-ins for the UN's two files, read from a folder into a cache of their own."""
    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.dict(os.environ, POPMODELS_CACHE=folder),
    ):
        files = Path(folder, "stand-ins")
        subprocess.run([sys.executable, STAND_IN_WRITER, files], check=True)
        storing = command_seconds(ROOT, "download", "--from", files)
        country, subregion = least_in_turn(
            lambda: command_seconds(ROOT, *COUNTRY),
            lambda: command_seconds(ROOT, *SUBREGION),
            repeats=5,
        )
        contest = command_seconds(ROOT, "backtest", "--countries")
    return [
        Measure("`popmodels download --from` a folder of stand-ins", storing, "s"),
        Measure(
            "`popmodels project`, a downloaded country against a subregion",
            country / subregion,
            "×",
            at_most=1.3,
            baseline=f"{country:.3g} s against {subregion:.3g} s",
        ),
        Measure("`popmodels backtest --countries`, all methods", contest, "s", at_most=90),
    ]


def measure() -> list[Measure]:
    rows = [
        Measure("`popmodels --help`", seconds("popmodels", "--help", repeats=3), "s", at_most=0.5),
        Measure(
            "`popmodels forecast`, all methods",
            seconds("popmodels", "forecast", repeats=3),
            "s",
            at_most=3,
        ),
        *projections(),
    ]
    countries = SOURCE / "un/2024/countries-over-1m.csv"
    if countries.exists():
        backtest = seconds("popmodels", "backtest", str(countries), "--origins", "1980,1990,2000")
        rows.append(
            Measure("Back-test: seven methods, 161 countries, 3 origins", backtest, "s", at_most=90)
        )
    else:
        print(f"Skipped the back-test of countries: no {countries.name}", file=sys.stderr)
    if STAND_IN_WRITER.exists() and SOURCE.is_dir():
        rows += downloaded_countries()
    else:
        print(f"Skipped downloaded countries: no {STAND_IN_WRITER.name}", file=sys.stderr)
    return rows
