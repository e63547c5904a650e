"""The README is not built, so its headlines are held against the baselines."""

import pandas as pd
import pytest

from popmodels.io import bundled
from popmodels.io.locations import ROOT
from popmodels.publish.regression import BASELINES
from popmodels.publish.results import phrase
from popmodels.publish.summaries import headline

README = (ROOT / "README.md").read_text("utf-8")


def test_the_tally_is_the_ledgers():
    ledgers = pd.concat(
        pd.read_csv(path).merge(bundled.table(f"papers/{path.parent.name}/claims.csv"), on="id")
        for path in (ROOT / BASELINES).glob("*/ledger.csv")
    )
    assert phrase(headline(ledgers)).search(README), headline(ledgers)


@pytest.mark.parametrize(
    ("chapter", "words"),
    [
        ("backtest", "On {countries:.0f} countries"),
        ("backtest", "`cohort`, errs by {cohort_error:.1f}%"),
        ("backtest", "`combined`, errs by {combined_error:.1f}%"),
        ("backtest", "A straight line errs by {drift_error:.1f}%"),
        ("backtest", "the papers' curves by {curve_error:.1f}%"),
        ("backtest", "in 2020 by {real_cohort:.1f}%, and the UN missed them by {real_un:.1f}%"),
        ("ages", "{world_2050:.1f} billion in 2050 and {world_2100:.1f} billion in 2100"),
        ("ages", "a {growth_ends:.0f}% chance"),
        ("ages", "by {error_30:.1f}% on average. A straight line missed it by {drift_30:.1f}%"),
    ],
)
def test_the_figures_are_the_chapters(chapter, words):
    glued = pd.read_csv(ROOT / BASELINES / chapter / "_glued.csv", index_col="name")["value"]
    assert phrase(words.format(**glued)).search(README)
