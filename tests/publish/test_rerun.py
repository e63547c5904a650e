import re

import nbformat
import pytest
from bs4 import BeautifulSoup

from popmodels.errors import InputError
from popmodels.io.locations import ROOT
from popmodels.publish.execute import INPUT_ERRORS
from popmodels.publish.notebooks import checked_parameters, load_notebooks, parameters_of
from popmodels.publish.rerun import rerun


def test_rerun_writes_a_notebook_and_a_page(project):
    paths = rerun(project.root, "tiny", [("rate", "0.2")], project.out)
    assert "The end is 0.40" in nbformat.read(paths[0], 4).cells[0].source
    page = paths[1].read_text()
    assert "The end is 0.40" in page
    assert 'src="data:image/png' in page
    assert str(project.root) not in paths[0].read_text()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([("rat", "1")], r"unknown parameter 'rat'.*rate \(a number from 0 to 1\); shape"),
        ([("rate", "fast")], "a number from 0 to 1"),
        ([("rate", "2")], "a number from 0 to 1"),
        ([("rate", "nan")], "a number from 0 to 1"),
        ([("shape", "oval")], "one of round, square"),
        ([("rate", "1"), ("rate", "0")], "twice"),
    ],
)
def test_bad_parameters_are_refused_before_anything_is_written(project, given, message):
    with pytest.raises(InputError, match=message):
        rerun(project.root, "tiny", given, project.out)
    assert not project.out.exists()


def test_a_parameter_may_be_spelt_as_an_option_and_the_place_repeated():
    [notebook] = load_notebooks(ROOT, ["your_data"]).values()
    given = [("place", "A"), ("last-year", "2020"), ("place", "B, C")]
    assert checked_parameters(notebook, given) == {"place": ["A", "B, C"], "last_year": 2020}
    assert checked_parameters(notebook, given[:1]) == {"place": "A"}


def test_a_file_of_the_users_is_not_overwritten(project):
    project.out.mkdir()
    (project.out / "tiny.html").write_text("mine")
    with pytest.raises(InputError, match="was not made by"):
        rerun(project.root, "tiny", [], project.out)
    assert (project.out / "tiny.html").read_text() == "mine"


@pytest.mark.slow
def test_a_users_file_and_its_odd_names_stay_text(tmp_path, capsys):
    name = '<b>"x"</b> $\\bad{$ {a} *é* \'); 1/0 #'
    quoted = name.replace('"', '""')
    rows = [
        f'"{place}",{year},{1000 + 9 * (year - 1990)}'
        for place in (quoted, "Other")
        for year in range(1990, 2020)
    ]
    (tmp_path / "it's.csv").write_text("place,year,population\n" + "\n".join(rows), "utf-8")
    given = [("file", str(tmp_path / "it's.csv")), ("place", name)]
    page = rerun(ROOT, "your_data", given, tmp_path)[1].read_text("utf-8")
    soup = BeautifulSoup(page, "html.parser")
    assert soup.h1.get_text() == soup.title.get_text() == f"{name}: population forecast to 2049"
    assert '<b>"x"' not in page
    assert "The best method on this series was drift" in page
    assert "1990-2019, 30 values" in capsys.readouterr().err
    assert not soup.select("main > pre")  # neither open code nor a library's warning
    assert [each["id"] for each in soup.select("figure")[:3]] == ["answer", "years", "reading"]


@pytest.mark.slow
def test_bad_input_inside_a_notebook_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"missing\.csv"):
        rerun(ROOT, "your_data", [("file", str(tmp_path / "missing.csv"))], tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_refusal_names_the_parameter_and_not_the_commands_option(tmp_path):
    with pytest.raises(InputError, match="-p last_year"):
        rerun(ROOT, "your_data", [("until", "2000")], tmp_path)


def test_every_kind_of_bad_input_is_known_by_its_name():
    sources = [path.read_text("utf-8") for path in (ROOT / "popmodels").rglob("*.py")]
    classes = re.findall(r"(?m)^class (\w+)\((\w+)\):", "\n".join(sources))
    subclasses = {name for name, base in classes if base in INPUT_ERRORS}
    assert subclasses | {"InputError"} == INPUT_ERRORS


def test_every_notebook_documents_its_parameters_and_accepts_its_defaults():
    for notebook in load_notebooks(ROOT).values():
        parameters = parameters_of(notebook).values()
        assert parameters
        assert all(
            each.comment and each.parse(str(each.default)) == each.default for each in parameters
        )
