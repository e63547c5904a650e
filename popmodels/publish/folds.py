"""Cells that a reader opens at will: an exercise's solution, and what only a referee needs."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from nbformat import NotebookNode

from popmodels.errors import BuildError


def folds(cells: list[NotebookNode]) -> Iterator[tuple[str, list[NotebookNode]]]:
    """The cells in runs, each with the title of its fold. That is empty for cells in the open.

    A derivation's first line, in bold, is its title, and is taken out of the cell. The cells right
    after it that are tagged ``folded`` join its fold.
    """
    for is_solution, run in groupby(cells, lambda cell: "solution" in tags(cell)):
        if is_solution:
            yield "Solution", list(run)
        else:
            yield from _derivations(run)


def _derivations(cells: Iterable[NotebookNode]) -> list[tuple[str, list[NotebookNode]]]:
    runs: list[tuple[str, list[NotebookNode]]] = []
    for cell in cells:
        if "derivation" in tags(cell) and cell.cell_type == "markdown":
            title, _, rest = cell.source.partition("\n")
            runs.append((title.strip("* "), [NotebookNode(cell | {"source": rest.strip()})]))
        elif "folded" not in tags(cell):
            runs.append(("", [cell]))
        elif runs and runs[-1][0]:
            runs[-1][1].append(cell)
        else:
            first_line = cell.source.partition("\n")[0]
            raise BuildError(f"a cell tagged folded ({first_line}) follows no derivation")
    return runs


def join_folded_code(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Folded code that shows nothing joins the next such cell, so that one link opens both."""
    joined: list[NotebookNode] = []
    for cell in cells:
        if joined and _can_join(joined[-1], cell):
            source = f"{joined.pop().source}\n\n{cell.source}"
            cell = NotebookNode(cell | {"source": source})
        joined.append(cell)
    return joined


def _can_join(first: NotebookNode, second: NotebookNode) -> bool:
    in_one_fold = bool(_fold(first)) and _fold(first) == _fold(second)
    return in_one_fold and not first.outputs


def _fold(cell: NotebookNode) -> set[str]:
    folded = cell.cell_type == "code" and "hide-input" in tags(cell)
    return {"hide-input", "solution", "folded"} & set(tags(cell)) if folded else set()


def opening(title: str) -> str:
    return f'<details class="fold"><summary>{escape(title, quote=False)}</summary>'


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])
