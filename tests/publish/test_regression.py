import shutil

import pandas as pd
import pytest
from nbformat.v4 import new_notebook

from popmodels.cli import main
from popmodels.commands import book
from popmodels.io.locations import ROOT
from popmodels.publish.change_report import change_report
from popmodels.publish.regression import check, compare, difference
from popmodels.publish.results import Results

OLD = pd.DataFrame({"panel": "a", "series": "line", "x": ["1", "2", "3"], "y": ["0", "5", "10"]})


@pytest.mark.parametrize(
    ("y", "message"),
    [
        (["1e-7", "5.00001", "10"], ""),
        (
            ["0", "5.001", "10.01"],
            "largest change: y at a, line, x = 3 went from 10 to 10.01 (+0.100%)",
        ),
        (["0", "", "10"], "y at a, line, x = 2 went from 5 to empty"),
    ],
)
def test_difference(y, message):
    assert difference(OLD, OLD.assign(y=y)) == message


def test_a_changed_verdict_or_shape_is_a_difference():
    ledger = pd.DataFrame({"id": ["peak"], "verdict": ["exact"]})
    assert (
        difference(ledger, ledger.assign(verdict="close"))
        == "verdict at peak went from exact to close"
    )
    assert difference(OLD, OLD.head(2)) == "had 3 rows, and has 2"


def test_missing_and_orphaned_baselines_fail_until_updated(project):
    orphan = project.root / "ci/baselines/gone/figure-9.csv"
    orphan.parent.mkdir(parents=True)
    OLD.to_csv(orphan, index=False)
    messages = {change.exhibit: change.message for change in check(project.root, update=True)[1]}
    assert messages["tiny/figure-1"] == "has no baseline"
    assert "orphaned" in messages["gone/figure-9"]
    assert check(project.root) == (2, [])


@pytest.mark.parametrize(
    ("stored", "messages"),
    [
        ("name,value\r\nend,1\r\n".encode("utf-8-sig"), []),
        (b"", ["has a baseline that is not readable CSV"]),
        ("name,value\nend,1\n".encode("utf-16"), ["has a baseline that is not readable CSV"]),
        (b"name,value\n", ["had 0 rows, and has 1"]),
    ],
)
def test_a_baseline_as_people_save_or_damage_it(tmp_path, stored, messages):
    (tmp_path / "ci/baselines/tiny").mkdir(parents=True)
    (tmp_path / "ci/baselines/tiny/_glued.csv").write_bytes(stored)
    (tmp_path / "ci/baselines/tiny/._glued.csv").write_bytes(b"left by macOS")
    changes = compare(tmp_path, {"tiny": Results("tiny", new_notebook(), {}, {"end": 1.0})})[1]
    assert [change.message for change in changes] == messages
    assert all(message in change_report(changes) for message in messages)


@pytest.mark.slow
def test_a_model_error_of_a_tenth_of_a_per_cent_is_caught(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "ci/baselines/heinz2014", tmp_path / "ci/baselines/heinz2014")
    (tmp_path / "notebooks").mkdir()
    source = (ROOT / "notebooks/heinz2014.py").read_text("utf-8")
    (tmp_path / "notebooks/heinz2014.py").write_text(
        source.replace("K=10.35,", "K=10.35 * 1.001,"), "utf-8"
    )
    monkeypatch.setattr(book, "ROOT", tmp_path)
    with pytest.raises(SystemExit) as stop:
        main(["check"])
    assert stop.value.code == 1
    printed = capsys.readouterr().out
    assert "heinz2014/figure-1: largest change" in printed
    assert "heinz2014/figure-2" not in printed  # the density of c does not depend on K
    report = (tmp_path / "_build/check-report.html").read_text("utf-8")
    assert "heinz2014/figure-1" in report
    assert "Old and new curves" in report


@pytest.mark.slow
def test_one_run_checks_and_builds_and_a_report_that_cannot_be_written_is_said(
    project, monkeypatch, capsys
):
    monkeypatch.setattr(book, "ROOT", project.root)
    (project.root / "_build").touch()
    with pytest.raises(SystemExit) as stop:
        main(["check", "--book", str(project.out)])
    assert stop.value.code == 1
    assert "2 changed. There is no report" in capsys.readouterr().out
    assert (project.out / "html/index.html").exists()


@pytest.mark.parametrize("argument", ["--update", "heinz2014"])
def test_a_book_is_checked_whole_and_unchanged(tmp_path, capsys, argument):
    with pytest.raises(SystemExit) as stop:
        main(["check", "--book", str(tmp_path), argument])
    assert stop.value.code == 2
    assert "leave out NOTEBOOK and --update" in capsys.readouterr().err
