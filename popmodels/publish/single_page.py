"""A rerun notebook as one page that needs no other file, and prints well."""

import re
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from popmodels.publish.folds import folds, join_folded_code, opening, tags
from popmodels.publish.notebooks import Value
from popmodels.publish.results import Results, phrase
from popmodels.publish.site import mathjax

MARK = "popmodels-rerun"  # in every file that a rerun writes, and so may replace
_STYLES = ("exhibits.css", "single-page.css")
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="{mark}">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>
<style>
{css}
</style></head><body><main>{body}</main>{script}</body></html>
"""


def single_page(
    results: Results, notebook: NotebookNode, parameters: Mapping[str, Value], root: Path
) -> str:
    """The HTML of a `plain_notebook`, titled by its first heading."""
    body = _body(notebook)
    heading = re.search(r"<h1[^>]*>(.*?)</h1>", body)
    title = re.sub(r"<[^>]+>", "", heading[1]) if heading else results.name

    # A chapter argues for its defaults, so its reader must first hear that they were changed.
    argues = bool(results.sentences) or "ledger" in results.exhibits
    notice = _notice(results, parameters, argues)
    body = notice + body if argues else body + notice

    script = ""
    if 'class="math' in body:
        only_math = "window.MathJax = {startup: {elements: ['.math']}};"
        script = f"<script>{only_math}</script><script>{mathjax().read_text('utf-8')}</script>"
    css = "\n".join((root / "book/_static" / name).read_text("utf-8") for name in _STYLES)
    return _PAGE.format(mark=MARK, title=title, css=css, body=body, script=script)


def false_sentences(results: Results) -> list[str]:
    """Those of this page; a notebook also asserts some of the front page's."""
    false = [words for words, holds in results.sentences.items() if not holds]
    return [words for words in false if phrase(words).search(results.words)]


def _body(notebook: NotebookNode) -> str:
    markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    markdown.use(dollarmath_plugin, renderer=_math, label_renderer=lambda label: "")
    # The notice lists the parameters that papermill injected.
    left_out = {"injected-parameters", "book-only"}
    cells = [cell for cell in notebook.cells if left_out.isdisjoint(tags(cell))]
    parts = []
    for title, run in folds(join_folded_code(cells)):
        html = "\n".join(_cell(cell, markdown) for cell in run)
        parts.append(f"{opening(title)}{html}</details>" if title else html)
    return re.sub(r"<(h\d)>([^<]+)<", _with_anchor, "\n".join(parts))


def _with_anchor(heading: re.Match[str]) -> str:
    """Jupyter's anchor, since the prose links to those."""
    tag, words = heading.groups()
    anchor = words.replace(" ", "-")
    return f'<{tag} id="{anchor}">{words}<'


def _notice(results: Results, parameters: Mapping[str, Value], argues: bool) -> str:
    changed = ", ".join(f"{key} = {_as_typed(value)}" for key, value in parameters.items())
    parts = [f"This page was made with {escape(changed)}."] if changed else []
    if changed and argues:
        parts.append(
            "Every number and verdict was computed afresh, "
            "but the sentences around them were written for the default parameters."
        )
    if false := "".join(f"<li>{escape(words)}</li>" for words in false_sentences(results)):
        parts.append(f"These words no longer hold, and are marked below:<ul>{false}</ul>")
    return f"<aside>{' '.join(parts)}</aside>" if parts else ""


def _as_typed(value: Value) -> str:
    return " + ".join(value) if isinstance(value, list) else str(value)


def _cell(cell: NotebookNode, markdown: MarkdownIt) -> str:
    if cell.cell_type != "code":
        return markdown.render(cell.source)
    code = f"<pre>{escape(cell.source)}</pre>"
    if "hide-input" in tags(cell):
        code = f'<details class="code"><summary>Code</summary>{code}</details>'
    return "\n".join([code, *map(_output, cell.outputs)])


def _math(content: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(content)}\]" if options["display_mode"] else rf"\({escape(content)}\)"


def _output(output: NotebookNode) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return data["text/html"]
    if "image/png" in data:
        return f'<img alt="" src="data:image/png;base64,{data["image/png"]}">'
    return f"<pre>{escape(output.get('text') or data.get('text/plain', ''))}</pre>"
