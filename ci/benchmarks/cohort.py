"""One place by age: how near `Cohort` comes to the UN's figures, and how long it takes.

The UN's projection is a check. Nothing is fitted to it.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import popmodels as pm
from ci.benchmarks import Measure
from ci.benchmarks.commands import seconds
from ci.derive import SOURCE
from ci.derive import _revisions as un
from ci.derive.rates import LAST_ESTIMATE, YEARS, Countries, country_rates
from popmodels.io import bundled
from popmodels.projection.life_table import both_sexes

LEVELS = ("--fertility", "low", "--life-expectancy", "high", "--migration", "medium")


def large_countries(source: Path) -> dict[int, pd.DataFrame]:
    """The 161 above a million in 2023, by age."""
    ages = un.ages(source, un.LATEST)
    return {code: ages.loc[code] for code in un.over_a_million(un.totals(source, un.LATEST))}


def against_the_un(source: Path) -> list[Measure]:
    fits = {code: pm.Cohort().fit(ages) for code, ages in large_countries(source).items()}
    ours = pd.DataFrame(
        {code: fit.forecast([2050, 2100]).summary()["median"] for code, fit in fits.items()}
    ).T
    inferred = pd.DataFrame({code: fit.params["estimate"] for code, fit in fits.items()}).T

    def published(name: str, by: str) -> pd.DataFrame:
        rows = pd.read_csv(source / f"un/2024/{name}.csv", encoding="utf-8")
        return rows.pivot(index="country_code", columns=by).loc[ours.index]

    theirs = published("projection", "year").reindex(columns=ours.columns, level="year")
    rates = published("rates", "period").xs("2015-2020", axis=1, level="period")
    gap = 100 * (ours / theirs["median"] - 1).abs()
    inside = 100 * ((theirs["lo80"] <= ours) & (ours <= theirs["hi80"])).mean()
    our_sum, their_sum = ours[2100].sum(), theirs["median"][2100].sum()
    fertility = 100 * (inferred["fertility"] / rates["tfr"] - 1).abs()
    life = (inferred["life_expectancy"] - both_sexes(rates[["e0F", "e0M"]].to_numpy())).abs()
    return [
        Measure("Cohort: median gap to the UN in 2050", gap[2050].median(), "%", at_most=5),
        *(
            Measure(f"Cohort: inside the UN's 80% interval in {year}", share, "%", at_least=88)
            for year, share in inside.items()
        ),
        Measure(
            "Cohort: gap of the countries' sum in 2100",
            100 * abs(our_sum / their_sum - 1),
            "%",
            at_most=6,
            baseline=f"{our_sum / 1e6:.2f} billion; the UN has {their_sum / 1e6:.2f}",
        ),
        Measure("Cohort: median error of inferred fertility", fertility.median(), "%", at_most=5),
        Measure(
            "Cohort: median error of inferred life expectancy", life.median(), "years", at_most=2.5
        ),
    ]


def deaths(source: Path) -> list[Measure]:
    """Those of 2015 to 2020, beside the UN's death rates times its people."""
    countries, ages = Countries.read(source), large_countries(source)
    by_period = (countries.at_risk_of_death * countries.death_rates).sum(axis=(2, 3))
    theirs = pd.Series(by_period[:, list(YEARS[1:]).index(LAST_ESTIMATE)], countries.codes)
    lives = country_rates(source)[["life_expectancy"]]

    def share_within_a_tenth(published: bool) -> float:
        ratios = [
            pm.Cohort().fit(table, lives.loc[code] if published else None).place.present.deaths
            / theirs[code]
            for code, table in ages.items()
        ]
        return 100 * np.mean(np.abs(np.subtract(ratios, 1)) < 0.1)

    what = "Cohort: deaths within 10% of the UN's"
    return [
        Measure(f"{what}, from the ages alone", share_within_a_tenth(False), "%"),
        Measure(f"{what}, with its life expectancy", share_within_a_tenth(True), "%", at_least=88),
    ]


def steady_immigration(source: Path) -> list[Measure]:
    ages, rows = large_countries(source), []
    for name, code in (("Australia", 36), ("Canada", 124)):
        low, high = pm.Cohort().fit(ages[code]).forecast([2050]).quantiles([0.1, 0.9]).loc[2050]
        what = f"Cohort: half of {name}'s 80% interval in 2050, on a logarithmic scale"
        rows.append(Measure(what, 50 * np.log(high / low), "%", at_most=28))
    return rows


def stored_scores() -> list[Measure]:
    """`make fresh` checks that these are current."""
    scores = bundled.table("prefecture-scores.csv").set_index(["origins", "table", "method"])
    ours = scores.loc["1975 to 1995", "all years", "cohort"]
    thirds = bundled.table("country-widths.csv").set_index("third")["cover80"]
    return [
        Measure("Prefectures: error of the total", ours["total_error"], "%", at_most=2.4),
        Measure("Prefectures: errors of all groups", ours["ages_error"], "%", at_most=4.9),
        Measure("Prefectures: error at 20-24", ours["young_error"], "%", at_most=6),
        Measure("Prefectures: groups in 80%", ours["ages_cover80"], "%", at_least=70, at_most=90),
        Measure("Prefectures: 20-24 in 80%", ours["young_cover80"], "%", at_least=60),
        *(
            Measure(f"Countries: the {third} third in 80%", held, "%", at_least=72, at_most=88)
            for third, held in thirds.items()
        ),
    ]


def measure() -> list[Measure]:
    plain, conditioned = (
        seconds("popmodels", "project", "--place", "Europe", *options, repeats=3)
        for options in ((), LEVELS)
    )
    rows = [
        Measure("`popmodels project` to 2100", plain, "s", at_most=2.5),
        Measure("`popmodels project`, three levels set", conditioned, "s", at_most=4),
    ]
    rows += stored_scores()
    if not SOURCE.is_dir():
        print("Skipped cohort on countries: no publishers' tables", file=sys.stderr)
        return rows
    return rows + against_the_un(SOURCE) + deaths(SOURCE) + steady_immigration(SOURCE)
