"""Asserted sentences, folds, sliders and plain prose, in the book, a download and a rerun."""

import json
import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from matplotlib.image import imread

from popmodels.errors import BuildError
from popmodels.publish import regression
from popmodels.publish.lab import fill_lab
from popmodels.publish.rerun import rerun
from popmodels.publish.site import build_book

LESSON = """\
# %% [markdown]
# # Lesson
#
# {cite:t}`one2001` says that the line
# rises {cite:p}`one2001`, by {eq}`slope`; see [the front](../index.md) and [below](#exercise-1-twice).
# It is {glue:text}`said`.
#
# $$
# y = r x
# $$ (slope)

# %% tags=["parameters"]
# The rate.
rate = 0.5

# %% [markdown] tags=["derivation"]
# **Why so**
#
# Because.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt

from popmodels.report import Chapter

chapter = Chapter("tiny")


def draw(factor):
    figure, ax = plt.subplots()
    ax.plot([0, 1], [0, factor * rate])
    ax.set(xlabel="Year", title=f"Ends at {factor * rate}")
    return figure


chapter.slider("ends", draw, [1, 2, 4], label="Factor", start=2.2, caption="It goes up.", alt="A line.")
chapter.glue(said="3 claims: all *good*")
chapter.holds("the line rises", rate > 0)
chapter.holds("goes up", rate > 0)

# %% [markdown]
# ## Exercise 1: twice

# %% tags=["solution"]
2 * rate

# %% [markdown] tags=["solution"]
# So there.
"""
BIB = '@article{one2001, author={M{\\"u}ster, A.}, title={A {T}est}, journal={J}, year={2001}, doi={10.0/x}}'


@pytest.fixture
def lesson(project):
    project.write(LESSON)
    (project.root / "book/references.bib").write_text(BIB, "utf-8")
    (project.root / "book/index.md").write_text("# Front\n\n```{bibliography}\n```\n", "utf-8")
    return project


def prose(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


@pytest.mark.slow
def test_the_page_the_download_and_the_lab(lesson):
    build_book(lesson.root, lesson.root / "_build")
    html = lesson.root / "_build/html"
    page = BeautifulSoup((html / "notebooks/tiny.html").read_text("utf-8"), "html.parser")
    derivation, solution = page.select("details.fold:not([open])")
    assert derivation.get_text(" ", strip=True) == "Why so Because."
    assert re.fullmatch(r"Solution 2 \* rate 1.0 So there.", solution.get_text(" ", strip=True))
    assert "It is 3 claims: all *good*." in page.get_text()
    assert "Holds" not in page.get_text()
    assert page.select_one("#ends input")["aria-valuetext"] == "2. Ends at 1.0"
    assert [image.has_attr("style") for image in page.select("#ends img")] == [True, False, True]

    download = prose(html / "_sources/notebooks/tiny.ipynb")
    assert not re.search(r"\{(cite|eq|glue)|\(slope\)|&#|\.md", download)
    assert "[Müster (2001)](<https://doi.org/10.0/x>) says" in download
    assert "by (1); see the front and [below](<#Exercise-1:-twice>)" in download
    assert r"\tag{1}" in download
    assert "- Müster (2001). A Test. J." in download

    working = lesson.root / "lab/tiny.ipynb"
    assert fill_lab(lesson.root) == fill_lab(lesson.root) == []
    assert (working.parent / re.search(r"\[the front\]\((.+?)\)", prose(working))[1]).is_file()
    working.write_text("mine", "utf-8")
    assert fill_lab(lesson.root) == [working]
    assert working.read_text("utf-8") == "mine"


def test_a_rerun_marks_what_no_longer_holds(lesson, monkeypatch, capsys):
    monkeypatch.setenv("POPMODELS_SITE_URL", "https://example.org/book/")
    notebook, page = rerun(lesson.root, "tiny", [("rate", "-1")], lesson.out)
    assert "~~the line\nrises~~ [no longer holds]" in prose(notebook)
    assert "[the front](https://example.org/book/index.html)" in prose(notebook)
    assert "<s>the line\nrises</s> [no longer holds]" in page.read_text("utf-8")
    assert "It goes up [no longer holds]." in page.read_text("utf-8")
    assert "No longer holds: the line rises" in capsys.readouterr().err
    assert json.loads(notebook.read_bytes())["metadata"]["popmodels-rerun"] == {"rate": -1}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("rate = 0.5", "rate = -0.5", "this sentence is false: the line rises"),
        ("It goes up.", "It climbs.", "no caption: goes up"),
        ("chapter.glue(", "chapter.claim('new', 1)\nchapter.glue(", "no claim 'new'"),
    ],
)
def test_the_build_refuses(lesson, old, new, message):
    lesson.write(LESSON.replace(old, new))
    with pytest.raises(BuildError, match=message):
        build_book(lesson.root, lesson.out)


def test_a_rerun_only_warns_of_an_unknown_claim(lesson, capsys):
    lesson.write(LESSON.replace("chapter.glue(", "chapter.claim('new', 1)\nchapter.glue("))
    rerun(lesson.root, "tiny", [], lesson.out)
    assert "no claim 'new'" in capsys.readouterr().err


def test_every_frame_of_a_slider_is_under_the_regression(lesson):
    regression.check(lesson.root, update=True)
    lesson.write(LESSON.replace("[0, factor * rate]", "[0, min(factor, 3.9) * rate]"))
    [change] = regression.check(lesson.root)[1]
    assert "Factor: 4" in change.message


def test_a_reruns_page_has_its_headings_title_and_warns_first_of_changed_parameters(lesson):
    lesson.write(LESSON + '\n# %% [markdown] tags=["book-only"]\n# See the next chapter.\n')
    path = rerun(lesson.root, "tiny", [("rate", "2")], lesson.out)[1]
    page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
    assert page.title.get_text() == "Lesson"
    assert "rate = 2" in page.select_one("main > aside:first-child").get_text()
    assert "See the next chapter" not in page.main.get_text()


@pytest.mark.slow
def test_a_figure_for_phones_is_square_and_has_the_same_data(project):
    regression.check(project.root, update=True)
    project.edit('alt="A rising line."', 'alt="A rising line.", phone=True')
    assert regression.check(project.root)[1] == []
    html = build_book(project.root, project.out)
    page = BeautifulSoup((html / "index.html").read_text("utf-8"), "html.parser")
    narrow = imread(html / page.select_one("picture source")["srcset"])
    wide = imread(html / page.select_one("picture img")["src"])
    assert narrow.shape[0] == narrow.shape[1] < wide.shape[1]
