import shutil

import pytest

from popmodels.io.locations import ROOT

NOTEBOOK = """\
# %% [markdown]
# # Tiny
#
# The end is {glue:text}`end:.2f`, with $x^2$.

# %% tags=["parameters"]
# The rate. Range: 0 to 1.
rate = 0.5
# A shape. Choices: round, square.
shape = "round"
# Some text.
label = ""

# %%
import matplotlib.pyplot as plt

from popmodels.report.chapter import Chapter

chapter = Chapter("tiny")
figure, ax = plt.subplots()
ax.plot([0, 1, 2], [0, rate, 2 * rate], label="growth")
ax.set_xlabel("Year")
chapter.figure("figure-1", figure, caption="A line.", alt="A rising line.")
chapter.glue(end=2 * rate)
"""


class Project:
    """A book of one small notebook."""

    def __init__(self, root):
        self.root, self.out = root, root / "out"
        for folder in ("notebooks", "ci", "data"):
            (root / folder).mkdir()
        shutil.copytree(ROOT / "book/_static", root / "book/_static")
        shutil.copy(ROOT / "_config.yml", root)
        (root / "_toc.yml").write_text(
            "format: jb-book\nroot: index\nchapters:\n- file: notebooks/tiny\n"
        )
        (root / "book/index.md").write_text(
            "# Front\n\nIt ends at {glue:text}`tiny::end:.1f`.\n\n{glue}`tiny::figure-1`\n"
        )
        (root / "book/references.bib").touch()
        (root / "data/README.md").touch()
        self.write(NOTEBOOK)

    def write(self, source, name="tiny"):
        (self.root / f"notebooks/{name}.py").write_text(source, "utf-8")

    def edit(self, old, new):
        assert old in NOTEBOOK
        self.write(NOTEBOOK.replace(old, new))


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    """A workflow, or a developer's shell, may have these."""
    for name in ("POPMODELS_SITE_URL", "POPMODELS_REPOSITORY_URL", "POPMODELS_STRICT"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)
