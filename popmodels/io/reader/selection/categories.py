"""Other labels, such as marital status: taking their total, or adding up their parts."""

import numpy as np
import pandas as pd

from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.layout.roles import Roles
from popmodels.io.reader.names import quoted, words
from popmodels.io.reader.notes import Note, NoteKind
from popmodels.io.reader.numbers import is_missing
from popmodels.io.reader.table import LongTable
from popmodels.io.reader.vocabulary import is_measure, is_population, known, mentions, terms


def keep_totals(table: LongTable, cells: Cells, summed: list[Label], notes: list[Note]) -> Cells:
    """Where a period, sex and age has a label's total, its parts are not needed."""
    groups = _groups(table.roles, cells)
    for label in table.roles.labels:
        if groups.max() + 1 == len(groups):  # Each group is down to one cell.
            break
        total = _total_among(label, label.within(cells))
        if total is None:
            continue
        is_total = label.codes_at(cells) == label.names.index(total)
        is_usable = is_total.copy()
        if label in summed:  # Then the parts stand in for a total that is left blank.
            is_usable &= ~np.array(list(map(is_missing, table.texts_at(cells))))
        is_kept = is_total | ~np.isin(groups, groups[is_usable])
        if not is_kept.all():
            heading = f" under {quoted(label.heading)}" if label.heading else ""
            notes.append(Note(f"Took {quoted(total)}{heading}.", NoteKind.ASSUMED))
            cells = cells[is_kept]
            groups, _ = pd.factorize(groups[is_kept])
    return cells


def _groups(roles: Roles, cells: Cells) -> np.ndarray:
    """For each cell, a number that stands for its period, sex and age."""
    labels = (roles.time, roles.sex, roles.age)
    codes = [label.codes_at(cells) for label in labels]
    sizes = [len(label.names) for label in labels]
    groups, _ = pd.factorize(np.ravel_multi_index(codes, sizes))
    return groups


def _total_among(label: Label, names: list[str]) -> str | None:
    """The one name that stands for everyone, by the strictest test that any passes."""
    if len(names) < 2:
        return None
    for is_total in (_is_plain_total, _is_worded_total):
        totals = [name for name in names if is_total(name, label)]
        if totals:
            return totals[0] if len(totals) == 1 else None
    return None


def _is_plain_total(name: str, label: Label) -> bool:
    """Such as "Total" and "_T", or "Population" beside other indicators."""
    other_words = terms(name) - known("whole|count|filler") - terms(label.heading)
    return is_population(name) or (mentions(name, "whole") and not other_words)


def _is_worded_total(name: str, label: Label) -> bool:
    """Such as "All races". But "All other races" is a part, and "Total exports" an indicator."""
    if label.mentions("series") or is_measure(name) or "other" in terms(name):
        return False
    return words(name)[:1] in (("all",), ("total",))


def may_be_summed(label: Label) -> bool:
    """Married and single people add up. Variants, indicators and sources do not."""
    if not label.heading:
        return False
    return label.mentions("category") or not label.mentions("series|remark|time")
