import numpy as np
import pytest

from popmodels.methods.entropy.density import Density
from popmodels.report import Chapter

THETAS = " ".join(f"theta-{i}" for i in range(1, 8))
ERRORS = ["delta-model", "epsilon-model"]


@pytest.mark.parametrize(
    ("edits", "central", "sentence"),
    [
        pytest.param(
            {"[-0.002, 0.001]": "[-0.003, 0.002]"},
            THETAS,
            "All eight multipliers agree with the printed ones",
            id="another box",
        ),
        pytest.param(
            {"u * (i + k)": "u * (i + k) / 2"},
            "exponential-class ensembles",
            "does the same for any series",
            id="half the trend in the chapter's own curve",
        ),
        pytest.param(
            {"np.exp(-states @ true_theta)": "np.exp(states @ true_theta)"},
            "linear-system",
            "The true multipliers are found again",
            id="the wrong sign in the exponent",
        ),
    ],
)
def test_a_wrong_model_differs(run_chapter, edits, central, sentence):
    ledger = run_chapter("popkov2016", edits, paths=1000)
    assert set(ledger.loc[central.split(), "verdict"]) == {"differs"}
    assert not ledger.attrs["sentences"][sentence]


def test_an_ensemble_that_ignores_the_density_differs(run_chapter, monkeypatch):
    def uniform(self, size, seed):
        return np.random.default_rng(seed).uniform([-0.025, -0.002], [0.075, 0.001], (size, 2))

    monkeypatch.setattr(Density, "sample", uniform)
    assert run_chapter("popkov2016", paths=1000).loc["ensembles", "verdict"] == "differs"


def test_neither_seed_nor_paths_moves_a_verdict(run_chapter):
    usual, other = run_chapter("popkov2016"), run_chapter("popkov2016", paths=1000, seed=1)
    assert other["verdict"].to_dict() == usual["verdict"].to_dict()


def test_no_parameter_widens_the_sampling_tolerance(run_chapter, monkeypatch):
    stderrs, claim = {id: [] for id in ERRORS}, Chapter.claim

    def recorded(self, id, value, **options):
        stderrs.get(id, []).append(options.get("stderr"))
        claim(self, id, value, **options)

    monkeypatch.setattr(Chapter, "claim", recorded)
    run_chapter("popkov2016")
    wide = run_chapter("popkov2016", noise=2, box_scale=2, paths=1000, seed=1)
    assert set(wide.loc[ERRORS, "verdict"]) == {"differs"}
    for usual, widened in stderrs.values():
        assert 0 < usual == widened


def test_the_year_of_eight_billion_is_a_replication_and_a_prediction(run_chapter):
    ledger = run_chapter("popkov2016", paths=1000)
    assert ledger.loc["eight-billion", "verdict"] == "differs"
    assert ledger.loc["eight-billion-came", "verdict"] == "did not come true"
    assert ledger.loc["eight-billion-came", "value"] == 2022


def test_another_box_loses_to_the_un(run_chapter):
    sentences = run_chapter("popkov2016", box_scale=0.5, paths=1000).attrs["sentences"]
    assert not sentences["With the added term the method does win"]
    assert sentences["The win over the UN depends on the box"]
