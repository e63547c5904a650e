import numpy as np
import pandas as pd
import pytest
from scipy import stats

import popmodels as pm
from popmodels.commands.parallel import mapping
from popmodels.evaluation.backtest import backtest, default_origins
from popmodels.evaluation.outcome import against, first_year_at
from popmodels.evaluation.scores import failures, scored, summarise
from popmodels.io import bundled
from popmodels.methods.registry import methods_named

WORLD = bundled.world()
LABELS = {"place": "here", "method": "test", "origin": 2000}


def test_nothing_after_the_origin_reaches_a_forecast():
    scrambled = WORLD.where(
        WORLD.index <= 1990, np.random.default_rng(0).uniform(1, 90, len(WORLD))
    )
    true, altered = (
        backtest({"World": series}, methods_named(), [1990]) for series in (WORLD, scrambled)
    )
    forecasts = ["method", "year", "median", "lo80", "hi80", "lo95", "hi95"]
    pd.testing.assert_frame_equal(true[forecasts], altered[forecasts], check_exact=True)
    assert true["median"].notna().all()
    assert (true["crps"] != altered["crps"]).all()


def test_a_failure_is_counted_and_does_not_stop_the_run():
    places = {"World": WORLD, "Short": WORLD.loc[1987:]}
    rows = backtest(places, methods_named(["trigonometric", "drift"]), [1990], horizon=5)
    assert summarise(rows, ["method"])[["forecasts", "failed"]].to_numpy().tolist() == [
        [10, 5],
        [10, 0],
    ]
    [failure] = failures(rows).itertuples()
    assert (failure.place, failure.method) == ("Short", "trigonometric")
    assert "too few points" in failure.failure


def test_crps_of_a_normal_forecast_has_its_closed_form():
    paths = 10 + 2 * stats.norm.ppf((np.arange(4000)[:, None] + 0.5) / 4000)
    crps = scored(pm.Forecast("test", [2010], paths), pd.Series({2010: 13.0}), **LABELS)[
        "crps"
    ].item()
    exact = 2 * (1.5 * (2 * stats.norm.cdf(1.5) - 1) + 2 * stats.norm.pdf(1.5) - np.pi**-0.5)
    assert crps == pytest.approx(exact, rel=1e-3)


def test_scores_worked_by_hand():
    actual = pd.Series({2001: 100.0, 2002: 200.0})
    point = summarise(
        scored(pm.Forecast("test", actual.index, [110, 140]), actual, **LABELS), ["method"]
    ).iloc[0]
    assert point[["mean_error", "bias", "crps"]].tolist() == pytest.approx([20, -10, 20])
    assert point[["cover80", "cover95"]].isna().all()
    spread = pm.Forecast("test", actual.index, np.arange(101.0)[:, None] + [50, 105])
    assert summarise(scored(spread, actual, **LABELS), ["method"]).iloc[0][
        ["cover80", "cover95"]
    ].tolist() == [50, 100]


@pytest.mark.parametrize(
    ("years", "origins"),
    [
        (range(1950, 2024), [1970, 1980, 1990, 2000, 2010, 2020]),
        (range(2011, 2021), [2016, 2017, 2018, 2019]),
        (range(1901, 1992, 10), [1951, 1961, 1971, 1981]),
        (range(2000, 2005), []),
    ],
)
def test_default_origins(years, origins):
    assert default_origins(pd.Index(years)) == origins


def test_a_published_forecast_against_the_outcome():
    record = against(
        pm.Forecast("test", [2020, 2030], [[7, 9], [9, 11]]), pd.Series({2019: 5, 2020: 10})
    )
    assert record.loc[2020, ["error %", "inside"]].tolist() == [pytest.approx(-20), False]
    assert list(record.index) == [2020]
    assert first_year_at(WORLD, 8) == 2022
    assert np.isnan(first_year_at(WORLD, 9))


def test_workers_change_no_result():
    places, methods = dict(bundled.regions().items()), methods_named(["drift", "combined"])
    alone = backtest(places, methods, [2000], 5)
    with mapping(2) as map_cases:
        shared = backtest(places, methods, [2000], 5, map_cases=map_cases)
    pd.testing.assert_frame_equal(alone, shared, check_exact=True)
