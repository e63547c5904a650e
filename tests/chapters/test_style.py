"""The notebooks are the product: each keeps the shape that `book/guide/sixth-paper.md` gives."""

import ast
import re

import pytest

from popmodels.io.locations import ROOT
from popmodels.publish.folds import tags
from popmodels.publish.notebooks import load_notebooks

PAPERS = ["tuckwell1993", "oneill2005", "heinz2014", "popkov2016", "rzymowski2018"]
NOTEBOOKS = load_notebooks(ROOT, [*PAPERS, "comparison", "backtest", "your_data", "ages"])
DRAWS = re.compile(r"chapter\.(figure|slider|outcome|interactive)\(")
JUDGES = re.compile(r"chapter\.(claim|near|calibrated|untestable)\(")


def code(name):
    return [cell for cell in NOTEBOOKS[name].cells if cell.cell_type == "code"]


def prose(name):
    return "\n".join(cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_few_modules_are_imported(name):
    tree = ast.parse("\n".join(cell.source for cell in code(name)))
    modules = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert len({module for module in modules if module.startswith("popmodels.")}) <= 3


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_cells_are_short_and_have_one_job(name):
    lengths = [
        len(cell.source.splitlines()) for cell in code(name) if "parameters" not in tags(cell)
    ]
    assert max(lengths) <= 30
    assert sum(length > 20 for length in lengths) <= len(lengths) / 5
    assert not [
        cell for cell in code(name) if DRAWS.search(cell.source) and JUDGES.search(cell.source)
    ]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_prose_is_fit_for_jupyter(name):
    assert set(re.findall(r"\{([\w:]+)\}`", prose(name))) <= {"glue:text", "eq", "cite:t", "cite:p"}
    assert not re.search(r"^(:::|```\{)|What to try", prose(name), re.M)


@pytest.mark.parametrize("name", PAPERS)
def test_all_claims_stand_in_the_ledger_which_comes_last(name):
    sections = re.split(r"(?m)^## ", "\n".join(cell.source for cell in NOTEBOOKS[name].cells))
    assert sections[-1].startswith("The ledger")
    assert not JUDGES.search("".join(sections[:-1]))


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_has_one_slider_and_exercises_whose_solutions_run(name):
    assert sum(cell.source.count("chapter.slider(") for cell in code(name)) == 1
    solved = []
    for cell in NOTEBOOKS[name].cells:
        if cell.cell_type == "markdown" and "### Exercise" in cell.source:
            solved.append(False)
        elif cell.cell_type == "code" and "solution" in tags(cell):
            solved[-1] = True
    assert solved in ([True] * 2, [True] * 3)
