"""What an executed notebook produced, and the checks that it must pass to be published."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
from nbformat import NotebookNode

from popmodels.errors import BuildError
from popmodels.io.locations import ROOT, read_text, visible_files
from popmodels.publish.notebooks import describe_cell
from popmodels.report.claims import DID_NOT_COME_TRUE, first_names, stored_claims
from popmodels.report.exhibit import RECORD, Exhibit
from popmodels.report.ledger import COLUMNS

_GLUED = re.compile(r"\{glue:text\}`(?:(\w+)::)?(\w+)(?::([^`]*))?`")
_MARKUP = re.compile(r"[\\`*_{}\[\]<>$&#!|~@]|^:|:(?! )")


@dataclass(frozen=True)
class Results:
    name: str
    notebook: NotebookNode
    exhibits: dict[str, Exhibit]
    values: dict[str, float | str]
    sentences: dict[str, bool] = field(default_factory=dict)  # whether each holds

    @property
    def words(self) -> str:
        """All that the page says in prose and around its exhibits."""
        prose = [cell.source for cell in self.notebook.cells if cell.cell_type == "markdown"]
        captions = [f"{each.caption}\n{each.alt}" for each in self.exhibits.values()]
        return "\n".join(prose + captions)

    @property
    def claims(self) -> pd.DataFrame:
        """The ledger's rows, all as text; none for a notebook with no paper."""
        if "ledger" not in self.exhibits:
            return pd.DataFrame(columns=COLUMNS)
        return self.exhibits["ledger"].data


Book = Mapping[str, Results]


def collect(name: str, notebook: NotebookNode) -> Results:
    results = Results(name, notebook, {}, {})
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            record = output.get("data", {}).get(RECORD, {})
            for key, value in record.get("values", {}).items():
                if results.values.setdefault(key, value) != value:
                    raise BuildError(f"{name}: chapter.glue gives two different values for {key}")
            for words, holds in record.get("sentences", {}).items():
                results.sentences[words] = holds and results.sentences.get(words, True)
            if "exhibit" in record:
                exhibit = Exhibit(**record["exhibit"])
                if results.exhibits.setdefault(exhibit.name, exhibit) is not exhibit:
                    raise BuildError(f"{name}: two exhibits are named {exhibit.name}")
    return results


def require_publishable(results: Results, root: Path = ROOT) -> None:
    """Refuse a warning, a figure outside the baselines, a false sentence, and an open or
    unexplained claim."""
    for index, cell in enumerate(results.notebook.cells):
        for output in cell.get("outputs", ()):
            where = f"{results.name}, {describe_cell(index, cell.source)}"
            if output.get("name") == "stderr":
                raise BuildError(f"{where}: warning: {output.text.strip()}")
            if "image/png" in output.get("data", {}):
                raise BuildError(f"{where}: a figure must be shown through Chapter.figure")
    _require_true_sentences(results, root)
    _require_full_ledger(results)


def _require_full_ledger(results: Results) -> None:
    claims = results.claims
    stored = stored_claims(results.name)
    answered = {stored[id].same_as or id for id in claims["id"] if id in stored}
    unanswered = [id for id in first_names(stored) if id not in answered]
    if unanswered:
        raise BuildError(
            f"{results.name}: stored claims without an answer: {', '.join(unanswered)}"
        )
    failed = claims["verdict"].isin(["differs", DID_NOT_COME_TRUE])
    unexplained = claims["id"][failed & (claims["note"] == "")]
    if len(unexplained):
        raise BuildError(
            f"{results.name}: these claims differ from the paper, so each "
            f"needs a why= that explains the gap: {', '.join(unexplained)}"
        )


def _require_true_sentences(results: Results, root: Path) -> None:
    pages = [*root.glob("README.md"), *visible_files(root / "book", "**/*.md")]
    everything = "\n".join([results.words, *map(read_text, pages)])
    for words, holds in results.sentences.items():
        if not holds:
            raise BuildError(f"{results.name}: this sentence is false: {words}")
        if not phrase(words).search(everything):
            raise BuildError(
                f"{results.name}: chapter.holds checks words that stand on no page and in no "
                f"caption: {words}"
            )


def phrase(words: str) -> re.Pattern[str]:
    """Finds the words, wherever the lines break."""
    return re.compile(r"\s+".join(map(re.escape, words.split())))


def glue_in(text: str, page: str, book: Book) -> str:
    """Replace each ``{glue:text}`[notebook::]name[:format]``` by its value.

    Done here and not by Sphinx, so that a rerun's page and a downloaded notebook have them too.
    """

    def value_of(found: re.Match[str]) -> str:
        source, key = found[1] or page, found[2]
        if source not in book or key not in book[source].values:
            raise BuildError(
                f"{page}: the prose asks for {source}::{key}, but no chapter.glue gives that value"
            )
        value = book[source].values[key]
        if isinstance(value, str):  # may be a user's text, which must not become markup
            return _MARKUP.sub(r"\\\g<0>", " ".join(value.split()))
        return format(value, found[3] or "").replace("-", "−")

    return _GLUED.sub(value_of, text)
