"""Reading files with the layout and size of the UN's, filled with invented numbers."""

import gzip
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import openpyxl
import pandas as pd

from ci.benchmarks import Measure, Work, best_in_turn, best_time
from ci.releases import python_in
from popmodels.io.locations import ROOT
from popmodels.io.reader import read, read_places, read_with_notes

YEARS = range(1950, 2100)
PLACE = "Invented place 250"
AGE_GROUPS = [*(f"{age}-{age + 4},{age},5" for age in range(0, 100, 5)), "100+,100,-1"]
UN_HEADER = (
    "SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,"
    "VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n"
)
# Reads in a fresh process, and prints the outcome and its peak memory in GB.
PEAK_MEMORY = """
import resource, sys
import popmodels as pm
try:
    pm.read_ages(sys.argv[1], place=sys.argv[2])
except pm.InputError as error:
    print(error.kind.name)
else:
    print("READ")
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024))
""".strip()


def _write_ages(path: Path, places: int, years: range) -> None:
    """As in the UN's table by age, half of the places are groups without codes."""
    with path.open("w") as file:
        file.write(UN_HEADER)
        for place in range(places):
            codes = f"{place},{place},,X{place},Y{place},{place},4,Country/Area,910"
            if place < places // 2:
                codes = f",{place},,,,,,,"
            for year in years:
                start = f'{codes},"Invented place {place}",2,Medium,{year},{year}.5'
                for at, group in enumerate(AGE_GROUPS):
                    men = (100 + 9.7 * place) * 1.01 ** (year - years[0]) * 0.9**at
                    women = 1.02 * men
                    file.write(f"{start},{group},{men:.3f},{women:.3f},{men + women:.3f}\n")


def _write_long_csv(path: Path) -> None:
    with path.open("w") as file:
        file.write(
            "LocID,Location,VarID,Variant,Time,MidPeriod,PopMale,PopFemale,PopTotal,Density\n"
        )
        for place in range(400):
            for variant in range(5):
                for year in YEARS:
                    total = (1000 + 97 * place) * (1.01 + variant / 1000) ** (year - YEARS[0])
                    file.write(
                        f"{place},Invented place {place},{variant},Variant {variant},"
                        f"{year},{year}.5,"
                        f"{0.49 * total:.3f},{0.51 * total:.3f},{total:.3f},{total / 777:.2f}\n"
                    )


def _write_wide_workbook(path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    for variant in range(10):
        sheet = book.create_sheet(f"Variant {variant}")
        sheet.append(["Invented numbers"])
        sheet.append(["Location", "Code", *YEARS])
        for place in range(300):
            counts = (round((1000 + 97 * place) * 1.01**n, 3) for n in range(len(YEARS)))
            sheet.append([f"Invented place {place}", place, *counts])
    book.save(path)


def _against_read_csv(what: str, path: Path, work: Work, repeats: int) -> Measure:
    bare = partial(pd.read_csv, path)
    with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
        ours, theirs = best_in_turn(work, bare, repeats=repeats)
    return Measure(
        f"Read one place from {what} ({path.stat().st_size / 1e6:.0f} MB)",
        ours / theirs,
        "times pandas.read_csv",
        at_most=5,
        baseline=f"{ours:.2f} s against {theirs:.2f} s",
    )


def _peak_memory(path: Path, expected: str) -> float:
    outcome, gigabytes = python_in(ROOT, "-c", PEAK_MEMORY, path, PLACE).split()
    if outcome != expected:
        raise RuntimeError(f"{path.name} gave {outcome}, and not {expected}")
    return float(gigabytes)


def _past_the_limits(folder: Path) -> list[Measure]:
    path = folder / "huge.csv.gz"
    path.write_bytes(gzip.compress(b"Bora,2020,1234\n" * 1_000_000) * 300)
    start = time.perf_counter()
    gigabytes = _peak_memory(path, "TOO_LARGE")
    seconds = time.perf_counter() - start
    return [
        Measure("Refuse a gzip file that unpacks to 4.5 GB", seconds, "s", at_most=10),
        Measure("Refuse it: peak memory", gigabytes, "GB", at_most=1),
    ]


def _table_by_age(folder: Path) -> list[Measure]:
    path = folder / "ages.csv"
    _write_ages(path, places=555, years=range(1950, 2101))
    gigabytes = _peak_memory(path, "READ")
    one_place = partial(read, path, [PLACE], True)
    return [
        _against_read_csv("a table by age of 1.76 million rows", path, one_place, repeats=3),
        Measure("Read that place: peak memory", gigabytes, "GB", at_most=2),
    ]


def _many_places(folder: Path) -> list[Measure]:
    def reading_of(places: int) -> Work:
        path = folder / f"{places}.csv"
        _write_ages(path, places, years=range(2000, 2021, 5))
        return partial(read, path, [f"Invented place {n}" for n in range(places)], True)

    many, few = best_in_turn(reading_of(500), reading_of(50), repeats=3)
    baseline = f"{many:.2f} s against {few:.2f} s"
    what = "Read 500 named places by age"
    return [Measure(what, many / few, "times 50 places", at_most=12, baseline=baseline)]


def _long_table(folder: Path) -> list[Measure]:
    path = folder / "long.csv"
    _write_long_csv(path)
    options = {"column": "PopTotal", "variant": "Variant 2"}
    one_place = partial(read_with_notes, path, place=PLACE, **options)
    all_places = best_time(partial(read_places, path, **options))
    return [
        _against_read_csv("a CSV of 300,000 rows", path, one_place, repeats=9),
        Measure("Read all 400 places from it", all_places, "s", at_most=8),
    ]


def _workbook(folder: Path) -> list[Measure]:
    path = folder / "wide.xlsx"
    _write_wide_workbook(path)
    ours, theirs = best_in_turn(
        partial(read_with_notes, path, place=PLACE, sheet="Variant 2"),
        partial(pd.read_excel, path, "Variant 2", engine="openpyxl"),
        repeats=3,
    )
    return [
        Measure(
            "Read one place from a workbook of 10 sheets, each 300 places by 150 years",
            ours / theirs,
            "times pandas.read_excel",
            at_most=0.5,
            baseline=f"{ours:.2f} s against {theirs:.2f} s with openpyxl, its default",
        )
    ]


def measure() -> list[Measure]:
    # Memory comes first: a new process starts with the peak of the one that calls it.
    parts = (_past_the_limits, _table_by_age, _long_table, _many_places, _workbook)
    with tempfile.TemporaryDirectory() as folder:
        return [row for part in parts for row in part(Path(folder))]
