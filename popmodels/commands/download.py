"""`popmodels download`."""

import sys

import click

from popmodels.commands.output import say
from popmodels.errors import InputError

_CREDIT = (
    "Source: United Nations, Department of Economic and Social Affairs, Population Division, "
    "World Population Prospects 2024 (CC BY 3.0 IGO)."
)


@click.command(short_help="Fetch the UN's tables, so that --place can name any country.")
@click.option(
    "--from",
    "origin",
    metavar="FOLDER_OR_URL",
    help="Take the UN's two files from a folder where you saved them, or from a mirror.",
)
def download(origin: str | None) -> None:
    """Fetch the UN's tables of countries (47 MB), so that --place can name any country.

    You need to do this only once. A compact table is kept in your cache folder, or in the folder
    that the variable POPMODELS_CACHE names. No other command uses the network.
    """
    from popmodels.io.un import cache, fetch

    try:
        cache.load()
    except InputError:  # absent or damaged
        tables = fetch.download(origin, lambda note: say([note]), progress=sys.stderr.isatty())
        click.echo(f"Stored the UN's tables of {len(tables.names)} countries in {cache.path()}")
    else:
        click.echo(f"The UN's tables are already in {cache.path()}")
        click.echo("To fetch them again, delete that file first.")
    click.echo(_CREDIT)
