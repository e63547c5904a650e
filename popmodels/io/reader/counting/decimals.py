"""Whether 1.234 is a little over one, or over a thousand."""

from itertools import chain

from popmodels.io.reader.names import listed, quoted
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError
from popmodels.io.reader.numbers import decimal_marks, readings
from popmodels.io.reader.table import LongTable


def decimal_mark(table: LongTable, texts: list[str], notes: list[Note]) -> str:
    """By the series' own numbers, then the table's, then the separator."""
    marks = decimal_marks(texts)
    if len(marks) > 1:
        raise _mixed_marks(texts)
    if marks:
        return marks.pop()
    doubtful = next(filter(_has_two_readings, texts), None)
    if doubtful is None:
        return "."
    step = 1 + table.values.height * table.values.width // 5000
    some_rows = table.values.rows(slice(None, None, step))
    marks = decimal_marks(chain.from_iterable(some_rows))
    if len(marks) == 1:
        return marks.pop()
    if table.separator == "," and not marks and not ("." in doubtful and _has_cliff(texts)):
        remedy = "If that is wrong, give --variant decimal-comma."
        said = f"Took '.' as the decimal mark and ',' as thousands. {remedy}"
        notes.append(Note(said, NoteKind.ASSUMED))
        return "."
    raise _open_question(doubtful)


def _has_two_readings(text: str) -> bool:
    return len(set(readings(text).values())) > 1


def _has_cliff(texts: list[str]) -> bool:
    """With a decimal point, 987 would be followed by 1.012."""
    sizes = [found["."] for found in map(readings, texts) if found]
    return max(sizes) > 100 * min(sizes)


def _mixed_marks(texts: list[str]) -> ReadError:
    examples: dict[str, str] = {}
    for text in texts:
        for mark in decimal_marks([text]):
            examples.setdefault(mark, text)
    both = listed(sorted(examples.values()))
    return ReadError(f"numbers are written in two ways, {both}: correct one of them", Fault.VALUES)


def _open_question(text: str) -> ReadError:
    found = readings(text)
    question = f"{quoted(text)} is {found['.']:.12g} or {found[',']:.12g}"
    advice = "add --variant decimal-point for the first, or --variant decimal-comma for the second"
    return ReadError(f"cannot tell whether {question}: {advice}", Fault.OPEN_CHOICE)
