"""Text in any encoding, as UTF-8."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass

from popmodels.io.reader.names import quoted, words
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.vocabulary import known

_WESTERN = "cp1252"
_LATIN_9 = "iso8859_15"  # Western too, but with Š, Ž and Œ where cp1252 has ¦, ´ and ¼.
# In the order in which they win ties.
_CODE_PAGES = [
    *(_WESTERN, "cp1250", "cp1251", "gb18030", "cp932", "cp949", "cp950", "euc_jp"),
    *("cp1253", "cp1254", "cp1257", "koi8_r", "cp866", "iso8859_2", "cp1255", "cp1256"),
    *("cp874", "mac_roman", "cp850"),
]
# What Python makes of a byte that is no UTF-8, and the Western letter that it stands for.
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode(_WESTERN, "replace") for byte in range(128, 256)
}
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}"  # A run of accents.
    r"|[¡-ÿ]{2}(?<![À-ÿ]{2})"  # A symbol next to an accent or another symbol.
    r"|[¡-¬¯³¹¼-¿×÷ƒ‰�][a-zà-ÿ]"  # A symbol inside a word.
    r"|[a-z][ŒŸ]"  # A capital inside a word.
)
_LATIN_9_LETTER = re.compile(r"[ŠšžŒœ][a-zà-ÿ]|[a-zà-ÿ][šž]|\bŽ[a-zà-ÿ]")


@dataclass(frozen=True, order=True)
class _Evidence:
    """For one code page. An earlier field outweighs all the later ones."""

    asked_names_spelled: int
    known_words_spelled: int
    reads_as_western: bool
    likelihood: int


def as_utf8(content: bytes, encoding: str, asked: Sequence[str], notes: list[Note]) -> bytes:
    """By the ``encoding`` given, else by the marks of Unicode, else by the best code page."""
    if encoding:
        return _decode_as_told(content, encoding).encode(errors="replace")
    if wide := _wide_encoding(content):
        return content.decode(wide, "replace").encode()
    if _is_utf8(content):
        return content
    page = _code_page(content.removeprefix(codecs.BOM_UTF8), asked)
    said = (
        f"Guessed that the encoding is {_usual_name(page)}. If names look wrong, give --encoding."
    )
    notes.append(Note(said, NoteKind.ASSUMED))
    if page == _WESTERN:  # This also reads Western text that was pasted into UTF-8.
        text = content.decode("utf-8", "surrogateescape")
        return text.translate(_STRAY_BYTES).encode()
    return content.decode(page, "replace").encode()


def _decode_as_told(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except (LookupError, ValueError):
        message = f"cannot be read as {quoted(encoding)}: try another --encoding"
        raise ReadError(message, Fault.OPTION) from None


def _wide_encoding(content: bytes) -> str | None:
    """Excel's "Unicode text" is UTF-16. Without its mark, every other byte is mostly zero."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if content.startswith("\ufeff".encode(encoding)):
            return encoding
    for encoding, first in (("utf-16-le", 1), ("utf-16-be", 0)):
        high_bytes = content[first:1000:2]
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return encoding
    return None


def _is_utf8(content: bytes) -> bool:
    """Piece by piece, since the text of a large file would take up to four times its size."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    piece = 1_000_000
    try:
        for start in range(0, len(content), piece):
            decoder.decode(content[start : start + piece])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes, asked: Sequence[str]) -> str:
    cells = dict.fromkeys(re.split(rb'[\r\n\t,;"]+', content[:5_000_000]))
    phrases = [cell for cell in cells if not cell.isascii()][:5000]  # Figures would drown them.
    is_mostly_utf8 = 2 * sum(map(_is_utf8, phrases)) >= len(phrases)
    if is_mostly_utf8:
        return _WESTERN
    sample = b" ".join(phrases)
    ranks = _likelihood_ranks(sample)
    pages = _CODE_PAGES
    if _reads_as_latin_9(sample):
        pages = [_LATIN_9, *pages]
        ranks[_LATIN_9] = 0
    return max(pages, key=lambda page: _evidence(page, sample, asked, ranks.get(page)))


def _reads_as_latin_9(sample: bytes) -> bool:
    """As Estonian, Finnish and French offices write. It leaves the bytes 128 to 159 unused."""
    text = sample.decode(_LATIN_9)
    if re.search("[\x80-\x9f]", text) or _NOT_WESTERN.search(text):
        return False
    return bool(_LATIN_9_LETTER.search(text))


def _likelihood_ranks(sample: bytes) -> dict[str, int]:
    """The code pages that charset-normalizer finds possible. The likeliest has rank 0."""
    from charset_normalizer import from_bytes

    fits = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1, enable_fallback=False)
    return {page: rank for rank, fit in enumerate(fits) for page in fit.could_be_from_charset}


def _evidence(page: str, sample: bytes, asked: Sequence[str], rank: int | None) -> _Evidence:
    text = sample.decode(page, "replace")
    telling_names = [name.casefold() for name in asked if not name.isascii()]
    known_words = known("time|place|count|age").intersection(words(text[:2000]))
    telling_words = [word for word in known_words if len(word) > 1]
    return _Evidence(
        asked_names_spelled=sum(name in text.casefold() for name in telling_names),
        known_words_spelled=0 if rank is None else len(telling_words),
        reads_as_western=page in (_WESTERN, _LATIN_9) and not _NOT_WESTERN.search(text),
        likelihood=-99 if rank is None else -rank,
    )


def _usual_name(page: str) -> str:
    if page.startswith("cp125"):
        return f"Windows-{page[2:]} ({page})"
    return {"gb18030": "GBK (gb18030)", _LATIN_9: "ISO-8859-15"}.get(page, page)
