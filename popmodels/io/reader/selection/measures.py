"""Of the things that a table says about one place, choosing the count of people."""

from popmodels.io.reader.ages import AgeSpan
from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.layout.roles import Roles
from popmodels.io.reader.names import listed, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.vocabulary import gist, is_population, mentions

_YOUNGEST = {AgeSpan(0, 1), AgeSpan(0, 5)}


def one_measure(
    roles: Roles, cells: Cells, summed: list[Label], by_age: bool, notes: list[Note]
) -> Cells:
    sums_columns = any(label.across for label in summed)
    for label in roles.measures:
        if label.across and sums_columns:
            continue
        parts = label.split(cells)
        names = _likeliest(roles, parts, by_age or label.mentions("age"))
        if len(names) > 1:
            raise _several(label, names)
        cells = parts.pop(names[0])
        if parts:
            notes.append(Note(f"Left out {listed(parts, 4)}.", NoteKind.LEFT_OUT))
    _refuse_adding_ratios(roles, cells)
    return cells


def _likeliest(roles: Roles, parts: dict[str, Cells], prefers_ages: bool) -> list[str]:
    """Counts before ratios, and people by age or sex before the rest."""
    counts = [name for name in parts if not mentions(name, "ratio")]
    aged = _with_all_ages(roles, {name: parts[name] for name in counts}) if prefers_ages else []
    split = [name for name, cells in parts.items() if _is_split(roles, cells)]
    people = [name for name in aged or split if not gist(name)]
    return people or aged or _populations(counts) or counts or list(parts)


def _populations(names: list[str]) -> list[str]:
    """The whole population, or else any that stands beside flows such as births."""
    stocks = [name for name in names if not mentions(name, "measure")]
    are_people = all(mentions(name, "population") for name in stocks)
    return list(filter(is_population, names)) or (stocks if are_people else [])


def _with_all_ages(roles: Roles, parts: dict[str, Cells]) -> list[str]:
    """Beside a set that starts with the youngest, "selected ages" are no choice."""
    ages = {name: roles.age.within(cells) for name, cells in parts.items()}
    aged = [name for name in parts if len(ages[name]) > 2]
    from_birth = [name for name in aged if _YOUNGEST.intersection(ages[name])]
    return from_birth or aged


def _is_split(roles: Roles, cells: Cells) -> bool:
    return len(roles.age.within(cells)) > 1 or len(roles.sex.within(cells)) > 1


def _several(label: Label, names: list[str]) -> ReadError:
    what = "value columns" if label.across else "series"
    flag = "--column" if label.across else "--variant"
    message = f"several {what}: choose with {flag} from {listed(names)}"
    if label.across and all(mentions(name, "breakdown") for name in names):
        message += '. If they do not overlap, add them up with --variant "columns=sum"'
    return ReadError(message, Fault.OPEN_CHOICE)


def _refuse_adding_ratios(roles: Roles, cells: Cells) -> None:
    """Men's and women's life expectancies have no sum."""
    if not _is_split(roles, cells):
        return
    dimensions = [label for label in roles.labels if label.mentions("dimension")]
    for label in (roles.column, *dimensions):
        [name] = label.names_at(cells[:1])
        if mentions(name, "ratio"):
            cause = f"{quoted(name)} is no count of people, so ages and sexes do not add up"
            raise ReadError(f"{cause}: choose one with --column or --variant", Fault.OPEN_CHOICE)
