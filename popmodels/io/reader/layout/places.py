"""Finding the label that names the places."""

from dataclasses import dataclass
from statistics import mode

from popmodels.io.reader.labels import Label
from popmodels.io.reader.layout.titles import SECTION
from popmodels.io.reader.vocabulary import consists_of, is_measure, is_population, mentions


@dataclass(frozen=True, order=True)
class _PlaceMerit:
    """Of a label, as that of the places. An earlier field outweighs the later one."""

    is_in_words: bool
    distinct_names: int


def may_name_places(label: Label) -> bool:
    if label.mentions("remark|dimension"):
        return False
    if label.is_numeric and not label.across and not label.mentions("code|place"):
        return False
    if label.mentions("place") or not (label.across or label.varies):
        return not all(consists_of(name, "breakdown") for name in label.first_names)
    return not _says_what_was_counted(label)


def _says_what_was_counted(label: Label) -> bool:
    """Without a heading such as "Country", only the names can tell."""
    names = label.first_names
    if 2 * sum(map(is_measure, names)) >= len(names):
        return True
    if label.across and _has_population_beside_others(names):
        return True
    if all(consists_of(name, "breakdown|count|whole|filler") for name in names):
        return True
    return label.heading == SECTION and any(mentions(name, "age|sex") for name in names)


def _has_population_beside_others(headings: list[str]) -> bool:
    """What stands beside "Population" is no place. Beside "Total population" it may be."""
    populations = list(filter(is_population, headings))
    if not populations:
        return False
    has_flows = any(mentions(heading, "measure") for heading in headings)
    return has_flows or not all(mentions(heading, "whole") for heading in populations)


def place_among(labels: list[Label], *, is_one_series: bool = False) -> Label | None:
    """The finest label that may name places, by name where there are also codes."""
    possible = list(filter(may_name_places, labels))
    found = list(filter(_is_headed_as_place, possible))
    if all(label.is_code for label in found):
        found += _names_under_unknown_headings(possible, found, is_one_series)
    most = max((len(label.names) for label in found), default=0)
    fine = [label for label in found if 2 * len(label.names) > most]
    return max(fine, key=_merit, default=None)


def _merit(label: Label) -> _PlaceMerit:
    return _PlaceMerit(is_in_words=not label.is_code, distinct_names=len(label.names))


def _is_headed_as_place(label: Label) -> bool:
    """Numbers under "Area" are square kilometres, and under "Area code" places."""
    return label.mentions("place") and (label.mentions("code") or not label.is_numeric)


def _names_under_unknown_headings(
    labels: list[Label], codes: list[Label], is_one_series: bool
) -> list[Label]:
    found = [label for label in labels if _holds_names(label)]
    if is_one_series:  # Where no period repeats, a column that varies is only a comment.
        found = [label for label in found if not label.varies]
    if codes:
        most = max(len(code.names) for code in codes)
        found = [label for label in found if len(label.names) <= most]
        found = [label for label in found if _spells_out(label, codes[0])]
    return found


def _holds_names(label: Label) -> bool:
    """A column that is mostly blank holds remarks."""
    commonest = label.names[mode(label.codes[:5000].tolist())]
    if not commonest:
        return False
    return label.varies if label.across else not label.is_numeric


def _spells_out(label: Label, code: Label) -> bool:
    """Each code has one name. With a single place, any constant would pass for it."""
    return code.varies and code.variety(label).max() == 1


def is_synonym(label: Label, place: Label) -> bool:
    """Whether it is a code or another name for the place. A few places may lack theirs."""
    is_headed = label.mentions("place") or consists_of(label.heading, "code")
    is_as_fine = len(label.names) > 0.8 * len(place.names) and (is_headed or label.varies)
    return is_as_fine and label.across == place.across and may_name_places(label)
