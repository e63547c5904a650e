import pandas as pd
import pytest

from ci.derive.__main__ import same
from ci.derive.world_trials import TOLERANCE, trials
from popmodels.io import bundled


@pytest.mark.parametrize(
    ("derived", "expected"),
    [
        ("drift,12,-1.252\n", True),
        ("drift,12,-1.260\n", False),
        ("drift,12,1.250\n", False),
        ("drift,13,-1.250\n", False),
        ("drift,12,\n", False),
    ],
)
def test_only_rounding_passes_as_current(derived, expected):
    assert same("drift,12,-1.250\n", derived, 0.005) is expected


def test_the_real_time_ages_add_up_to_their_totals():
    labels = ["revision", "place", "year"]
    ages = bundled.table("real-time-ages.csv").groupby(labels)[["female", "male"]].sum().sum(axis=1)
    totals = bundled.table("real-time-totals.csv").query("series == 'estimate'").set_index(labels)
    assert ages.to_numpy() == pytest.approx(totals["millions"][ages.index].to_numpy(), abs=1e-4)


def test_the_real_time_subregions_are_the_bundled_ones_less_a_few_countries():
    rows = bundled.table("real-time-totals.csv").query("revision == 2024 and year == 2020")
    kept = rows.set_index("place")["millions"] / bundled.regions("subregion").loc[2020]
    assert kept.notna().all()
    assert kept.max() < 1.0001
    assert set(kept.index[kept < 0.94]) == {
        *("Northern Africa", "Micronesia", "Polynesia"),  # Sudan, and the smallest countries
    }


def test_the_stored_errors_of_the_un_and_drift_follow_from_the_uns_own_table(source_data):
    then = sum(
        pd.read_csv(source_data / f"un/2010/pop{sex}.txt", sep="\t", encoding="utf-8")
        .groupby("country_code")[["2005", "2010", "2020"]]
        .sum()
        for sex in "FM"
    )
    now = pd.read_csv(source_data / "un/2024/population.csv", index_col=0, encoding="utf-8")
    actual = now.loc[now["2023"] > 1000, "2020"].drop(688)  # Serbia held Kosovo
    stored = bundled.table("country-real-time.csv").query("revision == 2010").set_index("method")
    for method, forecast in (("UN", then["2020"]), ("drift", 3 * then["2010"] - 2 * then["2005"])):
        errors = (100 * (forecast / actual - 1)).dropna().abs()
        assert stored.loc[method, ["forecasts", "mean_error", "median_error"]].tolist() == (
            pytest.approx([len(errors), errors.mean(), errors.median()], abs=1e-3)
        )


def test_a_stored_forecast_of_the_world_is_that_of_todays_model():
    stored = bundled.table("world-trials.csv").query("origin == 2010")
    for column, values in trials([2010])[["median", "lo80", "hi80"]].items():
        assert stored[column].tolist() == pytest.approx(values.tolist(), abs=TOLERANCE)
