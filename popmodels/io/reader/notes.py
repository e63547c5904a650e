"""What the reader tells the user: notes on a reading, and refusals.

Each has a kind. Code asks for the kind and never for the wording, which is free to change.
"""

from enum import Enum, auto

from popmodels.errors import InputError


class NoteKind(Enum):
    READ = auto()  # What was read: the file, place, column and years.
    ASSUMED = auto()  # The file left something open, and the reader chose.
    ADDED_UP = auto()  # How the parts became a whole.
    LEFT_OUT = auto()  # Lines, columns, series or places that were not used.
    SKIPPED_YEARS = auto()  # Years in which one place has no usable value.
    ODD_YEARS = auto()  # Years whose ages or sexes are incomplete, and which were left out.
    AGES_LEFT_ASIDE = auto()  # The ages are unusable, so only the totals were read.
    UNCALCULATED = auto()  # A workbook has formulas without values.
    PROJECTION = auto()  # The series runs past the current year.
    SUSPECT = auto()  # The figures may not be what the user takes them for.
    OTHER = auto()  # Not from the reader.


class Note(str):
    """A sentence for the user. It is a string, and also knows its kind and whether it warns."""

    kind: NoteKind
    is_warning: bool
    fact: str  # Of a warning, what was found, without the remedy.

    def __new__(
        cls, text: str, kind: NoteKind = NoteKind.OTHER, is_warning: bool = False, fact: str = ""
    ) -> "Note":
        note = super().__new__(cls, text)
        note.kind = kind
        note.is_warning = is_warning
        note.fact = fact
        return note

    def about(self, subject: str) -> "Note":
        """The same note, headed by what it is about."""
        return Note(f"{subject}: {self}", self.kind, self.is_warning, self.fact)


def warning(fact: str, kind: NoteKind, remedy: str = "") -> Note:
    """A note on something that may make the result wrong."""
    text = f"Warning: {fact}; {remedy}." if remedy else f"Warning: {fact}."
    return Note(text, kind, is_warning=True, fact=fact)


def kind_of(note: str) -> NoteKind:
    """Also of a plain string, such as a method's note."""
    return note.kind if isinstance(note, Note) else NoteKind.OTHER


def is_warning(note: str) -> bool:
    """Also of a plain string, which never is one."""
    return isinstance(note, Note) and note.is_warning


class Fault(Enum):
    FILE = auto()  # The file cannot be opened or unpacked.
    TOO_LARGE = auto()
    EMPTY = auto()  # There are no cells, or the format is not that of a table.
    NO_TABLE = auto()  # Nothing in the cells looks like a table of population.
    LAYOUT = auto()  # There is a table, but its shape is in doubt.
    OPTION = auto()  # An option is missing, or fits nothing in the file.
    OPEN_CHOICE = auto()  # A place's data is sound, but an option must say how to read it.
    VALUES = auto()  # A place's numbers are unusable.
    AGES = auto()  # A place's age groups do not hold each age once.


class ReadError(InputError):
    """A refusal. The message is one line, with the cause and the remedy."""

    def __init__(self, message: str, kind: Fault = Fault.VALUES) -> None:
        super().__init__(message)
        self.kind = kind
