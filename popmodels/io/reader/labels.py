"""What rows and columns say about the values that stand in them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from popmodels.io.reader.names import NameIndex, clean, fold
from popmodels.io.reader.numbers import is_missing, is_number
from popmodels.io.reader.vocabulary import mentions

_INDENT = re.compile(r"^\.+ ?(?=.*[^\W\d])")  # Dots before a name show its level.
_CODE = re.compile(r"[A-Z]{0,3}|[A-Z\d_.]*[\d_][A-Z\d_.]*")
_NAMES_JUDGED = 200


@dataclass(frozen=True, eq=False)
class Cells:
    """Some of a table's values, by their row and column. Indexing picks among them."""

    rows: np.ndarray
    columns: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        rows = np.concatenate([part.rows for part in parts])
        columns = np.concatenate([part.columns for part in parts])
        return cls(rows, columns)

    def starts_as(self, other: "Cells") -> bool:
        return self.rows[0] == other.rows[0] and self.columns[0] == other.columns[0]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, which: Any) -> "Cells":
        return Cells(self.rows[which], self.columns[which])


@dataclass(frozen=True, eq=False)
class Label:
    """One thing that is said of every row, such as its country, or of every column."""

    heading: str
    names: list[Any]  # Each once: texts, or the periods, ages or sexes that they stand for.
    codes: np.ndarray  # For each row or column, the position of its name.
    across: bool = False  # Whether it labels the columns.
    origin: str = ""  # Where the file says it, such as "column 2".

    @classmethod
    def of(cls, heading: str, texts: Any, *, across: bool = False, origin: str = "") -> "Label":
        """From the text of each row or column."""
        texts = np.asarray(texts, dtype=object)
        starts_run = np.ones(len(texts), dtype=bool)  # Names come in runs: look up each run once.
        starts_run[1:] = texts[1:] != texts[:-1]
        run_codes, spellings = pd.factorize(texts[starts_run])
        codes = run_codes.astype(np.int32)[starts_run.cumsum() - 1]
        return cls(heading, [], codes, across, origin).renamed(spellings)

    def renamed(self, names: Any, key: Callable[[str], str] = fold) -> "Label":
        """With other names. Those that share a ``key`` become the commonest of them."""
        spelling_of_name, spellings = pd.factorize(np.array(names, dtype=object))
        keys = np.array(list(map(key, spellings)), dtype=object)
        merged, _ = pd.factorize(keys)
        uses = np.bincount(spelling_of_name, np.bincount(self.codes, minlength=len(names)))
        by_use = np.argsort(-uses, kind="stable")
        _, firsts = np.unique(merged[by_use], return_index=True)
        commonest = [_INDENT.sub("", clean(name)) for name in spellings[by_use[firsts]]]
        new_codes = merged[spelling_of_name].astype(np.int32)
        return replace(self, names=commonest, codes=new_codes[self.codes])

    def standing_for(self, meanings: Sequence[Any]) -> "Label":
        """With each name replaced by what it means, such as a period or a group of ages."""
        distinct = list(dict.fromkeys(meanings))
        position = {meaning: code for code, meaning in enumerate(distinct)}
        new_codes = np.array([position[meaning] for meaning in meanings], dtype=np.int32)
        return replace(self, names=distinct, codes=new_codes[self.codes])

    def codes_at(self, cells: Cells) -> np.ndarray:
        return self.codes[cells.columns if self.across else cells.rows]

    def names_at(self, cells: Cells) -> list[Any]:
        """The name of each cell."""
        return [self.names[code] for code in self.codes_at(cells).tolist()]

    def within(self, cells: Cells) -> list[Any]:
        """The names that these cells have, each once and in the file's order."""
        return [self.names[code] for code in pd.unique(self.codes_at(cells))]

    def split(self, cells: Cells) -> dict[Any, Cells]:
        """The cells of each name, in the file's order."""
        return {self.names[code]: cells[at] for code, at in self.positions(cells).items()}

    def positions(self, cells: Cells) -> dict[int, np.ndarray]:
        """For each name's code, where among the cells it stands."""
        groups, codes = pd.factorize(self.codes_at(cells))
        order = np.argsort(groups, kind="stable")
        parts = np.split(order, np.bincount(groups).cumsum())
        return dict(zip(codes.tolist(), parts, strict=False))

    def is_named(self, cells: Cells, wanted: str, by_word: bool = False) -> np.ndarray:
        """For each cell, whether its name fits the one wanted."""
        fits = np.zeros(len(self.names), dtype=bool)
        fits[self.index.find(wanted, by_word)] = True
        return fits[self.codes_at(cells)]

    def has(self, wanted: str, by_word: bool = False) -> bool:
        return bool(self.index.find(wanted, by_word))

    def mentions(self, kinds: str) -> bool:
        """Whether the heading has a word of these kinds."""
        return mentions(self.heading, kinds)

    def variety(self, other: "Label") -> np.ndarray:
        """For each name, how many of the other label's names stand beside it."""
        size = len(other.names)
        pairs = pd.unique(self.codes.astype(int) * size + other.codes)
        return np.bincount(pairs // size)

    @property
    def varies(self) -> bool:
        return len(self.names) > 1

    @property
    def first_names(self) -> list[Any]:
        """Enough of the names to judge them all by."""
        return self.names[:_NAMES_JUDGED]

    @cached_property
    def index(self) -> NameIndex:
        return NameIndex(self.names)

    @cached_property
    def is_numeric(self) -> bool:
        return all(is_number(name) or is_missing(name) for name in self.first_names)

    @cached_property
    def is_code(self) -> bool:
        return self.mentions("code") or all(map(looks_like_code, self.first_names))


def looks_like_code(name: str) -> bool:
    return bool(_CODE.fullmatch(name))


def constant_label(name: Any, size: int, *, across: bool) -> Label:
    """One that says the same of all ``size`` rows or columns."""
    return Label("", [name], np.zeros(size, dtype=np.int32), across)
