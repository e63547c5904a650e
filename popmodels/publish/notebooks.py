"""The notebooks' sources, and the parameters that each accepts."""

import ast
import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import jupytext
from nbformat import NotebookNode

from popmodels.errors import InputError
from popmodels.io.locations import read_text, visible_files

Value = bool | int | float | str | list[str]
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


@dataclass(frozen=True)
class Parameter:
    """A line of the ``parameters`` cell. Its default gives its type, and the comment above it
    may end in ``Range: 1 to 9.`` or ``Choices: a, b.``

    Text whose comment ends in ``Repeat for several.`` becomes a list if it is given more than once.
    """

    name: str
    default: bool | int | float | str
    comment: str

    def parse(self, text: str) -> Value:
        kind = type(self.default)
        try:
            value = {"true": True, "false": False}[text.lower()] if kind is bool else kind(text)
            if self._allows(value):
                return value
        except (KeyError, ValueError):
            pass
        raise InputError(f"bad value {text!r} for {self.name}: it takes {self.accepts}")

    @property
    def repeats(self) -> bool:
        return isinstance(self.default, str) and self.comment.endswith("Repeat for several.")

    @property
    def accepts(self) -> str:
        if self._choices:
            return f"one of {', '.join(self._choices)}"
        within = f" from {self._range[0]} to {self._range[1]}" if self._range else ""
        return _KINDS[type(self.default)] + within

    def _allows(self, value: float | str) -> bool:
        if isinstance(value, str):
            return not self._choices or value in self._choices
        low, high = map(float, self._range or ("-inf", "inf"))
        return low <= value <= high and math.isfinite(value)

    @property
    def _choices(self) -> list[str]:
        found = re.search(r"Choices: (.+)\.$", self.comment)
        return found[1].split(", ") if found else []

    @property
    def _range(self) -> tuple[str, ...]:
        found = re.search(r"Range: (\S+) to (\S+)\.$", self.comment)
        return found.groups() if found else ()


def load_notebooks(root: Path, names: Iterable[str] = ()) -> dict[str, NotebookNode]:
    """The named notebooks of ``root``, or all of them."""
    paths = {path.stem: path for path in visible_files(root / "notebooks", "*.py")}
    wanted = [Path(name).name.removesuffix(".py") for name in names] or list(paths)
    for name in wanted:
        if name not in paths:
            raise InputError(f"unknown notebook {name!r}: choose from {', '.join(paths)}")
    return {name: jupytext.reads(read_text(paths[name]), "py") for name in wanted}


def describe_cell(index: int, source: str) -> str:
    first_line = source.partition("\n")[0]
    return f"cell {index + 1} ({first_line})"


def parameters_of(notebook: NotebookNode) -> dict[str, Parameter]:
    found = {}
    for cell in notebook.cells:
        if "parameters" not in cell.metadata.get("tags", ()):
            continue
        lines = cell.source.splitlines()
        previous_end = 0
        for assignment in ast.parse(cell.source).body:
            if not isinstance(assignment, ast.Assign):
                raise InputError("a parameters cell holds only lines of the form name = value")
            above = lines[previous_end : assignment.lineno - 1]
            comment = " ".join(line.lstrip("# ") for line in above).strip()
            name = ast.unparse(assignment.targets[0])
            found[name] = Parameter(name, ast.literal_eval(assignment.value), comment)
            previous_end = assignment.end_lineno or assignment.lineno
    return found


def checked_parameters(
    notebook: NotebookNode, given: Iterable[tuple[str, str]]
) -> dict[str, Value]:
    """Typed values for papermill, which itself would only warn of an unknown name."""
    known = parameters_of(notebook)
    texts_by_name = defaultdict(list)
    for typed, text in given:
        name = typed.replace("-", "_")  # as in the commands' options
        if name not in known:
            valid = "; ".join(f"{each.name} ({each.accepts})" for each in known.values())
            raise InputError(f"unknown parameter {typed!r}. This notebook takes: {valid or 'none'}")
        texts_by_name[name].append(text)

    values: dict[str, Value] = {}
    for name, texts in texts_by_name.items():
        if len(texts) == 1:
            values[name] = known[name].parse(texts[0])
        elif known[name].repeats:
            values[name] = [str(known[name].parse(text)) for text in texts]
        else:
            raise InputError(f"the parameter {name} is given twice")
    return values
