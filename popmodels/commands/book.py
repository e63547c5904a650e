"""`popmodels build`, `run` and `check`."""

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from popmodels.errors import InputError
from popmodels.io.locations import BUNDLE, ROOT
from popmodels.publish import TIME_LIMIT

if TYPE_CHECKING:
    from popmodels.publish.regression import Change

_time_limit = click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    default=TIME_LIMIT,
    show_default=True,
    metavar="SECONDS",
    help="Stop with an error if a notebook runs longer than this.",
)
_strict = click.option(
    "--strict",
    is_flag=True,
    envvar="POPMODELS_STRICT",
    help="Also stop with an error if a library warns that a feature will go.",
)
_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@click.option(
    "--out",
    type=_FOLDER,
    default="_build",
    show_default=True,
    help="The book is written to html/ in this folder.",
)
@_time_limit
@_strict
def build(out: Path, time_limit: float, strict: bool) -> None:
    """Run every notebook, write the book, and say whether its results are the released ones."""
    from popmodels.publish.site import build_book

    click.echo(os.fsencode(build_book(ROOT, out, time_limit, strict) / "index.html"))


@click.command()
@click.argument("notebook")
@click.option(
    "-p",
    "given",
    nargs=2,
    multiple=True,
    metavar="NAME VALUE",
    help="Set a parameter. Repeat for several.",
)
@click.option(
    "--out",
    type=_FOLDER,
    default="_build/runs",
    show_default=True,
    help="The folder for the page and the notebook.",
)
@_time_limit
def run(notebook: str, given: tuple[tuple[str, str], ...], out: Path, time_limit: float) -> None:
    """Rerun one notebook with other parameters, and write it as one page.

    NOTEBOOK is a chapter, such as heinz2014, or your_data, which makes a report on your own file
    or place. A notebook's first cell of code lists its parameters.

    \b
      popmodels run heinz2014 -p sigma 0.35
      popmodels run your_data -p file download.csv -p place Kenya
    """
    from popmodels.publish.rerun import rerun

    for path in rerun(ROOT, notebook, given, out, time_limit):
        click.echo(os.fsencode(path))


@click.command()
@click.argument("notebooks", nargs=-1, metavar="[NOTEBOOK]...")
@click.option("--update", is_flag=True, help="Accept the changes as the new baselines.")
@click.option("--book", type=_FOLDER, help="Also build the book in this folder, from the same run.")
@_time_limit
@_strict
def check(
    notebooks: tuple[str, ...], update: bool, book: Path | None, time_limit: float, strict: bool
) -> None:
    """Compare every figure, table and verdict with its baseline, the stored copy of it."""
    if book and (notebooks or update):
        raise InputError(
            "--book builds the whole book and changes no baseline, so leave out NOTEBOOK and --update"
        )
    from popmodels.publish import regression, site

    report = (Path() if ROOT == BUNDLE else ROOT) / "_build/check-report.html"
    try:
        if book:
            compared, changes = site.write_book(ROOT, book, time_limit, strict)
        else:
            compared, changes = regression.check(ROOT, notebooks, update, time_limit, strict)
    except regression.Unpublishable as error:
        if error.changes:
            _list(error.changes)
            click.echo(_report(error.changes, report))
        raise
    _list(changes)
    if changes and not update:
        click.echo(_report(changes, report))
        if ROOT != BUNDLE:
            click.echo("If you meant to change them, accept them with --update.")
        raise SystemExit(1)
    with suppress(OSError):  # there is none, or the folder is read-only
        report.unlink()
    click.echo(
        f"Updated {len(changes)} baselines." if update else f"All {compared} baselines match."
    )


def _list(changes: list["Change"]) -> None:
    for change in changes:
        click.echo(f"{change.exhibit}: {change.message}")


def _report(changes: list["Change"], path: Path) -> str:
    """Write the report, and return what to say. A read-only folder does not hide the verdict."""
    from popmodels.io.text import write_whole
    from popmodels.publish.change_report import change_report

    try:
        path.parent.mkdir(exist_ok=True)
        write_whole(path, change_report(changes))
    except (InputError, OSError):
        return f"{len(changes)} changed. There is no report, since {path} cannot be written."
    return f"{len(changes)} changed. Old and new stand side by side in {path}"
