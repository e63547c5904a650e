"""Rerun one notebook with other parameters, as an `.ipynb` and one self-contained page."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import nbformat

from popmodels.errors import InputError
from popmodels.io.text import write_whole
from popmodels.publish import TIME_LIMIT
from popmodels.publish.destination import prepare_folder
from popmodels.publish.execute import execute_all
from popmodels.publish.notebooks import checked_parameters, load_notebooks, parameters_of
from popmodels.publish.pages import for_jupyter, plain_notebook
from popmodels.publish.results import Results, collect
from popmodels.publish.single_page import MARK, false_sentences, single_page
from popmodels.publish.site import published_address
from popmodels.report.notes import as_parameters
from popmodels.report.tables import cells_of


def rerun(
    root: Path,
    name: str,
    given: Iterable[tuple[str, str]],
    out: Path,
    time_limit: float = TIME_LIMIT,
) -> list[Path]:
    """Write ``out/NAME.ipynb`` and ``out/NAME.html``, and return their paths."""
    [(name, source)] = load_notebooks(root, [name]).items()
    parameters = checked_parameters(source, given)
    paths = [out / f"{name}.ipynb", out / f"{name}.html"]
    prepare_folder(out)
    for path in paths:
        if path.exists() and (path.is_dir() or MARK.encode() not in path.read_bytes()):
            raise InputError(
                f"{path} was not made by popmodels run: move it, or choose another --out"
            )

    try:
        executed = execute_all({name: source}, parameters, time_limit)[name]
    except InputError as error:
        raise InputError(as_parameters(str(error), parameters_of(source))) from None
    results = collect(name, executed)
    notebook = plain_notebook(results, {name: results}, root, published_address)
    notebook.metadata[MARK] = parameters
    page = single_page(results, notebook, parameters, root)
    contents = [nbformat.writes(for_jupyter(notebook)), page]
    out.mkdir(exist_ok=True)
    for path, content in zip(paths, contents, strict=True):
        write_whole(path, content)
    for remark in _remarks(results):
        print(remark, file=sys.stderr)
    return paths


def _remarks(results: Results) -> Iterator[str]:
    """What was read from a user's file, any warning, and the sentences that turned false."""
    for name in ("reading", "warnings"):
        if name in results.exhibits:
            yield from cells_of(results.exhibits[name].body)  # as shown; the CSV guards formulas
    for cell in results.notebook.cells:
        yield from (o.text.strip() for o in cell.get("outputs", ()) if o.get("name") == "stderr")
    yield from (f"No longer holds: {words}" for words in false_sentences(results))
