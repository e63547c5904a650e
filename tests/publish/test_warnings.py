"""A deprecation stops our CI and not a reader. Other warnings stop both."""

import jupytext
import pytest

from popmodels.errors import BuildError
from popmodels.publish.execute import execute_all
from popmodels.publish.regression import run_notebooks
from popmodels.publish.typeset import typeset

DEPRECATIONS = """\
# %%
import warnings
import numpy as np
for _ in range(2):
    warnings.warn("one", FutureWarning)
warnings.warn("two", DeprecationWarning)
warnings.warn("three", np.exceptions.VisibleDeprecationWarning)
warnings.warn("four is deprecated")
warnings.warn_explicit("five", DeprecationWarning, "a.py", 1, module="popmodels.methods.base")
warnings.warn_explicit("between two libraries", DeprecationWarning, "a.py", 1, module="library")
"""


def test_a_reader_is_told_of_deprecations_and_the_page_is_clean(project, capsys):
    project.write(DEPRECATIONS)
    book = run_notebooks(project.root, [], 60, strict=False)
    assert book["tiny"].notebook.cells[0].outputs == []
    notes = [line for line in capsys.readouterr().err.splitlines() if line.startswith("Note")]
    told = [note.rpartition(": ")[2] for note in notes]
    assert told == ["one", "two", "three", "four is deprecated", "five"]


def test_a_deprecation_fails_when_strict():
    with pytest.raises(BuildError, match=r"old, cell 1 \(import warnings\): FutureWarning: one"):
        execute_all({"old": jupytext.reads(DEPRECATIONS, "py")}, strict=True)


def test_a_numerical_warning_fails_even_for_a_user_who_hides_warnings(project, monkeypatch):
    monkeypatch.setenv("PYTHONWARNINGS", "ignore")
    project.write("# %%\nimport numpy\nx = numpy.log(0.0)")
    with pytest.raises(BuildError, match="RuntimeWarning: divide by zero"):
        run_notebooks(project.root, [], 60, strict=False)


@pytest.mark.slow
def test_a_deprecation_in_sphinx_fails_only_when_strict(tmp_path, capsys):
    sources = {
        "_config.yml": "sphinx: {local_extensions: {aging: .}}",
        "_toc.yml": "format: jb-book\nroot: index",
        "index.md": "# Front",
        "aging.py": "from sphinx.util import logging\n"
        "def setup(app): logging.getLogger(__name__).warning('this option is deprecated')",
    }
    for name, text in sources.items():
        (tmp_path / name).write_text(text, "utf-8")
    assert (typeset(tmp_path, strict=False) / "index.html").exists()
    assert capsys.readouterr().err.endswith(": this option is deprecated\n")
    with pytest.raises(BuildError, match="this option is deprecated"):
        typeset(tmp_path, strict=True)
