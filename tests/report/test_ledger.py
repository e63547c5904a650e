import math
from dataclasses import replace

import pandas as pd
import pytest

from popmodels.errors import ClaimWarning
from popmodels.io.locations import DATA
from popmodels.report import claims as claims_module
from popmodels.report.claims import Claim, stored_claims
from popmodels.report.ledger import Ledger, full_tally, ledger_html, outcome_tally, tally


def claim(printed, tolerance=""):
    return Claim(
        "a", "Table 1", "<b>A number</b>", printed, tolerance, "a reason" if tolerance else ""
    )


@pytest.mark.parametrize(
    ("printed", "tolerance", "value", "verdict"),
    [
        ("0.45", "", 0.4549, "exact"),
        ("0.45", "", 0.4551, "differs"),
        ("0.450", "", 0.4549, "differs"),
        ("-0.4679", "", -0.46786, "exact"),
        ("2.4e10", "", 2.44e10, "exact"),
        ("2.4e10", "", 2.46e10, "differs"),
        ("<0.8", "", 0.79, "exact"),
        ("<0.8", "", 0.8, "differs"),
        ("<=0.5", "", 0.54, "differs"),
        (">20", "", 22, "exact"),
        ("100", "5%", 105.4, "close"),
        ("100", "5%", 105.6, "differs"),
        ("100.0", "5%", 105.1, "differs"),
        ("13", "3%", 12.49, "close"),
        ("<100", "5%", 105.1, "differs"),
        ("46.6", "0.1", 46.54, "close"),
        ("100", "5%", float("nan"), "differs"),
        ("true", "", True, "exact"),
        ("true", "", False, "differs"),
    ],
)
def test_verdicts(printed, tolerance, value, verdict):
    assert claim(printed, tolerance).judge(value) == verdict


def test_sampling_error_sets_its_own_tolerance():
    sampled = claim("10", "sampling")
    assert [sampled.judge(value, stderr=2) for value in (16, 17)] == ["close", "differs"]
    with pytest.raises(ValueError, match="stderr"):
        claim("10").judge(16, stderr=2)


@pytest.mark.parametrize("value", [0, 6, 500])
def test_a_tolerance_that_would_pass_zero_tests_nothing(value):
    ledger = Ledger({"a": claim("6", "sampling")})
    ledger.claim("a", value, stderr=2)
    assert ledger.answers().loc[0, "verdict"] == "untestable"
    assert "zero would pass" in ledger.answers().loc[0, "note"]


def test_a_printed_count_of_zero_quotes_no_standard_error():
    ledger = Ledger({"a": claim("0", "sampling")})
    ledger.claim("a", 1, stderr=0)
    assert ledger.answers().loc[0, "verdict"] == "untestable"
    assert "standard error" not in ledger.answers().loc[0, "note"]


def test_the_tally_says_what_the_passing_rows_rest_on():
    rows = pd.DataFrame(
        {
            "verdict": ["exact", "close", "exact", "exact", "differs"],
            "evidence": ["data", "algebra", "algebra", "statement", "stand-in"],
        }
    )
    assert full_tally(rows) == (
        "5 claims: 3 exact, 1 close, 1 differs. "
        "Of the 4 that pass, 1 rests on data, 2 on algebra and 1 on our reading"
    )
    assert full_tally(rows.assign(evidence="")) == "5 claims: 3 exact, 1 close, 1 differs"
    with pytest.raises(ValueError, match="evidence is one of"):
        Claim("a", "here", "what", "1", evidence="hearsay")


@pytest.mark.parametrize(
    ("printed", "tolerance"), [("100", "11%"), ("100", "11"), ("about 3", ""), ("true", "1%")]
)
def test_a_bad_claim_is_refused(printed, tolerance):
    with pytest.raises(ValueError, match="claim a"):
        claim(printed, tolerance)


def test_a_tolerance_needs_a_reason_and_a_statement_a_truth_value():
    with pytest.raises(ValueError, match="reason"):
        Claim("a", "here", "what", "1", "5%")
    with pytest.raises(ValueError, match="True or False"):
        claim("true").judge(0.3)


def test_the_ledger_wants_every_claim_answered_and_no_other():
    ledger = Ledger({"a": claim("1.5")})
    with pytest.warns(ClaimWarning, match="without an answer: a"):
        assert ledger.answers().empty
    with pytest.warns(ClaimWarning, match="no claim 'b'"):
        ledger.claim("b", 1)
    with pytest.warns(ClaimWarning, match="no claim 'b'"):
        assert math.isnan(ledger.printed("b"))
    with pytest.warns(ClaimWarning, match="a number a number"):
        ledger.claim("a", True)
    with pytest.warns(ClaimWarning, match="stderr"):
        ledger.claim("a", 1.5, stderr=0.1)
    ledger.claim("a", 2.0, why="Because.")
    rows = ledger.answers()
    assert rows.loc[0, ["replicated", "verdict", "note"]].tolist() == [
        "2.000",
        "differs",
        "Because.",
    ]
    assert tally(["exact", "differs", "differs"]) == "3 claims: 1 exact, 2 differ"
    assert "&lt;b&gt;" in ledger_html(rows)


@pytest.mark.parametrize("paper", sorted(path.name for path in (DATA / "papers").iterdir()))
def test_stored_claims_have_a_place_and_a_description(paper):
    claims = stored_claims(paper).values()
    assert claims
    assert all(each.location and each.what for each in claims)


def row_of(ledger):
    return ledger.answers().iloc[0]


@pytest.mark.parametrize(
    ("printed", "tolerance", "value", "stderr", "verdict", "gap"),
    [
        ("10", "3%", 10.7, None, "close", "2.0%"),
        ("10", "3%", 10.9, None, "differs", "4.0%"),
        ("10.0", "0.2", 10.2, None, "close", "0.15"),
        ("100", "sampling", 108.5, 2, "differs", "4.0 standard errors"),
    ],
)
def test_the_note_gives_the_gap_that_was_judged(printed, tolerance, value, stderr, verdict, gap):
    ledger = Ledger({"a": claim(printed, tolerance)})
    ledger.claim("a", value, stderr=stderr, why="Because.")
    assert row_of(ledger)["verdict"] == verdict
    assert f" {gap} " in row_of(ledger)["note"]
    assert row_of(ledger)["note"].endswith("Because.")


@pytest.mark.parametrize(
    ("gap", "verdict"),
    [
        (0.009, "exact"),
        (0.021, "close"),
        (-0.021, "close"),
        (0.051, "differs"),
        (math.nan, "differs"),
    ],
)
def test_words_of_nearness_share_one_scale(gap, verdict):
    ledger = Ledger({"a": claim("true")})
    ledger.near("a", gap, of="the peak", why="Because.")
    assert row_of(ledger)["verdict"] == verdict
    assert f"{abs(gap):.1%} of the peak" in row_of(ledger)["note"]


def test_equal_digits_on_a_stand_in_are_only_close():
    assert replace(claim("6.07", "10%"), evidence="stand-in").judge(6.069) == "close"
    assert replace(claim("6.07", "10%"), evidence="data").judge(6.069) == "exact"
    assert replace(claim("<7", "10%"), evidence="stand-in").judge(6.069) == "exact"


def test_a_false_statement_keeps_its_explanation():
    ledger = Ledger({"a": claim("true")})
    ledger.claim("a", False, why="Because.")
    assert row_of(ledger)[["verdict", "note"]].tolist() == ["differs", "Because."]


def test_a_gap_alone_is_no_explanation():
    ledger = Ledger({"a": claim("10", "3%"), "b": replace(claim("true"), id="b")})
    ledger.claim("a", 20)
    ledger.near("b", 0.5, of="the peak")
    assert ledger.answers()["note"].tolist() == ["", ""]
    with pytest.warns(ClaimWarning):
        ledger.near("a", 0.0, of="the peak")


def test_predictions_are_counted_apart():
    prediction = replace(claim("true"), evidence="outcome")
    stored = {"a": claim("1")} | {id: replace(prediction, id=id) for id in "bcd"}
    ledger = Ledger(stored)
    ledger.claim("a", 2)
    ledger.claim("b", True, why="It did.")
    ledger.claim("c", False)
    ledger.near("d", 0.2, of="the outcome")
    rows = ledger.answers()
    assert rows["verdict"].tolist() == ["differs", "came true", *["did not come true"] * 2]
    assert rows.loc[1, "note"] == "It did."
    assert full_tally(rows) == "1 claims: 1 differs. Of 3 predictions, 1 came true and 2 did not"
    assert outcome_tally(["exact", "came true"]) == "1 prediction came true"
    assert outcome_tally(["did not come true"] * 2) == "2 predictions did not come true"


def test_a_row_may_follow_only_from_calibrated_rows():
    ledger = Ledger({id: replace(claim("1"), id=id) for id in "abc"})
    ledger.calibrated("a", 1, how="Tuned.")
    ledger.claim("b", 1)
    ledger.calibrated("c", 1, how="The square of a.", follows=["a"])
    assert ledger.answers()["verdict"].tolist() == ["calibrated", "exact", "calibrated"]
    with pytest.warns(ClaimWarning):
        ledger.calibrated("c", 1, how="The square of b.", follows=["b"])


@pytest.fixture
def store(tmp_path, monkeypatch):
    """Stores rows as a paper's claims, and loads them."""
    monkeypatch.setattr(claims_module, "DATA", tmp_path)
    (tmp_path / "papers/some2020").mkdir(parents=True)

    def load(*rows):
        text = "\n".join(["id,location,what,printed,same_as", *rows])
        (tmp_path / "papers/some2020/claims.csv").write_text(text, "utf-8")
        return stored_claims("some2020")

    return load


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("answered", [["new"], ["old"], ["new", "old"]])
def test_a_second_name_needs_no_answer_and_keeps_the_row_of_one(store, answered):
    ledger = Ledger(store("new,Table 1,K,10.57,", "old,Abstract,K again,10.6,new"))
    for id in answered:
        ledger.claim(id, 10.571)
    assert ledger.answers()["id"].tolist() == answered
    assert set(ledger.answers()["verdict"]) == {"exact"}
    assert ledger.printed("old") == 10.6


@pytest.mark.parametrize("rows", [["a,,,1,b"], ["a,,,1,a"], ["a,,,1,", "b,,,1,a", "c,,,1,b"]])
def test_a_second_name_must_name_a_row(store, rows):
    with pytest.raises(ValueError, match="same_as"):
        store(*rows)
