"""The chapter's checks can fail."""

from popmodels.methods import trigonometric

FIT = "fits = {family: pm.Trigonometric(family, rule)"
REPLICATE = "Its tables replicate digit for digit"


def test_a_wrong_ceiling_turns_the_central_rows(run_chapter):
    """Counting people a fifth too high moves the ceilings of B and C, and leaves A alone."""
    edits = {FIT: FIT.replace("rule)", "rule, reference=1.2 * 7_162_120_000)")}
    ledger = run_chapter("rzymowski2018", edits=edits, blind_horizon=20)
    verdicts = ledger["verdict"]
    central = ["accurate-B", "stable-B", "forecast-2050-B", "stable-C"]
    assert set(verdicts[central]) == {"differs"}
    assert set(verdicts[["stable-A", "fit-error-A", "forecast-2050-A"]]) == {"exact"}
    assert not ledger.attrs["sentences"][REPLICATE]


def test_what_led_us_to_the_rule_is_no_evidence_and_a_vague_sentence_gets_no_verdict(run_chapter):
    verdicts = run_chapter("rzymowski2018", blind_horizon=20)["verdict"]
    calibrated = {"tau-A", "k-A", "tau-B", "k-B", "best-is-longest"}
    assert set(verdicts.index[verdicts == "calibrated"]) == calibrated
    assert set(verdicts[["most-stable", "insensitive"]]) == {"untestable"}
    assert verdicts["B-most-accurate"] == "came true"


def test_equation_15_alone_does_not_give_table_4(run_chapter):
    ledger = run_chapter("rzymowski2018", rule="minimax", blind_horizon=20)
    assert set(ledger.loc[["eq15", "k-A", "tau-B", "k-B"], "verdict"]) == {"differs"}
    assert not ledger.attrs["sentences"][REPLICATE]


def test_errors_that_keep_their_sign_turn_every_family(run_chapter, monkeypatch):
    """A curve that runs below the data then counts as accurate."""

    def signed(grid, waves, persons):
        return 100 * (trigonometric.inverse(waves, grid.family) / persons - 1)

    monkeypatch.setattr(trigonometric.SineFamily, "_errors", signed)
    verdicts = run_chapter("rzymowski2018", blind_horizon=20)["verdict"]
    rows = [f"{row}-{f}" for row in ("accurate", "stable", "forecast-2050") for f in "ABC"]
    assert set(verdicts[[*rows, "k-C"]]) == {"differs"}


def test_a_blind_test_of_one_year_marks_what_no_longer_holds(run_chapter):
    sentences = run_chapter("rzymowski2018", blind_horizon=1, until=2100).attrs["sentences"]
    assert not sentences["the half per cent is not forecast accuracy"]
    assert sentences[REPLICATE]
