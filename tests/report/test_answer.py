"""The opening of a report: its sentence, table and chart, and the notes beside them."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from popmodels.forecast import Forecast
from popmodels.io.reader.notes import NoteKind, warning
from popmodels.report import charts, style
from popmodels.report.answer import Answer
from popmodels.report.notes import as_parameters, split_notes
from popmodels.report.tables import cells_of, table_html

YEARS = np.arange(2021, 2034)


def answer(latest, end, spread=0.0, **more):
    """Paths that run evenly from ``end - spread`` to ``end + spread`` in every year."""
    ends = np.linspace(end - spread, end + spread, 101 if spread else 1)
    paths = np.repeat(ends[:, None], len(YEARS), axis=1)
    series = pd.Series({2010: latest, 2020: latest})
    return Answer(Forecast("mine", YEARS, paths, series), series, **more)


@pytest.mark.parametrize(
    ("found", "figures"),
    [
        (answer(8412, 12618, 1000), ["12,600", "50% more", "8,412", "11,800", "13,400"]),
        (answer(50, 40, 10, in_millions=True), ["40.0 million", "20% less", "32.0 million"]),
        (answer(0.0102, 0.0051, in_millions=True), ["5,100", "50% less", "10,200"]),
        (answer(500, 999.7, in_millions=True), ["1.00 billion", "500 million"]),
        (answer(2_345_678, 2_345_678), ["2.35 million"]),
        (answer(12, 0), [" 0 ", "100% less"]),
    ],
)
def test_the_sentence_rounds_its_figures(found, figures):
    assert [each for each in figures if each not in found.sentence()] == []


def test_a_forecast_without_intervals_claims_no_chance():
    assert "80%" not in answer(100, 150).sentence()
    assert list(answer(100, 150).table()) == ["Forecast"]


def test_the_uns_figure_is_for_a_year_that_both_projections_have():
    un = pd.Series({2025: 60.0, 2030: 70.0, 2035: 80.0})
    found = answer(50, 65, 5, in_millions=True, un_projection=un)
    assert "70.0 million in 2030" in found.un_sentence()
    assert found.table()["UN projection"].dropna().to_dict() == {2025: 60, 2030: 70}
    assert found.chart().axes[0].lines[-1].get_ydata().tolist() == [60, 70]
    plt.close("all")
    assert answer(50, 65, un_projection=un.loc[2035:]).un_sentence() == ""


@pytest.mark.parametrize("count", [2, 5, 8])
def test_panels_for_a_phone_do_not_overlap(count):
    figure = style.for_phone(charts.fan_panels([answer(50, 65, 5).forecast] * count, ""))
    figure.set_layout_engine("constrained")
    figure.draw_without_rendering()
    boxes = [ax.get_tightbbox() for ax in figure.axes]
    plt.close(figure)
    assert figure.get_figwidth() == 4
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * count


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("give --last-year (--place helps)", "give -p last_year (-p place helps)"),
        ("choose another --out", "choose another --out"),
        ("Read my--place.csv: '--place'", "Read my--place.csv: '--place'"),
    ],
)
def test_only_options_that_are_parameters_are_rewritten(message, expected):
    assert as_parameters(message, ["last_year", "place"]) == expected


def test_warnings_are_known_by_their_kind_and_not_their_words():
    real = warning("it is odd", NoteKind.SUSPECT)
    assert split_notes(["Warning: a town's name", real], []) == ([real], ["Warning: a town's name"])


@given(st.lists(st.text(), min_size=1, max_size=3))
def test_text_comes_back_from_a_table_as_it_went_in(notes):
    assert cells_of(table_html(pd.DataFrame({"Note": notes}, dtype=object), "g")) == notes
