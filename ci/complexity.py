"""python -m ci.complexity FOLDER...

radon's own command reports complexity, but never fails. This one fails above the limit.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

import click
from radon.visitors import ComplexityVisitor

LIMIT = 15


def too_complex(path: Path) -> Iterator[str]:
    """A line for each function above the limit, be it a method or nested in another."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            [function] = ComplexityVisitor.from_ast(node).functions
            if function.complexity > LIMIT:
                yield f"{path}:{node.lineno}: {node.name} has complexity {function.complexity}"


@click.command()
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False))
def main(folders: tuple[str, ...]) -> None:
    """List the functions whose cyclomatic complexity is above the limit. Exit 1 if there is one."""
    paths = [path for folder in folders for path in sorted(Path(folder).rglob("*.py"))]
    found = [line for path in paths for line in too_complex(path)]
    if found:
        sys.exit("\n".join([*found, f"The limit is {LIMIT}. Split each function by meaning."]))


if __name__ == "__main__":
    main()
