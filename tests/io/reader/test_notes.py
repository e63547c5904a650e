"""What a reading says about itself. The numbers and towns are invented."""

import re

import pandas as pd
import pytest

import popmodels as pm
from popmodels.io.locations import ROOT
from popmodels.io.reader.names import suggestion

PYRAMID = "Age,Male,Female\n0-4,510,490\n5-9,480,470\n10+,4100,4300\n"


def blocks(*titles):
    return "".join(f"{title}\n{PYRAMID}\n" for title in titles)


def test_the_guides_first_reading_prints_what_it_shows(save, capsys):
    guide = (ROOT / "book/guide/reading-files.md").read_text("utf-8")
    section = guide.partition("## A first reading")[2]
    table, shown = re.findall(r"```text\n(.*?)```", section, re.S)[:2]
    ages = pm.read_ages(save(table, "Bora-2020.csv"))
    assert f"{capsys.readouterr().err}{ages}".split() == shown.split()


def test_several_places_by_age_count_each_year_once(capsys):
    rows = [
        (place, year, age, 100)
        for place in ("Arland", "Bora")
        for year in (2010, 2020)
        for age in ("0-4", "5-9", "10+")
    ]
    table = pd.DataFrame(rows, columns=["place", "year", "age", "population"])
    pm.read_ages(table, place=["Arland", "Bora"])
    assert "2010-2020, 2 years, by age up to 10+." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("titles", "warns"),
    [
        (['"Arland, 2015"', '"Bora, 2020"'], True),
        (['"Arland, 2015"', '"Arland, 2020"'], False),
        (["Census 2015", "Estimate for 2020"], False),
        (["2015", "Population on 1 July 2020"], False),
    ],
)
def test_blocks_that_may_be_of_different_places_get_a_warning(save, capsys, titles, warns):
    assert pm.read_ages(save(blocks(*titles))).index.unique("year").tolist() == [2015, 2020]
    assert ("Warning: joined blocks" in capsys.readouterr().err) == warns


def test_a_place_and_a_year_on_a_line_each_title_a_block(save):
    titles = [f"{place}\n{year}" for place in ("Arland", "Bora") for year in (2015, 2020)]
    ages = pm.read_ages(save(blocks(*titles)), place="Bora")
    assert ages["female"].to_dict() == {
        (year, age): count
        for year in (2015, 2020)
        for age, count in ((0, 490), (5, 470), (10, 4300))
    }


def test_a_long_list_of_names_suggests_those_that_share_the_rarest_word():
    names = ["Korea, Rep.", "South Africa", "South Sudan", *(f"Town {at}" for at in range(20))]
    assert suggestion("South Korea", names, "--place") == "did you mean --place 'Korea, Rep.'?"
    assert suggestion("Atlantis", names, "--place").startswith("--place takes")
