"""What the book says about all chapters at once: scorecard, discrepancies, build record."""

import platform
import re
from collections.abc import Sequence
from html import escape
from importlib.metadata import requires, version

import pandas as pd

from popmodels.errors import BuildError
from popmodels.publish.notebooks import parameters_of
from popmodels.publish.pages import raw_html
from popmodels.publish.plain import slug
from popmodels.publish.regression import Change, verdict
from popmodels.publish.results import Book, Results, glue_in
from popmodels.report.claims import DID_NOT_COME_TRUE, EVIDENCE, OUTCOME_VERDICTS, PASSING, VERDICTS
from popmodels.report.ledger import COLUMNS, full_tally, outcome_tally, passing_by_evidence


def all_claims(book: Book) -> pd.DataFrame:
    """The rows of `claims.csv`."""
    frames = [results.claims.assign(paper=name) for name, results in book.items()]
    return pd.concat(frames)[["paper", *COLUMNS]]


def build_record(book: Book) -> dict[str, dict]:
    """Package versions, and each notebook's parameters, its seed among them."""
    needed = [line for line in requires("popmodels") or () if "extra ==" not in line]
    packages = ["popmodels", *(re.split(r"[^\w-]", line)[0] for line in needed)]
    return {
        "versions": {"python": platform.python_version()} | {p: version(p) for p in packages},
        "parameters": {
            name: {each.name: each.default for each in parameters_of(results.notebook).values()}
            for name, results in book.items()
        },
    }


def summaries(book: Book) -> dict[str, str]:
    """Markdown by name. A page asks for one with the line ``{summary}`name```."""
    return {
        "scorecard": _scorecard(book),
        "counts": _counts(book),
        "passing": f"**{headline(all_claims(book))}**",
        "tally": full_tally(all_claims(book)) + ".",
        "discrepancies": _discrepancies(book),
        "parameters": _parameters(book),
        "versions": _table(["Package", "Version"], [*build_record(book)["versions"].items()]),
    }


def match_summary(compared: int, changes: Sequence[Change]) -> str:
    """For the line ``{summary}`match```: whether the results are the released ones."""
    lines = [f"{each.exhibit}: {each.message}" for each in changes]
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    details = f'<ul class="tex2jax_ignore mathjax_ignore">{items}</ul>' if items else ""
    return raw_html(
        f"<p><b>{escape(verdict(compared, changes))}</b></p>{details}".replace("\n", " ")
    )


def paper_chapters(book: Book) -> list[Results]:
    """The chapters that have claims, oldest paper first."""
    chapters = [results for results in book.values() if len(results.claims)]
    return sorted(chapters, key=lambda results: results.name[-4:])  # a name ends in its year


def _title(results: Results) -> str:
    """``Heinz 2014`` from the heading ``# Heinz 2014: a subtitle``."""
    return results.notebook.cells[0].source.splitlines()[0].lstrip("# ").partition(":")[0]


def headline(claims: pd.DataFrame) -> str:
    """The first finding of the front page and the README."""
    passing = claims["verdict"].isin(PASSING).sum()
    tested = passing + (claims["verdict"] == "differs").sum()
    return (
        f"Of the {tested} printed results that we could test, {passing} replicate, "
        f"{passing_by_evidence(claims)['data']} of them on the papers' own data."
    )


def _scorecard(book: Book) -> str:
    """A paragraph for each paper: its name, what its rows rest on, its sentence and its counts."""
    paragraphs = []
    for results in paper_chapters(book):
        sentence, caveat = _scorecard_words(results, book)
        link = f'<a href="notebooks/{results.name}.html">{escape(_title(results))}</a>'
        parts = [
            f"<b>{link}</b>",
            f'<em class="caveat">{caveat}</em>' if caveat else "",
            f'<span class="sentence">{sentence}</span>' if sentence else "",
            f'<small class="counts">{_short_tally(results.claims["verdict"])}</small>',
        ]
        paragraphs.append(" ".join(filter(None, parts)))
    return "\n\n".join(paragraphs)


def _scorecard_words(results: Results, book: Book) -> tuple[str, str]:
    """The first paragraph of the cell tagged ``scorecard``, and the rest. Either may be empty."""
    cells = _tagged(results, "scorecard")
    text = glue_in(cells[0], results.name, book) if cells else ""
    sentence, _, caveat = text.strip().partition("\n\n")
    return " ".join(sentence.split()), " ".join(caveat.split())


def _short_tally(verdicts: pd.Series) -> str:
    """Such as ``Of 12 results tested, we reproduce 10. 1 prediction came true.``"""
    passing = verdicts.isin(PASSING).sum()
    tested = passing + (verdicts == "differs").sum()
    results = "result" if tested == 1 else "results"
    sentences = [f"Of {tested} {results} tested, we reproduce {passing}", outcome_tally(verdicts)]
    return " ".join(f"{sentence}." for sentence in sentences if sentence)


def _counts(book: Book) -> str:
    """A table of each paper's verdicts, and one of what its rows that pass rest on."""
    ledgers = {_title(results): results.claims for results in paper_chapters(book)}
    verdicts = pd.DataFrame(
        {title: claims["verdict"].value_counts() for title, claims in ledgers.items()},
        index=[*VERDICTS, *OUTCOME_VERDICTS],
    )
    evidence = pd.DataFrame(
        {title: passing_by_evidence(claims) for title, claims in ledgers.items()},
        index=list(EVIDENCE),
    )
    tables = []
    for corner, counts in {"Verdict": verdicts, "Those that pass rest on": evidence}.items():
        counts = counts.fillna(0).astype(int)
        rows = [[f"`{name}`", *row, row.sum()] for name, row in counts.iterrows()]
        tables.append(_table([corner, *ledgers, "All"], rows))
    return "\n\n".join(tables)


def _tagged(results: Results, tag: str) -> list[str]:
    """The text of each cell that has the tag."""
    return [cell.source for cell in results.notebook.cells if tag in cell.metadata.get("tags", ())]


def _discrepancies(book: Book) -> str:
    """For each paper, how each cell tagged ``discrepancy`` opens, and the rows that failed."""
    parts = []
    for results in paper_chapters(book):
        parts.append(f"## {_title(results)}")
        if caveat := _scorecard_words(results, book)[1]:
            parts.append(f"*{caveat}*")
        parts += [_discrepancy(text, results, book) for text in _tagged(results, "discrepancy")]
        parts.append(_folded_rows(results, "differs", "Results that we could not reproduce"))
        parts.append(_folded_rows(results, DID_NOT_COME_TRUE, "Predictions that did not come true"))
    return "\n\n".join(filter(None, parts))


def _discrepancy(cell: str, results: Results, book: Book) -> str:
    """The cell's heading and first paragraph, with a link to the rest."""
    found = re.match(r"### (.+)\n\n((?:.+\n?)+)", cell)
    if not found:
        raise BuildError(f"{results.name}: a cell tagged discrepancy must start with a ### heading")
    heading, paragraph = found.groups()
    link = f"[Evidence](/notebooks/{results.name}.ipynb#{slug(heading)})"
    lead = heading if heading.endswith("?") else f"{heading}."
    paragraph = glue_in(paragraph, results.name, book).strip()
    return f"**{lead}** {paragraph} {link}"


def _folded_rows(results: Results, wanted: str, title: str) -> str:
    """The ledger's rows with one verdict, each linked to its place. Empty if there is none."""
    rows = [
        [
            f'<a href="../notebooks/{results.name}.html#claim-{row.id}">{row.what}</a>',
            row.printed,
            row.replicated,
        ]
        for row in results.claims[results.claims["verdict"] == wanted].itertuples()
    ]
    if not rows:
        return ""
    table = _table(["Claim", "Printed", "Ours"], rows)
    return f":::{{dropdown}} {title} ({len(rows)})\n{table}\n:::"


def _parameters(book: Book) -> str:
    parts = []
    for name, results in book.items():
        rows = [
            [f"`{each.name}`", f"`{each.default!r}`", each.comment]
            for each in parameters_of(results.notebook).values()
        ]
        parts += [f"### {name}", _table(["Parameter", "Default", "Meaning"], rows)]
    return "\n\n".join(parts)


def _table(header: list[str], rows: list) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(map(_table_row, lines))


def _table_row(cells: Sequence[object]) -> str:
    escaped = [str(cell).replace("|", "\\|") for cell in cells]
    return f"| {' | '.join(escaped)} |"
