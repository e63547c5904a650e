"""The examples of `book/guide/commands.md`, on stand-ins and invented files."""

import re
import shlex
import shutil

import pandas as pd
import pytest

from popmodels.io import bundled
from popmodels.io.locations import ROOT

PAGE = (ROOT / "book/guide/commands.md").read_text("utf-8")
COMMANDS = sorted(set(re.findall(r"(?:^|`)popmodels (\w[^`\n]*)", PAGE, re.M)))


@pytest.fixture
def files(run):
    """Those that the page names, in the working folder of `run`."""
    regions = {"Kenya": "Eastern Africa", "Uganda": "Middle Africa"}
    ages = pd.concat({name: bundled.ages(each) for name, each in regions.items()}, names=["place"])
    labels = {age: f"{age}-{age + 4}" for age in range(0, 100, 5)} | {100: "100+"}
    ages = (1e5 * ages).round().rename(labels, level="age")
    for name in ("download.csv", "ages.csv", "new.csv"):
        ages.to_csv(name)
    ages.query("year <= 2010").to_csv("old.csv")


@pytest.mark.parametrize(
    "command",
    [
        pytest.param(each, marks=[pytest.mark.slow] * each.startswith("run"))
        for each in COMMANDS
        if each != "download"  # `test_download.py` runs that one, against its own server
    ],
)
def test_a_command_runs(run, files, un_files, request, tmp_path, monkeypatch, command):
    if command.startswith("download"):
        monkeypatch.setenv("HOME", str(tmp_path))
        shutil.copytree(un_files, tmp_path / "Downloads")
    else:
        request.getfixturevalue("un_cache")
    code, out, err = run(*shlex.split(command))
    assert (code, bool(out)) == (0, True), err


def test_the_python_example_runs(un_cache):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE, re.S)
    names = {}
    exec(example, names)
    assert names["kenya"].ages.index.unique("year")[-1] == 2023


def test_the_page_lists_the_subregions_of_each_continent():
    for continent in bundled.regions("continent"):
        parts = bundled.ages(continent, parts=True).index.unique("place")
        assert f"| {continent} | {', '.join(sorted(parts))} |" in PAGE
