"""Nothing that a back-test uses was learned from the years after its origin."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from ci.learn import base_error, totals
from ci.learn.__main__ import is_stored, of_base_error, of_totals
from popmodels import learned
from popmodels.evaluation import backtest, methods_named
from popmodels.io import bundled
from popmodels.methods.baselines import FADE
from popmodels.methods.combined import UNLEARNED_SPREAD, UNLEARNED_TREND, Spread, Trend
from popmodels.methods.learned import start_factors

FORECASTS = ["method", "year", "median", "lo80", "hi80", "lo95", "hi95"]
THOUSANDS = 1000 * bundled.regions("subregion")
EUROPE, AGES = bundled.regions()["Europe"], bundled.ages("Europe")


def shaken(table, rows):
    """The table with other figures in those rows."""
    noise = np.random.default_rng(0).uniform(0.5, 2, table.shape)
    return table * np.where(np.reshape(rows, (-1, *[1] * (table.ndim - 1))), noise, 1)


def test_training_data_after_a_cut_off_changes_no_constant():
    true, later, sooner = (
        totals.constants(shaken(THOUSANDS, THOUSANDS.index > year), 1975)
        for year in (2023, 1975, 1974)
    )
    assert true == later
    assert true != sooner


def test_a_later_revision_changes_no_base_error():
    true = {year: THOUSANDS.loc[:year] * (1 + (year - 2005) / 1000) for year in (2005, 2010, 2015)}
    true[2010] = true[2010].mul(np.linspace(1, 1.01, len(true[2010])), axis=0)
    other = true | {2015: shaken(true[2015], true[2015].index > 0)}
    life = bundled.rates(parts=True)["life_expectancy"].unstack("place")
    groups = bundled.table("subregions.csv").set_index("subregion")["continent"]

    def found(revisions, cut_off):
        return base_error.wrong_start(revisions, life, groups, cut_off)

    assert found(true, 2014) == found(other, 2014)
    assert found(true, 2015) != found(other, 2015)


def test_the_stored_constants_come_from_the_countries_past(source_data):
    files = of_totals(source_data, 1975) | of_base_error(source_data, 2010)
    assert set(files) == {"damped", "combined", "base-error"}
    for name, sets in files.items():
        cut_off = max(sets)
        assert is_stored(name, cut_off, sets[cut_off])


@pytest.mark.parametrize("origin", [1957, 1969, 1990, 2012])
@pytest.mark.parametrize("truth", [None, {"Europe": EUROPE}])
def test_a_back_test_runs_the_same_without_later_constants(monkeypatch, origin, truth):
    def forecasts():
        methods = methods_named(["damped", "combined", "cohort"])
        places, ages = {"Europe": EUROPE}, {"Europe": AGES}
        return backtest(places, methods, [origin], 10, ages=ages, truth=truth)[FORECASTS]

    before = forecasts()
    for table in (learned.by_cut_off(path.stem) for path in learned.FOLDER.glob("*.json")):
        for year in [year for year in table if year > origin]:
            monkeypatch.delitem(table, year)
    assert before["median"].notna().all()
    pd.testing.assert_frame_equal(before, forecasts(), check_exact=True)


def test_later_ages_reach_no_forecast():
    true, altered = (
        backtest({"Europe": EUROPE}, [pm.Cohort()], [1992], 10, ages={"Europe": ages})
        for ages in (AGES, shaken(AGES, AGES.index.get_level_values("year") > 1992))
    )
    assert true["median"].notna().all()
    pd.testing.assert_frame_equal(true, altered, check_exact=True)


def test_which_constants_a_year_allows():
    def constants(method):
        fit = method.fit(EUROPE)
        return fit.trend, fit.spread

    def stored(year):
        found = learned.by_cut_off("combined")[year]
        return Trend(**found["trend"]), Spread(**found["spread"])

    assert constants(pm.Combined()) == (Trend(), Spread()) == stored(2020)
    assert constants(pm.Combined().as_of(1984)) == stored(1980)
    assert constants(pm.Combined().as_of(1900)) == (UNLEARNED_TREND, UNLEARNED_SPREAD)
    assert pm.Combined(cutoff=1980).as_of(2000) == pm.Combined(cutoff=1980)
    fades = [pm.Damped().as_of(year).fade for year in (1900, 1984, 2030)]
    assert fades == [1, learned.by_cut_off("damped")[1980]["fade"], FADE]


def test_a_users_own_constants_are_kept():
    assert pm.Damped(10, 0.983).as_of(1980) == pm.Damped(10, 0.983)
    default_as_printed = float(pm.Damped().fade)
    assert pm.Damped(fade=default_as_printed).as_of(1970).fade == default_as_printed
    assert pm.Combined(base_error=3).with_base_error(0).base_error == 3


@pytest.mark.parametrize("percent", [0, 2, 10])
def test_the_base_error_is_the_median_error_of_the_start(percent):
    factors = start_factors(percent, np.random.default_rng(0), 4000)
    assert np.median(np.abs(np.log(factors))) == pytest.approx(np.log1p(percent / 100), rel=0.01)
    assert np.median(factors) == pytest.approx(1)


def test_a_base_error_widens_the_interval_and_leaves_the_median():
    fit = pm.Combined(base_error=0).fit(EUROPE)
    exact, doubted = (
        each.forecast([2024, 2050]).summary() for each in (fit, replace(fit, base_error=2))
    )
    np.testing.assert_allclose(exact["median"], doubted["median"])
    assert (doubted["lo80"] < exact["lo80"]).all()
    assert (doubted["hi80"] > exact["hi80"]).all()


def test_later_rates_reach_no_forecast():
    rates = bundled.rates("Europe")
    true, altered, without = (
        backtest({"Europe": EUROPE}, [pm.Cohort()], [1992], 10, ages={"Europe": AGES}, rates=each)
        for each in ({"Europe": rates}, {"Europe": shaken(rates, rates.index > 1992)}, None)
    )
    pd.testing.assert_frame_equal(true, altered, check_exact=True)
    assert not true["median"].equals(without["median"])
