"""The API page has all that the notebooks use, and its examples run."""

import ast
import doctest
import inspect
import pkgutil
import re

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from popmodels.io.locations import NOTEBOOKS, ROOT

API = (ROOT / "book/guide/api.md").read_text("utf-8")
LISTED = re.findall(r"^\.\. auto\w+:: ([\w.]+)", API, re.M)
ASSUMED = {"np": np, "pd": pd, "pm": pm}  # as the page says


def documented(path):
    """The object that a directive names, and a module's members, by their dotted names."""
    found = pkgutil.resolve_name(path)
    members = getattr(found, "__all__", ()) if inspect.ismodule(found) else ()
    return {path: found} | {f"{path}.{name}": getattr(found, name) for name in members}


def used_by(notebook):
    """The dotted name of each thing that a notebook takes from the package."""
    tree = ast.parse(notebook.read_text("utf-8"))
    imported = {"pm": "popmodels"} | {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("popmodels")
        for alias in node.names
    }
    modules = {
        name for name, path in imported.items() if inspect.ismodule(pkgutil.resolve_name(path))
    }
    return {path for name, path in imported.items() if name not in modules} | {
        f"{imported[node.value.id]}.{node.attr}"
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in modules
    }


@pytest.fixture
def passes():
    mpl.use("Agg")
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    with mpl.rc_context():
        yield lambda test: not runner.run(test).failed
    plt.close("all")


def test_the_pages_own_examples_run(passes):
    examples = "\n".join(re.findall(r"```python\n(.*?)```", API, re.S))
    test = doctest.DocTestParser().get_doctest(examples, {}, "api.md", "api.md", 0)
    assert test.examples
    assert passes(test)


@pytest.mark.parametrize("path", LISTED)
def test_a_docstrings_example_runs_as_a_reader_would_paste_it(passes, path):
    for name, found in documented(path).items():
        if inspect.ismodule(found) or callable(found):
            finder = doctest.DocTestFinder(recurse=not inspect.ismodule(found))
            assert [
                test.name for test in finder.find(found, name, globs=ASSUMED) if not passes(test)
            ] == []


def test_the_page_has_exactly_the_top_level_names():
    assert {path.split(".")[1] for path in LISTED if path.count(".") == 1} - {
        "advice",
        "evaluation",
        "storylines",
    } == set(pm.__all__)


@pytest.mark.parametrize("notebook", sorted(NOTEBOOKS.glob("*.py")), ids=lambda path: path.stem)
def test_all_that_a_notebook_uses_is_on_the_page_with_an_example(notebook):
    on_page = {name: found for path in LISTED for name, found in documented(path).items()}
    members = [m for c in on_page.values() if inspect.isclass(c) for m in vars(c).values()]
    words = "\n".join(
        [API, *(inspect.getdoc(each) or "" for each in [*on_page.values(), *members])]
    )
    examples = "\n".join(re.findall(r"^\s*(?:>>>|\.\.\.) .*", words, re.M))
    for path in sorted(used_by(notebook)):
        found, name = pkgutil.resolve_name(path), path.rpartition(".")[2]
        if callable(found):
            assert any(found is each for each in on_page.values()), f"{path} is not listed"
            shown = re.search(rf"\b{name}\b", examples) or ">>>" in (found.__doc__ or "")
            assert shown or name.endswith("Error"), f"{path} has no example"
        else:
            assert f"`{name}" in words, f"the constant {path} is not described"
