"""The commands' notes and refusals, for the user of a notebook."""

import re
from collections.abc import Collection, Sequence

from popmodels.io.reader.notes import is_warning

# A flag starts a word. So one inside a file's name, or at the start of a quoted name, is left.
_FLAG = re.compile(r"(?<![^\s(])--([a-z]+(?:-[a-z]+)*)\b")


def split_notes(notes: Sequence[str], parameters: Collection[str]) -> tuple[list[str], list[str]]:
    """The warnings and the other notes, each through `as_parameters`."""
    warnings = [as_parameters(note, parameters) for note in notes if is_warning(note)]
    others = [as_parameters(note, parameters) for note in notes if not is_warning(note)]
    return warnings, others


def as_parameters(message: str, parameters: Collection[str]) -> str:
    """The message with ``-p last_year`` for ``--last-year``, if that is one of ``parameters``."""

    def rewritten(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"-p {name}" if name in parameters else flag[0]

    return _FLAG.sub(rewritten, message)
