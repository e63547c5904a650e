"""The options that say how to read a file. A command hands them to `Source` as they are."""

from collections.abc import Callable
from typing import Any

import click

_OPTIONS = [
    click.argument("file", required=False),
    click.option("--column", help="The column of counts, if there are several."),
    click.option("--sheet", help="The sheet of a workbook, or the file in a zip."),
    click.option(
        "--variant",
        help="The variant, scenario or other category to keep. To add up the categories under a "
        'heading, write it like "marital status=sum".',
    ),
    click.option(
        "--first-year", type=int, help="The first year to use. Earlier ones are left out."
    ),
    click.option("--last-year", type=int, help="The last year that counts as observed."),
    click.option("--encoding", help="The code page of a text file, such as cp1251 or gbk."),
    click.option("--year", type=int, help="The year of a table by age that names none."),
]


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
