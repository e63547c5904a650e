"""Applying ``--column`` and ``--variant``."""

from dataclasses import dataclass, replace

import numpy as np

from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.layout.roles import Roles
from popmodels.io.reader.names import listed, matches, quoted, suggestion
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.table import LongTable
from popmodels.io.reader.vocabulary import mentions

_MOST_COMMAS_IN_A_NAME = 7


@dataclass(frozen=True)
class _Hit:
    """A label that has the name asked for."""

    label: Label
    name: str
    by_word: bool

    def among(self, cells: Cells) -> np.ndarray:
        return self.label.is_named(cells, self.name, self.by_word)


def keep_column(table: LongTable, cells: Cells, column: str) -> Cells:
    """What was measured may be a row's label, and not a column's heading."""
    if not column:
        return cells
    roles = table.roles
    across = _across(roles)
    hits = _hits(column, whole_in=across + roles.labels, part_in=across)
    hits = hits or _having([roles.whole_headings], column, by_word=True)
    if not hits:
        advice = suggestion(column, roles.column.names, "--column")
        raise ReadError(f"no value column {quoted(column)}: {advice}", Fault.OPTION)
    return cells[hits[0].among(cells)]


def labels_to_sum(roles: Roles, variant: str) -> list[Label]:
    """Those named by a term such as ``marital status=sum`` or ``columns=sum``."""
    return [label for term in _terms(variant, roles) for label in _summed_by(term, roles)]


def _summed_by(term: str, roles: Roles) -> list[Label]:
    heading, _, name = map(str.strip, term.rpartition("="))
    if not heading or name.lower() != "sum":
        return []
    headings = [label.heading for label in roles.labels]
    labels = [roles.labels[at] for at in matches(heading, headings, by_word=True)]
    if not labels and heading.lower() in ("column", "columns"):
        return [replace(roles.measures[0], heading="the columns")]
    if not labels:
        advice = (
            f"the labels are {listed(filter(None, headings))}" if any(headings) else "it has none"
        )
        raise ReadError(f"the table has no label {quoted(heading)} to sum: {advice}", Fault.OPTION)
    return [label for label in labels if not label.has(name)]  # Or "Sum" is its total.


def keep_variant(table: LongTable, cells: Cells, variant: str, sheet_name: str) -> Cells:
    roles = table.roles
    for term in _terms(variant, roles):
        if _summed_by(term, roles):
            continue
        hits = _hits_of_term(term, roles)
        if not hits and matches(term, [sheet_name], by_word=True):
            continue
        if not hits:
            raise _no_such_variant(term, roles)
        cells = _keep_term(cells, term, hits, roles)
        if not len(cells):
            raise ReadError(f"no row fits all of --variant {quoted(variant)}", Fault.OPTION)
    return cells


def _down(roles: Roles) -> list[Label]:
    return [label for label in roles.labels if not label.across and label is not roles.place]


def _across(roles: Roles) -> list[Label]:
    return [roles.column, *roles.measures, *(label for label in roles.labels if label.across)]


def _terms(variant: str, roles: Roles) -> list[str]:
    """The variant, split at commas, except within a name that has commas of its own."""
    down = _down(roles)
    pieces = variant.split(",")
    terms = []
    while pieces:
        size = _pieces_in_first_term(pieces, down + _across(roles))
        terms.append(",".join(pieces[:size]).strip())
        pieces = pieces[size:]
    # In "Total,Female" the term that fits one label goes first, and "Total" takes the others.
    return sorted(filter(None, terms), key=lambda term: len(_hits(term, down, down)))


def _pieces_in_first_term(pieces: list[str], labels: list[Label]) -> int:
    for size in range(min(len(pieces), _MOST_COMMAS_IN_A_NAME + 1), 1, -1):
        if _hits(",".join(pieces[:size]), whole_in=labels, part_in=[]):
            return size
    return 1


def _hits_of_term(term: str, roles: Roles) -> list[_Hit]:
    """Among the rows' labels, or else the columns', or else the places."""
    down = _down(roles)
    across = _across(roles)
    return (
        _hits(term, whole_in=down, part_in=down)
        or _hits(term, whole_in=across, part_in=across)
        or _hits(term, whole_in=roles.labels, part_in=[])
    )


def _hits(term: str, whole_in: list[Label], part_in: list[Label]) -> list[_Hit]:
    """The labels that have the term as a whole name, or else as part of one."""
    heading, equals, name = map(str.strip, term.partition("="))
    if equals and (headed := _headed(whole_in, heading)):
        term = name
        whole_in = headed
        part_in = headed if part_in else []
    return _having(whole_in, term, by_word=False) or _having(part_in, term, by_word=True)


def _headed(labels: list[Label], heading: str) -> list[Label]:
    return [labels[at] for at in matches(heading, [label.heading for label in labels])]


def _having(labels: list[Label], name: str, by_word: bool) -> list[_Hit]:
    """A column of remarks counts only where no other has the name."""
    having = [label for label in labels if label.has(name, by_word)]
    telling = [label for label in having if not label.mentions("remark")]
    return [_Hit(label, name, by_word) for label in telling or having]


def _keep_term(cells: Cells, term: str, hits: list[_Hit], roles: Roles) -> Cells:
    """Each label with the term narrows the cells further, as long as it leaves some."""
    masks = {hit: hit.among(cells) for hit in hits}
    # The totals of ages and sexes need no asking, so such a term is meant for another label.
    spared = (roles.age.heading, roles.sex.heading) if mentions(term, "whole") else ()
    meant = [masks[hit] for hit in hits if hit.label.heading not in spared]
    telling = [mask for mask in meant if mask.any() and not mask.all()]
    fitting = telling or [mask for mask in masks.values() if mask.any()]
    if not fitting:
        return cells[:0]
    kept = fitting[0]
    for mask in fitting[1:]:
        if (kept & mask).any():
            kept = kept & mask
    return cells[kept]


def _no_such_variant(term: str, roles: Roles) -> ReadError:
    names = []
    for label in _down(roles):
        if not label.mentions("remark|place") and not label.is_numeric:
            names += label.names
    advice = suggestion(term, names, "--variant")
    return ReadError(f"no variant {quoted(term)}: {advice}", Fault.OPTION)
