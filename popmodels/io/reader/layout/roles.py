"""What each label stands for: the time, the place, the age, the sex or what was measured."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd

from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.labels import Label
from popmodels.io.reader.layout import labelling
from popmodels.io.reader.layout.body import Body
from popmodels.io.reader.layout.groups import Groups, find_groups
from popmodels.io.reader.layout.header import Header
from popmodels.io.reader.layout.places import is_synonym, place_among
from popmodels.io.reader.layout.titles import labels_in_titles, time_and_other_titles
from popmodels.io.reader.notes import Note, NoteKind, warning
from popmodels.io.reader.vocabulary import gist


@dataclass(frozen=True, eq=False)
class Roles:
    """A table's labels. One without ages has the single age `ALL_AGES`, and likewise for sexes."""

    time: Label
    place: Label | None
    age: Label
    sex: Label
    column: Label  # The name of each column of values.
    whole_headings: Label  # All that the header says of each, top to bottom.
    measures: list[Label]  # What those names, and the labels of age and sex, say besides.
    synonyms: list[Label]  # The codes and other names of the places.
    labels: list[Label]  # Every label as the file words it, for the options to choose from.


def find_roles(grid: Grid, header: Header, body: Body, notes: list[Note]) -> Roles:
    time, titles = time_and_other_titles(body.time, labels_in_titles(grid, header, body), notes)
    down = labelling.labels_in_columns(header, body) + titles
    across = labelling.labels_in_header(grid, header, body)
    labels = [label for label in chain(down, *across.values()) if any(label.names)]
    column = _column_names(header, body)

    # What varies across the columns is in their names already.
    groups = find_groups(column, [each for each in labels if not (each.across and each.varies)])
    notes += _notes_on_coded_sexes(groups)
    rests = [groups.rests[label] for label in groups.sources if not label.across]
    measures = [each.renamed(each.names, key=gist) for each in (groups.rests[column], *rests)]
    labels += rests

    name_parts = list(chain.from_iterable(across[at] for at in header.naming_rows))
    is_one_series = header.axes.is_long and _tell_rows_apart([time, groups.age, groups.sex])
    place = _find_place(groups, name_parts, is_one_series)
    synonyms = [label for label in labels if place and is_synonym(label, place)]
    return Roles(
        time=time,
        place=place,
        age=groups.age,
        sex=groups.sex,
        column=column,
        whole_headings=_whole_headings(header, body),
        measures=measures,
        synonyms=synonyms,
        labels=labels,
    )


def _column_names(header: Header, body: Body) -> Label:
    """Under years, names repeat by design. Elsewhere each column needs its own."""
    names = header.names if header.periods else header.headings
    texts = [names[column] for column in body.columns.values]
    return Label.of("", texts, across=True, origin="the header")


def _whole_headings(header: Header, body: Body) -> Label:
    texts = []
    for column in body.columns.values:
        parts = dict.fromkeys(row[column] for row in header.rows.values())
        texts.append(" ".join(parts))
    return Label.of("", texts, across=True)


def _notes_on_coded_sexes(groups: Groups) -> list[Note]:
    for label in groups.sources:
        if label.is_numeric and label.mentions("sex"):
            fact = "took sex 1 for male, 2 for female and any other for both"
            return [warning(fact, NoteKind.ASSUMED)]
    return []


def _tell_rows_apart(labels: list[Label]) -> bool:
    """Whether no two rows agree in all these labels."""
    down = [label for label in labels if not label.across]
    sizes = [len(label.names) for label in down]
    keys = np.ravel_multi_index([label.codes for label in down], sizes)
    return len(pd.unique(keys)) == len(keys)


def _find_place(groups: Groups, name_parts: list[Label], is_one_series: bool) -> Label | None:
    """Down a column, or else in a part of the columns' names, or else in the whole of them."""
    # Words left over beside ages or sexes pass for places only if two or more cut across.
    rests = [
        rest
        for label, rest in groups.rests.items()
        if _cuts_across(rest, groups, fewest=2 if label in groups.sources else 1)
    ]
    parts = [label for label in name_parts if _cuts_across(label, groups, fewest=1)]
    down = [label for label in rests if not label.across]
    across = [label for label in rests if label.across]
    return (
        place_among(down, is_one_series=is_one_series)
        or place_among(parts)
        or place_among(parts + across)
    )


def _cuts_across(label: Label, groups: Groups, fewest: int) -> bool:
    """A place has several ages and sexes, unlike a code for one of them."""
    for grouping in (groups.age, groups.sex):
        if grouping.across == label.across and grouping.varies:
            names_with_several = (label.variety(grouping) > 1).sum()
            if names_with_several < fewest:
                return False
    return True
