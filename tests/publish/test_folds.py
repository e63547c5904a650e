import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from popmodels.errors import BuildError
from popmodels.publish.folds import folds, join_folded_code


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def prose(source, *tags):
    return new_markdown_cell(source, metadata={"tags": list(tags)})


def test_folded_cells_join_the_derivation_above_them():
    cells = [
        prose("**Checks**\n\nWhy.", "derivation"),
        code("a", "folded", "hide-input"),
        code("b", "folded", "hide-input"),
        code("c", "hide-input"),
        prose("**More**\n\nAgain.", "derivation"),
        prose("Still.", "folded"),
        code("d", "solution"),
    ]
    found = [
        (title, [cell.source for cell in run]) for title, run in folds(join_folded_code(cells))
    ]
    assert found == [
        ("Checks", ["Why.", "a\n\nb"]),
        ("", ["c"]),
        ("More", ["Again.", "Still."]),
        ("Solution", ["d"]),
    ]


def test_a_folded_cell_needs_a_fold():
    with pytest.raises(BuildError, match=r"\(b = 1\) follows no derivation"):
        list(folds([code("a"), code("b = 1", "folded")]))
