import io
import re

import matplotlib as mpl
import pandas as pd
import pytest

from popmodels.advice import recommended
from popmodels.commands.forecast_table import forecast_table
from popmodels.forecast import Forecast
from popmodels.io import bundled
from popmodels.methods.registry import METHODS, methods_named

STORED = bundled.table("country-scores.csv").set_index(["half", "horizon", "method"])


def write_totals(factor=1):
    (bundled.world() * factor).rename("population").to_csv("totals.csv")
    return "totals.csv"


@pytest.mark.parametrize("until", ["2024", "2050", "2100", "2300"])
@pytest.mark.parametrize("factor", [1, 1e9])
def test_the_table_fits_a_screen_with_the_recommended_method_first(run, until, factor):
    code, out, _ = run("forecast", write_totals(factor), "--until", until)
    lines = out.splitlines()
    assert code == 0
    assert len(lines) <= 22
    assert max(map(len, lines)) <= 80
    assert lines[1].split()[:2] == ["combined", "*"]
    assert all(f"{name}  {until}" in out.replace(" *", "") for name in METHODS)


def test_cohort_joins_and_is_recommended_where_there_are_ages(run):
    assert run("forecast")[1].splitlines()[1].split()[:2] == ["cohort", "*"]
    rows = pd.read_csv(io.StringIO(run("forecast", "--until", "2025", "--format", "csv")[1]))
    assert list(rows["method"].unique()) == [*METHODS, "cohort"]
    assert "cohort" not in "".join(run("forecast", write_totals())[1:])


@pytest.mark.parametrize(
    ("years", "first"),
    [(slice(None), "cohort"), (slice(2020, None), "combined"), (slice(2010), "combined")],
)
def test_totals_are_preferred_to_one_years_ages_or_old_ones(years, first):
    world, (combined, cohort) = 1000 * bundled.world(), methods_named(["combined", "cohort"])
    fits = combined.fit(world), cohort.fit(bundled.ages().loc[years])
    table = forecast_table([fit.forecast([2053], n_paths=100) for fit in fits], world)
    assert table.splitlines()[1].split()[:2] == [first, "*"]


@pytest.mark.parametrize("ages_end", [2019, 2020, 2022])
@pytest.mark.parametrize("until", [2024, 2030, 2040, 2045, 2049])
def test_where_the_ages_lag_the_smaller_stored_error_is_recommended(ages_end, until):
    totals = bundled.world()
    starts = {"cohort": ages_end, "combined": 2023}
    forecasts, errors = [], {}
    for name, start in starts.items():
        forecasts.append(Forecast(name, [until], [9.0], totals.loc[:start]))
        stored = STORED["mean_error"].xs(("all", name), level=("half", "method"))
        errors[name] = stored.reindex(range(1, 31)).interpolate()[until - start]
    assert recommended(forecasts, totals).method == min(errors, key=errors.get)


def test_following_the_note_on_old_ages_changes_the_recommendation(run):
    place = ["forecast", "--place", "Caribbean", "--method", "cohort"]
    both = [*place, "--method", "combined"]
    (year,) = re.findall(r"(\d{4})\D*--until", run(*both)[2])
    _, out, err = run(*both, "--until", year)
    assert "combined *" in out
    assert "cohort *" in run(*both, "--until", str(int(year) + 1))[1]
    assert "--until" not in err + run(*place)[2]


@pytest.mark.parametrize("horizon", [5, 10, 20, 30])
def test_from_the_same_start_no_method_has_really_beaten_cohort(horizon):
    """The ground for recommending it. If new scores fail this, the advice must change."""
    gaps = bundled.table("country-differences.csv")
    gaps = gaps.query("revision == 2024 and against == 'cohort' and horizon == @horizon")
    gaps = gaps[gaps["method"].isin(METHODS)]
    assert len(gaps) == len(METHODS)
    assert (gaps["high"] > 0).all(), gaps


def test_the_worlds_forecast_admits_that_drift_has_done_better_there(run):
    """If new scores fail this, the line under the table must change."""
    assert "drift" in run("forecast", "--method", "cohort")[1]
    methods = ["--method", "drift", "--method", "combined", "--method", "cohort"]
    out = run("backtest", "--place", "World", *methods, "--format", "csv")[1]
    rows = pd.read_csv(io.StringIO(out))
    errors = (rows["median"] / rows["actual"] - 1).abs().groupby(rows["method"]).mean()
    assert errors.idxmin() == "drift"


@pytest.mark.parametrize(("until", "tested"), [(2033, 10), (2043, 20), (2053, 30), (2054, 30)])
def test_the_typical_error_is_the_stored_one_and_a_warning_comes_past_it(run, until, tested):
    _, out, err = run("forecast", "--method", "combined", "--until", str(until))
    miss = STORED.loc[("all", tested, "combined"), "median_error"]
    assert f"combined was typically {miss:.1f}% off after {tested} years" in out
    assert ("Warning" in err) == (until > 2053)


def test_a_method_with_no_stored_scores_gets_a_table_and_no_advice():
    world = bundled.world()
    table = forecast_table([Forecast("sixth", [2030], [8.5], world)], world)
    assert [line.split()[0] for line in table.splitlines()[:-1]] == ["method", "sixth"]


def test_the_base_error_is_said_and_can_be_set(run):
    def width(*more):
        _, out, err = run("forecast", "--method", "combined", "--format", "csv", *more)
        first = pd.read_csv(io.StringIO(out)).iloc[0]
        return first["hi80"] / first["lo80"], "revisions of 2008 to 2024" in err

    exact, usual, poor = width("--base-error", "0"), width(), width("--base-error", "5")
    assert exact[0] < 1.01 < 1.05 < usual[0] < poor[0]
    assert (exact[1], usual[1], poor[1]) == (False, True, False)


def test_the_years_of_cohorts_typical_error_count_from_its_ages(run):
    """The bundled ages end in 2020, and the totals in 2023."""
    options = ["--place", "Caribbean", "--method", "cohort", "--until", "2040"]
    for flag, label in {"--rates": "cohort with rates", "--no-rates": "cohort"}.items():
        miss = STORED.loc[("all", 20, label), "median_error"]
        assert f"{miss:.1f}%" in run("forecast", *options, flag)[1]
    _, out, err = run("forecast", "--place", "Caribbean", "--method", "cohort")
    assert "33 years" in out
    assert "Warning" not in err


@pytest.mark.parametrize("command", ["forecast", "backtest"])
def test_cohort_alone_says_why_it_has_no_ages(run, command):
    code, _, err = run(command, write_totals(), "--method", "cohort")
    assert (code, err) == (2, "Error: cohort needs a table by age, and there is none\n")
    rows = [(year, age, 500) for year in range(2000, 2020) for age in ("0-14", "15-64", "65+")]
    pd.DataFrame(rows, columns=["year", "age", "population"]).to_csv("wide.csv", index=False)
    code, _, err = run(command, "wide.csv", "--method", "cohort")
    assert (code, "0-14 is too wide" in err, err.count("\n")) == (2, True, 1)


def test_the_plot_starts_with_the_recommended_method(run, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "popmodels.commands.forecast.save_picture", lambda draw, *_: drawn.append(draw())
    )
    monkeypatch.setitem(mpl.rcParams, "axes.titlelocation", "center")  # whatever ran before
    run("forecast", "--method", "drift", "--method", "combined", "--plot", "fan.png")
    assert [ax.get_title() for ax in drawn[0].axes] == ["combined", "drift"]
