"""Finding the label that holds the ages, and the one that holds the sexes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from popmodels.io.reader.ages import ALL_AGES, ages_in
from popmodels.io.reader.labels import Label, constant_label
from popmodels.io.reader.sexes import BOTH_SEXES, sexes_in

Finder = Callable[[str, list[str]], Sequence[tuple[Any, str]]]
_MOST_NAMES = 5000


@dataclass(frozen=True)
class Groups:
    """The ages and sexes, and for each label searched what is left of its names without them.

    The *rest* of "Bora, men 5-9" is "Bora". A label with neither ages nor sexes is its own rest.
    """

    age: Label
    sex: Label
    rests: dict[Label, Label]

    @property
    def sources(self) -> list[Label]:
        """The labels in which the ages or the sexes were found."""
        return [label for label, rest in self.rests.items() if rest is not label]


@dataclass(frozen=True, order=True)
class _Candidate:
    """A label that has ages or sexes. An earlier field outweighs the later ones."""

    distinct_groups: int
    is_in_words: bool
    source: Label = field(compare=False)
    groups: Label = field(compare=False)
    rest: Label = field(compare=False)


def find_groups(column: Label, others: list[Label]) -> Groups:
    """Ages come first, and sexes from what is left: "Men 5-9" has both."""
    rests = {label: label for label in (column, *others)}
    age = constant_label(ALL_AGES, len(column.codes), across=True)
    sex = constant_label(BOTH_SEXES, len(column.codes), across=True)
    if found := _best_candidate(rests, ages_in, ALL_AGES):
        age = found.groups
        rests[found.source] = _inherited_by_ages(found.rest, age)
    if found := _best_candidate(rests, sexes_in, BOTH_SEXES):
        sex = found.groups
        rests[found.source] = found.rest
    return Groups(age, sex, rests)


def _best_candidate(rests: dict[Label, Label], find: Finder, whole: object) -> _Candidate | None:
    found = (_candidate(label, rest, find, whole) for label, rest in rests.items())
    return max(filter(None, found), default=None)


def _candidate(label: Label, rest: Label, find: Finder, whole: object) -> _Candidate | None:
    is_dimension = label.mentions("dimension")
    is_about_else = label.mentions("place|remark") and not is_dimension
    if is_about_else or len(rest.names) > _MOST_NAMES:
        return None
    found = find(label.heading, rest.names)
    if not found:
        return None
    groups, other_words = zip(*found, strict=True)
    # A few names with numbers, in a column of places, do not make it one of ages.
    are_few = 2 * groups.count(whole) > len(groups)
    if are_few and not (label.across or is_dimension or rest is not label):
        return None
    return _Candidate(
        distinct_groups=len(set(groups) - {whole}),
        is_in_words=not rest.is_code,
        source=label,
        groups=rest.standing_for(groups),
        rest=rest.renamed(other_words),
    )


def _inherited_by_ages(rest: Label, age: Label) -> Label:
    """A row such as "Men" or "Bora" may give its total and then, in the same column, its ages."""
    is_part = np.array([span != ALL_AGES for span in age.names])[age.codes]
    first_part = is_part.argmax()
    starts_ages = age.codes[1:] == age.codes[first_part]
    titles = np.flatnonzero(~is_part[:-1] & starts_ages)
    uses = pd.Series(rest.codes[titles]).value_counts()
    are_blocks = len(uses) > 1 and uses.nunique() == 1 and titles[0] < first_part
    if not are_blocks or len(pd.unique(rest.codes[is_part])) > 1:
        return rest
    title_above = np.searchsorted(titles, np.arange(len(is_part))) - 1
    inherited = rest.codes[titles][title_above]
    return replace(rest, codes=np.where(is_part, inherited, rest.codes))
