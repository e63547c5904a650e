"""What to ask where one place has several values for one period, sex and age."""

from dataclasses import dataclass

import numpy as np

from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.names import clean, listed, quoted
from popmodels.io.reader.selection.categories import may_be_summed
from popmodels.io.reader.table import LongTable

_MOST_LABELS = 3
_MOST_NAMES = 15


@dataclass(frozen=True, order=True)
class _QuestionMerit:
    """Of a label, as the one to ask about. An earlier field outweighs the later ones."""

    is_no_remark: bool
    is_no_number: bool
    is_no_code: bool


def question_about(table: LongTable, clashes: list[Cells]) -> str:
    """Names the labels that tell the clashing cells apart. Empty, if none does."""
    cells = Cells.joined(clashes)
    labels = _labels_that_part(table, clashes)[:_MOST_LABELS]
    if not labels:
        return ""
    choices = []
    terms = []
    for label in labels:
        names = label.within(cells)
        choices.append(f"{quoted(label.heading)} is {listed(names, _MOST_NAMES // len(labels))}")
        terms.append(f"{label.heading}={'sum' if may_be_summed(label) else names[0]}")
    example = f'--variant "{clean(",".join(terms))[:200]}"'
    if any(map(may_be_summed, labels)):
        advice = f"Add them up with {example}, or name the one that you want in place of sum"
    else:
        advice = f"Choose with --variant, as in {example}"
    return f"{'; '.join(choices)}. {advice}"


def _labels_that_part(table: LongTable, clashes: list[Cells]) -> list[Label]:
    """Each parts some cells that the labels before it leave together."""
    cells = Cells.joined(clashes)
    groups = np.repeat(np.arange(len(clashes)), list(map(len, clashes)))
    found = []
    for label in sorted(table.roles.labels, key=_merit, reverse=True):
        pairs = groups * len(label.names) + label.codes_at(cells)
        _, finer = np.unique(pairs, return_inverse=True)
        if finer.max() > groups.max() and not _numbers_the_rows(table, label):
            found.append(label)
            groups = finer
    return found


def _merit(label: Label) -> _QuestionMerit:
    is_remark = label.mentions("remark") and not label.mentions("category")
    return _QuestionMerit(not is_remark, not label.is_numeric, not label.is_code)


def _numbers_the_rows(table: LongTable, label: Label) -> bool:
    """In a long table, a row's own number tells no series apart."""
    is_wide = table.roles.time.across and table.roles.time.varies
    return label.is_numeric and len(label.names) == table.values.height and not is_wide
