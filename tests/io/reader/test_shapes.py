"""One invented series, in the shapes that publishers use. A slash between spaces ends a line."""

import datetime

import pytest

EXPECTED = {2000: 51000, 2001: 52000, 2002: 53000}
PLACE = {"place": "arland"}


def lines(text):
    return text.replace(" / ", "\n")


SHAPES = {
    "no header": ("2002,53000 / 2000,51000 / 2001,52000", {}),
    "no header, a title": ("Arland / 2000;51000,0 / 2001;52000,0 / 2002;53000,0", {}),
    "no header, places": (
        "Arland,2000,51000 / Arland,2001,52000 / Arland,2002,53000 / Bora,2000,7",
        PLACE,
    ),
    "spaces": ("year  pop / 2000  51000 / 2001  52000 / 2002  53000", {}),
    "unknown headings": ("Évszám;Fő / 2000;51000 / 2001;52000 / 2002;53000", {}),
    "title, units and notes": (
        "Population by year, 2000 to 2002 / Date,2024-05-01 /  / Year,Population / ,(persons)"
        " / 2000,51000 /  / 2001,52000 / 2002,53000 / Source: census, 2003 / 2002 is provisional",
        {},
    ),
    "row numbers": (",year,n / 0,2000,51000 / 1,2001,52000 / 2,2002,53000", {}),
    "comments": ("t,n,x / 2000,51000,first / 2001,52000,second / 2002,53000,third", {}),
    "encyclopedia": (
        "Year\tPop.\t±% / 2000[1]\t51,000\t— / 2001\t52,000[a]\t+2.0% / 2002 (est.)\t53,000\t+1.9%",
        {"variant": "decimal-point"},
    ),
    "markdown": (
        "| Year | People | / |---|---| / | 2000 | 51000 | / | 2001 | 52000 | / | 2002 | 53000 |",
        {},
    ),
    "places across": ("Year,Bora,Arland / 2000,7,51000 / 2001,8,52000 / 2002,9,53000", PLACE),
    "places across, blank corner": (
        ",Bora,Arland / 2000,7,51000 / 2001,8,52000 / 2002,9,53000",
        PLACE,
    ),
    "grouped columns": (
        ",Bora,,Arland, / Year,Men,All,Men,All / 2000,1,2,3,51000 / 2001,2,3,4,52000"
        " / 2002,3,4,5,53000",
        {"column": "arland all"},
    ),
    "grouped columns, year on top": (
        "Year,Arland, / ,Men,All / 2000,3,51000 / 2001,4,52000 / 2002,5,53000",
        {"column": "arland all"},
    ),
    "one row": ("Year,2000,2001,2002 / Population,51000,52000,53000", {}),
    "one row, no labels": ("2000,2001,2002 / 51000,52000,53000", {}),
    "wide, unsorted": ("Name,2002,2000,2001 / Bora,9,7,8 / Arland,53000,51000,52000", PLACE),
    "wide, tagged years": (
        "Series Name,Country Name,Country Code,2000 [YR2000],2001 [YR2001],2002 [YR2002]"
        " / People,Arland,ARL,51000,52000,53000 / Births,Arland,ARL,1,2,.. / ,,,,,"
        " / Last Updated: 12/19/2023,,,,,",
        {"place": "ARL", "variant": "people"},
    ),
    "wide, prefixed years": (
        "SUMLEV,STATE,NAME,ESTIMATESBASE2000,POPESTIMATE2000,POPESTIMATE2001,POPESTIMATE2002,"
        "BIRTHS2001,BIRTHS2002 / 040,01,Arland,50900,51000,52000,53000,7,8"
        " / 040,02,Bora,1,2,3,4,5,6",
        {"place": "arland", "column": "popestimate"},
    ),
    "wide, flag columns": (
        "Area,Y2000,Y2000F,Y2001,Y2001F,Y2002,Y2002F / Arland,51000,X,52000,E,53000,X",
        {},
    ),
    "wide, kinds of count": (
        "Town,2000 census,2001 estimate,2002 (p),Change 2000-2002 / Arland,51000,52000,53000,2000",
        {},
    ),
    "wide, heading above": (
        'Geographic Area,"April 1, 2000 Base",Estimate (as of July 1),, / ,,2000,2001,2002'
        ' / .Arland,"50,900","51,000","52,000","53,000" / .Bora,1,"1,000,000",3,4',
        PLACE,
    ),
    "wide, sexes below": (
        "Place,2000,,2001,,2002, / ,Men,All,Men,All,Men,All / Arland,1,51000,2,52000,3,53000",
        {"column": "all"},
    ),
    "wide, measures above": (
        ",Births,,,People,, / Place,2000,2001,2002,2000,2001,2002 / Arland,1,2,3,51000,52000,53000",
        {"column": "people"},
    ),
    "wide, time in the corner": (
        "TIME,2000,,2001,,2002, / GEO (Labels),,,,,, / Bora,:,,:,,:,"
        " / Arland,51000,b,52000,,53000,p",
        PLACE,
    ),
    "wide, dates": ("Land;31.12.2000;31.12.2001;31.12.2002 / Arland;51 000;52 000;53 000", PLACE),
    "wide, merged places": (
        "Region,Sex,2000,2001,2002 / Bora,Men,1,2,3 / ,All,4,5,6 / Arland,Men,7,8,9"
        " / ,All,51000,52000,53000",
        {"place": "arland", "variant": "all"},
    ),
    "packed first column": (
        "freq,age,sex,geo\\TIME_PERIOD\t2002 \t2001 \t2000  / A,TOTAL,F,AR\t1 \t: \t: c"
        " / A,TOTAL,T,AR\t53000 ep\t52000 b\t51000  / A,Y1,T,AR\t4 \t5 \t6 "
        " / A,TOTAL,T,BO\t1 \t2 \t3 ",
        {"place": "ar", "variant": "T,TOTAL"},
    ),
    "statistical exchange": (
        "DATAFLOW,REF_AREA,Reference area,SEX,TIME_PERIOD,Time period,OBS_VALUE,Observation value,"
        "OBS_STATUS,UNIT_MULT,DECIMALS / "
        + " / ".join(
            f"X:POP(1.0),{place},{sex},{year},,{value + more},,{'AE'[year % 2]},0,0"
            for year, value in EXPECTED.items()
            for place, sex, more in (
                ("ARL,Arland", "_T", 0),
                ("ARL,Arland", "F", 1),
                ("BOR,Bora", "_T", 2),
            )
        ),
        {"place": "ARL", "variant": "_T"},
    ),
    "code and name in a cell": (
        "REF_AREA: Area,TIME_PERIOD: Time,OBS_VALUE / ARL: Arland,2000,51000"
        " / ARL: Arland,2001,52000 / ARL: Arland,2002,53000 / BOR: Bora,2000,7",
        PLACE,
    ),
    "numbered dimension": (
        "aar,kjonn,n / 2000,0,51000 / 2000,1,7 / 2001,0,52000 / 2001,1,8 / 2002,0,53000 / 2002,1,9",
        {"variant": "kjonn=0"},
    ),
    "a second column of years": (
        "Country or Area,Year,Area,Source Year,Value / Arland,2000,Total,2004,51000"
        " / Arland,2000,Urban,2004,7 / Arland,2001,Total,2005,52000"
        " / Arland,2002,Total,2009,53000",
        {"place": "arland", "variant": "total"},
    ),
    "blocks": (
        "Year,N / Men, / 2000,1 / 2001,2 / 2002,3 / All, / 2000,51000 / 2001,52000 / 2002,53000",
        {"variant": "all"},
    ),
    "year and month": (
        "Year,Month,Value / "
        + " / ".join(f"{y},{m},{v + m - 7}" for y, v in EXPECTED.items() for m in range(1, 13)),
        {},
    ),
    "merged years and quarters": (
        "Year,Period,Value / "
        + " / ".join(
            f"{y if q == 1 else ''},Q{q},{v + q - 3}"
            for y, v in EXPECTED.items()
            for q in (1, 2, 3, 4)
        ),
        {},
    ),
    "repeated header": ("Year,N / 2000,51000 / Year,N / 2001,52000 / 2002,53000 / 2002,53000", {}),
    "described columns": (
        "Title,Bora people,Arland people / Key,BO,AR / Unit,, / Release date,21-12-2022,21-12-2022"
        " / Next release,Soon,Soon / Notes,, / 2000,7,51000 / 2001,8,52000 / 2002,9,53000",
        {"column": "arland"},
    ),
    "described columns, blank corner": (
        ",Bora,Arland / Unit,Persons,Persons / Collection month,6,6 / Start,2000-06-01,2000-06-01"
        " / Count,3,3 / Series ID,A1X,A2X / 2000-06-01,7,51000 / 2001-06-01,8,52000"
        " / 2002-06-01,9,53000",
        PLACE,
    ),
    "header under details": (
        "Title,Census,Office / Unit,Persons, / Sex,All, / Évszám,Bora,Arland / 2000,7,51000"
        " / 2001,8,52000 / 2002,9,53000",
        PLACE,
    ),
    "percent in a heading": (
        "Year,People (100% count),Annual % change / 2000,51000, / 2001,52000,2.0 / 2002,53000,1.9",
        {},
    ),
    "year of publication": (
        "Reference,Source Year,N / 2000,2003,51000 / 2001,2004,52000 / 2002,2005,53000",
        {},
    ),
    "indented codes and names": (
        "Region,2000,2001,2002 / ....K-01 Arland,51000,52000,53000 / ....K-02 Bora,7,8,9",
        PLACE,
    ),
    "indicators in rows": (
        "Indicators,2000,2001,2002 / All people (year-end),51000,52000,53000 / Men,7,8,9",
        {"variant": "all people"},
    ),
    "names over numbered codes": (
        "Name,Bora,Arland / Code,1401,1402 / 2000,7,51000 / 2001,8,52000 / 2002,9,53000",
        PLACE,
    ),
    "measure, sex and place in a heading": (
        "Year,pop_male_Arland,pop_female_Arland,pop_male_Bora,pop_female_Bora"
        " / 2000,25000,26000,1,2 / 2001,25500,26500,3,4 / 2002,26000,27000,5,6",
        PLACE,
    ),
    "one age group": ("Year,Age,N / 2000,15-64,51000 / 2001,15-64,52000 / 2002,15-64,53000", {}),
    "a pair above the header": (
        "Unit:,persons / ,Year,N / Bora,2000,7 / Arland,2000,51000 / Arland,2001,52000"
        " / Arland,2002,53000",
        PLACE,
    ),
    "a place's code that is a word for year": (
        "Date,AR,BO / 2000,40,51000 / 2001,41,52000 / 2002,42,53000",
        {"place": "BO"},
    ),
    "split years": ("Year,N / 2000/01,51000 / 2001-2002,52000 / 2002–03,53000", {}),
}


@pytest.mark.parametrize(("text", "options"), SHAPES.values(), ids=SHAPES)
def test_shape(read, text, options):
    reading = read(lines(text), **options)
    assert reading.series.to_dict() == EXPECTED
    assert not [note for note in reading.notes if note.startswith("Warning")]


@pytest.mark.parametrize(
    "text",
    [
        "Place,2000,2001,2002,2003 / Arland,1900,1850,1870,1811 / Bora,1500,1510,1490,1433",
        "t,Arland,Bora,Cey / 2000,1900,1500,1200 / 2001,1850,1510,1234 / 2002,1870,1490,1301"
        " / 2003,1811,1433,1300",
        "Arland,Year / 1900,2000 / 1850,2001 / 1870,2002 / 1811,2003",
    ],
)
def test_counts_that_look_like_years(read, text):
    series = read(lines(text), place="Arland").series
    assert series.to_dict() == {2000: 1900, 2001: 1850, 2002: 1870, 2003: 1811}


@pytest.mark.parametrize(("header", "gap"), [("Region", " "), ("Nr,Navn", ",")])
def test_place_codes_that_look_like_years(read, header, gap):
    names = ["Bora", "Cey", "Dal", "Eik", "Arland"]
    rows = [f"{1401 + n}{gap}{name},{50996 + n},52000,53000" for n, name in enumerate(names)]
    text = "\n".join([f"{header},2000,2001,2002", *rows])
    assert read(text, place="Arland").series.to_dict() == EXPECTED


def test_export_details_are_no_header(read):
    text = "Title,Arland / Release date,21-12-2022 / Notes, / 2000,51000 / 2001,52000 / 2002,53000"
    series = read(lines(text)).series
    assert (series.name, series.to_dict()) == ("column 2", EXPECTED)


@pytest.mark.parametrize("form", ["{}{}", "{}.{}", "{}.{}/4", "{}KW0{}"])
def test_numbered_quarters(read, form):
    rows = [f"{form.format(y, q)},{v + q - 3}" for y, v in EXPECTED.items() for q in (1, 2, 3, 4)]
    assert read("\n".join(["Period,N", *rows])).series.to_dict() == EXPECTED


def test_annual_figures_are_not_continued_by_a_month(read):
    rows = [f"{year}JJ00,{value}" for year, value in EXPECTED.items()]
    rows += [f"{year}MM{month:02},50000" for year in range(2000, 2004) for month in range(1, 9)]
    reading = read("\n".join(["Period,N", *rows]))
    assert reading.series.to_dict() == EXPECTED
    assert "Skipped 2003: no value for the whole year." in reading.notes


def test_early_years(read):
    series = read(lines("Year,N / 1000 BC,50 / -500,100 / 1,200 / 1500,450")).series
    assert series.to_dict() == {-1000: 50, -500: 100, 1: 200, 1500: 450}


def test_workbook_cells_keep_their_types(read, workbook):
    rows = [
        [datetime.datetime(2000 + n, 1, 1), value] for n, value in enumerate((1.234, 1.245, 1.256))
    ]
    path = workbook(About=[["Invented in 2020"]], Data=[[], ["A title"], ["Date", "N"], *rows])
    assert read(path).series.to_dict() == {2000: 1.234, 2001: 1.245, 2002: 1.256}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Year,N / 2000,1,234 / 2001,1,245 / 2002,1,256", "line 2 has more cells"),
        ('Year,N / 2000,1 / 2001,2 / 2002,3 / 2003,"4 / 2004,5', "line 5 opens a quote"),
        ("Year,People / 2000,1 / 2001,2 / Year,Births / 2002,3", "line 4 starts a second table"),
        ("Place,2000,2001,2002 / A,1,2,3 / Place,2003,2004,2005 / B,4,5,6", "second table"),
        ("t,population / 1,1200 / 2,1300 / 3,1400", "no table"),
        ("Place,Size,Rank / A,1200,1 / B,99000,2 / C,1400,3 / D,51000,4", "no table"),
        ("Year,N", "no table"),
        ("YEAR,ALL,MEN / 1,3800,1901 / 2,3850,1922 / 3,3900,1950", "'YEAR' holds numbers like '1'"),
        ("Year,N,Year,N / 1990,1,2000,4 / 1991,2,2001,5 / 1992,3,2002,6", "side by side"),
        ("ID,Year,N / 1,2000,1 / 2,2001,2 / 3,2001,5 / 4,2002,3", "conflicting values"),
        ("Place,2000,2001,2002 / A,1,2,3 / ,2003,2004,2005 / B,4,5,6", "second table"),
        ("Year,N / 98,100 / 99,101 / 00,102", "four-digit years"),
        ("1950,1900 / 1961,1910 / 1970,1920 / 1984,1930", "years from the values"),
        ("Year,Residents,Growth / 2000,~100,1.2 / 2001,~101,1.1 / 2002,~102,1.0", "not a number"),
        ("Year,Total,Urban / 2000,100,50 / 2001,100,51 / 2002,100,52", "--column"),
        ("Year,N / 2000,a / 2001,b / 2002,c", "no numbers"),
        ("Year,N / 1950-1955,1 / 1955-1960,2 / 1960-1965,3", "no table"),
        ("Date,N / 1/1/59,1 / 1/1/60,2 / 1/1/61,3", "no century"),
        ("Date,N / 01/02/2000,1 / 03/04/2000,2 / 05/06/2001,3", "day from month"),
        ("Year,N / 2000,1 / 2001,about 2 / 2002,3", "line 3: 'about 2' for 2001 is not a number"),
        ("Year,N / 2000,1 / 2001,2 / 2001,5 / 2002,3", "'2' on line 3 and '5' on line 4"),
        ("Year,N / 2000,1 / 2001,0 / 2002,3", "is 0 in 2001"),
        ("Year,N / 2000,1 / 2001,−2 / 2002,3", "is -2 in 2001"),
        ("Year,N / 2000,1 / 2001,2", "only 2 years"),
    ],
)
def test_refused(refusal, text, cause):
    assert cause in refusal(lines(text))


def test_lines_are_counted_past_a_cell_of_several(refusal):
    text = 'Year,N,Note\n2000,1,"one,\ntwo\nthree"\n\n2001,many,\n2002,3,\n2003,4,'
    assert "line 6: 'many'" in refusal(text)


@pytest.mark.parametrize("separator", ",;\t|")
def test_a_line_that_declares_the_separator(read, separator):
    text = "sep=;\nYear;N\n2000;10\n2001;11\n2002;12".replace(";", separator)
    assert read(text).series.to_dict() == {2000: 10, 2001: 11, 2002: 12}
