"""The chapter's checks can fail."""

import pytest

FIT = 'fit_jointly(stand_in, total="World")'


@pytest.mark.parametrize(
    ("wrong", "rows"),
    [
        # The last year left out.
        (
            FIT.replace("stand_in", "stand_in.iloc[:-1]"),
            ["refit-K-world", "refit-sd-K", "refit-high-2050", "refit-high-2150"],
        ),
        # Steps of five years taken for steps of six.
        (
            FIT.replace("stand_in", "stand_in.rename(lambda year: 1950 + 1.2 * (year - 1950))"),
            ["refit-r-world", "refit-sd-r"],
        ),
    ],
    ids=["one point short", "wrong clock"],
)
def test_a_wrong_fit_turns_the_central_rows(run_chapter, wrong, rows):
    ledger = run_chapter("tuckwell1993", edits={FIT: wrong})
    assert set(ledger.loc[rows, "verdict"]) == {"differs"}


def test_a_wrong_curve_turns_the_printed_forecasts(run_chapter):
    """With K/N0 in place of K/N0 - 1, the curve no longer starts at N0."""
    ledger = run_chapter("tuckwell1993", edits={"(1 + (K / N0 - 1) *": "(1 + K / N0 *"})
    rows = ["printed-1992", "printed-2000", "printed-2025", "printed-2050", "printed-doubling"]
    assert set(ledger.loc[rows, "verdict"]) == {"differs"}


def test_a_rerun_on_fewer_years_marks_what_no_longer_holds(run_chapter):
    sentences = run_chapter("tuckwell1993", last_year=1975, level=0.5).attrs["sentences"]
    assert not sentences["finds nearly the same ceiling"]
    assert sentences["The forecasts follow from the printed parameters"]


def test_a_prediction_is_judged_apart_and_can_fail(run_chapter):
    """A figure for 2095 that is a tenth higher makes the curve too steep from the start."""
    ledger = run_chapter("tuckwell1993", edits={'float(stored["printed-2095"])': "19.7"})
    assert ledger.loc["immediate-future", "verdict"] == "did not come true"
