"""The line under a table that gives the UN's own projection."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from popmodels.commands.output import number
from popmodels.io.wording import TOTAL_FIGURES, decimals_for

if TYPE_CHECKING:
    import pandas as pd

_MIDCENTURY = 2050


def print_un_line(
    projection: "pd.Series | None", years: Iterable[int], size: float, form: str
) -> None:
    """The UN's figures for two of our ``years``: the one nearest to 2050, and the last that it has.

    They are rounded as a table of totals near ``size`` is. With CSV or JSON the line is a note.
    """
    if projection is None:
        return
    shared = [year for year in years if year in projection.index]
    if not shared:
        return
    middle = min(shared, key=lambda year: abs(year - _MIDCENTURY))
    decimals = decimals_for(size, TOTAL_FIGURES)
    figures = " and ".join(
        f"{number(projection[year], decimals)} in {year}" for year in sorted({middle, shared[-1]})
    )
    click.echo(f"The UN's own projection (2024, medium): {figures}.", err=form != "table")
