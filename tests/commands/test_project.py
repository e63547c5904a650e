import io
import json
import re

import pandas as pd
import pytest
from matplotlib.figure import Figure

import popmodels as pm
from popmodels.io import bundled

MEASURES = "population births deaths migration fertility life_expectancy median_age share_65_plus"


def write(name, ages):
    labels = {age: f"{age}-{age + 4}" for age in range(0, 100, 5)} | {100: "100+"}
    (1000 * ages).rename(labels, level="age").to_csv(name)
    return name


def test_csv_and_json_are_the_projections_table(run):
    file = write("ages.csv", bundled.ages("Caribbean"))
    options = ["--fertility", "2030:1.5,2050:1.8", "--migration", "-20", "--until", "2060"]
    code, out, err = run("project", file, *options, "--seed", "4", "--format", "csv")
    assert code == 0
    assert out.startswith("year,measure,median,lo80,hi80\n")
    rows = pd.read_csv(io.StringIO(out))
    assert list(rows["measure"].unique()) == MEASURES.split()
    fit = pm.Cohort({2030: 1.5, 2050: 1.8}, migration=-20).fit(pm.read_ages(file))
    pd.testing.assert_frame_equal(rows, fit.project(2060, seed=4).table().reset_index())
    assert f"{fit.params.loc['fertility', 'estimate']:.2f} ±" in err
    records = json.loads(run("project", file, *options, "--seed", "4", "--format", "json")[1])
    pd.testing.assert_frame_equal(pd.DataFrame(records), rows)


def test_the_table_of_the_bundled_world_fits_a_screen(run):
    code, out, err = run("project")
    lines = out.splitlines()
    assert (code, "World" in err) == (0, True)
    assert [int(line.split()[0]) for line in lines[1:-2]] == list(range(2020, 2101, 5))
    assert max(map(len, lines)) <= 100


def test_the_printed_migration_can_be_given_back(run):
    file = write("ages.csv", 1000 * bundled.ages("Caribbean"))
    printed = re.search(r"migration +(-\d+,\d+) ±", run("project", file, "--until", "2025")[2])[1]
    out = run("project", file, "--until", "2025", "--migration", printed)[1]
    assert out.splitlines()[2].split()[6] == printed


@pytest.mark.parametrize("scale", [1e-5, 1e-3, 0.1, 1])
def test_the_table_shows_births_to_three_figures_in_any_unit(run, scale):
    file = write("ages.csv", scale * bundled.ages("Caribbean"))
    births = run("project", file, "--until", "2025")[1].splitlines()[1].split()[4]
    assert len(births.replace(".", "").lstrip("0")) == 3


def test_ages_of_one_year_without_sexes(run):
    ages = bundled.ages("Europe").loc[2020].sum(axis=1).to_frame("population")
    arguments = ["project", write("Town-2019.csv", ages), "--ages", "--until", "2030"]
    code, out, err = run(*arguments, "--format", "csv")
    assert (code, "One year" in err, "no sexes" in err) == (0, True, True)
    assert out.startswith("year,age,sex,median,lo80,hi80\n2019,0,total,")
    assert list(pd.read_csv(io.StringIO(out))["year"].unique()) == [2019, 2024, 2029, 2030]
    assert run(*arguments)[1].splitlines()[-2].split()[0] == "100+"


def test_a_place_that_dies_out_is_still_json(run):
    options = ["--fertility", "0", "--migration", "0", "--until", "2320", "--format", "json"]
    last = json.loads(run("project", *options)[1], parse_constant=pytest.fail)[-8]
    assert last["median"] == pytest.approx(0, abs=1e-6)


def test_the_plot_is_written_whole_or_not_at_all(run, tmp_path, monkeypatch):
    assert run("project", "--until", "2030", "--plot", "world.png")[0] == 0
    picture = (tmp_path / "world.png").read_bytes()
    assert picture.startswith(b"\x89PNG")

    def fail(figure, target, **options):
        target.write(b"half")
        raise OSError("no room")

    monkeypatch.setattr(Figure, "savefig", fail)
    assert run("project", "--until", "2025", "--plot", "world.png")[:2] == (1, "")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [picture]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--fertility", "21"], "from 0 to 12"),
        (["--life-expectancy", "2030=80"], "points such as"),
        (["--place", "Europe", "--migration", "-100"], "too few people"),
        (["--until", "2000"], "the ages end in 2020"),
        (["--plot", "world.doc"], ".png"),
        (["--until", "2025", "--plot", "missing/world.svg"], "cannot write"),
        (["totals.csv"], "age"),
    ],
)
def test_bad_input_gets_one_line(run, arguments, message):
    bundled.world().to_csv("totals.csv")
    code, out, err = run("project", *arguments)
    assert (code, out, len(err.splitlines())) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("file", "options", "fertility"),
    [
        ("Brazil-2019.csv", [], 1.7),
        ("Spain-2020.csv", [], 1.4),
        ("IDB_02-26-2024.xlsx", [], 3.5),
        ("WPP2019_PopulationByAgeSex_Medium.csv", ["--place", "Afghanistan"], 4.7),
        (
            "unpopulation_dataportal_20231016133702.csv",
            ["--place", "Africa", "--last-year", "2023"],
            4.2,
        ),
        ("demo_pjan_1_Data.csv", [], 1.6),
        ("population-by-five-year-age-group.csv", ["--place", "Afghanistan"], 5),
        ("Population5.txt", [], 2),
        ("12411-0006.csv", [], 1.6),
        ("1710000501-eng.csv", [], 1.3),
    ],
)
def test_real_downloads(run, source_data, file, options, fertility):
    path = str(source_data / "user-files/by-age" / file)
    code, out, _ = run("project", path, *options, "--until", "2030", "--format", "csv")
    assert code == 0
    rows = pd.read_csv(io.StringIO(out), index_col="measure")
    assert rows.loc["fertility", "median"].iloc[0] == pytest.approx(fertility, rel=0.12)
