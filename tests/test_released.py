"""What was written against a release still runs, and what was stored with it still opens.

Each release comes from git. `-k` picks a part, such as `-k "d842166 and oneill2005"`.
"""

import doctest
import io
import json
import pkgutil
import re
import shlex
import tomllib
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import jupytext
import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from ci import interface
from ci.releases import FIRST, LATEST, RELEASES, python_in, unpacked
from popmodels import cli
from popmodels.io.locations import ROOT
from popmodels.publish import regression
from popmodels.publish.execute import execute_all
from popmodels.publish.notebooks import checked_parameters, load_notebooks, parameters_of
from popmodels.publish.results import collect
from popmodels.report import catalogue, claims

PAPERS = ["tuckwell1993", "oneill2005", "heinz2014", "popkov2016", "rzymowski2018"]
NOTEBOOKS = {
    "e98e469": ["backtest", "comparison", "your_data", *PAPERS],
    "d842166": ["ages", "backtest", "comparison", "your_data", *PAPERS],
}
EACH_NOTEBOOK = [(commit, name) for commit in RELEASES for name in NOTEBOOKS[commit]]
# Projections by age have been corrected since, so their examples keep all but their decimals.
CORRECTED_MODULES = ("popmodels.methods.cohort", "popmodels.projection", "popmodels.storylines")


@dataclass(frozen=True)
class Release:
    folder: Path

    def text(self, path):
        return (self.folder / path).read_text("utf-8")

    def notebook(self, name):
        return jupytext.reads(self.text(f"notebooks/{name}.py"), "py:percent")

    @property
    def manual(self):
        pages = [self.folder / "README.md", *sorted(self.folder.glob("book/guide/*.md"))]
        return "\n".join(page.read_text("utf-8") for page in pages)

    @cached_property
    def interface(self):
        # -P: the script's own folder would hide the release's modules.
        return json.loads(python_in(self.folder, "-P", interface.__file__))


@pytest.fixture(scope="session")
def releases():
    with ExitStack() as stack:
        folders = {commit: stack.enter_context(unpacked(commit)) for commit in RELEASES}
        if None in folders.values():
            pytest.skip(f"needs git's history back to {FIRST}: run git fetch --unshallow")
        yield {commit: Release(folder) for commit, folder in folders.items()}


@pytest.fixture(params=RELEASES)
def release(request, releases):
    return releases[request.param]


# Notebooks


@pytest.mark.slow
@pytest.mark.parametrize(("commit", "name"), EACH_NOTEBOOK)
def test_a_notebook_runs_and_shows_every_exhibit(releases, commit, name):
    release = releases[commit]
    results = collect(name, execute_all({name: release.notebook(name)})[name])
    _, changes = regression.compare(release.folder, {name: results}, whole=False)
    for change in changes:  # Numbers may be corrected, but no exhibit or column may go.
        assert change.old is not None, f"{change.exhibit} {change.message}"
        assert change.new is not None, f"{change.exhibit} {change.message}"
        assert set(change.old) <= set(change.new), f"{change.exhibit}: {change.message}"


@pytest.mark.parametrize(("commit", "name"), EACH_NOTEBOOK)
def test_a_notebook_takes_its_released_parameters(releases, commit, name):
    [current] = load_notebooks(ROOT, [name]).values()
    for parameter in parameters_of(releases[commit].notebook(name)).values():
        for text in (str(parameter.default), *parameter._range, *parameter._choices):
            values = checked_parameters(current, [(parameter.name, text)])
            assert values[parameter.name] == parameter.parse(text)


def test_no_notebook_is_left_out(releases):
    for commit, release in releases.items():
        assert {path.stem for path in release.folder.glob("notebooks/*.py")} == {*NOTEBOOKS[commit]}


# The Python interface


class AnyDecimals(doctest.OutputChecker):
    """Any decimal number passes for another. Names, shapes and whole numbers must hold."""

    def check_output(self, want, got, optionflags):
        want, got = (re.sub(r"-?\d+\.\d*", "0.0", text) for text in (want, got))
        return super().check_output(want, got, optionflags)


class StorylinesMayMove(AnyDecimals):
    """Of the API page's own examples, only the storyline's table has been corrected."""

    def check_output(self, want, got, optionflags):
        checker = AnyDecimals if "deterministic" in want else doctest.OutputChecker
        return checker.check_output(self, want, got, optionflags)


@contextmanager
def without_a_screen():
    """Draws nowhere, and leaves no figure or style behind."""
    mpl.use("Agg")
    with mpl.rc_context():
        yield
    plt.close("all")


def passes(name, text, checker):
    """Whether the examples in the text run, after the imports that the API page assumes."""
    test = doctest.DocTestParser().get_doctest(text, {"np": np, "pd": pd, "pm": pm}, name, name, 0)
    with without_a_screen():
        runner = doctest.DocTestRunner(checker, False, doctest.NORMALIZE_WHITESPACE)
        failed, attempted = runner.run(test)
    return attempted and not failed


def python_blocks(text):
    return re.findall(r"```python\n(.*?)```", text, re.S)


def test_the_api_pages_examples_give_what_they_gave(release):
    examples = "\n".join(python_blocks(release.text("book/guide/api.md")))
    assert passes("api.md", examples, StorylinesMayMove())


def test_the_docstrings_examples_give_what_they_gave(releases):
    examples = [each for release in releases.values() for each in release.interface["examples"]]
    assert len(examples) > 40
    failed = []
    for example in examples:
        corrected = example["module"].startswith(CORRECTED_MODULES)
        if not passes(example["name"], example["text"], AnyDecimals() if corrected else None):
            failed.append(example["name"])
    assert not failed


def by_position(parameters):
    return [each["name"] for each in parameters if each["positional"]]


def required(parameters):
    return {each["name"] for each in parameters if each["required"]}


def test_the_documented_names_import_and_take_their_arguments(release):
    assert "popmodels.read_series" in release.interface["names"]
    for name, then in release.interface["names"].items():
        found = pkgutil.resolve_name(name)
        if then is None:  # a result, which users do not construct
            continue
        now = interface.parameters(found)
        assert {each["name"] for each in then} <= {each["name"] for each in now}, name
        assert by_position(now)[: len(by_position(then))] == by_position(then), name
        assert required(now) <= required(then), name


@pytest.mark.parametrize(
    "name", ["popmodels.methods.trigonometric.Grid", "popmodels.methods.entropy.estimate.Grid"]
)
def test_a_renamed_class_keeps_its_released_name(name):
    assert isinstance(pkgutil.resolve_name(name), type)


def invented_ages(years):
    """A place that grows by 2% a year, by age and sex."""
    rows = []
    for year in years:
        for age in range(0, 85, 5):
            women = round(9000 * np.exp(0.02 * (year - 2000) - 0.025 * age - (age / 75) ** 5))
            group = "80+" if age == 80 else f"{age}-{age + 4}"
            rows.append(("Kenya", year, group, round(women * (1.04 - age / 700)), women))
    return pd.DataFrame(rows, columns=["place", "year", "age", "male", "female"])


@pytest.fixture
def downloads(tmp_path, monkeypatch):
    """The files that the manual's examples name, with invented figures."""
    monkeypatch.chdir(tmp_path)
    ages = invented_ages(range(1960, 2025))
    for name in ("download.csv", "ages.csv", "countries.csv", "new.csv"):
        ages.to_csv(name, index=False)
    ages.to_csv("download.zip", index=False, compression={"method": "zip", "archive_name": "a.csv"})
    ages.query("year <= 2010").to_csv("old.csv", index=False)
    invented_ages([2019]).drop(columns="place").to_csv("Brazil-2019.csv", index=False)
    invented_ages([2020]).drop(columns="year").to_excel("pyramid.xlsx", index=False)
    years = np.arange(1960, 2025)
    counts = np.round(9000 / (1 + np.exp(0.04 * (2005 - years))))
    totals = pd.DataFrame({"place": "Kenya", "year": years, "population": counts})
    totals.to_csv("totals.csv", index=False)


def test_the_readmes_example_runs(release, downloads):
    names = {}
    exec(python_blocks(release.text("README.md"))[0], names)
    assert names["series"].index[-1] == 2024


def test_the_manuals_example_of_reading_runs(releases, downloads):
    names = {}
    exec(python_blocks(releases["d842166"].text("book/guide/reading-files.md"))[0], names)
    assert names["series"].index[-1] == 2023
    assert list(names["ages"].index.names) == ["year", "age"]
    assert names["ages"].loc[2020].shape == (17, 2)


def test_a_sixth_paper_written_by_the_manual_still_works(releases, tmp_path, monkeypatch):
    page = releases["d842166"].text("book/guide/sixth-paper.md")
    notebook, method = python_blocks(page)
    folder = tmp_path / "papers/example2020"
    folder.mkdir(parents=True)
    (folder / "claims.csv").write_text(re.search(r"```text\n(.*?)```", page, re.S)[1], "utf-8")
    monkeypatch.setattr(claims, "DATA", tmp_path)
    names = {}
    with without_a_screen():
        exec(notebook, names)
    assert names["chapter"].answers()["verdict"].tolist() == ["close", "exact", "exact"]

    exec(method, names)
    fit = names["Example"]().fit(pd.Series({2000: 10.0, 2010: 20.0}))
    assert fit.forecast([2020]).summary()["median"].tolist() == [30]


# Commands


def commands_in(text):
    """Each command with arguments. What the text puts in brackets is optional, and left out."""
    found = re.findall(r"(?:^|`)popmodels (\w[^`\n]*)", text, re.M)
    commands = [tuple(shlex.split(re.sub(r"\[.*", "", command))) for command in found]
    return [command for command in commands if len(command) > 1]


@pytest.fixture
def popmodels(downloads, capsys):
    """Runs a command that must succeed, and returns what it printed."""

    def run(*arguments):
        try:
            cli.main(arguments)
        except SystemExit as stop:
            assert not stop.code, (arguments, capsys.readouterr().err)
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    "name", ["forecast", "project", "backtest", pytest.param("run", marks=pytest.mark.slow)]
)
def test_the_manuals_commands_run(releases, popmodels, name):
    commands = {each for release in releases.values() for each in commands_in(release.manual)}
    chosen = sorted(command for command in commands if command[0] == name)
    assert chosen
    for command in chosen:
        assert popmodels(*command), command


def test_the_other_documented_commands_are_accepted(releases):
    """Each would cost a whole build or chapter, so they go as far as their checked arguments."""
    commands = [
        shlex.split("build --out DIR --time-limit 60"),
        shlex.split("check heinz2014 --update --time-limit 60"),
        shlex.split("run heinz2014 --out DIR --time-limit 60"),
    ]
    for release in releases.values():
        commands += [each for each in commands_in(release.manual) if each[0] in ("build", "check")]
    for commit, name in EACH_NOTEBOOK:
        source = releases[commit].text(f"notebooks/{name}.py")
        source = source.replace("\n# popmodels ", "\npopmodels ")
        commands += commands_in(source.replace("`-p ", f"`popmodels run {name} -p "))
    assert len(commands) > 15
    for name, *arguments in commands:
        given = cli.popmodels.commands[name].make_context(name, arguments).params
        if name == "run":
            [notebook] = load_notebooks(ROOT, [given["notebook"]]).values()
            assert len(checked_parameters(notebook, given["given"])) == len(given["given"])


def test_the_commands_keep_their_options(release):
    now = interface.options_by_command()
    assert "--until" in release.interface["options"]["forecast"]
    for command, options in release.interface["options"].items():
        assert set(options) <= set(now[command]), command


TOTALS = "totals.csv --place Kenya --column population --last-year 2020"


@pytest.mark.parametrize(
    ("command", "columns"),
    [
        (
            f"forecast {TOTALS} --until 2030 --seed 1 --plot a.svg",
            "method,year,median,lo80,hi80,lo95,hi95",
        ),
        (
            f"backtest {TOTALS} --origins 2000 --horizon 5",
            "place,method,origin,year,actual,median,lo80,hi80,crps",
        ),
        ("project ages.csv --until 2030", "year,measure,median,lo80,hi80"),
        ("project ages.csv --until 2030 --ages", "year,age,sex,median,lo80,hi80"),
    ],
    ids=["forecast", "backtest", "project", "project-ages"],
)
def test_the_commands_keep_their_columns(releases, popmodels, command, columns):
    assert f"`{columns}`" in releases[LATEST].manual
    rows = pd.read_csv(io.StringIO(popmodels(*command.split(), "--format", "csv")))
    assert ",".join(rows) == columns
    if "method" in rows:
        assert rows["method"].nunique() == 7
    records = json.loads(popmodels(*command.split(), "--format", "json"))
    assert ",".join(records[0]) == columns


# Stored files


def as_text(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.mark.parametrize("paper", PAPERS)
def test_stored_claims_load_whole(release, paper, monkeypatch):
    monkeypatch.setattr(claims, "DATA", release.folder / "data")
    loaded = claims.stored_claims(paper)
    rows = as_text(release.folder / f"data/papers/{paper}/claims.csv").to_dict("records")
    assert list(loaded) == [row["id"] for row in rows]
    for row in rows:
        assert {column: getattr(loaded[row["id"]], column) for column in row} == row


def test_stored_papers_load_whole(release, monkeypatch):
    """The first release has no `paper.toml`, and its papers are found all the same."""
    monkeypatch.setattr(catalogue, "DATA", release.folder / "data")
    loaded = catalogue.papers()
    assert list(loaded) == PAPERS
    for path in release.folder.glob("data/papers/*/paper.toml"):
        declared = tomllib.loads(path.read_text("utf-8"))
        assert {key: getattr(loaded[path.parent.name], key) for key in declared} == declared


def test_stored_baselines_load_whole(release):
    _, orphans = regression.compare(release.folder, {})  # No notebook ran, so each is an orphan.
    loaded = {orphan.exhibit: orphan.old for orphan in orphans}
    paths = list(release.folder.glob("ci/baselines/*/*.csv"))
    assert len(loaded) == len(paths) > 0
    for path in paths:
        assert loaded[f"{path.parent.name}/{path.stem}"].equals(as_text(path)), path
