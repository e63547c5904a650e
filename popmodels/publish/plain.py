"""The book's prose for Jupyter and for a rerun's page, which know no MyST."""

import posixpath
import re
from collections.abc import Callable
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from pybtex.backends.plaintext import Backend
from pybtex.database import Entry, parse_file
from pybtex.richtext import Text

# From a page's path in the built site, such as "notebooks/backtest.html", to an address, or to
# nothing if it cannot be reached.
Address = Callable[[str], str]

_LABEL = re.compile(r"\$\$ \(([\w-]+)\)")
_CITATION = re.compile(r"\{cite:([tp])\}`([^`]+)`")
_LINK = re.compile(r"(?<!\\)\[([^\]]+)\]\((?:([\w./-]+)\.(?:md|ipynb))?(#[\w-]+)?\)")


def make_plain(notebook: NotebookNode, root: Path, address: Address) -> None:
    """Number the equations, spell out the citations, and keep only the links that can work."""
    prose = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    text = "\n".join(cell.source for cell in prose)
    headings = {f"#{slug(title)}": title for title in re.findall(r"(?m)^#+ (.+)$", text)}
    cited = {key.strip() for _, keys in _CITATION.findall(text) for key in keys.split(",")}
    entries = parse_file(root / "book/references.bib", encoding="utf-8").entries if cited else {}

    def link(found: re.Match[str]) -> str:
        words, page, anchor = found.groups("")
        if page:
            url = address(posixpath.normpath(f"notebooks/{page}.html") + anchor)
        else:  # Jupyter keeps a heading's capitals and punctuation
            url = f"<#{headings[anchor].replace(' ', '-')}>" if anchor in headings else ""
        return f"[{words}]({url})" if url else words

    def citation(found: re.Match[str]) -> str:
        form = "{} ({})" if found[1] == "t" else "{}, {}"
        keys = [key.strip() for key in found[2].split(",")]
        works = "; ".join(_cite(entries[key], form) for key in keys)
        return works if found[1] == "t" else f"({works})"

    for cell in prose:
        for number, label in enumerate(_LABEL.findall(text), start=1):
            cell.source = cell.source.replace(f"$$ ({label})", f"\\tag{{{number}}}\n$$")
            cell.source = cell.source.replace(f"{{eq}}`{label}`", f"({number})")
        cell.source = _CITATION.sub(citation, _LINK.sub(link, cell.source))
    if cited:
        listed = "\n".join(sorted(f"- {_reference(entries[key])}" for key in cited))
        notebook.cells.append(new_markdown_cell(f"## References\n\n{listed}", id="references"))


def slug(heading: str) -> str:
    """The anchor that the book gives a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _surnames(entry: Entry) -> list[str]:
    people = entry.persons.get("author", ())
    return [_text(" ".join(each.prelast_names + each.last_names)) for each in people]


def _cite(entry: Entry, form: str) -> str:
    names = _surnames(entry)
    authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
    words = form.format(authors, entry.fields["year"])
    return f"[{words}](<https://doi.org/{entry.fields['doi']}>)" if "doi" in entry.fields else words


def _reference(entry: Entry) -> str:
    fields = {name: _text(value) for name, value in entry.fields.items()}
    where = ", ".join(fields[name] for name in ("journal", "volume", "pages") if name in fields)
    authors = ", ".join(_surnames(entry))
    parts = [f"{authors} ({fields['year']})", fields["title"], where]
    return ". ".join(filter(None, parts)) + "."


def _text(latex: str) -> str:
    return Text.from_latex(latex).render(Backend())
