"""python ci/interface.py

Prints, as JSON, what the manual of the checkout in the current folder promises: the names on the
API page, their parameters and examples, and the commands' options. `tests/test_released.py` runs
it in each release, with that release's package, so it imports nothing from `ci`.
"""

import doctest
import inspect
import json
import pkgutil
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from popmodels import cli

DIRECTIVE = re.compile(r"^\.\. auto\w+:: ([\w.]+)(\(\))?\n((?: +:.*\n)*)", re.M)


def listed_members(owner: Any, options: str) -> list[str]:
    """The members that autodoc shows for a directive with these options."""
    asked = re.search(r":members:(.*)", options)
    if not asked:
        return []
    if asked[1].strip():
        return asked[1].replace(",", " ").split()
    if inspect.ismodule(owner) and hasattr(owner, "__all__"):
        return list(owner.__all__)
    names = dir(owner) if ":inherited-members:" in options else vars(owner)
    return [name for name in names if not name.startswith("_") and is_shown(owner, name)]


def is_shown(owner: Any, name: str) -> bool:
    member = getattr(owner, name)
    if inspect.ismodule(owner):  # Its imports are not.
        return getattr(member, "__module__", None) == owner.__name__
    is_code = inspect.isroutine(member) or inspect.isdatadescriptor(member)
    return is_code and bool(member.__doc__)


def with_members(path: str, options: str) -> Iterator[str]:
    yield path
    owner = pkgutil.resolve_name(path)
    if inspect.ismodule(owner) or inspect.isclass(owner):
        # A colon asks for the attribute: `popmodels.evaluation.backtest` is also a module.
        separator = ":" if inspect.ismodule(owner) else "."
        for name in listed_members(owner, options):
            yield from with_members(f"{path}{separator}{name}", ":members:")


def parameters(found: Any) -> list[dict[str, Any]]:
    """Each parameter's name, whether it may be given by position, and whether it must be given."""
    is_error = inspect.isclass(found) and issubclass(found, Exception)
    if not callable(found) or is_error:
        return []
    return [
        {
            "name": each.name,
            "positional": each.kind == each.POSITIONAL_OR_KEYWORD,
            "required": each.default is each.empty,
        }
        for each in inspect.signature(found).parameters.values()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def examples(path: str) -> Iterator[dict[str, str]]:
    """The docstring of this name, if it has an example, and the module that defines the name."""
    found = pkgutil.resolve_name(path)
    has_own_docstring = inspect.ismodule(found) or callable(found) or isinstance(found, property)
    if has_own_docstring and doctest.DocTestParser().get_examples(found.__doc__ or ""):
        home = inspect.getmodule(getattr(found, "fget", found))
        yield {"name": path, "module": home.__name__, "text": found.__doc__}


def interface() -> dict[str, Any]:
    page = Path("book/guide/api.md").read_text("utf-8")
    names = {}
    for path, _, options in DIRECTIVE.findall(page):
        for name in with_members(path, options):
            names[name] = parameters(pkgutil.resolve_name(name))
    # The page calls these classes results, which users receive and never construct.
    results = {path for path, brackets, _ in DIRECTIVE.findall(page) if brackets}
    results |= {name for name in names if name.endswith("Fit")}
    return {
        "names": {name: None if name in results else found for name, found in names.items()},
        "examples": [example for name in names for example in examples(name)],
        "options": options_by_command(),
    }


def options_by_command() -> dict[str, list[str]]:
    return {
        name: [flag for each in command.params for flag in each.opts if flag.startswith("-")]
        for name, command in cli.popmodels.commands.items()
    }


if __name__ == "__main__":
    print(json.dumps(interface()))
