"""Summary scores of all methods on the countries above a million, whose tables do not ship."""

import sys
from collections.abc import Sequence
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from ci.derive import _revisions
from ci.derive._revisions import LAST_ESTIMATES, LATEST
from ci.derive.rates import country_rates
from popmodels import Cohort, Combined, Forecast
from popmodels.evaluation import backtest, differences, methods_named, scored, summarise
from popmodels.methods.base import Method

ORIGINS = (1980, 1990, 2000)
WITH_RATES = "cohort with rates"
WIDTH_ORIGINS, WIDTH_HORIZON = (1985, 1990, 1995, 2000), 20
# The years that each revision is scored on. The forecast of 2008 is at hand for 2010 alone.
REAL_TIME = {2008: [2010, 2020], 2010: [2020], 2015: [2020], 2019: [2023]}
YARDSTICKS = ("drift", "combined", "cohort", "UN")
TOLERANCE = 0.005  # another processor's rounding can move the last digits of a fitted score
HEADERS = {
    "country-scores.csv": (
        "# Back-test scores by ci/derive/countries.py, from the origins 1980, 1990 and 2000, on the 161\n"
        "# countries above a million in United Nations, World Population Prospects 2024. Scores are in %.\n"
        "# cohort sees the ages alone, and 'cohort with rates' the published rates too.\n"
    ),
    "country-real-time.csv": (
        "# Scores in % by ci/derive/countries.py: fitted to an earlier revision of United Nations, World\n"
        "# Population Prospects, and scored on that of 2024. cover80_exact is without the base error.\n"
    ),
    "country-differences.csv": (
        "# A method's mean error less that of another, in points, by ci/derive/countries.py, with the 95%\n"
        "# interval of a paired bootstrap over countries. The revision is the one that was fitted.\n"
    ),
    "country-origins.csv": (
        "# The back-test of country-scores.csv for each origin, by ci/derive/countries.py. Scores are in %.\n"
    ),
    "country-widths.csv": (
        "# By ci/derive/countries.py: cohort's 80% intervals, 20 years ahead of the origins 1985 to 2000,\n"
        "# in thirds by width. half_width is half the logarithm of high over low. Both columns are in %.\n"
    ),
}


def derive(source: Path) -> dict[str, str]:
    rows = revised(source, methods_named(ages=True))
    rows = pd.concat([rows, with_rates(source), without_limits(source)])
    rows = rows[rows["horizon"].isin([1, 5, 10, 20, 30])]
    # Alternate countries in alphabetical order. The form of `combined` was chosen on the first half.
    in_first = rows["place"].isin(sorted(_names(source))[::2])
    halves = {"tuning": rows[in_first], "held out": rows[~in_first], "all": rows}
    scores = {half: summarise(each, ["horizon", "method"]) for half, each in halves.items()}

    real = pd.concat(real_time(source, revision) for revision in REAL_TIME)
    allow_for_start = [each for each in methods_named(ages=True) if hasattr(each, "base_error")]
    exact = [method.with_base_error(0) for method in allow_for_start]
    without = pd.concat(real_time(source, revision, exact) for revision in REAL_TIME)
    by = ["revision", "year", "horizon", "method"]
    real_scores = summarise(real, by).assign(cover80_exact=summarise(without, by)["cover80"])

    both = pd.concat([rows[rows["horizon"] > 1].assign(revision=LATEST), real])
    tests = both.groupby(["revision", "horizon"])
    gaps = {
        (*test, against): differences(group, against)
        for test, group in tests
        for against in YARDSTICKS
        if against in set(group["method"])
    }
    tables = (
        pd.concat(scores, names=["half"]),
        real_scores,
        pd.concat(gaps, names=["revision", "horizon", "against"]),
        summarise(rows[rows["horizon"] >= 10], ["origin", "horizon", "method"]),
        by_width(source),
    )
    return {
        name: header + table.to_csv(float_format="%.4f", lineterminator="\n")
        for (name, header), table in zip(HEADERS.items(), tables, strict=True)
    }


def revised(source: Path, methods: Sequence[Method]) -> pd.DataFrame:
    """The back-test on the latest revision's own past."""
    totals, ages = _countries(source, LATEST)
    return backtest(totals, methods, ORIGINS, progress=sys.stderr.isatty(), ages=ages)


def with_rates(source: Path) -> pd.DataFrame:
    """The same for `cohort`, given the UN's fertility and life expectancy up to each origin."""
    totals, ages = _countries(source, LATEST)
    published, codes = country_rates(source), _names(source)
    rates = {name: published.loc[codes[name]] for name in totals}
    return backtest(totals, [Cohort()], ORIGINS, ages=ages, rates=rates).assign(method=WITH_RATES)


def without_limits(source: Path) -> pd.DataFrame:
    """The same for `combined`, with its learned constants but without our limits on growth."""
    with patch("popmodels.methods.combined.ORDINARY_GROWTH", (-np.inf, np.inf)):
        return revised(source, [Combined()]).assign(method="combined without limits")


def by_width(source: Path) -> pd.DataFrame:
    """Whether narrow intervals hold as often as wide ones."""
    totals, ages = _countries(source, LATEST)
    rows = backtest(totals, [Cohort()], WIDTH_ORIGINS, WIDTH_HORIZON, ages=ages)
    rows = rows[rows["horizon"] == WIDTH_HORIZON]
    half_width = 100 * np.log(rows["hi80"] / rows["lo80"]) / 2
    third = pd.qcut(half_width, 3, labels=["narrowest", "middle", "widest"]).rename("third")
    inside = 100 * rows["actual"].between(rows["lo80"], rows["hi80"])
    scores = pd.DataFrame({"half_width": half_width, "cover80": inside})
    return scores.groupby(third, observed=True).mean()


def real_time(source: Path, revision: int, methods: Sequence[Method] = ()) -> pd.DataFrame:
    """The methods, or all, on what a revision knew, and its own forecast as the method ``UN``."""
    totals, ages = _countries(source, revision)
    latest = _revisions.totals(source, LATEST).loc[REAL_TIME[revision]]
    codes = _names(source)
    truth = {name: latest[codes[name]] for name in totals}
    chosen = methods or methods_named(ages=True)
    frames = [backtest(totals, chosen, progress=sys.stderr.isatty(), ages=ages, truth=truth)]

    forecasts, origin = _revisions.forecasts(source, revision), LAST_ESTIMATES[revision]
    for name, actual in truth.items():
        own = forecasts.loc[codes[name]].filter(actual.index, axis=0)
        if len(own):
            median = Forecast("UN", own.index.to_numpy(), own["median"].to_numpy())
            rows = scored(median, actual[own.index], place=name, method="UN", origin=origin)
            frames.append(
                rows.assign(**{end: own[end].to_numpy() for end in own.filter(like="80")})
            )
    return pd.concat(frames).assign(revision=revision)


def _countries(source: Path, revision: int) -> tuple[dict[str, pd.Series], dict[str, pd.DataFrame]]:
    """Totals and ages by name, but for the countries whose territory has changed since."""
    same = _revisions.comparable(_revisions.all_totals(source), revision)
    codes = {name: code for name, code in _names(source).items() if code in same}
    totals, ages = _revisions.totals(source, revision), _revisions.ages(source, revision)
    return (
        {name: totals[code] for name, code in codes.items()},
        {name: ages.loc[code] for name, code in codes.items()},
    )


def _names(source: Path) -> dict[str, int]:
    """The codes of the countries above a million in 2023, by name."""
    names = _revisions.latest_table(source)["country"]
    return {
        names[code]: code for code in _revisions.over_a_million(_revisions.totals(source, LATEST))
    }
