"""`popmodels forecast`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from popmodels.commands.options import (
    check_rates,
    chosen_methods,
    seed_option,
    shared_options,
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
@click.option("--place", metavar="NAME", help="The place to forecast, by its name or code.")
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
    place: str | None,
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
    from popmodels.io.source import Source
    from popmodels.methods.cohort import Cohort

    chosen, source = chosen_methods(methods, base_error), Source(**reading)
    check_rates(rates, reading["file"])
    found, notes = source.place(place)
    if found.ages is None:
        chosen = without_ages(chosen, bool(methods), notes)
    ages, published = source.for_cohort(found, published=rates is not False)
    attempts = forecast_with_each(chosen, found.series, until, seed, ages, rates=published)
    forecasts = [each.forecast for each in attempts if each.forecast is not None]
    made = [method for method in chosen if method.name in {each.method for each in forecasts}]
    fit = next((method.fit(ages, published) for method in made if isinstance(method, Cohort)), None)
    un_projection = source.un_projection(found)
    if plot:
        panels = recommended_first(forecasts, found.series)
        save_picture(
            lambda: _picture(panels, found.name, un_projection), found.name, plot, source.unit
        )

    say(notes)
    if fit is not None:
        say(f"{fit.method}: {note}" for note in short_start_notes(fit))
    say(_attempt_notes(attempts))
    say(base_error_notes(made, fit))
    say(cautions(forecasts, found.series))
    if form == "table":
        click.echo(forecast_table(forecasts, found.series, fit))
    else:
        summaries = {each.method: each.summary() for each in forecasts}
        print_rows(pd.concat(summaries, names=["method"]).reset_index(), form)
    print_un_line(un_projection, forecasts[0].years, found.series.iloc[-1], form)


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
