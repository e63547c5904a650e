"""Data flows one way through the package."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import popmodels

PACKAGE = Path(popmodels.__file__).parent
MAY_IMPORT = {
    "errors": set(),
    "io": set(),
    "forecast": {"report"},  # inside Forecast.plot; the last test shows that it stays unloaded
    "learned": {"io"},  # where data/ is, and no reader of users' files
    "methods": {"forecast", "learned", "projection"},
    "projection": {"forecast", "learned", "report"},  # likewise, inside Projection.plot
    "evaluation": {"forecast", "methods"},
    "advice": {"io", "forecast", "methods", "evaluation"},
    "storylines": {"io", "projection"},
    "report": {"io", "forecast", "projection", "evaluation", "advice"},
    "publish": {"io", "report"},
    "commands": {"io", "forecast", "methods", "projection", "evaluation", "report", "publish"}
    | {"advice"},
    "cli": {"commands", "io", "publish"},
    "__main__": {"cli"},
    "__init__": {"io", "forecast", "methods", "projection", "storylines"},  # for type checkers
}
NUMERICS = {"methods", "projection", "evaluation"}
FOR_NUMERICS = {"popmodels", "numpy", "scipy", "pandas", "scoringrules", "tqdm"}
FOR_NUMERICS |= {"__future__", "abc", "collections", "dataclasses", "functools", "math", "typing"}
FOR_NUMERICS |= {"enum", "itertools", "numbers", "re"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "relative imports would escape this test"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize(
    "path", sorted(PACKAGE.rglob("*.py")), ids=lambda path: str(path.relative_to(PACKAGE))
)
def test_direction_of_imports(path):
    layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
    found = list(imports(path))
    assert {name[1] for name in found if name[0] == "popmodels"} <= MAY_IMPORT[layer] | {
        layer,
        "errors",
    }
    if layer in NUMERICS:
        assert {name[0] for name in found} <= FOR_NUMERICS


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("from popmodels import *", {"matplotlib", "IPython", "jupytext", "papermill", "nbformat"}),
        # What `popmodels project` needs. The other methods would add a third to its time.
        ("import popmodels.advice, popmodels.io.source", {"scipy.optimize", "pooch"}),
        ("import popmodels.cli", {"numpy", "pandas", "scipy"}),
    ],
)
def test_heavy_packages_stay_unloaded(code, unwanted):
    run = subprocess.run(
        [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert not unwanted & set(run.stdout.split())
