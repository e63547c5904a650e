import csv
import io
import re
from pathlib import PurePath

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from popmodels.io.text import to_csv
from popmodels.report.exhibit import Exhibit
from popmodels.report.plotted import plotted_data
from popmodels.report.tables import table_html


def test_plotted_data_is_what_was_drawn():
    figure = Figure()
    ax = figure.subplots()
    ax.plot([1, 2], [3, 4], label="_line")
    ax.fill_between([1, 2], [0, 1], [5, 6], label="band")
    ax.bar([7], [8], label="bar")
    ax.barh([1], [-2], label="sideways")
    ax.vlines([9], 1, 2, label="rule")
    ax.pcolormesh([0, 2], [5, 7], [[1, 2], [3, 4]], label="map")
    data = plotted_data(figure).set_index("series")
    points = {name: rows[["x", "y"]].to_numpy().tolist() for name, rows in data.groupby("series")}
    assert points == {
        "line": [[1, 3], [2, 4]],
        "band, lower": [[1, 0], [2, 1]],
        "band, upper": [[1, 5], [2, 6]],
        "bar": [[7, 8]],
        "sideways": [[-2, 1]],
        "rule": [[9, 1], [9, 2]],
        "map": [[0, 5], [2, 5], [0, 7], [2, 7]],
    }
    assert data.loc["map", "z"].tolist() == [1, 2, 3, 4]


def test_a_drawing_that_cannot_be_read_is_refused():
    figure = Figure()
    figure.subplots().imshow(np.eye(2))
    with pytest.raises(ValueError, match="AxesImage"):
        plotted_data(figure)


def test_text_stays_text_in_html():
    nasty = '<img src=x onerror="a">'
    table = table_html(pd.DataFrame({nasty: [nasty]}), "g")
    assert "<img" not in Exhibit("name", "table", "", nasty, "", table).html()


def test_text_stays_text_in_a_spreadsheet():
    table = pd.DataFrame({"=head": ["=1+1", "-0.5", "@x", "plain"], "n": [-1.0, 2, 3, None]})
    assert to_csv(table) == "'=head,n\n'=1+1,-1\n-0.5,2\n'@x,3\nplain,\n"


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("+1_000", "'+1_000"),
        ("-inf", "'-inf"),
        ("-nan", "'-nan"),
        ("-١", "'-١"),
        ("A;=1+1", "A;'=1+1"),
        ("A\t@B; -C", "A\t'@B;' -C"),
        ("A\n=1+1", "A\n'=1+1"),
        (" =1+1", "' =1+1"),
        ("＝1+1", "'＝1+1"),
        (PurePath("=1+1.csv"), "'=1+1.csv"),
        ("Guinea-Bissau; 80+", "Guinea-Bissau; 80+"),
        ("Asia\n+14% in 2023", "Asia\n+14% in 2023"),
        ("Asia\n+14+SUM(A1)", "Asia\n'+14+SUM(A1)"),
        ("-1.5e-07", "-1.5e-07"),
    ],
)
@pytest.mark.parametrize("dtype", [object, "category"])
def test_no_name_starts_a_formula(name, written, dtype):
    text = to_csv(pd.DataFrame({name: pd.Series([name], dtype=dtype)}))
    assert list(csv.reader(io.StringIO(text))) == [[written], [written]]


@settings(max_examples=300)
@given(name=st.text('=+-@;,"\t\n a', max_size=8), separator=st.sampled_from(",;\t"))
def test_no_separator_uncovers_a_formula(name, separator):
    table = pd.DataFrame({"year": [2020], "place": [name], "count": [5]})
    text = to_csv(table)
    for row in csv.reader(io.StringIO(text), delimiter=separator):
        assert not any(cell.strip().startswith(tuple("=+-@")) for cell in row)
    assert to_csv(pd.read_csv(io.StringIO(text), keep_default_na=False)) == text  # guarded once


def cells_of(html):
    return [re.findall(r"<td.*?>(.*?)</td>", row) for row in html.split("<tr>")[2:]]


@pytest.mark.parametrize(
    ("labels", "shown"),
    [
        ([1234567, 10**18 + 1], ["1234567", "1000000000000000001"]),
        ([1234567.0, 1234567.25, 0.1 + 0.2], ["1234567", "1234567.25", "0.3"]),
        ([1234567, "all", None], ["1234567", "all", "–"]),
    ],
)
def test_a_label_keeps_its_digits(labels, shown):
    table = pd.DataFrame({"n": 1}, pd.Index(labels, name="code"))
    assert [row[0] for row in cells_of(table_html(table, ".1f"))] == shown


def test_a_group_label_is_blank_only_within_its_group():
    groups = [(1234567, "men", 0), (1234567, "men", 5), (1234568, "men", 0)]
    table = pd.DataFrame({"n": 1}, pd.MultiIndex.from_tuples(groups, names=["code", "sex", "age"]))
    assert cells_of(table_html(table, "g")) == [
        ["1234567", "men", "0", "1"],
        ["", "", "5", "1"],
        ["1234568", "men", "0", "1"],
    ]


def test_cells_use_real_minus_signs_and_no_negative_zero():
    html = table_html(pd.DataFrame({"a": [-1.26, -0.01, np.nan, np.inf]}), ".1f")
    assert [cell.partition("<")[0] for cell in html.split("<td>")[1:]] == ["−1.3", "0.0", "–", "∞"]
