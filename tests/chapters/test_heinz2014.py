import pytest

from popmodels.methods.self_similar import PopulationLaw

# Too few draws for the Monte Carlo row.
QUICK = {"samples": 10_000}


@pytest.mark.parametrize(
    ("edits", "central"),
    [
        pytest.param(
            {"K=10.35": "K=11.0"},
            "population-1980 observed-path new-beats-old m2-minimum world3",
            id="a capacity 6% too high",
        ),
        pytest.param(
            {"K1=0.565, K2=0.182": "K1=0.7, K2=0.09"},
            "delta-2100 quadratic-share spread-ratio-0.25 world3-argument "
            "uncertainty-2100 W-0.25 quadratics",
            id="another response to fertility",
        ),
    ],
)
def test_a_wrong_model_differs(run_chapter, edits, central):
    ledger = run_chapter("heinz2014", edits, **QUICK)
    verdicts = ledger.loc[central.split(), "verdict"]
    assert verdicts[verdicts != "differs"].to_dict() == {}
    assert not ledger.attrs["sentences"]["meet every stated bound"]
    assert not ledger.attrs["sentences"]["every number that we can test replicates"]


def test_a_density_of_the_wrong_year_differs(run_chapter, monkeypatch):
    pdf = PopulationLaw.pdf
    monkeypatch.setattr(PopulationLaw, "pdf", lambda law, t, p: pdf(law, t + 1, p))
    ledger = run_chapter("heinz2014")
    assert set(ledger.loc[["monte-carlo", "self-similar"], "verdict"]) == {"differs"}


def test_our_own_sampling_error_is_not_charged_to_the_paper(run_chapter):
    usual, small = run_chapter("heinz2014"), run_chapter("heinz2014", seed=1, **QUICK)
    moved = small["verdict"][small["verdict"] != usual["verdict"]]
    assert moved.to_dict() == {"monte-carlo": "untestable"}
