"""Published rates come before those that the ages suggest."""

import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from ci.derive import _revisions as un
from ci.derive.rates import country_rates
from popmodels.io import bundled

pytestmark = pytest.mark.filterwarnings("error")
AGES, RATES = bundled.ages("Eastern Africa"), bundled.rates("Eastern Africa")


def estimates(rates=None, **options):
    return pm.Cohort(**options).fit(AGES, rates=rates).params["estimate"]


@pytest.mark.parametrize("columns", [["fertility"], ["life_expectancy"], list(RATES)])
def test_the_present_rates_are_those_published(columns):
    fit = pm.Cohort().fit(AGES, rates=RATES[columns])
    assert list(fit.published) == columns
    start = fit.project(2025, n_paths=10).table().loc[2020, "median"]
    np.testing.assert_allclose(start[columns], RATES.loc[2020, columns])


def test_a_shorter_life_means_fewer_emigrants_and_the_same_growth():
    fits = [pm.Cohort(life_expectancy={2020: life}).fit(AGES) for life in (60, 68)]
    short, long = (fit.project(2025, n_paths=200).table()["median"] for fit in fits)
    assert short[2020, "migration"] > long[2020, "migration"]
    assert short[2020, "deaths"] > 1.2 * long[2020, "deaths"]
    assert short[2025, "population"] == pytest.approx(long[2025, "population"], rel=0.005)


def test_a_point_at_the_start_is_a_published_rate_and_overrules_the_table():
    as_table = pd.DataFrame({"life_expectancy": [61.0]}, [2020])
    pd.testing.assert_series_equal(estimates(life_expectancy="2020:61"), estimates(as_table))
    assert estimates(RATES, life_expectancy="2020:61")["life_expectancy"] == 61


def test_a_point_that_overrules_the_table_is_not_taken_for_a_passing_shock():
    fit = pm.Cohort(life_expectancy={2020: 70}).fit(AGES, rates=RATES)
    lives = fit.project(2035, n_paths=50).table().xs("life_expectancy", level="measure")["median"]
    assert lives.diff().min() > 0.5


def test_an_earlier_point_moves_on_as_an_earlier_row_does():
    as_table = pd.DataFrame({"life_expectancy": [57.0]}, [2010])
    pd.testing.assert_series_equal(estimates(life_expectancy="2010:57"), estimates(as_table))


def test_a_published_migration_moves_life_expectancy_by_one_error_at_most():
    life, error = pm.Cohort().fit(AGES).params.loc["life_expectancy", ["estimate", "stderr"]]
    assert estimates(migration={2020: 2})["life_expectancy"] == pytest.approx(life - error)


def test_later_rates_are_ignored_even_if_impossible():
    later = pd.concat([RATES, pd.DataFrame({"fertility": [99.0]}, [2025])])
    pd.testing.assert_series_equal(estimates(later), estimates(RATES))


def test_a_missing_last_year_moves_on_as_the_ages_do():
    found = estimates(RATES.loc[:2015])
    assert found["fertility"] == pytest.approx(RATES.loc[2020, "fertility"], rel=0.03)
    assert found["life_expectancy"] == pytest.approx(RATES.loc[2020, "life_expectancy"], abs=2)


def test_rates_that_are_too_old_are_left_with_a_note():
    fit = pm.Cohort().fit(AGES, rates=RATES.loc[:2000])
    assert not fit.published
    assert "No published fertility lies in 2010 to 2020" in " ".join(fit.notes)


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        (RATES["fertility"], "must be a DataFrame"),
        (RATES.rename(columns={"fertility": "tfr"}), "but not tfr"),
        (RATES.rename(str), "indexed by year"),
        (pd.concat([RATES, RATES]), "two rows for 1955"),
        (RATES[["fertility", "fertility"]], "two columns"),
        (1000 * RATES, "fertility must lie from 0 to 12"),
        (RATES.assign(fertility="many"), "must be numbers"),
        (bundled.rates("Europe", parts=True), "of other places"),
    ],
)
def test_bad_rates_get_a_clear_error(rates, message):
    with pytest.raises(pm.InputError, match=message):
        estimates(rates)


def test_spains_late_mothers_make_no_jump_in_births(source_data):
    spain, rates = un.ages(source_data, un.LATEST).loc[724], country_rates(source_data).loc[724]
    now = rates.loc[2020, "fertility"]
    paths = pm.Cohort(fertility=now, base_error=0).fit(spain, rates).project(2025, n_paths=2).paths
    before, after = paths["births"][0]
    mothers = spain.loc[[2015, 2020], "female"].loc[:, 25:35].groupby("year").sum()
    assert after / before == pytest.approx(mothers[2020] / mothers[2015], abs=0.04)
