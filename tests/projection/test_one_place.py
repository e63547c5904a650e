"""`Cohort` from a table by age to its projection."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import popmodels as pm
from ci.derive import _revisions as un
from popmodels.io import bundled
from popmodels.projection.classify import Criterion
from popmodels.projection.constants import constants_known_by
from popmodels.projection.setting import Setting

pytestmark = pytest.mark.filterwarnings("error")
AFRICA, EUROPE = bundled.ages("Eastern Africa"), bundled.ages("Western Europe")
RATES = ["fertility", "life_expectancy", "migration"]


def project(ages=EUROPE, until=2100, n_paths=200, **options):
    return pm.Cohort(**options).fit(ages).project(until, n_paths=n_paths)


def of(projection, measure):
    return projection.table().xs(measure, level="measure")


def open_at(ages, oldest):
    groups = np.minimum(ages.index.get_level_values("age"), oldest)
    return ages.groupby(["year", groups]).sum()


def assert_sound(projection):
    """Nobody is negative, and births less deaths plus migrants are the change on every path."""
    paths = projection.paths
    assert np.isfinite(projection.people).all()
    assert projection.people.min() >= 0
    flows = 5 * (paths["births"] - paths["deaths"] + paths["migration"])[:, 1:]
    scale = paths["population"].max()
    np.testing.assert_allclose(np.diff(paths["population"]), flows, atol=1e-10 * scale)


@pytest.mark.parametrize(
    "options",
    [
        {},
        dict.fromkeys(RATES, "low"),
        {"fertility": 0, "life_expectancy": 20},
        {"fertility": 12, "life_expectancy": 110, "migration": 10},
        {"migration": {2030: -5}},
    ],
)
def test_the_accounts_balance_on_every_path(options):
    assert_sound(project(AFRICA, **options))


def lotkas_rate(daughters):
    return brentq(lambda r: daughters @ np.exp(-r * np.arange(17.5, 50, 5)) - 1, -0.1, 0.1)


def test_constant_rates_reach_lotkas_stable_population():
    fixed = {"fertility": 3, "life_expectancy": 65, "migration": 0, "base_error": 0}
    constants = constants_known_by(2020)
    lived = constants.life_tables.stationary(65)
    for ages in (AFRICA, EUROPE):
        fit = pm.Cohort(**fixed).fit(ages)
        births = 3 * constants.shares(fit.params.loc["fertility", "estimate"])
        r = lotkas_rate(births * lived[0, 3:10] / 5 / 2.05)
        before, people = fit.project(2320, n_paths=2).people[0, -2:]
        assert np.log(people.sum() / before.sum()) / 5 == pytest.approx(r, rel=0.005)
        stable = lived * np.exp(-r * np.arange(0, 101, 5))
        np.testing.assert_allclose(people / people.sum(), stable / stable.sum(), atol=1e-4)


def test_replacement_fertility_ends_growth():
    fit = pm.Cohort().fit(AFRICA)
    needed = fit.replacement(pd.Series({2300: 60.0}))[2300]
    total = of(
        project(AFRICA, 2320, 2, fertility=needed, life_expectancy=60, migration=0), "population"
    )
    assert total.loc[2320, "median"] == pytest.approx(total.loc[2270, "median"], rel=1e-3)


@pytest.mark.parametrize(
    ("rate", "value"),
    [("fertility", 2.4), ("life_expectancy", 71.3), ("migration", 0.8), ("migration", -0.3)],
)
@pytest.mark.parametrize("until", [2022, 2053])
def test_a_number_is_held_on_every_path(rate, value, until):
    np.testing.assert_allclose(project(until=until, **{rate: value}).paths[rate][:, 1:], value)


def test_given_rates_are_those_that_the_people_live_by():
    """Fertility and life expectancy are recovered from the counts alone."""
    projection = project(n_paths=2, fertility=2.4, life_expectancy=71.3, migration=0, base_error=0)
    start, end = projection.people[0, :2]
    mothers = (start + end)[0, 3:10] / 2
    shares = constants_known_by(2020).shares(of(projection, "fertility").loc[2020, "median"])
    assert 5 * projection.paths["births"][0, 1] / (mothers @ shares) == pytest.approx(2.4)
    newborn = end[:, :1] / (5 * projection.paths["births"][0, 1])
    lived = 5 * newborn * np.cumprod(end[:, 1:-1] / start[:, :-2], axis=1)
    assert 5 * newborn.sum() + lived.sum() == pytest.approx(71.3, abs=0.05)


@pytest.mark.parametrize(
    ("rate", "first", "last"),
    [("fertility", 2.5, 1.7), ("life_expectancy", 70, 74), ("migration", 1, -0.2)],
)
def test_points_are_joined_and_then_the_model_takes_over(rate, first, last):
    rows = of(project(**{rate: {2030: first, 2050: last}}), rate)
    now = rows.loc[2020, "median"]
    line = [(now + first) / 2, *np.linspace(first, last, 5)]
    for column in rows:
        np.testing.assert_allclose(rows.loc[2025:2050, column], line, atol=1e-9)
    assert (rows["lo80"] < rows["hi80"]).loc[2055:].all()
    assert abs(rows.loc[2055, "median"] - last) < abs(first - last) / 3


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("-176,818", -176_818),
        ("\N{MINUS SIGN}1,250,000.5", -1_250_000.5),
        ("2030:-5,000,2050:12,500", {2030: -5000, 2050: 12_500}),
        ("2030:5,2050:100, 2060:0.125,2070:0", {2030: 5, 2050: 100, 2060: 0.125, 2070: 0}),
    ],
)
def test_a_figure_may_be_typed_as_it_is_printed(text, meant):
    assert Setting.of("migration", text) == Setting.of("migration", meant)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"fertility": {2020: 2, 2032: 0.8, 2042: 1.8}}, "2032 falls.* 1 in 2030 and 1.1 in 2035"),
        ({"migration": {2025: 0, 2026: 0, 2027: 3, 2028: 0}}, "2027 falls.* 0 in 2025 and 0 in"),
        ({"migration": 20}, "10% of the population a year"),
        ({"life_expectancy": 65}, "If it is 65 now.* give the migration too"),
        ({"life_expectancy": {2020: 65, 2050: 80}}, "^$"),
        ({"life_expectancy": 65, "migration": 0}, "^$"),
        ({"life_expectancy": {2050: 65}, "fertility": {2030: 1.5, 2050: 1.8}}, "^$"),
    ],
)
def test_a_note_warns_where_a_given_rate_may_not_do_what_was_meant(options, said):
    assert re.search(said, " ".join(pm.Cohort(**options).fit(EUROPE).notes))


def test_the_ages_are_those_of_the_paths_that_have_not_died_out():
    projection = project(until=2120, migration=-0.7, base_error=15)
    alive = projection.paths["population"][:, -1] > 0
    assert 0 < alive.mean() < 1
    for measure in ("median_age", "share_65_plus"):
        expected = np.quantile(projection.paths[measure][alive, -1], [0.5, 0.1, 0.9])
        np.testing.assert_allclose(of(projection, measure).iloc[-1], expected)


def test_with_all_given_nothing_is_uncertain():
    table = project(fertility=2, life_expectancy=80, migration=0.1, base_error=0).table().loc[2025:]
    np.testing.assert_allclose(table["lo80"], table["hi80"])


@pytest.mark.parametrize("rate", RATES)
def test_levels_are_ordered_and_narrower(rate):
    def quantiles(level):
        paths = project(**{rate: level}).paths
        heads = paths["population"][:, 7] if rate == "migration" else 1
        return np.quantile(paths[rate][:, 8] / heads, [0.1, 0.5, 0.9])

    low, medium, high, free = map(quantiles, ("low", "medium", "high", None))
    assert low[1] < medium[1] < high[1]
    assert max(map(np.ptp, (low, medium, high))) < np.ptp(free)


@pytest.mark.parametrize("level", ["low", "medium", "high"])
def test_a_level_is_that_of_oneills_rules_over_the_century(level):
    free = project(AFRICA, 2120, 4000).paths["fertility"][:, 1:]
    chosen = project(AFRICA, 2120, fertility=level).paths["fertility"][:, 1:]
    assert Criterion.from_sample(free, level).met_by(chosen).mean() > 0.8  # the samples differ
    short = project(AFRICA, 2030, fertility=level).paths["fertility"][:, 1:]
    np.testing.assert_array_equal(short, chosen[:, :2])


def test_a_forecast_is_the_projections_total():
    fit = pm.Cohort(fertility="high").fit(EUROPE)
    projection = fit.project(2052, seed=3, n_paths=50)
    assert list(projection.years) == [*range(2020, 2051, 5), 2052]
    forecast = fit.forecast(projection.years, seed=3, n_paths=50)
    np.testing.assert_allclose(forecast.paths, projection.paths["population"])


def test_the_tables_have_their_form():
    projection = project(until=2030, base_error=0)
    table, ages = projection.table(), projection.ages()
    assert (table.index.names, ages.index.names) == (["year", "measure"], ["year", "age", "sex"])
    assert list(table) == list(ages) == ["median", "lo80", "hi80"]
    np.testing.assert_allclose(ages.loc[2020, "median"].unstack(), EUROPE.loc[2020])
    people, now = EUROPE.loc[2020].sum(axis=1), table.loc[2020, "median"]
    assert now["share_65_plus"] == pytest.approx(people.loc[65:].sum() / people.sum())
    half = np.interp(people.sum() / 2, people.cumsum(), people.index + 5)
    assert now["median_age"] == pytest.approx(half)


def test_results_scale_with_the_unit_and_not_the_calendar():
    moved = (1e6 * EUROPE).rename(lambda year: year - 1, level="year")
    usual, other = project(), project(moved, 2099)
    assert other.years[:2].tolist() == [2019, 2024]
    np.testing.assert_allclose(other.people, 1e6 * usual.people, rtol=1e-6)


def test_the_base_error_is_the_median_error_of_the_start():
    start = project(n_paths=2000, until=2025, base_error=3).paths["population"][:, 0]
    errors = np.abs(np.log(start / EUROPE.loc[2020].sum().sum()))
    assert np.median(errors) == pytest.approx(np.log(1.03), rel=0.01)


def test_nobody_migrates_to_the_world():
    assert not project(bundled.ages(), migration="high").paths["migration"].any()


@pytest.mark.parametrize("ages", [AFRICA, EUROPE], ids=["Africa", "Europe"])
@pytest.mark.parametrize(
    ("cut", "said"),
    [
        (lambda ages: ages.loc[[2020]], "One year"),
        (lambda ages: ages.sum(axis=1).to_frame("total"), "no sexes"),
        (lambda ages: open_at(ages, 65), "65+"),
    ],
)
def test_a_poorer_table_runs_on_stated_assumptions_with_wider_intervals(ages, cut, said):
    fits = [pm.Cohort().fit(each) for each in (ages, cut(ages))]
    assert [said in " ".join(fit.notes) for fit in fits] == [False, True]
    full, poor = (np.log(fit.forecast([2050]).summary().loc[2050]) for fit in fits)
    assert poor["median"] == pytest.approx(full["median"], abs=0.15)
    assert poor["hi80"] - poor["lo80"] > full["hi80"] - full["lo80"]
    shown = fits[1].project(2025, n_paths=2).ages().loc[2025, "median"].unstack()
    assert shown.shape == cut(ages).loc[2020].shape


def yearly_history(migrants):
    """A place by single years of age, stepped a year at a time by code that shares no step with
    `Cohort`. Its fertility is 2.6 and its life expectancy 72."""
    constants, middles = constants_known_by(2020), np.arange(105) + 0.5
    lived = np.log(constants.life_tables.stationary(72))
    alive = np.exp([np.interp(middles, np.arange(2.5, 105, 5), each) for each in lived]) / 5
    shares, mobility = np.repeat(constants.shares(2.6), 5) / 5, np.repeat(constants.mobility, 5)
    people, years = alive * 1000 * np.exp(-0.01 * middles), {}
    for year in range(1980, 2022):
        births = 2.6 * people[0, 15:50] @ shares / 2.05
        older = people[:, :-1] * alive[:, 1:] / alive[:, :-1]
        people = np.column_stack([births * alive[:, 0], older])
        people += migrants * people * mobility / (people * mobility).sum()
        groups = people.reshape(2, 21, 5).sum(axis=-1).T
        years[year] = pd.DataFrame(groups, range(0, 101, 5), ["female", "male"])
    return pd.concat(years, names=["year", "age"])


@pytest.mark.parametrize("migrants", [0, 600, -600])
@pytest.mark.parametrize(
    "years", [*([2021 - gap, 2021] for gap in range(1, 11)), [1996, 2003, 2004, 2013, 2021]]
)
def test_known_rates_are_recovered_from_years_one_to_ten_apart(years, migrants):
    inferred = pm.Cohort().fit(yearly_history(migrants).loc[years]).params["estimate"]
    assert inferred["fertility"] == pytest.approx(2.6, rel=0.04)
    assert inferred["life_expectancy"] == pytest.approx(72, abs=1.5)
    assert inferred["migration"] == pytest.approx(migrants, abs=120)  # a thousandth of the people


@pytest.mark.parametrize("origin", [1950, 1955, 1960, 1965])
def test_early_origins_run_on_short_lives(origin):
    for place in bundled.regions():
        fit = pm.Cohort().as_of(origin).fit(bundled.ages(place).loc[:origin])
        projection = fit.project(origin + 10, n_paths=10)
        assert_sound(projection)
        assert (projection.paths["deaths"] < 0.1 * projection.paths["population"]).all()


def test_years_too_far_apart_count_as_one():
    assert "none in the 10 years before" in pm.Cohort().fit(EUROPE.loc[[1990, 2020]]).notes[0]


@settings(max_examples=25)
@given(seed=st.integers(0, 10_000), empty=st.sampled_from([0, 0.2, 0.7]), years=st.integers(1, 3))
def test_a_town_of_500_with_empty_groups_stays_in_bounds(seed, empty, years):
    rng, shape = np.random.default_rng(seed), EUROPE.loc[2025 - 5 * years :]
    odds = shape.to_numpy().reshape(years, 42) * (rng.random((years, 42)) >= empty)
    counts = rng.multinomial(500, odds / odds.sum(axis=1, keepdims=True))
    projection = project(pd.DataFrame(counts.reshape(-1, 2), shape.index, shape.columns))
    assert_sound(projection)
    assert of(projection, "population")["hi80"].max() < 40 * 500


@pytest.mark.parametrize("kept", [[0], [25], [90], [0, 5, 10], [50, 100]])
def test_a_place_of_few_ages_runs(kept):
    there = EUROPE.index.get_level_values("age").isin(kept)
    for ages in (EUROPE.mul(there, axis=0), EUROPE.assign(female=0.0).mul(there, axis=0)):
        assert_sound(project(ages))


def test_no_country_goes_negative_or_runs_away(source_data):
    countries = un.ages(source_data, un.LATEST)
    cases = [(code, 2020) for code in countries.index.unique("country_code")]
    assert len(cases) == 236
    qatar, rwanda, syria = 634, 646, 760
    for code, year in [*cases, (qatar, 2010), (rwanda, 1995), (rwanda, 2000), (syria, 2015)]:
        projection = project(countries.loc[code].loc[:year], year + 80, n_paths=100)
        assert_sound(projection)
        growth = projection.paths["population"][:, -1] / countries.loc[code, year].sum().sum()
        assert growth.min() > 0, code
        assert np.median(growth) < 6, code
        # Those of six children a woman come nearest: the UN's own 80% bound is near ten for them.
        assert np.quantile(growth, 0.9) < (12 if code == qatar else 25), code


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fertility": -1}, "from 0 to 12"),
        ({"fertility": {2030: 25}}, "from 0 to 12"),
        ({"life_expectancy": 200}, "from 20 to 110"),
        ({"fertility": "huge"}, "low, medium, high"),
        ({"fertility": float("nan")}, "low, medium, high"),
        ({"fertility": True}, "low, medium, high"),
        ({"fertility": {}}, "low, medium, high"),
        ({"fertility": "2030:2,2030:3"}, "two values for 2030"),
        ({"fertility": {1990: 2}}, "before the start"),
        ({"fertility": "1,8"}, "'1,8': decimals take a point"),
        ({"fertility": "2030:1,85,2050:2"}, "decimals take a point"),
        ({"fertility": "2030:,2050:2"}, "not '2030:,2050:2'$"),
        ({"fertility": "203:1.5,2050:1.8"}, "year 203, far from"),
        ({"fertility": "2030:1.5,20500:1.8"}, "year 20500, far from"),
        ({"migration": "0,500"}, "decimals take a point"),
        ({"migration": 50_000}, "table's own unit"),
        ({"migration": -10}, "too few people"),
        ({"base_error": -1}, "base error"),
        ({"until": 2020}, "2021 to 2320"),
        ({"until": 2050.5}, "2021 to 2320"),
    ],
)
def test_what_is_impossible_gets_a_clear_error(options, message):
    with pytest.raises(pm.InputError, match=message):
        project(**options)


@pytest.mark.parametrize(
    ("ages", "message"),
    [
        (bundled.world(), "table by age"),
        (EUROPE[["male"]], "female and male, or total"),
        (EUROPE.iloc[:0], "empty"),
        (EUROPE.drop(15, level="age"), "where 15 should be"),
        (-EUROPE, "not negative"),
        (0 * EUROPE, "every age group is empty"),
        (open_at(EUROPE, 40), "up to 50"),
    ],
)
def test_a_bad_table_gets_a_clear_error(ages, message):
    with pytest.raises(pm.InputError, match=message):
        pm.Cohort().fit(ages)
