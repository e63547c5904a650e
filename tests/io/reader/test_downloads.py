"""Publishers' files, untouched."""

import pandas as pd
import pytest

from popmodels.io.reader import read_ages, read_places, read_with_notes
from popmodels.io.source import Source, counterparts

COOK = "Cook County, Illinois"
UK = {"place": "united kingdom", "column": "PopTotal", "variant": "medium"}


@pytest.mark.parametrize(
    ("pattern", "options", "name", "count", "year", "value"),
    [
        ("WPP*.xlsx", {"place": "kenya", "sheet": "estimates"}, "Kenya", 71, 1950, 6076.758),
        ("WPP*.xlsx", {"place": 404, "variant": "medium"}, "Kenya", 81, 2100, 125423.854),
        ("WPP*.csv", UK, "United Kingdom", 151, 1950, 50616.019),
        (
            "WPP*.csv",
            UK | {"place": 1110},
            "United Kingdom (and dependencies)",
            151,
            2100,
            78641.013,
        ),
        ("eurostat*", {"place": "belgium", "last_year": 2019}, "Belgium", 9, 2011, 11000638),
        ("fred*", {}, "POPTHM", 61, 1959, 177208),
        ("gapminder*", {"place": "albania"}, "Albania", 301, 1800, 400000),
        ("modsimpy*", {"column": "prb"}, "prb", 20, 2016, 7418151841),
        ("*comparison*", {"column": "UN Medium Variant"}, "World", 86, 2016, 7466964280),
        ("*wittgenstein*", {"place": "owid_wrl"}, "World", 27, 2100, 8948235264),
        ("worldbank*.csv", {"place": "ABW"}, "Aruba", 59, 1960, 54211),
        ("co-est*", {"place": COOK}, COOK, 4, 2023, 5087072),
        ("310104*", {"place": "victoria"}, "Victoria", 43, 1981, 1958717 + 1988200),
        ("china*", {"place": "北京市"}, "北京市", 10, 2024, 2183),
        ("korea*", {"place": "서울특별시"}, "서울특별시 (1100000000)", 6, 2019, 9729107),
        ("by-age/12411*", {"place": "Deutschland"}, "Deutschland", 6, 2019, 83166711),
        ("worldbank*.zip", {"place": "zambia"}, "Zambia", 59, 1961, 3164329),
    ],
)
def test_download(source_data, pattern, options, name, count, year, value):
    (path,) = (source_data / "user-files").glob(pattern)
    series = read_with_notes(path, **options).series
    assert (series.name, len(series), series[year]) == (
        name,
        count,
        pytest.approx(value, rel=1e-12),
    )


def test_long_and_wide_country_tables_agree(source_data):
    long, _ = read_places(source_data / "un/2024/countries-over-1m.csv")
    wide, _ = read_places(source_data / "un/2024/population.csv")
    assert (len(long), len(wide), long["Burundi"][1950]) == (161, 236, 2254.938)
    assert all(series.equals(wide[name]) for name, series in long.items())


@pytest.mark.parametrize(
    ("pattern", "place", "year", "age", "sex", "value"),
    [
        ("Brazil*", None, 2019, 0, "male", 7454197),
        ("Spain*", "Spain", 2020, 0, "male", 1023170),
        ("IDB*", "Gaza Strip", 2023, None, None, 2098389),
        ("WPP*", "Afghanistan", 2016, 0, None, 5528.751),
        ("unpopulation*", "Africa", 2023, 0, "total", 213277400.5),
        ("demo_pjan*", None, 2016, None, None, 444802830),
        ("population-by*", "AFG", 1950, 0, "total", 1300032),
        ("Population5*", None, 1933, 0, None, 1999833.81 + 8868334.21),
        ("12411*", None, 2014, 0, None, 716419 + 695915 + 694369 + 681109 + 698599),
        ("171*", "Canada", 2021, 0, "total", 1902883),
    ],
)
def test_download_by_age(source_data, capsys, pattern, place, year, age, sex, value):
    (path,) = (source_data / "user-files/by-age").glob(pattern)
    ages = read_ages(path, place=place).loc[year]
    part = ages.loc[ages.index if age is None else [age], [sex] if sex else ["female", "male"]]
    assert part.to_numpy().sum() == pytest.approx(value, rel=1e-8)
    assert "add up to" not in capsys.readouterr().err


@pytest.mark.parametrize(
    "name", ["2008/popF.txt", "2010/popM.txt", "2015/ages.csv", "2024/ages.csv"]
)
def test_the_uns_ages_match_a_plain_reading(source_data, name):
    path = source_data / "un" / name
    plain = pd.read_csv(path, sep="," if name.endswith("csv") else "\t").query(
        "country_code == 404"
    )
    in_2000 = (
        plain[["2000"]] if "2000" in plain else plain.query("year == 2000")[["female", "male"]]
    )
    assert (read_ages(path, place=404).loc[2000].to_numpy() == in_2000.to_numpy()).all()


def test_a_renamed_country_is_matched_by_its_code(source_data):
    old, _ = Source(source_data / "un/2015/ages.csv").each_place(["Swaziland", "Kenya"])
    new, _ = Source(source_data / "un/2024/population.csv").each_place()
    assert counterparts(old, new) == {"Swaziland": "Eswatini", "Kenya": "Kenya"}


def test_japans_prefectures_read_by_age(source_data):
    path = source_data / "small-areas/c03.csv"
    plain = pd.read_csv(path, encoding="cp932").set_axis(range(9), axis="columns")
    youngest = plain[(plain[2] == "0～4歳") & (plain[5] == 2015)].set_index(1)[8].astype(float)
    ages = read_ages(path, place=list(youngest.index))
    assert len(youngest) == 47
    assert ages["female"].xs((2015, 0), level=["year", "age"]).to_dict() == youngest.to_dict()
    assert 1945 not in ages.index.unique("year")
