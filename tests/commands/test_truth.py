"""`backtest --truth`, on invented places that gain a steady number a year."""

import io

import numpy as np
import pandas as pd
import pytest

from popmodels.io import bundled

THEN, NOW = range(1990, 2011), range(1990, 2021)
SIZES = {"Alder": 1000, "Birch": 3000, "Cedar": 9000}


def write(file, years, sizes=SIZES, factor=1, **columns):
    rows = [
        {"country": name}
        | {column: labels[name] for column, labels in columns.items()}
        | {"year": year, "population": factor * size * (1 + (year - 1990) / 100)}
        for name, size in sizes.items()
        for year in years
    ]
    pd.DataFrame(rows).to_csv(file, index=False)
    return file


@pytest.fixture
def score(run):
    def score(*arguments, method="drift"):
        code, out, err = run("backtest", *arguments, "--method", method, "--format", "csv")
        assert code == 0, err
        return pd.read_csv(io.StringIO(out)), err

    return score


def test_it_fits_on_the_first_file_and_scores_on_the_second(score):
    rows, _ = score(write("then.csv", THEN), "--truth", write("now.csv", NOW, factor=1.05))
    assert set(rows["origin"]) == {2010}
    assert len(rows) == 3 * 10
    np.testing.assert_allclose(rows["actual"] / rows["median"], 1.05)


@pytest.mark.parametrize(
    ("factor", "said"),
    [(1000, "divided by 1,000"), (1e4, "divided by 10,000"), (1e-3, "multiplied by 1,000")],
)
@pytest.mark.parametrize("years", [NOW, [2015, 2020], [2020]])
def test_another_unit_is_converted_and_said(score, factor, said, years):
    rows, err = score(write("then.csv", THEN), "--truth", write("now.csv", years, factor=factor))
    np.testing.assert_allclose(rows["actual"], rows["median"])
    assert said in err
    assert "territory" not in err


def test_a_renamed_place_is_found_by_its_code_and_a_lost_one_is_named(score):
    then = write("then.csv", THEN, country_code={"Alder": "004", "Birch": "008", "Cedar": "012"})
    later = {"BIRCH": 3000, "Republic of Aldera": 1000, "Elm": 50}
    now = write("now.csv", NOW, later, country_code=dict(zip(later, (8, 4, 99), strict=True)))
    rows, err = score(then, "--truth", now)
    assert set(rows["place"]) == {"Alder", "Birch"}
    np.testing.assert_allclose(rows["actual"], rows["median"])
    assert "Left out, since the truth has no such name or code: 'Cedar'" in err


def test_growth_across_a_gap_is_not_taken_for_another_unit(score):
    counts = pd.Series({year: 100 * 1.05 ** (year - 1970) for year in range(1970, 2021)})
    counts = counts.rename("population").rename_axis("year")
    counts.loc[:1990].to_csv("then.csv")
    counts.loc[2018:].to_csv("now.csv")
    rows, err = score("then.csv", "--truth", "now.csv")
    np.testing.assert_allclose(rows["actual"], counts.loc[2018:])
    assert "unit" not in err


def test_a_lone_series_is_paired_only_if_it_names_no_place(score, run):
    then, now = write("then.csv", THEN, {"Alder": 1000}), write("now.csv", NOW, {"Birch": 1000})
    code, _, err = run("backtest", then, "--truth", now)
    assert (code, "same name or code" in err) == (2, True)
    pd.read_csv(now).drop(columns="country").to_csv(now, index=False)
    assert "Took 'population' in the truth for 'Alder'" in score(then, "--truth", now)[1]


def test_a_changed_territory_is_pointed_out(score):
    _, err = score(
        write("then.csv", THEN), "--truth", write("now.csv", NOW, SIZES | {"Cedar": 6000})
    )
    assert "over a fifth for 'Cedar':" in err


def test_last_year_cuts_only_the_first_file(score):
    file = write("now.csv", NOW)
    rows, _ = score(file, "--last-year", "2005", "--truth", file)
    assert (set(rows["origin"]), rows["year"].max()) == ({2005}, 2020)


def test_a_truth_with_variants_gives_its_medium(score):
    medium = pd.read_csv(write("now.csv", NOW)).assign(Variant="Medium")
    high = medium.assign(Variant="High", population=2 * medium["population"])
    pd.concat([high, medium]).to_csv("now.csv", index=False)
    rows, err = score(write("then.csv", THEN), "--truth", "now.csv")
    np.testing.assert_allclose(rows["actual"], rows["median"])
    assert "'Medium'" in err


@pytest.mark.parametrize("method", ["combined", "cohort"])
def test_the_base_error_counts_only_against_another_file_or_when_given(score, method):
    ages = bundled.ages("Europe").loc[1990:].mul(1000).reset_index()
    ages.assign(age=[f"{age}-{age + 4}" if age < 100 else "100+" for age in ages["age"]]).to_csv(
        "ages.csv", index=False
    )

    def width(*more):
        rows, err = score("ages.csv", "--origins", "2010", "--horizon", "5", *more, method=method)
        return (rows["hi80"] / rows["lo80"]).item(), err

    (own, own_notes), (revised, notes) = width(), width("--truth", "ages.csv")
    assert own == width("--truth", "ages.csv", "--base-error", "0")[0]
    assert own < revised < width("--base-error", "5")[0]
    assert "base error" not in own_notes
    assert "learned from the UN's revisions of 2008 to 2010" in notes


def test_the_table_says_which_gaps_are_real_and_draws_no_bar_into_a_pipe(run):
    methods = ["--method", "cohort", "--method", "logistic"]
    code, out, err = run("backtest", "--origins", "2000", "--horizon", "5", *methods)
    gaps = {
        line.split()[1]: line.split()[-1] for line in out.splitlines() if line.split()[0] == "5"
    }
    assert (code, gaps) == (0, {"cohort": "best", "logistic": "real"})
    assert "\r" not in err


def test_accents_are_ignored_where_that_leaves_no_doubt_and_the_pair_is_said(score):
    then = write("then.csv", THEN, {"Cote d'Ivoire": 1000, "Habo": 2000, "Håbo": 3000})
    now = write("now.csv", NOW, {"CÔTE D\u2019IVOIRE": 1000, "Håbo": 3000})
    rows, err = score(then, "--truth", now)
    assert set(rows["place"]) == {"Cote d'Ivoire", "Håbo"}
    np.testing.assert_allclose(rows["actual"], rows["median"])
    assert "Took 'CÔTE D\u2019IVOIRE' in the truth for \"Cote d'Ivoire\"." in err


def test_files_that_part_only_near_the_origin_are_pointed_out(score):
    now = pd.read_csv(write("now.csv", NOW))
    now.loc[(now["country"] == "Birch") & (now["year"] > 2005), "population"] *= 0.7
    now.to_csv("now.csv", index=False)
    assert "over a fifth for 'Birch':" in score(write("then.csv", THEN), "--truth", "now.csv")[1]


def test_the_origins_are_said_and_so_are_the_years_of_a_truth_that_ends_too_soon(score, run):
    then = write("then.csv", THEN)
    note = score(then, "--truth", write("now.csv", NOW))[1].splitlines()[-1]
    assert ("2010" in note, "--origins" in note) == (True, True)
    code, _, err = run("backtest", then, "--truth", write("old.csv", range(1970, 1981)))
    assert (code, "the truth runs from 1970 to 1980" in err) == (2, True)


def test_cutting_a_file_keeps_the_detail_that_its_later_years_lack(score):
    ages = bundled.ages("Europe").loc[1990:].mul(1000).reset_index()

    def medians(open_from, *more):
        top = np.where(ages["year"] > 2000, open_from, 100)
        labels = [
            f"{a}-{a + 4}" if a < t else f"{t}+" for a, t in zip(ages["age"], top, strict=True)
        ]
        ages.assign(age=labels).groupby(["year", "age"], sort=False).sum().to_csv("ages.csv")
        return score("ages.csv", *more, method="cohort")[0][["median", "lo80", "hi80"]]

    cut = medians(70, "--last-year", "2000", "--truth", "ages.csv", "--base-error", "0")
    pd.testing.assert_frame_equal(cut, medians(100, "--origins", "2000"))


def test_a_file_that_is_called_after_its_place_finds_it(score):
    groups = [f"{age}-{age + 4}" for age in range(0, 95, 5)] + ["95+"]
    ages = pd.DataFrame({"age": groups, "population": np.linspace(350, 10, 20).round()})
    ages.to_csv("birch_2010.csv", index=False)
    _, err = score("birch_2010.csv", "--truth", write("now.csv", NOW), method="cohort")
    assert "Took 'Birch' in the truth for 'birch_2010'." in err
