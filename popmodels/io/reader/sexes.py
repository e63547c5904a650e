"""The sexes in a label's names, and what else those names say."""

from typing import NamedTuple

from popmodels.io.reader.vocabulary import gist, known, mentions, terms, without

FEMALE = "female"
MALE = "male"
BOTH_SEXES = "total"
UNKNOWN_SEX = "unknown"
SEXES = (FEMALE, MALE)

_STANDARD_CODES = {"1": MALE, "2": FEMALE}  # ISO 5218


class Sexed(NamedTuple):
    """A name's sex and its other words, such as ``Bora`` in ``Women, Bora``."""

    sex: str
    rest: str


def sexes_in(heading: str, names: list[str]) -> list[Sexed]:
    """Each name's sex and its other words. Nothing, unless this is a label of sexes."""
    if _are_standard_codes(heading, names):
        return [Sexed(_STANDARD_CODES.get(name, BOTH_SEXES), "") for name in names]
    words_by_sex = _words_by_sex(names)
    found = [_sex_in(name, words_by_sex) for name in names]
    split = _subjects_split_by_sex(heading, names, found)
    if not split:
        return []
    return [
        each if gist(each.rest) in split else Sexed(BOTH_SEXES, name)
        for each, name in zip(found, names, strict=True)
    ]


def names_one_sex(text: str) -> bool:
    """As the title "Women in 2020" does. The rarer initials could stand for anything."""
    said = terms(text) - set("hkvw")
    return len(said & known("male|female")) == 1


def _are_standard_codes(heading: str, names: list[str]) -> bool:
    """Registers write 1 and 2, and 0 or 9 for both."""
    return mentions(heading, "sex") and "".join(sorted(names)) in ("12", "012", "129")


def _words_by_sex(names: list[str]) -> dict[str, frozenset[str]]:
    female = known("female")
    said = list(map(terms, names))
    if {"h"} in said and {"f"} not in said:  # Beside H for hombres, M is for mujeres.
        female |= {"m"}
    return {FEMALE: female, MALE: known("male") - female, UNKNOWN_SEX: known("unknown")}


def _sex_in(name: str, words_by_sex: dict[str, frozenset[str]]) -> Sexed:
    sexes = [sex for sex, words in words_by_sex.items() if terms(name) & words]
    if sexes == [UNKNOWN_SEX]:
        return Sexed(UNKNOWN_SEX, "")
    sex = sexes[0] if len(sexes) == 1 else BOTH_SEXES
    return Sexed(sex, without(name, "male|female|sex|whole"))


def _subjects_split_by_sex(heading: str, names: list[str], found: list[Sexed]) -> set[str]:
    """What is given for both sexes. The Isle of Man is no sex, as there is no Isle of Woman."""
    subjects: dict[str, set[str]] = {FEMALE: set(), MALE: set()}
    for sex, rest in found:
        subjects.setdefault(sex, set()).add(gist(rest))
    is_about_sex = mentions(heading, "sex") or mentions(" ".join(names), "breakdown")
    has_one_subject = len(set().union(*subjects.values())) == 1
    if is_about_sex and has_one_subject:  # Then one sex is enough.
        return subjects[FEMALE] | subjects[MALE]
    return subjects[FEMALE] & subjects[MALE]
