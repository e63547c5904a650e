"""What each release stored about a paper opens whole, and its claims keep their names."""

import io
import subprocess
import tomllib

import pandas as pd
import pytest

from popmodels.io.locations import ROOT
from popmodels.report import catalogue, claims

RELEASES = {1: "e98e469", 2: "d842166"}
PAPERS = ["tuckwell1993", "oneill2005", "heinz2014", "popkov2016", "rzymowski2018"]


def stored(version, paper, file):
    command = ["git", "-C", ROOT, "show", f"{RELEASES[version]}:data/papers/{paper}/{file}"]
    try:
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs git's history back to {RELEASES[version]}")


def rows_of(text):
    return pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False).to_dict("records")


@pytest.mark.parametrize("paper", PAPERS)
def test_a_folder_of_version_2_opens_whole(paper, tmp_path, monkeypatch):
    folder = tmp_path / "papers" / paper
    folder.mkdir(parents=True)
    for file in ("claims.csv", "paper.toml"):
        (folder / file).write_text(stored(2, paper, file), "utf-8")
    monkeypatch.setattr(claims, "DATA", tmp_path)
    monkeypatch.setattr(catalogue, "DATA", tmp_path)

    loaded = [vars(claim) for claim in claims.stored_claims(paper).values()]
    assert loaded == [row | {"same_as": ""} for row in rows_of(stored(2, paper, "claims.csv"))]
    declared = tomllib.loads(stored(2, paper, "paper.toml"))
    assert {key: getattr(catalogue.papers()[paper], key) for key in declared} == declared


@pytest.mark.parametrize("paper", PAPERS)
def test_a_released_name_takes_the_answer_that_it_took(paper):
    """A statement stays one, and so does a number. One that took a standard error still does."""

    def kind(claim):
        return claim.printed == "true", claim.tolerance == "sampling"

    released = {
        row["id"]: kind(claims.Claim(**row)) for row in rows_of(stored(2, paper, "claims.csv"))
    }
    today = {id: kind(claim) for id, claim in claims.stored_claims(paper).items()}
    assert {id: today.get(id) for id in released} == released
