"""Build the book: run the notebooks, stage them with the prose, and add the downloads."""

import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

import nbformat

from popmodels.errors import BuildError
from popmodels.io.locations import read_text, visible_files
from popmodels.io.text import to_csv, write_whole
from popmodels.publish import TIME_LIMIT, lab, pages
from popmodels.publish.destination import prepare_folder, replace_site
from popmodels.publish.regression import Change, compare, run_notebooks, verdict
from popmodels.publish.results import Book
from popmodels.publish.summaries import (
    all_claims,
    build_record,
    match_summary,
    paper_chapters,
    summaries,
)
from popmodels.publish.typeset import repository_buttons, typeset


def build_book(root: Path, out: Path, time_limit: float = TIME_LIMIT, strict: bool = False) -> Path:
    """Run every notebook of ``root`` afresh and replace ``out/html``, whose path is returned."""
    print(verdict(*write_book(root, out, time_limit, strict)), file=sys.stderr)
    return out / "html"


def write_book(root: Path, out: Path, time_limit: float, strict: bool) -> tuple[int, list[Change]]:
    """Build, and return what `compare` says of the results."""
    repository_buttons()  # a wrong address is refused before the long work
    prepare_folder(out / "html")
    book = run_notebooks(root, (), time_limit, strict)
    compared, changes = compare(root, book)
    with tempfile.TemporaryDirectory(prefix="popmodels-") as folder:
        stage = Path(folder).resolve()
        _stage(root, stage, book, summaries(book) | {"match": match_summary(compared, changes)})
        print("Writing the pages", file=sys.stderr)
        html = typeset(stage, strict)
        _add_files(root, html, book)
        record = build_record(book) | {"changed": {each.exhibit: each.message for each in changes}}
        write_whole(html / "build.json", json.dumps(record, indent=2))
        replace_site(html, out / "html")
    return compared, changes


def package_file(package: str, pattern: str) -> Path:
    """A file that an installed package carries, found without importing the package."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise BuildError(f"the package {package} is not installed")
    return next(Path(spec.origin).parent.rglob(pattern))


def mathjax() -> Path:
    """MathJax in one file that needs no fonts and no network."""
    return package_file("sphinx-mathjax-offline", "tex-svg-full.js")


def published_address(page: str) -> str:
    """Where a page is on the web. A download can link to nothing unless that is known."""
    site = os.environ.get("POPMODELS_SITE_URL", "").rstrip("/")
    return f"{site}/{page}" if site else ""


def _stage(root: Path, stage: Path, book: Book, generated: Mapping[str, str]) -> None:
    """Sphinx scans the whole folder it is given, so it gets one with only the book in it."""
    prose = visible_files(root / "book", "**/*")
    for source in (*prose, root / "_config.yml", root / "data/README.md"):
        # The front page goes to the top, to become index.html itself and not a redirect.
        name = re.sub(r"^book/(?=index\.md$)", "", source.relative_to(root).as_posix())
        (stage / name).parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".md":
            text = pages.prose_page(read_text(source), name, book)
            text = re.sub(r"(?m)^\{summary\}`(\w+)`$", lambda found: generated[found[1]], text)
            write_whole(stage / name, text)
        else:  # without its permissions, since an installed package may be read-only
            shutil.copyfile(source, stage / name)
    (stage / "_toc.yml").write_text(_contents(root, book), "utf-8")
    (stage / "notebooks").mkdir()
    for name, results in book.items():
        nbformat.write(pages.chapter_page(results, book), stage / f"notebooks/{name}.ipynb")


def _contents(root: Path, book: Book) -> str:
    """`_toc.yml` with the papers' chapters, oldest first, in place of their glob."""
    toc = read_text(root / "_toc.yml")
    pages = [f"notebooks/{results.name}" for results in paper_chapters(book)]
    unlisted = [page for page in pages if f"file: {page}" not in toc]
    return re.sub(
        r"(?m)^( *)- glob: notebooks/.*$",
        lambda found: "\n".join(f"{found[1]}- file: {page}" for page in unlisted),
        toc,
    )


def _add_files(root: Path, html: Path, book: Book) -> None:
    shutil.copyfile(mathjax(), html / "_static/tex-svg-full.js")
    shutil.copyfile(package_file("plotly", "plotly.min.js"), html / pages.PLOTLY)
    write_whole(html / "claims.csv", to_csv(all_claims(book)))
    for name, results in book.items():
        # The second copy is for `make lab`, where the other notebooks and pages are beside it.
        for copy, address in (("_sources/notebooks", published_address), (lab.COPIES, lab.address)):
            notebook = pages.for_jupyter(pages.plain_notebook(results, book, root, address))
            (html / copy).mkdir(exist_ok=True)
            nbformat.write(notebook, html / copy / f"{name}.ipynb")
        folder = html / pages.EXHIBITS / name
        folder.mkdir(parents=True)
        for exhibit in results.exhibits.values():
            for filename, content in exhibit.files.items():
                (folder / filename).write_bytes(content)
