"""How the commands print: notes to standard error, and results as a table, CSV or JSON."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    import pandas as pd

format_option = click.option(
    "--format",
    "form",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    help="A short table for the screen, or every row as CSV or JSON.",
)


def say(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(note, err=True)


def print_rows(rows: "pd.DataFrame", form: str) -> None:
    """CSV or JSON, with the same columns. What is missing is empty, or null."""
    from popmodels.io.text import to_csv

    if form == "csv":
        click.echo(to_csv(rows), nl=False)
    else:
        records = rows.astype(object).where(rows.notna(), None).to_dict("records")
        click.echo(json.dumps(records, indent=1))


def screen_table(rows: "pd.DataFrame", decimals: int | Mapping[str, int]) -> str:
    """Aligned columns without the index. ``decimals`` is for all floats, or is given by column."""
    if isinstance(decimals, int):
        decimals = dict.fromkeys(rows.select_dtypes("float"), decimals)
    cells = {name: [number(x, places) for x in rows[name]] for name, places in decimals.items()}
    text = rows.assign(**cells).to_string(index=False, na_rep="")
    return "\n".join(line.rstrip() for line in text.splitlines())


def number(value: float, decimals: int) -> str:
    """With commas between thousands, and no minus before a zero. A missing value is empty."""
    return "" if math.isnan(value) else f"{value:z,.{decimals}f}"
