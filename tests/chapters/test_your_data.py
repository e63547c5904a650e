"""The report on tables by age, and the chapter on the ages, with other inputs than the book's."""

import pandas as pd
import pytest

from popmodels.errors import InputError
from popmodels.io import bundled
from popmodels.report import Chapter


@pytest.fixture
def tables(run_chapter, monkeypatch):
    """Runs a notebook without a ledger, and returns its tables by name."""
    shown = {}
    monkeypatch.setattr(Chapter, "table", lambda _, name, rows, **words: shown.update({name: rows}))

    def run(name, **parameters):
        assert all(run_chapter(name, **parameters).attrs["sentences"].values())
        return shown

    return run


def write(path, oldest=100):
    ages = 1000 * bundled.ages("Caribbean").loc[2020].loc[:oldest]
    ages.rename(lambda age: f"{age}-{age + 4}" if age < oldest else f"{age}+").to_csv(path)
    return str(path)


def test_one_year_of_ages_with_given_rates(tables, tmp_path):
    given = {"fertility": "2030:1.5", "migration": "0", "base_error": 0, "until": 2030}
    shown = tables("your_data", file=write(tmp_path / "ages.csv"), year=2020, **given)
    assert shown["rates"].loc["80% to", "Fertility"] == pytest.approx(1.5)
    assert shown["counts"].loc["2030", "Migration"] == 0
    medians = shown["final-year"]["Forecast"].dropna().to_dict()
    assert medians == {"cohort": pytest.approx(shown["counts"].loc["2030", "Population"])}


def test_the_methods_share_a_scale_that_holds_their_bands(tables, tmp_path, monkeypatch):
    drawn = {}
    monkeypatch.setattr(Chapter, "figure", lambda _, name, one, **words: drawn.update({name: one}))
    bundled.ages("Caribbean").loc[2015:].to_csv(tmp_path / "ages.csv")
    tables("your_data", file=str(tmp_path / "ages.csv"), until=2030)
    axes = drawn["forecasts"].axes
    ((bottom, top),) = {ax.get_ylim() for ax in axes}
    assert len(axes) > 1
    assert all(bottom <= ax.dataLim.y0 < ax.dataLim.y1 <= top for ax in axes)


def test_places_are_added_up_from_the_first_year(tables, tmp_path):
    regions = ["Caribbean", "Central America"]
    ages = pd.concat({name: bundled.ages(name) for name in regions}, names=["place"])
    ages.to_csv(tmp_path / "ages.csv")
    shown = tables("your_data", file=str(tmp_path / "ages.csv"), place=regions, first_year=2010)
    assert list(shown["parts"].index) == regions
    assert shown["parts"]["2020"].sum() == pytest.approx(ages.xs(2020, level="year").sum().sum())
    assert "scores" not in shown  # three years are too few to test on, and all fifteen are not


def test_a_set_rate_gives_the_answer(tables, tmp_path):
    bundled.ages("Caribbean").loc[[1980, 1990, 2020]].to_csv(tmp_path / "ages.csv")
    shown = tables("your_data", file=str(tmp_path / "ages.csv"), fertility="4")
    assert shown["years"].loc[2050, "Forecast"] == shown["final-year"].loc["cohort", "Forecast"]
    assert shown["years"].loc[2050, "Forecast"] > shown["final-year"].loc["combined", "Forecast"]


def test_totals_alone_are_answered_by_combined_with_a_warning_beyond_30_years(tables, tmp_path):
    bundled.world().loc[2015:].to_csv(tmp_path / "totals.csv")
    shown = tables("your_data", file=str(tmp_path / "totals.csv"), until=2060)
    assert shown["years"].loc[2060, "Forecast"] == shown["final-year"].loc["combined", "Forecast"]
    assert len(shown["warnings"]) == 1
    assert "counts" not in shown


def test_rates_need_ages(tables, tmp_path):
    bundled.world().to_csv(tmp_path / "totals.csv")
    with pytest.raises(InputError, match="age"):
        tables("your_data", file=str(tmp_path / "totals.csv"), migration=0)


def test_an_impossible_rate_stops_the_report(tables):
    with pytest.raises(InputError, match="impossible"):
        tables("your_data", migration="1e6", last_year=1960)


def test_the_four_causes_add_up_under_another_seed(tables):
    split = tables("ages", seed=1, n_paths=100)["split"]
    assert split.drop(columns="2100").sum(axis=1).tolist() == pytest.approx(split["2100"].tolist())
    assert abs(split.loc["World", "Migration"]) < split["Migration"].max()
