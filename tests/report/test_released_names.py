"""Today's claims keep every released name, so that a downloaded notebook keeps its rows."""

import pytest

from ci.releases import LATEST, unpacked
from popmodels.report import claims


def kinds_of_answer(paper):
    """For each name, whether it takes True or False, and whether it takes a standard error."""
    return {
        id: (claim.printed == "true", claim.tolerance == "sampling")
        for id, claim in claims.stored_claims(paper).items()
    }


def test_a_released_name_takes_the_answer_that_it_took(monkeypatch):
    with unpacked(LATEST) as folder:
        if folder is None:
            pytest.skip(f"needs git's history back to {LATEST}")
        papers = [path.name for path in (folder / "data/papers").iterdir()]
        today = {paper: kinds_of_answer(paper) for paper in papers}
        monkeypatch.setattr(claims, "DATA", folder / "data")
        released = {paper: kinds_of_answer(paper) for paper in papers}
    assert all(released.values())
    for paper, kinds in released.items():
        assert {id: today[paper].get(id) for id in kinds} == kinds
