"""A DataFrame reads like a file, and a list of places like one. The numbers are invented."""

import io
import re

import pandas as pd
import pytest

import popmodels as pm
from popmodels.io import bundled
from popmodels.io.locations import ROOT
from popmodels.io.reader import grid_of, layout_of, reading
from popmodels.io.reader.notes import Fault, ReadError

YEARS = [2000, 2001, 2002]
LONG = pd.DataFrame(
    [
        (place, year, size + (year - 2000))
        for place, size in (("Arland", 1.234), ("Bora", 1990))
        for year in YEARS
    ],
    columns=["town", "year", "people"],
)
WIDE = LONG.pivot(index="town", columns="year", values="people")
BY_AGE = pd.DataFrame(
    [
        (place, year, age, size + at, size + 2 * at)
        for place, size in (("Arland", 100), ("Bora", 200), ("Corin", 300))
        for year in (2010, 2015)
        for at, age in enumerate(["0-4", "5-9", "10+"])
    ],
    columns=["place", "year", "age", "female", "male"],
)


@pytest.mark.parametrize(
    "frame",
    [
        LONG,
        LONG.set_index(["town", "year"]),
        LONG.set_index(["town", "year"])["people"],
        LONG.set_axis(range(1990, 1996)),
        LONG.convert_dtypes(),
        LONG.astype({"town": "category", "year": float}),
        LONG.assign(year=pd.to_datetime(LONG["year"].astype(str), format="%Y")),
        LONG.assign(remarks=[[], {}, None, [1], "", pd.NA]),
        WIDE,
        WIDE.T,
        WIDE.T.rename_axis(index=None, columns=None).assign(Bora=["1,990.0", "1,991.0", "1,992.0"]),
        LONG.pivot(index="year", columns="town"),
    ],
    ids=range(12),
)
def test_a_frame_in_any_shape(frame):
    before = frame.copy()
    assert pm.read_series(frame, place="Bora").to_dict() == {2000: 1990, 2001: 1991, 2002: 1992}
    assert pm.read_series(frame, place="Arland")[2000] == 1.234
    assert frame.equals(before)


def test_counts_like_years_need_a_named_index():
    with pytest.raises(ReadError, match="name the right one"):
        pm.read_series(WIDE.T.rename_axis(index=None), place="Bora")


def test_a_series_and_its_missing_values():
    series = pd.Series([5, None, 7, 8], index=[2000, 2001, 2002, 2003], name="Bora")
    assert pm.read_series(series).to_dict() == {2000: 5, 2002: 7, 2003: 8}


def test_ages_read_back_as_they_are():
    ages = bundled.ages("Africa")
    again = pm.read_ages(ages)
    pd.testing.assert_frame_equal(again, ages)
    assert again.attrs["name"] == "Africa"


@pytest.mark.parametrize("frame", [pd.DataFrame(), LONG.iloc[:0], LONG[["town"]]], ids=range(3))
def test_a_frame_without_a_table_is_refused(frame):
    with pytest.raises(ReadError, match="the DataFrame: "):
        pm.read_series(frame)


def test_a_list_of_places_reads_the_file_once(save, monkeypatch):
    opened = []
    open_sheets = reading.open_sheets
    monkeypatch.setattr(reading, "open_sheets", lambda *x: opened.append(x) or open_sheets(*x))
    ages = pm.read_ages(save(BY_AGE.to_csv(index=False)), place=["bora", "Arland"])
    assert len(opened) == 1
    assert ages.index.names == ["place", "year", "age"]
    assert ages.attrs["name"] == "Bora + Arland"
    assert ages.loc["Bora", 2015, 10].to_dict() == {"female": 202, "male": 204}
    assert ages.loc["Arland"].equals(pm.read_ages(BY_AGE, place="Arland"))


def test_a_list_of_one_place_or_none():
    assert pm.read_ages(BY_AGE, place=("Corin",)).index.nlevels == 3
    assert len(pm.read_ages(BY_AGE, place=BY_AGE["place"].unique())) == len(BY_AGE)
    with pytest.raises(ReadError, match="empty"):
        pm.read_ages(BY_AGE, place=[])
    with pytest.raises(ReadError, match="no place 'Dorval'"):
        pm.read_ages(BY_AGE, place=["Bora", "Dorval"])


def test_a_layout_prints_what_is_where(save):
    assert str(layout_of(save("Invented towns\n\n" + BY_AGE.to_csv(index=False)))).splitlines() == [
        "header: line 3",
        "data:   lines 4-21",
        "values: columns 4-5",
        "years:  column 2: '2010', '2015'",
        "places: column 1: 'Arland', 'Bora', 'Corin'",
        "ages:   column 3: '0-4', '5-9', '10+'",
        "sexes:  the header: 'female', 'male'",
    ]


def test_the_cells_print_even_where_the_layout_is_refused(save):
    path = save("Town,Y21,Y22\n\nBora, north,5\n" + "Arland,1,2\n" * 50)
    with pytest.raises(ReadError):
        layout_of(path)
    printed = str(grid_of(path)).splitlines()
    assert printed[:3] == [
        "52 rows, 3 columns",
        "line 1: 'Town' 'Y21' 'Y22'",
        "line 3: 'Bora' 'north' '5'",
    ]
    assert len(printed) == 31


def test_a_refused_layout_points_to_a_way_out_that_works(tmp_path, monkeypatch):
    guide = (ROOT / "book/guide/reading-files.md").read_text("utf-8")
    section = guide.partition("## A way out")[2]
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", section, re.S)[:2])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "odd.csv").write_text(blocks["text"])
    with pytest.raises(ReadError, match="'A way out'") as caught:
        pm.read_series("odd.csv", place="Bora")
    assert caught.value.kind is Fault.NO_TABLE
    names = {"pd": pd, "pm": pm}
    exec(blocks["python"], names)
    counts = pd.read_csv(io.StringIO(blocks["text"])).iloc[-1, 1:].tolist()
    assert names["series"].to_dict() == dict(zip([2021, 2022, 2023], counts, strict=True))
