"""What the common words in words.txt mean. They break ties that a table's shape leaves open.

A function's ``kinds`` name lines of that file, joined by bars, as in ``"place|code"``.
"""

import re
from functools import cache, lru_cache
from pathlib import Path

from popmodels.io.reader.names import spaced, words

_TEXT = Path(__file__).with_name("words.txt").read_text("utf-8")
KINDS = dict(re.findall(r"(?m)^(\w+): (.*)", _TEXT))

# Chinese, Japanese and Korean put no space between words, so the known ones are cut out.
_ASIAN_WORDS = sorted(re.findall("[\u3000-\uffff]+", _TEXT), reverse=True)
_WORD = re.compile(
    "|".join(_ASIAN_WORDS)
    + r"|[^\W_\u3000-\uffff]+\+?"  # A word of another script.
    + r"|[^\W_]"  # An unknown Asian character.
    + r"|(?<!\d)(?<!\d )%"  # The sign by itself, and not as in "100% count".
)


@cache
def known(kinds: str) -> frozenset[str]:
    """The words of any of these kinds."""
    found: set[str] = set()
    for kind in kinds.split("|"):
        for word in KINDS[kind].split():
            found |= known(word.lower()) if word.isupper() else terms(word)
    return frozenset(found)


@lru_cache(maxsize=4096)
def terms(text: str) -> frozenset[str]:
    """The words of a text, spelled as `known` spells them."""
    parted = " ".join(_WORD.findall(spaced(text)))
    return frozenset(words(parted.replace("+", "")))


def mentions(text: str, kinds: str) -> bool:
    return not known(kinds).isdisjoint(terms(text))


def consists_of(text: str, kinds: str) -> bool:
    return bool(terms(text)) and terms(text) <= known(kinds)


def without(text: str, kinds: str) -> str:
    """What is left of the text once the words of these kinds are taken out."""

    def unless_known(word: re.Match[str]) -> str:
        return "" if consists_of(word[0], kinds) else word[0]

    rest = _WORD.sub(unless_known, spaced(text))
    rest = re.sub(r"[\s,;:_|/!-]{2,}", " ", rest)
    return rest.strip(" ,;:_|/-")


def gist(name: str) -> str:
    """What a name says beyond that people are counted: nothing, for ``Total population``."""
    return " ".join(words(without(name, "count|whole|age|filler")))


def is_measure(name: str) -> bool:
    """A heading such as ``Population`` or ``Births`` says what was counted, and not where."""
    is_count = consists_of(name, "count|year") and words(name) != ("total",)
    return is_count or mentions(name, "measure")


def is_population(name: str) -> bool:
    """``Population`` and ``Residents on 1 January`` are. ``Urban population`` is only a part."""
    other_words = terms(name) - known("count|whole|filler|unit|moment")
    return mentions(name, "population") and all(map(str.isdecimal, other_words))
