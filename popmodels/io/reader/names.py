"""Text from a file: made safe to print, compared leniently, and listed in messages."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache

_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
# Normalising would turn a raised footnote mark into one more digit.
_SUPERSCRIPTS = re.compile("[¹²³⁰⁴-⁹⁽⁾]+")
_PUNCTUATION = re.compile(r"""[\s.,;:'"`‘’“”()\[\]/\\_*‐‑–—-]+""")
_FOOTNOTE = re.compile(r"\[[^\]]*\]|\s\d{1,2}[)/]$")
_CODE_AND_NAME = re.compile(r"([A-Z\d_]+|[A-Z]+-\d+)(?::\s*|\s+-\s+|(?<=\d)\s+)(\D.*)")
_NAME_AND_CODE = re.compile(r"(.+?) ?[\[(]([A-Z\d_]{2,})[\])]")
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?i:(?<=\bpop)(?=male|fem)|(?<=\b[mf])(?=pop))")
_MOST_LISTED = 12


def clean(text: str) -> str:
    """One line, without control characters or outer spaces."""
    if not text.isprintable():
        text = _COLOUR_CODES.sub("", text)
        text = "".join(c for c in text if c.isprintable() or c.isspace())
    return unicodedata.normalize("NFC", " ".join(text.split()))


def plain(text: str) -> str:
    """`clean`, with full-width characters and the like reduced to the usual ones."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(" ", text)).replace("−", "-")
    return clean(text)


def fold(text: str) -> str:
    """What two spellings of one name share. Accents count: Habo and Håbo are two towns."""
    return _PUNCTUATION.sub(" ", plain(text).casefold()).strip()


def spaced(text: str) -> str:
    """Parts the words that headings run together: ``LocID``, ``popmale``, ``fpop``."""
    return _JOINT.sub(" ", text)


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The unaccented words of a heading, such as ``loc, id`` for ``LocID``."""
    return tuple(_unaccented(spaced(text)).split())


class NameIndex:
    """Finds names in any spelling. After the first search, a long list costs no more time."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._positions: dict[Callable, dict[str, list[int]]] = {}

    def find(self, wanted: str, by_word: bool = False) -> list[int]:
        """The positions of the names that fit under the strictest comparison that any passes."""
        found = self._under(_as_written).get(wanted)
        if not found and fold(wanted):
            found = self._under(_as_folded).get(fold(wanted))
        if not found and _loose(wanted):
            found = self._under(_as_loose_halves).get(_loose(wanted))
        if not found and by_word:
            found = self._with_words(set(words(wanted)))
        return found or []

    def _under(self, spellings: Callable[[str], set[str]]) -> dict[str, list[int]]:
        if spellings not in self._positions:
            positions = defaultdict(list)
            for position, name in enumerate(self.names):
                for spelling in spellings(name):
                    positions[spelling].append(position)
            self._positions[spellings] = positions
        return self._positions[spellings]

    def _with_words(self, wanted: set[str]) -> list[int]:
        if not wanted:
            return []
        return [at for at, name in enumerate(self.names) if wanted.issubset(words(name))]


def matches(wanted: str, names: Sequence[str], by_word: bool = False) -> list[int]:
    """One search of a `NameIndex`."""
    return NameIndex(names).find(wanted, by_word)


def _as_written(name: str) -> set[str]:
    return {name}


def _as_folded(name: str) -> set[str]:
    return {fold(name)}


def _as_loose_halves(name: str) -> set[str]:
    return set(map(_loose, halves(name)))


def _loose(name: str) -> str:
    """Without accents, and without the zeros that lead a code."""
    return _unaccented(name).lstrip("0")


def quoted(text: str) -> str:
    text = clean(text)
    return f"'{text[:79]}…'" if len(text) > 80 else f"'{text}'"


def listed(names: Iterable[str], most: int = _MOST_LISTED) -> str:
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(map(quoted, distinct[:most])) + more


def name_of_sum(names: Sequence[str]) -> str:
    """``Arland + Bora``, or for more than three ``12 places``."""
    return " + ".join(names) if len(names) <= 3 else f"{len(names)} places"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def suggestion(wanted: str, names: Iterable[str], flag: str) -> str:
    """The end of a message about an option that fits nothing."""
    known = {_unaccented(name): name for name in names if name}
    if not known:
        return f"leave out {flag}"
    key = _unaccented(wanted)
    near = sorted((name for name in known if key and key in name), key=len)
    near += difflib.get_close_matches(key, known, cutoff=0.7)
    if not near and len(known) > _MOST_LISTED:
        near = _with_the_rarest_word(key, known)
    if near:
        return f"did you mean {flag} {listed((known[name] for name in near), 4)}?"
    return f"{flag} takes {listed(known.values())}"


def _with_the_rarest_word(wanted: str, names: Collection[str]) -> list[str]:
    """The World Bank calls South Korea "Korea, Rep.". Fewer names have "Korea" than "South"."""
    long_words = [word for word in words(wanted) if len(word) > 3]
    fitting = [[name for name in names if word in words(name)] for word in long_words]
    fewest: list[str] = min(filter(None, fitting), key=len, default=[])
    return sorted(fewest, key=len)


def _unaccented(text: str) -> str:
    letters_and_accents = unicodedata.normalize("NFD", fold(text))
    return clean(re.sub("[\u0300-\u036f]", "", letters_and_accents))


def halves(name: str) -> tuple[str, ...]:
    """``KEN: Kenya`` and ``Kenya [KEN]`` answer to either half."""
    spellings = (name, _FOOTNOTE.sub("", name).strip())
    found = _CODE_AND_NAME.fullmatch(name) or _NAME_AND_CODE.fullmatch(name)
    return spellings + found.groups() if found else spellings


def number_runs(numbers: Collection[int]) -> str:
    """Such as ``1950-1953, 1960``."""
    starts = sorted(number for number in numbers if number - 1 not in numbers)
    ends = sorted(number for number in numbers if number + 1 not in numbers)
    spans = list(map(number_run, starts, ends))
    more = " and others" if len(spans) > 6 else ""
    return ", ".join(spans[:6]) + more


def number_run(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"
