"""python -m ci.benchmarks [MODULE]..."""

import pkgutil
import sys
from importlib import import_module

import click

from ci import benchmarks
from ci.benchmarks import Measure

MODULES = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
MODULES.remove("__main__")
# Rows in these units measure accuracy, which the manual reports beside each method.
ACCURACY_UNITS = ("%", "points", "years")


def measured(row: Measure) -> str:
    digits = f"{row.value:,.0f}" if row.value >= 100 else f"{row.value:.3g}"
    return f"{digits} {row.unit}"


def line_with_target(row: Measure) -> str:
    bounds = {"≤": row.at_most, "≥": row.at_least}
    target = ", ".join(f"{sign} {x:g} {row.unit}" for sign, x in bounds.items() if x is not None)
    met = "yes" if row.met else "**no**"
    return f"| {row.what} | {measured(row)} | {target} | {met if target else ''} | {row.baseline} |"


def table_for_the_manual(rows: list[Measure]) -> str:
    """Speed and memory alone, with no targets and no comparison with a release."""
    lines = [
        f"| {row.what} | {measured(row)} | {row.baseline} |"
        for row in rows
        if not row.against_release and row.unit not in ACCURACY_UNITS
    ]
    return "\n".join(["| Benchmark | Measured | For comparison |", "|---|---|---|", *lines])


@click.command()
@click.argument("modules", nargs=-1, type=click.Choice(MODULES))
def main(modules: tuple[str, ...]) -> None:
    """Print the benchmarks as Markdown tables. Exit 1 if one misses its target."""
    click.echo("| Benchmark | Measured | Target | Met | Baseline |\n|---|---|---|---|---|")
    rows = []
    for module in modules or MODULES:
        for row in import_module(f"ci.benchmarks.{module}").measure():
            click.echo(line_with_target(row))
            rows.append(row)
    click.echo(f"\nTo paste into book/guide/performance.md:\n\n{table_for_the_manual(rows)}")
    sys.exit(0 if all(row.met for row in rows) else 1)


if __name__ == "__main__":
    main()
