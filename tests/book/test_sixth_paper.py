"""Follows `book/guide/sixth-paper.md` in a copy of the checkout, without the publishers' tables."""

import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from popmodels.io.locations import ROOT

PAGE = (ROOT / "book/guide/sixth-paper.md").read_text("utf-8")


def follow_the_page(root):
    files = re.findall(r"[Ww]rite `([\w./]+)`:\n\n```\w+\n(.*?)^```", PAGE, re.S | re.M)
    assert len(files) == 4
    for name, text in files:
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text, "utf-8")
    name, new, old = re.search(
        r"In `(\S+)`, import it and add `(.+?)` after `(.+?)`", PAGE
    ).groups()
    source = (root / name).read_text("utf-8").replace(old, f"{old} {new}")
    imported = "from popmodels.methods.example import Example\nfrom popmodels"
    (root / name).write_text(source.replace("from popmodels", imported, 1), "utf-8")


@pytest.mark.slow
def test_a_sixth_paper_reaches_every_part_of_the_book(tmp_path):
    root = tmp_path / "checkout"
    for folder in ("popmodels", "notebooks", "data", "book", "ci"):
        shutil.copytree(ROOT / folder, root / folder)
    for file in ("pyproject.toml", "README.md", "_config.yml", "_toc.yml"):
        shutil.copy(ROOT / file, root)
    follow_the_page(root)

    elsewhere = {"PYTHONPATH": str(root), "POPMODELS_SOURCE_DATA": str(tmp_path / "nothing")}
    command = [sys.executable, "-m", "popmodels", "build"]
    run = subprocess.run(
        command, cwd=root, env=os.environ | elsewhere, capture_output=True, encoding="utf-8"
    )
    assert run.returncode == 0, run.stderr

    html = root / "_build/html"
    exhibits = html / "_static/exhibits"
    claims = pd.read_csv(html / "claims.csv").query("paper == 'example2020'")
    assert claims["verdict"].tolist() == ["close", "exact", "exact"]
    front = (html / "index.html").read_text("utf-8")
    assert front.count('href="notebooks/example2020.html"') >= 2  # the contents and the scorecard
    assert "The world keeps growing, by" in front
    summary = pd.read_csv(exhibits / "comparison/summary.csv", index_col=0)["Example 2020"]
    assert summary["Assumes"] == "A constant gain"
    assert summary["2100, billions"].endswith("*")
    drawn = pd.read_csv(exhibits / "comparison/intervals.csv")
    assert "forecast" in set(drawn.query("panel == 'Example 2020'")["series"])
    assert "forecast" not in set(drawn[drawn["panel"].str.startswith("Past UN")]["series"])
    for exhibit in ("backtest/regional-scores", "your_data/scores"):
        assert "example" in (exhibits / f"{exhibit}.csv").read_text("utf-8")
