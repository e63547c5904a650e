"""`popmodels project`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from popmodels.commands.options import (
    base_error_option,
    check_rates,
    rates_option,
    repeated_place_notes,
    seed_option,
    summed_places_option,
)
from popmodels.commands.output import format_option, print_rows, say
from popmodels.commands.picture import plot_option, save_picture
from popmodels.commands.reading import reading_options
from popmodels.commands.un_line import print_un_line

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from popmodels.projection.result import Projection


@click.command(short_help="Project a place by age and sex, under your own assumptions.")
@summed_places_option
@reading_options
@click.option("--fertility", metavar="RATE", help="Children per woman.")
@click.option("--life-expectancy", metavar="RATE", help="Years at birth, of both sexes together.")
@click.option(
    "--migration",
    metavar="RATE",
    help="Arrivals less departures a year, in the unit of the counts.",
)
@rates_option
@base_error_option
@click.option(
    "--until", type=int, metavar="YEAR", help="The last year to project. By default 2100."
)
@seed_option
@click.option(
    "--ages", "by_age", is_flag=True, help="Print people by age and sex, in place of the totals."
)
@plot_option
@format_option
def project(
    places: tuple[str, ...],
    fertility: str | None,
    life_expectancy: str | None,
    migration: str | None,
    rates: bool | None,
    base_error: float | None,
    until: int | None,
    seed: int,
    by_age: bool,
    plot: Path | None,
    form: str,
    **reading: Any,
) -> None:
    """Project a place by age and sex, with its births, deaths and migration.

    The place comes from FILE, a table by age, and results keep that file's unit. Without a file,
    --place names a region, or a country once you have run `popmodels download`, and results are in
    millions. With neither, the place is the world.

    \b
    A RATE that you leave out gets an uncertain future. To set one, give
      low, medium or high     to keep only that part of the uncertain futures
      a number, such as 2.1   to hold the rate there throughout
      2030:2.5,2050:1.8       to fix its values in those years
      2020:1.4                to state the present rate, if the ages end in 2020
    """
    from popmodels.advice import base_error_notes
    from popmodels.commands.project_table import ages_table, measures_table
    from popmodels.commands.start_notes import start_notes
    from popmodels.io.source import Source
    from popmodels.methods.cohort import Cohort

    method, source = Cohort(fertility, life_expectancy, migration, base_error), Source(**reading)
    check_rates(rates, reading["file"])
    found, notes = source.each_by_age(places)
    fit = method.fit(*source.for_cohort(*found, published=rates is not False))
    projection = fit.project(until, seed, progress=sys.stderr.isatty())
    un_projection = source.un_projection(*found)
    if plot:
        save_picture(
            lambda: _picture(projection, un_projection), str(fit.series.name), plot, source.unit
        )

    size = fit.series.iloc[-1]
    say(notes)
    say(repeated_place_notes(places, found))
    say(start_notes(fit, source.unit))
    say(fit.notes)
    say(base_error_notes([method], fit))
    rows = projection.ages() if by_age else projection.table()
    if form != "table":
        print_rows(rows.reset_index(), form)
    else:
        click.echo((ages_table if by_age else measures_table)(rows, size))
    print_un_line(un_projection, projection.years, size, form)


def _picture(projection: "Projection", un_projection: "pd.Series | None") -> "Figure":
    from popmodels.report.un_projection import draw_un_projection

    figure = projection.plot()
    total = figure.axes[0]
    draw_un_projection(total, un_projection, projection.years[-1])
    total.legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=5, borderaxespad=0, columnspacing=1
    )
    return figure
