"""`popmodels forecast`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from popmodels.commands.options import (
    check_rates,
    chosen_methods,
    repeated_place_notes,
    seed_option,
    shared_options,
    summed_places_option,
    without_ages,
)
from popmodels.commands.output import print_rows, say
from popmodels.commands.picture import plot_option, save_picture
from popmodels.commands.un_line import print_un_line

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from popmodels.evaluation.attempt import Attempt
    from popmodels.forecast import Forecast


@click.command(short_help="Forecast a place's total with every method.")
@summed_places_option
@shared_options
@click.option(
    "--until",
    type=int,
    metavar="YEAR",
    help="The last year to forecast. By default, 30 years after the data end.",
)
@seed_option
@plot_option
def forecast(
    places: tuple[str, ...],
    methods: tuple[str, ...],
    rates: bool | None,
    base_error: float | None,
    form: str,
    until: int | None,
    seed: int,
    plot: Path | None,
    **reading: Any,
) -> None:
    """Forecast a place's total population with every method, and say which one to believe.

    The place comes from FILE, and results keep that file's unit. Without a file, --place names a
    region, or a country once you have run `popmodels download`, and results are in millions. With
    neither, the place is the world.
    """
    import pandas as pd

    from popmodels.advice import base_error_notes, cautions, recommended_first
    from popmodels.commands.forecast_table import forecast_table
    from popmodels.commands.start_notes import short_start_notes
    from popmodels.evaluation.attempt import forecast_with_each
    from popmodels.io.source import Source, added_up
    from popmodels.methods.cohort import CohortFit

    chosen, source = chosen_methods(methods, base_error), Source(**reading)
    check_rates(rates, reading["file"])
    read, notes = source.each_place(places or [None])
    found = list(read.values())
    series = added_up(found)
    ages, published = source.for_cohort(*found, published=rates is not False)
    if ages is None:
        chosen = without_ages(chosen, bool(methods), notes)
    attempts = forecast_with_each(chosen, series, until, seed, ages, rates=published)
    forecasts = [each.forecast for each in attempts if each.forecast is not None]
    made = [method for method in chosen if method.name in {each.method for each in forecasts}]
    fit = next((each.fit for each in attempts if isinstance(each.fit, CohortFit)), None)
    un_projection = source.un_projection(*found)
    if plot:
        panels, title = recommended_first(forecasts, series), str(series.name)
        save_picture(lambda: _picture(panels, title, un_projection), title, plot, source.unit)

    say(notes)
    say(repeated_place_notes(places, found))
    say(_attempt_notes(attempts))
    if fit is not None:
        say(f"{fit.method}: {note}" for note in short_start_notes(fit))
    say(base_error_notes(made, fit))
    say(cautions(forecasts, series))
    if form == "table":
        click.echo(forecast_table(forecasts, series, fit))
    else:
        summaries = {each.method: each.summary() for each in forecasts}
        print_rows(pd.concat(summaries, names=["method"]).reset_index(), form)
    print_un_line(un_projection, forecasts[0].years, series.iloc[-1], form)


def _attempt_notes(attempts: Sequence["Attempt"]) -> Iterator[str]:
    for each in attempts:
        yield from (f"{each.method}: {note}" for note in each.notes)
        if each.failure:
            yield f"{each.method} gives no forecast: {each.failure}"


def _picture(
    forecasts: Sequence["Forecast"], title: str, un_projection: "pd.Series | None"
) -> "Figure":
    from popmodels.report.charts import fan_panels
    from popmodels.report.un_projection import LABEL, draw_un_projection

    figure = fan_panels(forecasts, title)
    for ax in figure.axes:
        draw_un_projection(ax, un_projection, forecasts[0].years[-1])
    if dashed := [line for line in figure.axes[0].lines if line.get_label() == LABEL]:
        figure.axes[0].legend(handles=dashed, loc="best")
    return figure
