"""Whatever the grid, the reader gives a sound result or an `InputError`."""

import csv
import io
import random
from itertools import zip_longest

import pandas as pd
import pytest

from popmodels.errors import InputError
from popmodels.io import reader
from popmodels.io.reader.files import delimited

HEADINGS = [
    "Year",
    "Date",
    "Age",
    "Sex",
    "Country",
    "Code",
    "Population",
    "Total",
    "Male",
    "Female",
]
HEADINGS += ["Variant", "Month", "Marital status", "Population on", "Births 2020", "%", "a,b\\time"]
KINDS = [
    ["", "", " ", "..", "-"],
    ["2000", "2001", "2002", "2003", "2002+", "2002-", "2001?", "2003 7"],
    ["2000-07-01", "01/02/2001", "2020Q3", "Jan-99", "44013", "2020.5", "500 BC", "July"],
    ["0", "1", "2", "3", "5", "10", "15"],
    ["0-4", "5-9", "10-14", "15+", "Total", "Under 1", "1-4", "unknown", "Open"],
    ["120", "1.234", "1,234", "1999", "-7", "1e999", "5%", "~3", "0.5", "9" * 30],
    ["Arland", "Bora", "Total", "01", "Bora; Male", "x,y", "Source: invented"],
    ["Male", "Female", "Total", "M", "F"],
    HEADINGS,
]
OPTIONS = [
    *[{}] * 6,
    {"year": 2001},
    {"first_year": 2001},
    {"last_year": 2001},
    {"column": "Total"},
    {"variant": "Male"},
    {"variant": "marital status=sum"},
    {"variant": "country=sum,decimal-comma"},
]


def random_grid(draw):
    """Each row or each column keeps to one kind of cell, so that many grids are nearly tables."""
    height, width = draw.randint(0, 9), draw.randint(1, 6)
    kinds = draw.choices(KINDS, k=width)
    rows = [[kind[(at + draw.randint(0, 1)) % len(kind)] for kind in kinds] for at in range(height)]
    if draw.random() < 0.3:
        rows = [list(row) for row in zip(*rows, strict=True)]
    for _ in range(draw.randint(0, 2)):
        rows.insert(0, draw.choices(draw.choice([HEADINGS, *KINDS]), k=len(rows[0]) if rows else 2))
    return rows


def sound_table(draw):
    ages = ["0-4", "5-9", "10-14", "15+"]
    years = ["2000", "2001", "2002"]
    keys = [[place, age] for place in ("Arland", "Bora") for age in ages]
    if draw.random() < 0.5:
        return [["Country", "Age", *years], *([*key, "7", "8", "9"] for key in keys)]
    rows = [[*key, year, "7", "8"] for key in keys for year in years]
    return [["Country", "Age", "Year", "Male", "Female"], *rows]


def damaged(rows, draw):
    for row in draw.choices(rows, k=draw.randint(0, 4)) if rows else []:
        at = draw.randint(0, len(row))
        row[at : at + draw.randint(0, 2)] = draw.choices(draw.choice(KINDS), k=draw.randint(0, 2))
    return rows


def check(source, draw):
    """Whether it was read."""
    places = draw.choice([[], [], [None], ["Bora"], ["Bora", "Arland"]])
    ages = draw.choice([True, False, None])
    try:
        found, notes = reader.read(source, places, ages, **draw.choice(OPTIONS))
    except InputError as error:
        assert str(error).isprintable()
        return False
    assert all(note.isprintable() for note in notes)
    for place in found.values():
        assert (place.series > 0).all()
        assert place.series.index.is_monotonic_increasing
        assert place.ages is None or not (place.ages < 0).any(axis=None)
    return True


@pytest.mark.parametrize("seed", range(4))
def test_any_grid(tmp_path, seed):
    draw = random.Random(seed)
    path = tmp_path / "sample.csv"
    outcomes = set()
    for _ in range(150):
        rows = damaged(draw.choice([random_grid, random_grid, sound_table])(draw), draw)
        with path.open("w", newline="") as file:
            csv.writer(file, delimiter=draw.choice(",;\t ")).writerows(rows)
        outcomes.add(check(path, draw))
        outcomes.add(check(pd.DataFrame(zip_longest(*rows)).T, draw))
    assert outcomes == {True, False}


@pytest.mark.parametrize("text", [",,,\n,,,\n", ";", '"",""', "\t\n", ",\n2000,\n"])
def test_a_file_of_separators_is_refused(refusal, text):
    assert refusal(text)


@pytest.mark.parametrize("separator", ",;\t ")
def test_cells_are_split_as_the_csv_module_splits_them(monkeypatch, separator):
    monkeypatch.setattr(delimited, "find_separator", lambda _: separator)
    draw = random.Random(0)
    pieces = ["1", "é", " ", '"', '""', "\n", *[separator] * 3]
    for _ in range(300):
        text = "x" + "".join(draw.choices(pieces, k=draw.randint(1, 30)))
        try:
            grid = delimited.grid_of(text.encode(), "", [], None)
        except InputError:
            assert '"' in text  # It is never closed.
            continue
        rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        expected = [row for row in rows if "".join(row).strip()]
        width = max(map(len, expected))
        assert grid.cells.rows() == [row + [""] * (width - len(row)) for row in expected], text
