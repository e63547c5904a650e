"""The scorecard and the list of discrepancies, from small invented chapters."""

import pandas as pd
from nbformat.v4 import new_markdown_cell, new_notebook

from popmodels.io.text import to_csv
from popmodels.publish.results import Results
from popmodels.publish.summaries import summaries
from popmodels.report.exhibit import Exhibit

VERDICTS = ["exact", "close", "differs", "calibrated", "untestable", "did not come true"]


def book_of(*cells):
    rows = pd.DataFrame({"id": list("abcdef"), "verdict": VERDICTS}).assign(
        location="", what="A claim", printed="1", replicated="2", note="", evidence="data"
    )
    notebook = new_notebook(cells=[new_markdown_cell("# Some 2020: a title"), *cells])
    ledger = Exhibit("ledger", "ledger", "", "", to_csv(rows))
    return {"some2020": Results("some2020", notebook, {"ledger": ledger}, {"gap": 2.14})}


def test_the_scorecard_leads_with_the_chapters_sentence_and_its_caveat():
    text = "The curve is\n{glue:text}`gap:.1f`% too high.\n\nRests on a stand-in."
    found = summaries(book_of(new_markdown_cell(text, metadata={"tags": ["scorecard"]})))
    assert '<span class="sentence">The curve is 2.1% too high.</span>' in found["scorecard"]
    assert '<em class="caveat">Rests on a stand-in.</em>' in found["scorecard"]
    assert "Rests on a stand-in." in found["discrepancies"]


def test_a_chapter_without_a_sentence_has_its_counts_alone():
    scorecard = summaries(book_of())["scorecard"]
    assert '<a href="notebooks/some2020.html">Some 2020</a>' in scorecard
    assert "Of 3 results tested, we reproduce 2. 1 prediction did not come true." in scorecard
    assert "sentence" not in scorecard


def test_a_failed_prediction_is_no_failed_replication():
    found = summaries(book_of())
    assert "Of the 3 printed results that we could test, 2 replicate" in found["passing"]
    assert "| `differs` | 1 | 1 |" in found["counts"]
    assert "| `did not come true` | 1 | 1 |" in found["counts"]
    reproduced, predicted = found["discrepancies"].split("Predictions that did not come true (1)")
    assert "#claim-c" in reproduced
    assert "#claim-f" in predicted
    assert "#claim-f" not in reproduced
