"""Gathering labels from the columns and from the rows of the header. `titles` has the others."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from popmodels.io.reader.files.grid import Grid
from popmodels.io.reader.labels import Label, looks_like_code
from popmodels.io.reader.layout.body import Body
from popmodels.io.reader.layout.header import Header

_PACKING_MARKS = (";", "|", "!!", " - ", " / ")


def labels_in_columns(header: Header, body: Body) -> list[Label]:
    headings = header.headings
    labels = {}
    for column in body.columns.labels:
        texts = body.data.columns[column]
        labels[column] = Label.of(headings[column], texts, origin=f"column {column + 1}")
    for left, right in pairwise(labels):
        is_headed = bool(header.names[right])
        if right == left + 1 and _is_name_beside_code(labels[left], labels[right], is_headed):
            labels[left], labels[right] = _as_code_and_name(labels[left], labels[right], is_headed)
    return [part for label in labels.values() for part in _unpacked_down(label)]


def _is_name_beside_code(code: Label, name: Label, is_headed: bool) -> bool:
    """France's office heads both columns once, and writes the name of a total across both."""
    if (is_headed and code.is_code) or name.is_code or name.mentions("remark"):
        return False
    has_name = np.array(list(map(bool, name.names)))[name.codes]
    beside_names = [code.names[at] for at in np.unique(code.codes[has_name])]
    if not all(map(looks_like_code, beside_names)):
        return False
    return code.variety(name).max() == 1 and 2 * has_name.sum() > len(has_name)


def _as_code_and_name(code: Label, name: Label, is_headed: bool) -> tuple[Label, Label]:
    code_texts = np.array(code.names, dtype=object)[code.codes]
    name_texts = np.array(name.names, dtype=object)[name.codes]
    texts = np.where(name_texts == "", code_texts, name_texts)
    if code.mentions("code"):
        return code, Label.of(name.heading, texts, origin=name.origin)
    heading = name.heading if is_headed else code.heading
    names = Label.of(heading, texts, origin=name.origin)
    return replace(code, heading=f"{code.heading} code"), names


def _unpacked_down(label: Label) -> list[Label]:
    r"""Eurostat packs ``A,TOTAL,F`` into one column, under ``freq,age,sex\time``."""
    headings = label.heading.split("\\")[0].split(",")
    if len(headings) == 1 or ", " in label.heading:
        return [label]
    parts = _parts(label, ",")
    if len(parts) != len(headings):
        return [label]
    return [replace(part, heading=heading) for part, heading in zip(parts, headings, strict=True)]


def labels_in_header(grid: Grid, header: Header, body: Body) -> dict[int, list[Label]]:
    """By the row of the header."""
    values = body.columns.values
    labels = {}
    for at, row in header.rows.items():
        # The row's first cell heads it, unless that cell heads the first column.
        is_headed = values[0] > 0 and any(header.rows[low][0] for low in header.rows if low > at)
        texts = [row[column] for column in values]
        heading = row[0] if is_headed else ""
        label = Label.of(heading, texts, across=True, origin=f"line {grid.lines[at]}")
        labels[at] = _unpacked_across(label)
    return labels


def _unpacked_across(label: Label) -> list[Label]:
    """Australia's bureau packs ``Residents ; Male ; Victoria`` into one heading."""
    if label.varies:
        for mark in _PACKING_MARKS:
            parts = _parts(label, mark)
            if len(parts) > 1:
                return parts
    return [label]


def _parts(label: Label, mark: str) -> list[Label]:
    """Nothing, unless all the names have equally many parts."""
    pieces = [name.split(mark) for name in label.names]
    sizes = set(map(len, pieces))
    if len(sizes) > 1 or sizes == {1}:
        return []
    return [label.renamed(names) for names in zip(*pieces, strict=True)]
