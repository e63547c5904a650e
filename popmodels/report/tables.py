"""Tables as HTML. Every cell is escaped, so a user's text stays text."""

import math
import re
from collections.abc import Mapping
from html import escape, unescape
from numbers import Integral, Real

import pandas as pd

Formats = str | Mapping[str, str]


def flat(table: pd.DataFrame) -> pd.DataFrame:
    """The table with a named index as its first columns."""
    return table.reset_index(drop=not any(table.index.names))


def table_html(table: pd.DataFrame, formats: Formats) -> str:
    """``formats`` is one format for all floats, or formats by column with ``*`` for the rest."""
    by_column = {"*": formats} if isinstance(formats, str) else {"*": ".4g", **formats}
    labels = [name for name in table.index.names if name]
    table = flat(table)
    heads, columns = [], []
    for name, values in table.items():
        is_label = name in labels
        cells = _cells(values, by_column, is_label)
        if name in labels[:-1]:  # a repeated group label reads better once
            group = table[labels[: labels.index(name) + 1]]
            cells = _without_repeats(cells, group)
        is_text = is_label or all(isinstance(value, str) for value in values.dropna())
        kind = ' class="text"' if is_text else ""
        heads.append(f"<th{kind}>{escape(str(name))}</th>")
        columns.append([f"<td{kind}>{escape(cell)}</td>" for cell in cells])
    rows = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    return f"<table><thead><tr>{''.join(heads)}</tr></thead><tbody>{rows}</tbody></table>"


def cells_of(html: str) -> list[str]:
    """The text of each cell in the body of a `table_html`, row by row."""
    return [unescape(cell) for cell in re.findall(r"<td[^>]*>([^<]*)</td>", html)]


def _cells(values: pd.Series, by_column: Mapping[str, str], is_label: bool) -> list[str]:
    if values.name in by_column:
        spec = by_column[values.name]
    elif pd.api.types.is_integer_dtype(values):
        spec = "d"
    elif is_label:
        return [_cell(value, _label_format(value)) for value in values]
    else:
        spec = by_column["*"]
    return [_cell(value, spec) for value in values]


def _label_format(value: object) -> str:
    """A label names its row, so it keeps every digit before the point, and up to six after it."""
    if not isinstance(value, Real) or not 1 <= math.fabs(value) < math.inf:
        return "g"
    whole_digits = len(str(int(math.fabs(value))))
    return "d" if isinstance(value, Integral) else f".{whole_digits + 6}g"


def _without_repeats(cells: list[str], group: pd.DataFrame) -> list[str]:
    """Blank the cell of each row whose ``group`` is that of the row above."""
    keys = list(group.itertuples(index=False))
    repeats = [key == above for key, above in zip(keys, [None, *keys], strict=False)]
    return ["" if is_repeat else cell for cell, is_repeat in zip(cells, repeats, strict=True)]


def _cell(value: object, spec: str) -> str:
    if pd.isna(value):
        return "–"
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return str(value)
    text = format(value, spec)
    is_zero = not any(digit in text for digit in "123456789") and "inf" not in text
    if is_zero:
        text = text.lstrip("+-")
    return text.replace("-", "−").replace("inf", "∞")
