"""Downloaded countries in the commands and from Python, and the UN's projection beside ours."""

import io
import subprocess
import sys

import pandas as pd
import pytest

from popmodels.errors import InputError
from popmodels.evaluation import summarise
from popmodels.io import bundled, downloaded
from popmodels.io.source import Source

pytestmark = pytest.mark.usefixtures("un_cache")


def rows_of(out):
    return pd.read_csv(io.StringIO(out))


@pytest.mark.parametrize(
    ("wanted", "name"),
    [
        ("kenya", "Kenya"),
        ("KEN", "Kenya"),
        ("ke", "Kenya"),
        (404, "Kenya"),
        ("NA", "Namibia"),
        ("Iran", "Iran (Islamic Republic of)"),
        ("Turkiye", "Türkiye"),
        ("Turkey", "Türkiye"),
    ],
)
def test_a_country_by_name_or_code(wanted, name):
    assert downloaded.country(wanted).name == name
    assert Source().place(wanted)[0].name == name


@pytest.mark.parametrize(
    ("wanted", "hint"),
    [("Kenia", "'Kenya'"), ("Eastern Afrika", "'Eastern Africa'"), ("Some group", "--place")],
)
def test_a_near_miss_gets_suggestions(run, wanted, hint):
    code, out, err = run("project", "--place", wanted)
    assert (code, out, err.count("\n"), hint in err) == (2, "", 1, True)


def test_a_countrys_tables_are_the_files_in_millions():
    kenya = downloaded.country("Kenya")
    expected = 0.1 * bundled.ages("Eastern Africa")
    pd.testing.assert_frame_equal(kenya.ages.loc[expected.index], expected, atol=1e-6)
    assert kenya.totals.to_dict() == pytest.approx(
        kenya.ages.sum(axis=1).groupby("year").sum().to_dict()
    )
    assert list(kenya.totals.index) == list(range(1950, 2024))
    assert list(kenya.un_projection.index) == list(range(2024, 2101))
    assert kenya.un_projection[2050] == pytest.approx(kenya.totals[2020] * 1.01**30, rel=1e-5)


def test_rates_are_of_the_five_years_before():
    """The mean of a straight line is its value in the middle, here two and a half years back."""
    rates = downloaded.country("Kenya").rates
    assert list(rates.index) == list(range(1955, 2024))
    assert rates.loc[2020].to_dict() == pytest.approx(
        {"fertility": 4.05, "life_expectancy": 62.375}
    )


def test_first_and_last_year_cut_totals_ages_and_rates():
    source = Source(first_year=1990, last_year=2001)
    kenya, _ = source.place("Kenya")
    for table in (kenya.series, *source.for_cohort(kenya)):
        assert list(table.index.unique("year")) == list(range(1990, 2002))
    assert list(source.ages("Asia")[0].index.unique("year")) == [1990, 1995, 2000]
    assert Source(first_year=2021).place("Asia")[0].ages is None
    with pytest.raises(InputError, match="every fifth year"):
        Source(first_year=2021).ages("Asia")
    with pytest.raises(InputError, match="1950 to 2023"):
        Source(first_year=2030).place("Kenya")


def test_a_country_starts_in_2023_and_has_the_uns_line(run):
    kenya = downloaded.country("Kenya")
    code, out, err = run("project", "--place", "KEN", "--base-error", "0")
    lines = out.splitlines()
    assert (code, "Kenya" in err) == (0, True)
    assert lines[1].split()[:2] == ["2023", f"{kenya.totals[2023]:.2f}"]
    theirs = kenya.un_projection
    assert lines[-1].endswith(f": {theirs[2048]:.2f} in 2048 and {theirs[2100]:.2f} in 2100.")


@pytest.mark.parametrize("command", [["project"], ["forecast", "--method", "drift"]])
def test_the_uns_line_stays_out_of_csv_and_of_years_that_it_lacks(run, command):
    _, out, err = run(*command, "--place", "Tuvalu", "--until", "2030", "--format", "csv")
    assert "UN" not in out
    assert f"{downloaded.country('Tuvalu').un_projection[2030]:.5f} in 2030." in err
    out = run(*command, "--place", "Tuvalu", "--last-year", "2000", "--until", "2020")[1]
    assert "UN" not in out


@pytest.mark.parametrize("command", ["project", "forecast"])
def test_the_plot_has_the_uns_dashed_line(run, monkeypatch, command):
    drawn = []
    monkeypatch.setattr(
        f"popmodels.commands.{command}.save_picture", lambda draw, *_: drawn.append(draw())
    )
    run(command, "--place", "Kenya", "--until", "2040", "--plot", "kenya.png")
    total = drawn[0].axes[0]
    (dashed,) = (line for line in total.lines if line.get_linestyle() == "--")
    assert list(dashed.get_ydata()) == list(downloaded.country("Kenya").un_projection.loc[:2040])
    assert dashed.get_label() in [text.get_text() for text in total.get_legend().texts]


@pytest.mark.parametrize("command", ["project", "forecast"])
def test_a_plot_without_a_file_is_labelled_in_millions(run, tmp_path, command):
    run(command, "--place", "Kenya", "--until", "2025", "--plot", "kenya.svg")
    picture = (tmp_path / "kenya.svg").read_text("utf-8")
    assert ("Population (millions)" in picture, "input" in picture) == (True, False)


def test_countries_are_those_above_a_million_from_the_books_origins(run):
    rows = rows_of(run("backtest", "--countries", "--method", "drift", "--format", "csv")[1])
    assert set(rows["place"]) == {"Kenya", "Namibia", "Iran (Islamic Republic of)", "Türkiye"}
    assert set(rows["origin"]) == {1980, 1990, 2000}
    assert rows["year"].max() == 2023


@pytest.mark.parametrize("more", [["--place", "Kenya"], ["file.csv"]])
def test_countries_take_no_other_places(run, more):
    code, _, err = run("backtest", "--countries", *more)
    assert (code, "leave out" in err) == (2, True)


def test_a_backtest_may_mix_countries_and_regions(run):
    places = ["--place", "Tuvalu", "--place", "Oceania"]
    out = run("backtest", *places, "--origins", "2000", "--method", "cohort", "--format", "csv")[1]
    assert rows_of(out).dropna().groupby("place").size().to_dict() == {"Oceania": 23, "Tuvalu": 23}


@pytest.mark.slow
def test_countries_give_the_stored_scores(run, source_data, tmp_path, monkeypatch):
    """On stand-ins for the two files, which hold the UN's figures in the download's layout."""
    writer = source_data.parent / "tools/un_stand_in.py"
    if not writer.exists():
        pytest.skip("needs the script that writes the stand-ins")
    names = pd.read_csv(source_data / "un/2024/population.csv", encoding="utf-8")["country"]
    subprocess.run([sys.executable, writer, tmp_path / "un", *names], check=True)
    monkeypatch.setenv("POPMODELS_CACHE", str(tmp_path / "all"))
    assert run("download", "--from", "un")[0] == 0
    stored = bundled.table("country-scores.csv").query("half == 'all'")
    stored = stored.set_index(["method", "horizon"])[["forecasts", "mean_error", "median_error"]]

    def assert_as_stored(label, *options, within):
        rows = rows_of(run("backtest", "--countries", *options, "--format", "csv")[1])
        rows = rows.assign(horizon=rows["year"] - rows["origin"], failure="")
        rows[["mean", "lo95", "hi95"]] = float("nan")
        expected = stored.loc[label]
        found = summarise(rows, ["horizon"]).loc[expected.index, expected.columns]
        pd.testing.assert_frame_equal(found, expected, atol=within)

    assert_as_stored("drift", "--method", "drift", within=0.005)
    assert_as_stored("cohort", "--method", "cohort", within=0.005)
    # The stand-ins' yearly rates are interpolated, so their five-year means are not quite the UN's.
    assert_as_stored("cohort with rates", "--method", "cohort", "--rates", within=0.15)
