"""What the commands hand to `cohort`: parts, published rates, and sums of places."""

import io
import sys

import pandas as pd
import pytest

import popmodels as pm
from popmodels import evaluation
from popmodels.advice import starting_rates
from popmodels.io import bundled, downloaded
from popmodels.io.source import Source

SOON = ("--until", "2030")


@pytest.fixture
def rows(run):
    def rows(*arguments):
        code, out, err = run(*arguments, "--format", "csv")
        assert code == 0, err
        return pd.read_csv(io.StringIO(out))

    return rows


def write(name, **places):
    labels = {age: f"{age}-{age + 4}" for age in range(0, 100, 5)} | {100: "100+"}
    ages = pd.concat(places, names=["place"]).loc[:, 2005:, :]
    ages = ages if len(places) > 1 else ages.droplevel("place")
    (1e6 * ages).round().rename(labels, level="age").to_csv(name)
    return name


def inputs_of(place, published=True):
    if place == "Kenya":
        kenya = downloaded.country(place)
        ages, rates = kenya.ages, kenya.rates
    else:
        ages, rates = bundled.ages(place, parts=True), bundled.rates(place, parts=True)
    return ages, rates if published else None


@pytest.mark.parametrize("place", ["World", "Oceania", "Caribbean", "Kenya"])
@pytest.mark.parametrize("published", [True, False])
def test_every_command_uses_the_parts_and_the_rates(rows, un_cache, place, published):
    options = ["--place", place.lower(), *["--no-rates"] * (not published)]
    ages, rates = inputs_of(place, published)
    fit = pm.Cohort().fit(ages, rates)
    expected = fit.project(2030).table().reset_index()
    pd.testing.assert_frame_equal(rows("project", *options, *SOON), expected, check_dtype=False)

    options += ["--method", "cohort"]
    forecast = rows("forecast", *options, *SOON).set_index("year")
    assert forecast.loc[2030, "lo80"] == pytest.approx(fit.forecast([2030]).summary()["lo80"][2030])

    totals = {place: Source().series(place)[0]}
    scored = evaluation.backtest(
        totals, [pm.Cohort()], [2000], 5, ages={place: ages}, rates={place: rates}
    )
    found = rows("backtest", *options, "--origins", "2000", "--horizon", "5")
    assert list(found["median"]) == pytest.approx(list(scored["median"]))


def test_countries_are_scored_on_their_ages_alone_unless_rates_are_asked_for(rows, un_cache):
    def kenya(*options):
        found = rows("backtest", "--method", "cohort", "--origins", "2000", *options)
        return list(found.query("place == 'Kenya'")["median"])

    assert kenya("--countries") == kenya("--place", "Kenya", "--no-rates")
    assert kenya("--countries", "--rates") == kenya("--place", "Kenya") != kenya("--countries")


@pytest.mark.parametrize("command", ["project", "forecast", "backtest"])
def test_a_file_has_no_published_rates(run, command):
    code, out, err = run(command, write("ages.csv", A=bundled.ages("Europe")), "--rates")
    assert (code, out, "--rates" in err) == (2, "", True)


def test_a_country_starts_from_the_uns_rates_of_the_five_years_to_2023(rows, un_cache):
    """The stand-in's rates are straight lines, so their means are those of the middle of 2020.5."""
    start = rows("project", "--place", "Kenya", *SOON).query("year == 2023").set_index("measure")
    assert start.loc["fertility", "median"] == pytest.approx(3.99, abs=0.005)
    assert start.loc["life_expectancy", "median"] == pytest.approx(63.125, abs=0.05)


@pytest.mark.parametrize("points", ["2015:80", "2015:80,2030:86", "2015:79,2020:80"])
def test_a_rate_counts_as_given_only_if_the_start_has_that_value(points):
    fit = pm.Cohort(life_expectancy=points).fit(*inputs_of("Caribbean"))
    rate = starting_rates(fit).loc["life_expectancy"]
    assert rate["source"] == ("given" if rate["estimate"] == pytest.approx(80) else "carried")


@pytest.mark.parametrize(("place", "invited"), [("Melanesia", True), ("Oceania", False)])
def test_only_a_single_place_is_invited_to_give_a_rate(run, place, invited):
    assert ("--migration" in run("project", "--place", place, *SOON)[2]) == invited


def test_each_starting_rate_has_its_source(run):
    fit = pm.Cohort(life_expectancy="2020:83").fit(*inputs_of("Caribbean"))
    rates = starting_rates(fit)
    assert list(rates["source"]) == ["published", "given", "inferred"]
    assert rates.loc["life_expectancy", "estimate"] == pytest.approx(83)
    from_ages = pm.Cohort(fertility="2030:1.5").fit(bundled.ages("Caribbean"))
    assert set(starting_rates(from_ages)["source"]) == {"inferred"}
    one_year = pm.Cohort().fit(bundled.ages("Caribbean").loc[[2020]])
    assert list(starting_rates(one_year)["source"]) == ["inferred", "assumed", "assumed"]

    _, out, err = run("project", "--place", "Caribbean", "--life-expectancy", "2020:83", *SOON)
    lines = [line for line in err.splitlines() if line.startswith("  ")]
    assert ["±" in line for line in lines] == [False, False, True]
    assert ("83.0" in lines[1], "83.0" in out.splitlines()[1]) == (True, True)


@pytest.mark.parametrize("command", ["project", "forecast"])
def test_the_note_on_the_base_error_follows_the_place(run, command):
    errors = {
        place: pm.Cohort().fit(*inputs_of(place)).base_error
        for place in ("Western Europe", "Middle Africa")
    }
    assert errors["Middle Africa"] > 2 * errors["Western Europe"]
    for place, percent in errors.items():
        assert f"{percent:.1f}%" in run(command, "--place", place, *SOON)[2]


def test_a_files_name_changes_nothing(rows):
    tables = [
        rows("project", write(name, A=bundled.ages("World")), *SOON)
        for name in ("World.csv", "WORLD-2020.csv")
    ]
    pd.testing.assert_frame_equal(*tables)


def test_no_migration_prints_as_zero(run):
    file = write("World.csv", A=bundled.ages("World"))
    lines = run("project", file, "--migration", "0")[1].splitlines()
    assert {line.split()[6] for line in lines[2:-1]} == {"0"}


def test_a_files_places_are_projected_apart_and_added_up(rows):
    places = {name: bundled.ages(name) for name in ("Africa", "Europe", "Oceania")}
    file = write("three.csv", **places)
    found = rows("project", file, "--place", "Europe", "--place", "africa", *SOON)
    parts = {name: pm.read_ages(file, place=name) for name in ("Africa", "Europe")}
    fit = pm.Cohort().fit(pd.concat(parts, names=["place"]))
    pd.testing.assert_frame_equal(found, fit.project(2030).table().reset_index())


@pytest.mark.parametrize("places", [("Kenya", "Namibia"), ("Oceania", "Caribbean")])
def test_a_sum_without_a_file_has_the_sum_of_the_uns_projections(run, un_cache, places):
    source = Source()
    each = [source.place(name)[0] for name in places]
    options = ["--place", places[0], "--place", places[1], "--base-error", "0", *SOON]
    lines = run("project", *options)[1].splitlines()
    start, total = lines[1].split()[:2]
    assert float(total) == pytest.approx(sum(place.series[int(start)] for place in each), rel=1e-3)
    theirs = sum(source.un_projection(place)[2030] for place in each)
    assert f"{theirs:.2f}" in lines[-1]


def test_forecast_adds_up_places_too(rows):
    options = ["--place", "Oceania", "--place", "Caribbean", *SOON]
    found = rows("forecast", *options, "--method", "drift", "--method", "cohort")
    found = found.query("year == 2030").set_index("method")["median"]
    projected = rows("project", *options).set_index(["year", "measure"])["median"]
    assert found["cohort"] == pytest.approx(projected[2030, "population"])
    totals = bundled.regions()[["Oceania", "Caribbean"]].sum(axis="columns")
    assert found["drift"] == pytest.approx(pm.Drift().fit(totals).forecast([2030]).paths.item())


def test_all_the_continents_are_the_world(rows):
    options = [word for name in bundled.regions("continent") for word in ("--place", name)]
    pd.testing.assert_frame_equal(rows("project", *options, *SOON), rows("project", *SOON))


def test_a_place_named_twice_counts_once(rows, un_cache):
    twice = rows("project", "--place", "Kenya", "--place", "KEN", *SOON)
    pd.testing.assert_frame_equal(twice, rows("project", "--place", "Kenya", *SOON))


@pytest.mark.parametrize(
    "places", [("Africa", "Western Africa"), ("World", "Asia"), ("Europe", "Kenya")]
)
def test_places_that_cannot_be_added_up_are_named(run, un_cache, places):
    code, out, err = run("project", "--place", places[0], "--place", places[1])
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert all(place in err for place in places)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_sum_shows_progress_on_a_terminal_only(run, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert ("0/4" in run("project", "--place", "Europe", *SOON)[2]) == is_terminal
