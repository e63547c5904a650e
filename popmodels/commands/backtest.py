"""`popmodels backtest`."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from popmodels.commands.options import (
    base_error_notes,
    chosen_methods,
    plain_table,
    print_rows,
    say,
    shared_options,
    without_ages,
)
from popmodels.errors import InputError
from popmodels.io.cores import usable_cores

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ["place", "method", "origin", "year", "actual", "median", "lo80", "hi80", "crps"]
_PLACES_PER_WORKER = 12  # fewer would not pay for starting a process
_FAILURES_LISTED = 3  # for each method
_PLACES_TO_COMPARE = 10  # a bootstrap of fewer is too sure of itself


@click.command()
@click.option(
    "--place", "places", multiple=True, help="A place's name or code. Repeat for several."
)
@shared_options
@click.option(
    "--origins", metavar="Y,Y", help="The last years that the methods see; round years by default."
)
@click.option(
    "--horizon", type=click.IntRange(1, 300), default=30, show_default=True, help="Years ahead."
)
@click.option(
    "--truth",
    metavar="FILE",
    help="Score against the totals in this file, such as a later revision. "
    "Without it the base error is 0 by default.",
)
def backtest(
    places: tuple[str, ...],
    methods: tuple[str, ...],
    base_error: float | None,
    form: str,
    origins: str | None,
    horizon: int,
    truth: str | None,
    **reading: Any,
) -> None:
    """Score the methods on every place in FILE, or on the bundled regions."""
    years = None if origins is None else _years(origins)
    from popmodels.commands.parallel import mapping
    from popmodels.commands.truth import true_totals
    from popmodels.evaluation import backtest as run_backtest
    from popmodels.io.reader.names import listed
    from popmodels.io.source import Source, observed

    chosen, source = chosen_methods(methods, base_error), Source(**reading)
    read, notes = source.each_place(places)
    outcomes = None
    if truth is not None:
        outcomes, truth_notes = true_totals(read, source, truth)
        read, notes = {name: read[name] for name in outcomes}, notes + truth_notes
    series = {name: observed(place.series) for name, place in read.items()}
    ages = {name: place.ages for name, place in read.items() if place.ages is not None}
    if not ages:
        chosen = without_ages(chosen, bool(methods), notes)
    with mapping(min(usable_cores(), 8, len(series) // _PLACES_PER_WORKER)) as map_cases:
        rows = run_backtest(
            series,
            chosen,
            years,
            horizon,
            progress=sys.stderr.isatty(),
            map_cases=map_cases,
            ages=ages,
            truth=outcomes,
        )

    say(notes)
    if truth is not None:
        used = sorted(set(rows["origin"]))
        if years is None:
            say([f"Forecast from {', '.join(map(str, used))}; --origins sets that."])
        say(base_error_notes(chosen, used))
    say(
        f"Origin {year} has no later observation to score."
        for year in years or ()
        if year not in set(rows["origin"])
    )
    unscored = sorted(series.keys() - set(rows["place"]))
    if unscored:
        say([f"Nothing to score for {listed(unscored)}."])
    say(_failure_notes(rows))
    if form == "table":
        click.echo(_table(rows))
    else:
        print_rows(rows[COLUMNS], form)


def _years(text: str) -> list[int]:
    try:
        return sorted({int(part) for part in text.split(",")})
    except ValueError:
        raise InputError(
            f"--origins takes years with commas between, such as 1990,2000, not {text!r}"
        ) from None


def _failure_notes(rows: "pd.DataFrame") -> Iterator[str]:
    from popmodels.evaluation import failures

    for method, failed in failures(rows).groupby("method", sort=False):
        for row in failed.head(_FAILURES_LISTED).itertuples():
            yield f"{method} failed on {row.place} from {row.origin}: {row.failure}"
        if len(failed) > _FAILURES_LISTED:
            yield (
                f"{method} failed {len(failed)} times in all. "
                "--format csv shows where, and one --place and origin says why."
            )


def _table(rows: "pd.DataFrame") -> str:
    from popmodels.evaluation import summarise, titled

    ahead = rows["horizon"]
    shown = rows[ahead.isin([1, 5]) | (ahead % 10 == 0) | (ahead == ahead.max())]
    scores = summarise(shown.sort_values("horizon", kind="stable"), ["horizon", "method"])
    table, legend = titled(scores), ""
    if gaps := dict(_gaps_to_best(shown, scores)):
        table["Gap"] = [gaps.get(label, "") for label in table.index]
        legend = (
            "\nGap: whether the mean error is above the best by more than the luck of the places "
            "(paired bootstrap, 95%)."
        )
    table = table.rename_axis(["Years ahead", "Method"]).reset_index()
    return plain_table(table, ".1f") + legend


def _gaps_to_best(rows: "pd.DataFrame", scores: "pd.DataFrame") -> Iterator[tuple[tuple, str]]:
    from popmodels.evaluation import differences

    for horizon, group in rows[rows["failure"] == ""].groupby("horizon"):
        places = group.groupby("method")["place"].nunique()
        enough = places.index[places >= _PLACES_TO_COMPARE]
        if len(enough) > 1:
            best = scores.loc[horizon].loc[enough, "mean_error"].idxmin()
            yield (horizon, best), "best"
            gaps = differences(group[group["method"].isin(enough)], best)
            for method, low in gaps["low"].items():
                yield (horizon, method), "real" if low > 0 else "unclear"
