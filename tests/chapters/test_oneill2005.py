import pytest

from popmodels.report import Chapter

QUICK = {"simulations": 5000, "conditional_paths": 500}
ON_THE_RULE = [
    "count-tg-western-europe-fertility",
    "count-tg-north-africa-migration",
    "count-go-north-africa-mortality-migration",
    "medium-fewer",
]
ON_THE_STORIES = [
    "africa-os-deterministic",
    "africa-os-low",
    "africa-os-high",
    "africa-apart",
    "world-apart",
]


@pytest.fixture
def stderrs(monkeypatch):
    """Each sampling error that was given, by claim, in the order of the runs."""
    given, claim = {}, Chapter.claim

    def recorded(self, id, value, **options):
        if "stderr" in options:
            given.setdefault(id, []).append(options["stderr"])
        claim(self, id, value, **options)

    monkeypatch.setattr(Chapter, "claim", recorded)
    return given


def test_a_wrong_rule_differs(run_chapter):
    """Judged on the first half of the century alone, far more paths pass."""
    ledger = run_chapter("oneill2005", {"list = LONG + ENDS": "list = LONG[:1]"}, **QUICK)
    counts = ledger.filter(like="count-", axis=0)["verdict"]
    assert set(counts) == {"differs", "calibrated", "untestable"}
    assert set(ledger.loc[ON_THE_RULE, "verdict"]) == {"differs"}


def test_wrong_storylines_differ(run_chapter):
    """Both outer stories get few births and short lives."""
    edits = {
        '"low", "high"),\n    "tg"': '"high", "high"),\n    "tg"',
        '{"*": "high"}': '{"*": "low"}',
    }
    ledger = run_chapter("oneill2005", edits, **QUICK)
    assert set(ledger.loc[ON_THE_STORIES, "verdict"]) == {"differs"}


def test_another_seed_and_fewer_paths_move_few_verdicts_and_no_tolerance(run_chapter, stderrs):
    usual = run_chapter("oneill2005")
    assert all(usual.attrs["sentences"].values())
    assert set(usual.loc[ON_THE_RULE + ON_THE_STORIES, "verdict"]) <= {"exact", "close"}
    other = run_chapter("oneill2005", seed=1, conditional_paths=1000)
    crossed = (usual["verdict"] == "differs") != (other["verdict"] == "differs")
    assert crossed.sum() <= 2
    assert stderrs
    assert all(first == second for first, second in stderrs.values())
    assert set(usual.filter(like="fertility-mortality-migration", axis=0)["verdict"]) == {
        "untestable"
    }
    assert set(usual.filter(like="fertility-range", axis=0)["verdict"]) == {"calibrated"}
    for cell in ("go-north-africa", "os-north-africa", "os-western-europe"):
        assert usual.loc[f"count-{cell}-fertility-mortality", "verdict"] == "calibrated"
