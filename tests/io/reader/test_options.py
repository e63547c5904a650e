"""Options, notes and many places at once. The places and numbers are invented."""

import pytest

from popmodels.errors import InputError
from popmodels.io.reader import read_places, read_series, this_year

PLACES = """Continent,Country,Code,2000,2001,2002,2003
North,Arland,004,100,101,102,103
North,Arland (and isles),005,110,111,112,113
South,Håbo,006,200,201,202,203
South,Habo,007,300,301,302,303
East,Void,008,..,..,..,..
West,Zero,009,0,1,2,3
Centre,"Bora, Rep.",010,400,401,802,803
"""
SEXES = """Country,Sex,Age,2000,2001,2002
Arland,Total,Total,100,101,102
Arland,Female,Total,50,51,52
Arland,Total,"Young, in school",20,21,22
Arland,Female,"Young, in school",10,11,12
"""


def test_read_series_reports_on_standard_error(save, capsys):
    series = read_series(save("Year,People\n2002,102\n2000,100\n2001,101\nTotal,303"))
    assert (series.name, series.dtype, series.index.name) == ("People", float, "year")
    assert list(series.index) == [2000, 2001, 2002]
    assert capsys.readouterr() == (
        "",
        "Read sample.csv: column 'People', 2000-2002, 3 values.\n"
        "Warning: skipped 1 line with a number but no year, first line 5: 'Total 303'.\n",
    )


@pytest.mark.parametrize(
    ("place", "name"),
    [
        ("ARLAND", "Arland"),
        (4, "Arland"),
        ("håbo", "Håbo"),
        ("habo", "Habo"),
        ("bora rep", "Bora, Rep."),
    ],
)
def test_place(read, place, name):
    assert read(PLACES, place=place).series.name == name


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "7 places: choose with --place"),
        ({"place": "Arlnd"}, "did you mean --place 'Arland'"),
        ({"place": "North"}, "not one place"),
        ({"place": "Centre"}, "not one place"),
        ({"place": "Void"}, "no values"),
        ({"place": "Arland", "column": "Births"}, "leave out --column"),
        ({"place": "Arland", "sheet": "Data"}, "leave out --sheet"),
        ({"place": "Arland", "variant": "High"}, "no variant 'High'"),
        ({"place": "Arland", "last_year": 1990}, "--last-year 1990 is before the data"),
        ({"place": "Arland", "last_year": "soon"}, "--last-year takes a year"),
    ],
)
def test_option_that_does_not_fit(refusal, options, message):
    assert message in refusal(PLACES, **options)


@pytest.mark.parametrize(
    ("variant", "first"),
    [
        ("total", 100),
        ("Total,Female", 50),
        ("age=total, sex=female", 50),
        ("Young, in school,Total", 20),
    ],
)
def test_variant_settles_several_dimensions(read, variant, first):
    assert read(SEXES, variant=variant).series[2000] == first


def test_open_dimensions_are_named(refusal):
    by_birthplace = SEXES.replace("Sex", "Born").replace("Female", "Abroad")
    without_totals = by_birthplace.replace("Arland,Total", "Arland,Here").replace("Total", "Old")
    assert '--variant "Born=sum,Age=sum"' in refusal(without_totals)
    assert "'Age' is 'Old', 'Young, in school'" in refusal(without_totals, variant="abroad")


def test_places_of_one_name(read, refusal):
    text = "State,City,2000,2001,2002\nA,Lund,10,11,12\nB,Lund,20,21,22\nB,Ask,1,2,3\nB,Eik,1,2,3"
    assert "'State' is 'A', 'B'" in refusal(text, place="Lund")
    assert read(text, place="Lund", variant="B").series[2000] == 20


def test_only_sexes_and_ages_are_added_up(read, refusal):
    reading = read("Sex,2000,2001,2002\nMen,1,2,3\nWomen,4,5,6")
    assert list(reading.series) == [5, 7, 9]
    assert "Added up the sexes, since the file has no total." in reading.notes
    assert "--variant" in refusal("Type,2000,2001,2002\nUrban,1,2,3\nRural,4,5,6")


def test_the_total_of_the_sexes_needs_no_asking(read):
    text = "Year,Total,Men\n2000,100,50\n2001,100,51\n2002,100,52"
    assert list(read(text).series) == [100, 100, 100]
    assert "column 'Total'" in read(text).notes[0]
    assert list(read(text, column="men").series) == [50, 51, 52]


def test_place_in_a_column_of_another_kind(refusal):
    text = "Name,Variable,2000,2001,2002\nCensus,Arland,1,2,3\nCensus,Bora,4,5,6"
    assert "under 'Variable': choose it with --variant" in refusal(text, place="Arland")


@pytest.mark.parametrize(("place", "first"), [("Arland", 90), ("North", 50), ("Lund", 20)])
def test_totals_leave_their_parts_blank(read, place, first):
    rows = [",,90", "North,,50", "North,Lund,20", "North,Ask,30", "South,,40", "South,Eik,40"]
    text = "Country,Province,Town,2000,2001,2002\n"
    text += "\n".join(f"Arland,{row},{first},{first}" for row in rows)
    reading = read(text, place=place)
    assert (reading.series.name, reading.series[2000]) == (place, first)
    assert ("for the total" in reading.notes[-1]) == (place != "Lund")


def test_sheets(read, refusal, workbook):
    header = ["Place", 2000, 2001, 2002]
    path = workbook(Past=[header, ["A", 10, 11, 12]], High_variant=[header, ["A", 20, 21, 22]])
    assert "--sheet from 'Past', 'High_variant'" in refusal(path)
    assert read(path, sheet="past").series[2000] == 10
    assert read(path, variant="high").series[2000] == 20


def test_joined_variants_are_flagged(read):
    reading = read("Variant,Year,N\nEstimate,2000,100\nEstimate,2001,101\nMedium,2002,102")
    assert "joined rows in which 'Variant' is 'Estimate', 'Medium'" in reading.notes[-1]


def test_projection_warning_and_its_remedy(read):
    now = this_year()
    text = "Year,N\n" + "\n".join(f"{now + n},{100 + n}" for n in range(-3, 2))
    assert read(text).notes[-1].startswith(f"Warning: the series runs to {now + 1}")
    cut = read(text, last_year=now)
    assert cut.series.index[-1] == now
    assert "Warning" not in "".join(cut.notes)


def test_a_jump_is_a_break_but_fast_growth_is_not(read):
    assert "from 401 in 2001 to 802 in 2002" in read(PLACES, place="010").notes[-1]
    assert len(read("Year,N\n" + "\n".join(f"{2000 + n},{2**n}" for n in range(9))).notes) == 1


def test_every_place_skips_the_unusable(save):
    series, notes = read_places(save(PLACES))
    assert list(series) == ["Arland", "Arland (and isles)", "Håbo", "Habo", "Bora, Rep."]
    assert list(series["Habo"]) == [300, 301, 302, 303]
    assert "Skipped 2 places with unusable data: 'Void', 'Zero'" in notes[-2]
    assert notes[-1] == "Warning: sharp breaks in 'Bora, Rep.'."


def test_named_places_must_be_usable(save):
    assert list(read_places(save(PLACES), ["habo", "4", "Arland"])[0]) == ["Habo", "Arland"]
    with pytest.raises(InputError, match="'Zero' is 0"):
        read_places(save(PLACES), ["Arland", "Zero"])


def test_every_place_asks_for_an_open_choice(save):
    with pytest.raises(InputError, match="--variant"):
        read_places(save(SEXES.replace("Total", "Old")))


def test_every_place_across_the_columns(save):
    series, _ = read_places(save("Year,Arland,Bora\n2000,10,20\n2001,11,21\n2002,12,22"))
    assert {name: each[2002] for name, each in series.items()} == {"Arland": 12, "Bora": 22}
