"""The links to a fork's repository and to Binder. They are read, and never followed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from popmodels.errors import InputError
from popmodels.io.locations import ROOT
from popmodels.publish.site import build_book

FORK = "https://github.com/some-one/pop.models"


def outside_links(page):
    soup = BeautifulSoup(page.read_text("utf-8"), "html.parser")
    links = [link["href"] for link in soup.select(".article-header-buttons a[href]")]
    assert links  # the download of the source, at least
    return [link for link in links if urlsplit(link).scheme]


def run_post_build(root, build_status):
    """As Binder would. The book is built already, so `popmodels` only says how that went."""
    stand_in = root / "bin/popmodels"
    stand_in.parent.mkdir(exist_ok=True)
    stand_in.write_text(f"#!/bin/sh\nexit {build_status}\n")
    stand_in.chmod(0o755)
    path = [str(stand_in.parent), str(Path(sys.executable).parent), os.environ["PATH"]]
    settings = {"PATH": os.pathsep.join(path), "JUPYTER_DATA_DIR": str(root / "jupyter")}
    subprocess.run(["bash", ROOT / "postBuild"], cwd=root, env=os.environ | settings, check=True)


@pytest.mark.slow
def test_a_local_build_links_to_no_repository(project):
    html = build_book(project.root, project.out)
    assert outside_links(html / "index.html") == outside_links(html / "notebooks/tiny.html") == []


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("bash"), reason="Binder's script needs bash")
def test_a_forks_links_lead_to_it_and_to_a_notebook_that_binder_has(project, monkeypatch):
    monkeypatch.setenv("POPMODELS_REPOSITORY_URL", f"{FORK}.git")
    html = build_book(project.root, project.root / "_build")
    front = [link.partition("?")[0] for link in outside_links(html / "index.html")]
    assert front == [FORK, f"{FORK}/issues/new"]

    binder, *others = outside_links(html / "notebooks/tiny.html")
    assert [link.partition("?")[0] for link in others] == front
    launch, _, file = binder.partition("?urlpath=lab/tree/")
    assert launch == "https://mybinder.org/v2/gh/some-one/pop.models/main"

    run_post_build(project.root, build_status=0)
    assert "The end is 1.00" in nbformat.read(project.root / file, 4).cells[0].source

    (project.root / file).unlink()
    run_post_build(project.root, build_status=1)
    assert "rate = 0.5" in nbformat.read(project.root / file, 4).cells[1].source


@pytest.mark.parametrize("url", ["owner/name", "https://example.org/a/b", f"{FORK}/tree/main"])
def test_another_address_is_refused_before_a_notebook_runs(project, monkeypatch, url):
    project.write("# %%\n1 / 0")
    monkeypatch.setenv("POPMODELS_REPOSITORY_URL", url)
    with pytest.raises(InputError, match="POPMODELS_REPOSITORY_URL"):
        build_book(project.root, project.out)
