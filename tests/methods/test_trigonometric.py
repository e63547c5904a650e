import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from ci.benchmarks.trigonometric import errors_by_loop
from popmodels.io import bundled

PERSONS = 1000.0 * bundled.table("papers/rzymowski2018/table1.csv").set_index("year")["thousands"]


@pytest.mark.parametrize("family", "ABC")
def test_grid_equals_one_regression_at_a_time(family):
    grid = pm.Trigonometric(family).fit(PERSONS).grid
    fit_error, test_error = errors_by_loop(PERSONS.to_numpy(), family)
    np.testing.assert_allclose(grid.fit_error, fit_error, rtol=1e-6)
    np.testing.assert_allclose(grid.test_error, test_error, rtol=1e-6, atol=1e-7)


@pytest.mark.parametrize(
    ("family", "counts", "chosen"),
    [("A", (36, 13), (54, 35)), ("B", (141, 88), (53, 78)), ("C", (14, 5), (54, 43))],
)
def test_published_tables_2_and_4(family, counts, chosen):
    fit = pm.Trigonometric(family).fit(PERSONS)
    assert (fit.grid.accurate.sum(), fit.grid.stable.sum()) == counts
    assert (fit.tau, fit.k) == chosen


@pytest.mark.parametrize("rule", ["stable", "minimax"])
@pytest.mark.parametrize("place", ["World", "Africa", "Eastern Europe", "Melanesia"])
def test_the_pruned_search_chooses_as_a_full_one(place, rule):
    fit = pm.Trigonometric(rule=rule).fit(bundled.regions()[place].loc[:2005])
    errors = fit.grid.worst_error
    if rule == "stable" and fit.grid.stable.any():
        errors = np.where(fit.grid.stable, errors, np.inf)
    row, column = np.unravel_index(errors.argmin(), errors.shape)
    assert (fit.k, fit.tau) == (row + 1, fit.grid.taus[column])


def test_years_a_whole_period_apart_are_fitted():
    years = np.arange(0, 2001, 200)
    fit = pm.Trigonometric("A").fit(pd.Series(np.linspace(100, 110, len(years)), years))
    assert fit.params.loc["fit_error", "estimate"] < 1


def test_any_member_has_the_errors_that_its_scores_list():
    fit = pm.Trigonometric("C").fit(PERSONS)
    errors = 100 * (fit.member(k=200, tau=30).curve(PERSONS.index) / PERSONS - 1).abs()
    expected = [errors.iloc[:30].max(), errors.iloc[30:].max()]
    np.testing.assert_allclose(fit.scores.loc[200, 30], expected)


def test_a_reference_stands_for_another_constant():
    fit = pm.Trigonometric("B", reference=PERSONS[2013] * np.exp(23.9 - 25)).fit(PERSONS)
    angle = 2 * np.pi * np.arange(1, 102) / (199 + fit.k)
    design = np.column_stack([np.cos(angle), np.sin(angle), np.ones(101)])
    logs = np.log(PERSONS.to_numpy()[: fit.tau])
    wave = design[-1] @ np.linalg.lstsq(design[: fit.tau], logs / (25 - logs))[0]
    assert fit.curve([2050]).item() == pytest.approx(np.exp(25 * wave / (1 + wave)))


def test_a_true_wave_is_recovered_from_uneven_years():
    t = np.array([1, 4, 5, 9, 15, 22, 30, 31, 40, 52, 60, 75])
    wave = 900 - 500 * np.cos(2 * np.pi * t / 260) + 200 * np.sin(2 * np.pi * t / 260)
    params = pm.Trigonometric("A", "minimax", reference=None).fit(pd.Series(wave, 1900 + t)).params
    np.testing.assert_allclose(
        params.loc[["a", "b", "c", "period"], "estimate"], [-500, 200, 900, 260]
    )


def test_says_when_no_model_is_stable():
    assert "No wave" in pm.Trigonometric().fit(bundled.regions()["Eastern Europe"]).notes[0]


def test_refusals():
    with pytest.raises(pm.InputError, match="from 20 to 63"):
        pm.Trigonometric().fit(PERSONS).member(k=78, tau=64)
    with pytest.raises(pm.InputError, match="A, B, C"):
        pm.Trigonometric("D")
    with pytest.raises(pm.FitError, match="fallen too far"):
        pm.Trigonometric().fit(pd.Series(np.linspace(100, 10, 10), range(2000, 2010)))
