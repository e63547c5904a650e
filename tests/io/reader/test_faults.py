"""Each kind of fault in `cases/`, in other forms. The places and numbers are invented."""

import zipfile
from itertools import product

import openpyxl
import pandas as pd
import pytest
from openpyxl.chart import BarChart

from popmodels.errors import InputError
from popmodels.io import reader
from popmodels.io.reader.notes import Fault, NoteKind, is_warning

YEARS = [2017, 2018, 2019, 2020, 2021]
PEOPLE = [6100, 6140, 6190, 6230, 6280]
SERIES = dict(zip(YEARS, PEOPLE, strict=True))
GROUPS = [*(f"{age}-{age + 4}" for age in range(0, 60, 5)), "60+"]


def text(rows):
    return "\n".join(";".join(map(str, row)) for row in rows)


def long_rows(*headings, others=()):
    rows = ([year, people, *others] for year, people in SERIES.items())
    return [["Year", *headings], *rows]


def warnings(notes):
    return list(filter(is_warning, notes))


@pytest.fixture
def ages(save):
    def ages(source, place=None, name="sample.csv", **options):
        path = save(text(source), name) if isinstance(source, list) else source
        found, notes = reader.read(path, [place], True, **options)
        return found.popitem()[1].ages, notes

    return ages


def census(year, groups=GROUPS, men=500, women=600):
    return [[year, group, men, women] for group in groups]


def censuses(*rows):
    return [["Year", "Age", "Men", "Women"], *(row for each in rows for row in each)]


# The wrong series


@pytest.mark.parametrize(
    "headings",
    [
        ("Population", "Weddings", "Cars"),
        ("Residents on 1 January", "Weddings", "Cars"),
        ("Total population", "Marriages", "Cars"),
        ("Population of Bora", "Marriages", "Divorces"),
        ("Population 1)", "Urban population", "Births"),
    ],
)
def test_the_population_wins_over_what_stands_beside_it(save, headings):
    found, _ = reader.read_places(save(text(long_rows(*headings, others=[31, 12]))))
    assert [series.to_dict() for series in found.values()] == [SERIES]


def test_a_total_population_stays_beside_its_places(save):
    rows = [["Year", "Total population", "Arland", "Bora"]]
    rows += [[year, people, people - year, year + 1000] for year, people in SERIES.items()]
    assert list(reader.read_places(save(text(rows)))[0]) == ["Total population", "Arland", "Bora"]


@pytest.mark.parametrize("corner", ["", "Indicator"])
def test_the_population_among_rows_of_flows(read, corner):
    rows = [
        [corner, *YEARS],
        ["Marriages", *[31] * 5],
        ["Population", *PEOPLE],
        ["Births", *[70] * 5],
    ]
    assert read(text(rows)).series.to_dict() == SERIES


@pytest.mark.parametrize("headings", [("pop_k", "pop_m"), ("People, K", "People, M")])
def test_two_units_are_no_sexes(read, refusal, headings):
    table = text(long_rows(*headings, others=[6.2]))
    assert "--column" in refusal(table)
    assert read(table, column=headings[0]).series.to_dict() == SERIES


def test_polish_initials_are_sexes(read):
    assert read(text(long_rows("M", "K", others=[6000]))).series[2017] == 12100


def with_percent_format(path, column):
    book = openpyxl.load_workbook(path)
    for cell in book.active[column]:
        cell.number_format = "0.0%"
    book.save(path)
    return path


def test_a_workbooks_percentages_are_no_people(read, refusal, workbook):
    rows = [[None, "Year", "Index", "N"], *([None, year, 1.02, n] for year, n in SERIES.items())]
    assert read(with_percent_format(workbook(Data=rows), "C")).series.to_dict() == SERIES
    alone = workbook(Data=[[None, "Year", "Bora"], *(row[:3] for row in rows[1:])])
    assert "percentages" in refusal(with_percent_format(alone, "C"))


@pytest.mark.parametrize(
    ("heading", "value", "warns"),
    [("Bora", 0.52, True), ("Share", 52, True), ("Bora", 52, False), ("Millions", 0.52, False)],
)
def test_what_may_be_percentages_is_flagged(read, workbook, heading, value, warns):
    notes = read(workbook(Data=[["Year", heading], *([year, value] for year in YEARS)])).notes
    assert [note.kind for note in warnings(notes)] == [NoteKind.SUSPECT] * warns


# Years


@pytest.mark.parametrize(
    "flag", ["?", " ?", "�", " 7", " 12", " 1,2", " 1) 2)", "7", " g", "a,b", "°"]
)
def test_a_flag_does_not_hide_a_year(read, flag):
    years = [f"{year}{flag}" if year == 2019 else year for year in YEARS]
    down = [["Year", "N"], *zip(years, PEOPLE, strict=True)]
    across = [["Area", *years], ["Bora", *PEOPLE]]
    assert read(text(down)).series.to_dict() == SERIES
    assert read(text(across)).series.to_dict() == SERIES


def test_numbers_after_each_year_are_months(read):
    rows = [[f"{year} {month}", 100 + month] for year in YEARS for month in range(1, 13)]
    assert set(read(text([["Date", "N"], *rows])).series) == {107}


def test_a_year_that_is_skipped_gets_a_warning(read):
    rows = [["Area", *YEARS, "2022 vorläufig"], ["Bora", *PEOPLE, 6300]]
    assert "2022 vorläufig" in warnings(read(text(rows)).notes)[0]


@pytest.mark.parametrize(
    ("name", "year"),
    [
        ("S1901", None),
        ("table-2001A", None),
        ("12411-1900", None),
        ("TAB-1900C-13_2022", 2022),
        ("census-1910", 1910),
        ("pop2020", 2020),
        ("FY2020", 2020),
        ("2020Q3", 2020),
        ("1939-05-17", 1939),
    ],
)
def test_a_code_in_a_files_name_is_no_year(ages, name, year):
    rows = [row[1:] for row in censuses(census(0))]
    if year:
        assert ages(rows, name=f"{name}.csv")[0].index[0] == (year, 0)
    else:
        with pytest.raises(InputError, match="--year"):
            ages(rows, name=f"{name}.csv")


def test_first_year(read, refusal):
    table = text([*long_rows("N"), [1990, 0]])
    assert "--first-year 2017" in refusal(table)
    assert list(read(table, first_year=2018, last_year=2020).series.index) == [2018, 2019, 2020]
    assert "after the data" in refusal(table, first_year=2030)
    assert "after --last-year" in refusal(table, first_year=2020, last_year=2018)
    assert "takes a year" in refusal(table, first_year="soon")


ODD_CENSUSES = {
    "wide groups": census(1950, ["0-14", "15-64", "65+"]),
    "a hole": census(1950, GROUPS[:3] + GROUPS[4:]),
    "one sex": census(1950, women=""),
    "a low open group": census(1950, [*GROUPS[:8], "40+"]),
}


@pytest.mark.parametrize("odd", ODD_CENSUSES)
def test_an_odd_old_year_is_left_out(ages, odd):
    frame, notes = ages(censuses(ODD_CENSUSES[odd], census(2010), census(2015)))
    assert frame.equals(ages(censuses(census(2010), census(2015)))[0])
    [note] = [note for note in notes if note.kind is NoteKind.ODD_YEARS]
    assert note.is_warning
    assert "1950" in note


def test_an_odd_last_year_is_the_users_to_decide(ages, save):
    rows = censuses(census(1940), ODD_CENSUSES["wide groups"])
    with pytest.raises(InputError, match="--last-year 1940") as caught:
        ages(rows)
    assert caught.value.kind is Fault.AGES
    [place] = reader.read(save(text(rows)), [None], None)[0].values()
    assert list(place.ages.index.unique("year")) == [1940]
    assert list(place.series.index) == [1940, 1950]


def test_a_later_year_does_not_coarsen_earlier_ones(ages):
    rows = [["Year", "Age", "Men", "Women", "Total"]]
    rows += [[*row, 1100] for row in census(2000) + census(2005, [*GROUPS[:11], "55+"])]
    rows += [[2010, group, "", "", 1100] for group in GROUPS]
    whole, _ = ages(rows)
    for year in (2000, 2005):
        assert whole.loc[:year, ["female", "male"]].equals(ages(rows, last_year=year)[0])
    assert set(whole.loc[2000, "total"]) == {1100}
    assert whole.loc[2010, "total"].sum() == 1100 * len(GROUPS)


# Other labels


def by_status(heading, **parts):
    rows = [["Region", heading, *YEARS]]
    return rows + [["Bora", name.replace("_", " "), *[n] * 5] for name, n in parts.items()]


@pytest.mark.parametrize("total", ["Total", "TOTAL", "All_persons", "All_levels", "Insgesamt"])
def test_a_labels_total_is_taken(read, total):
    table = text(by_status("Schooling", low=10, **{total: 31}, All_other_levels=20))
    assert set(read(table).series) == {31}
    assert set(read(table, variant="schooling=sum").series) == {31}
    assert set(read(table, variant="low").series) == {10}


def test_a_label_without_a_total_offers_the_sum(read, refusal):
    table = text(by_status("Marital status", single=10, married=20, widowed="-"))
    assert '--variant "Marital status=sum"' in refusal(table)
    reading = read(table, variant="marital status=sum")
    assert set(reading.series) == {30}
    assert not warnings(reading.notes)
    assert warnings(read(table.replace("-", ".."), variant="marital status=sum").notes)
    assert "the labels are" in refusal(table, variant="colour=sum")


def test_equal_parts_are_each_counted(read):
    assert set(read(text(by_status("Race", a=10, b=10)), variant="race=sum").series) == {20}


def test_variants_and_indicators_are_not_offered_as_a_sum(refusal):
    assert "=sum" not in refusal(text(by_status("Variant", Low=10, High=20)))
    assert "--variant" in refusal(text(by_status("Indicator", Total_exports=10, Voters=20)))


def test_columns_can_be_summed(read, refusal):
    table = text([["Year", "Urban", "Rural"], *([y, n, n - 6000] for y, n in SERIES.items())])
    assert '--variant "columns=sum"' in refusal(table)
    assert read(table, variant="columns=sum").series[2017] == 6200


def test_places_can_be_summed(read):
    rows = [["Town", *YEARS], ["Arland", *[10] * 5], ["Bora", *[20] * 5]]
    assert set(read(text(rows), variant="town=sum").series) == {30}


# Layouts


def sheet_by_age(count):
    return [["Mid-2019"], ["Name", *GROUPS], ["Arland", *[1] * 13], ["Bora", *[count] * 13]]


@pytest.mark.parametrize(
    "names", [("MYE2 - Males", "MYE2 - Females"), ("Table 1 Men", "Table 2 Women"), ("M", "F")]
)
def test_sexes_on_separate_sheets(ages, workbook, names):
    sheets = {"Summary": long_rows("N"), names[1]: sheet_by_age(600), names[0]: sheet_by_age(500)}
    frame, notes = ages(workbook(**sheets), "Bora")
    assert frame.drop_duplicates().to_dict("records") == [{"female": 600, "male": 500}]
    assert not warnings(notes)


def test_a_place_must_be_on_both_sexes_sheets(ages, workbook):
    path = workbook(Males=sheet_by_age(500), Females=sheet_by_age(600)[:-1])
    with pytest.raises(InputError, match="Bora"):
        ages(path, "Bora")


def test_a_heading_over_two_rows(read):
    rows = [["", "Resident", "Live", "Natural"], ["Year", "population", "births", "change"]]
    rows += long_rows(others=[70, 9])[1:]
    assert read(text(rows), column="Resident population").series.to_dict() == SERIES


@pytest.mark.parametrize("headings", [("Region", ""), ("Kod", "Namn"), ("", "")])
def test_a_name_beside_a_code(read, headings):
    rows = [[*headings, *YEARS], ["01", "Arland", *[7] * 5], ["2A", "Bora", *PEOPLE]]
    rows += [["03", "Corin", *[8] * 5], ["Mainland", "", *[9000] * 5]]
    for place in ("Bora", "2A"):
        series = read(text(rows), place=place).series
        assert (series.name, series.to_dict()) == ("Bora", SERIES)
    assert read(text(rows), place="Mainland").series[2017] == 9000


@pytest.mark.parametrize("form", ["{sex} {age} Residents 1 Jan", "Table 12 {sex} {age}"])
def test_bare_ages_in_packed_headings(ages, form):
    sexes = ("Males", "Females")
    headings = [form.format(sex=sex, age=age) for sex in sexes for age in range(101)]
    frame, _ = ages([["Year", *headings], *([year, *[30] * 101, *[40] * 101] for year in YEARS)])
    assert frame.loc[2021, 30].to_dict() == {"female": 200, "male": 150}


def test_bare_ages_in_headings_with_a_date(ages):
    keys = list(product([2020, 2021], ["Males", "Females"], range(101)))
    headings = [f"{year} {sex} {age} Population 31 Dec" for year, sex, age in keys]
    frame, _ = ages([["Area", *headings], ["Bora", *(300 + age for _, _, age in keys)]])
    assert frame.loc[(2021, 30), "male"] == 330 + 331 + 332 + 333 + 334


@pytest.mark.parametrize("counts", [["12", "13", "14"], ["1 012", "1 013", "1 014"]])
def test_counts_beside_many_labels_are_no_row_of_ages(ages, counts):
    rows = [["Region", "Status", "Age", "Sex", 2010, 2015, 2020]]
    rows += [["07 Bora", "all", f"{x} years", sex, *counts] for x in GROUPS for sex in ("M", "F")]
    frame, _ = ages(rows)
    assert len(frame) == 3 * len(GROUPS)
    assert frame.loc[(2020, 0), "male"] == int(counts[-1].replace(" ", ""))


def register(men, women=range(103), count=3):
    rows = [[2020, "male", age, count] for age in men]
    return [["Year", "Sex", "Age", "N"], *rows, *([2020, "female", age, count] for age in women)]


def test_ages_that_nobody_has_need_no_row(ages):
    frame, _ = ages(register(men=[*range(1, 40), *range(47, 93)]))
    assert frame.loc[2020, "male"][[0, 40, 45, 90, 95, 100]].tolist() == [12, 0, 9, 9, 0, 0]
    frame, _ = ages(register(men=range(94), women=range(98)))
    assert frame.loc[2020, 95].to_dict() == {"female": 9, "male": 0}


@pytest.mark.parametrize(
    "rows",
    [
        register(men=[*range(40), *range(41, 103)], count=300),
        register(men=[*range(40), *range(41, 103)], count=3.5),
        register(men=range(15, 103), women=range(15, 103)),
        register(men=range(65), women=range(65)),
    ],
    ids=["a large place", "thousands", "only adults", "no old people"],
)
def test_other_missing_rows_are_not_taken_for_nobody(ages, rows):
    with pytest.raises(InputError, match="age group"):
        ages(rows)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Mœlan", "iso8859_15"),
        ("Maišiala", "iso8859_15"),
        ("Côte d´Or", "cp1252"),
        ("Šaare", "cp1252"),
    ],
)
def test_latin_9_is_told_from_windows(read, name, encoding):
    table = text([["Place", *YEARS], [name, *PEOPLE]])
    assert read(table.encode(encoding)).series.name == name


# Workbooks


def test_blank_sheets_and_charts_are_passed_over(read, refusal, workbook):
    path = workbook(Blank=[], Data=long_rows("N"))
    book = openpyxl.load_workbook(path)
    book.create_chartsheet("Chart", 0).add_chart(BarChart())
    book.save(path)
    assert read(path).series.to_dict() == SERIES
    assert "empty" in refusal(path, sheet="Blank")
    assert "empty" in refusal(path, sheet="Chart")
    assert "empty" in refusal(workbook(A=[], B=[]))


def test_a_table_below_many_empty_rows_is_seen(read, refusal, workbook):
    low = [["Title"], *[[]] * 150, *long_rows("N")]
    assert "several sheets" in refusal(workbook(High=long_rows("N"), Low=low))
    assert read(workbook(Cover=[["Words"]], Low=low)).series.to_dict() == SERIES


@pytest.mark.parametrize(
    "renamed",
    [{"workbook.xml": "book2.xml", "sheet1.xml": "data.xml"}, {"xl/": "spread/"}],
    ids=["parts", "folder"],
)
def test_parts_with_unusual_names(read, workbook, tmp_path, renamed):
    def rename(name):
        for old, new in renamed.items():
            name = name.replace(old, new)
        return name

    usual = zipfile.ZipFile(workbook(Data=[*long_rows("N"), [2022, "=B6+1"]]))
    with zipfile.ZipFile(tmp_path / "odd.xlsx", "w") as odd:
        for name in usual.namelist():
            odd.writestr(rename(name), rename(usual.read(name).decode()))
    reading = read(tmp_path / "odd.xlsx")
    assert reading.series.to_dict() == SERIES
    assert reading.notes[-1].kind is NoteKind.UNCALCULATED


# Notes


def test_notes_name_the_variant_and_no_codes(read):
    said = {"LocID": 404, "SDMX_code": 404, "LocTypeName": "Country", "Location": "Bora"}
    frame = pd.DataFrame({**said, "VarID": 2, "Variant": "Medium", "Time": YEARS, "Pop": PEOPLE})
    assert read("A title\n" + frame.to_csv(index=False), last_year=2020).notes == (
        "Read sample.csv: place 'Bora', column 'Pop', 2017-2020, 4 values.",
        "The rows have Variant 'Medium'.",
    )


def test_the_gap_that_matters_is_quoted(ages):
    def notes_with(gaps):
        rows = [["Year", "Age", "N"]]
        for year, gap in zip((2000, 2005, 2010), gaps, strict=True):
            rows += [[year, group, 100_001] for group in GROUPS]
            rows.append([year, "Total", 1_300_013 + gap])
        return ages(rows)[1]

    assert "in 2010" in warnings(notes_with([42, 90_000, 25_000]))[0]
    assert "in 2005" in warnings(notes_with([500, 90_000, 42]))[0]
    assert not warnings(notes_with([42, 42, 42]))


def test_many_places_give_few_notes(save):
    rows = censuses(ODD_CENSUSES["a hole"], census(2010))
    table = [["Town", *rows[0]], *([f"Town {n}", *row] for n in range(30) for row in rows[1:])]
    found, notes = reader.read(save(text(table)), [], True)
    assert len(found) == 30
    assert len(notes) < 6
    assert "27 more like this" in notes[-1]
