"""Arguments that are easy to give, and once gave a wrong result with no error."""

import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from popmodels.errors import InputError
from popmodels.evaluation import backtest, forecast_with_each
from popmodels.io import bundled

WORLD = bundled.world()


def test_two_settings_of_one_method_are_scored_apart():
    methods = [pm.Drift(2), pm.Drift(30)]
    together = backtest({"World": WORLD}, methods, [1990]).groupby("method", sort=False)
    for method, (_, rows) in zip(methods, together, strict=True):
        alone = backtest({"World": WORLD}, [method], [1990])
        assert rows["median"].tolist() == alone["median"].tolist()


@pytest.mark.parametrize("form", [np.array, pd.Index, tuple, iter])
def test_origins_may_come_in_any_sequence(form):
    rows = backtest({"World": WORLD}, [pm.Drift()], form([1980, 1990]))
    assert rows["origin"].unique().tolist() == [1980, 1990]


def test_a_series_sorted_newest_first_gives_the_same_forecast():
    [usual] = forecast_with_each([pm.Drift()], WORLD)
    [backwards] = forecast_with_each([pm.Drift()], WORLD.iloc[::-1])
    assert backwards.forecast.years[0] == 2024
    pd.testing.assert_frame_equal(backwards.forecast.summary(), usual.forecast.summary())


def test_an_unknown_level_of_regions_is_refused():
    with pytest.raises(InputError, match="country"):
        bundled.regions("country")
