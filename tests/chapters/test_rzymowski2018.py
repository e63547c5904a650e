"""The chapter's checks can fail."""

from popmodels.methods import trigonometric

FIT = "fits = {family: pm.Trigonometric(family, rule)"


def test_a_wrong_ceiling_turns_the_central_rows(run_chapter):
    """Counting people a fifth too high moves the ceilings of B and C, and leaves A alone."""
    edits = {FIT: FIT.replace("rule)", "rule, reference=1.2 * 7_162_120_000)")}
    verdicts = run_chapter("rzymowski2018", edits=edits, blind_horizon=20)["verdict"]
    central = ["accurate-B", "stable-B", "k-B", "forecast-2050-B", "stable-C"]
    assert set(verdicts[central]) == {"differs"}
    assert set(verdicts[["stable-A", "k-A", "forecast-2050-A"]]) == {"exact"}


def test_equation_15_alone_does_not_give_table_4(run_chapter):
    ledger = run_chapter("rzymowski2018", rule="minimax", blind_horizon=20)
    assert set(ledger.loc[["eq15", "k-A", "tau-B", "k-B"], "verdict"]) == {"differs"}
    assert not ledger.attrs["sentences"]["Their tables replicate digit for digit"]


def test_errors_that_keep_their_sign_turn_every_family(run_chapter, monkeypatch):
    """A curve that runs below the data then counts as accurate."""

    def signed(grid, waves, persons):
        return 100 * (trigonometric.inverse(waves, grid.family) / persons - 1)

    monkeypatch.setattr(trigonometric.SineFamily, "_errors", signed)
    verdicts = run_chapter("rzymowski2018", blind_horizon=20)["verdict"]
    rows = [f"{row}-{f}" for row in ("accurate", "stable", "k", "forecast-2050") for f in "ABC"]
    assert set(verdicts[rows]) == {"differs"}


def test_a_blind_test_of_one_year_marks_what_no_longer_holds(run_chapter):
    sentences = run_chapter("rzymowski2018", blind_horizon=1, until=2100).attrs["sentences"]
    assert not sentences["the half per cent is not forecast accuracy"]
    assert sentences["Their tables replicate digit for digit"]
