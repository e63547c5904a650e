"""`popmodels backtest`."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from popmodels.commands.options import (
    check_rates,
    chosen_methods,
    shared_options,
    without_ages,
)
from popmodels.commands.output import print_rows, say
from popmodels.errors import InputError
from popmodels.io.cores import usable_cores

if TYPE_CHECKING:
    import pandas as pd

    from popmodels.io.source import Notes, PlaceCounts, Source
    from popmodels.methods.base import Method

COLUMNS = ["place", "method", "origin", "year", "actual", "median", "lo80", "hi80", "crps"]
BOOK_ORIGINS = [1980, 1990, 2000]  # those of the stored scores on countries
_PLACES_PER_WORKER = 12  # fewer would not pay for starting a process
_MOST_WORKERS = 8
_FAILURES_LISTED = 3  # for each method


@click.command(short_help="Forecast from past years, and score each method on what happened.")
@click.option(
    "--place",
    "places",
    multiple=True,
    metavar="NAME",
    help="A place to score, by its name or code. Repeat for several. By default every place.",
)
@click.option(
    "--countries",
    is_flag=True,
    help="Score the downloaded countries above a million, which recomputes the book's scores. As "
    "in the book, cohort then sees the ages alone, unless you add --rates.",
)
@shared_options
@click.option(
    "--origins",
    metavar="YEAR,YEAR",
    help="The years to forecast from. By default up to ten round years, or 1980,1990,2000 with "
    "--countries.",
)
@click.option(
    "--horizon",
    type=click.IntRange(1, 300),
    default=30,
    show_default=True,
    metavar="N",
    help="How many years after each origin to score.",
)
@click.option(
    "--truth",
    metavar="FILE",
    help="Score against the totals in this file, such as a later revision. Without it, the count "
    "at each origin is taken to be exact.",
)
def backtest(
    places: tuple[str, ...],
    countries: bool,
    methods: tuple[str, ...],
    rates: bool | None,
    base_error: float | None,
    form: str,
    origins: str | None,
    horizon: int,
    truth: str | None,
    **reading: Any,
) -> None:
    """Forecast from past years, and score each method on what happened next.

    A year that the methods forecast from is an origin, and they see no data after it. The places
    come from FILE. Without a file they are the bundled regions, or the regions and downloaded
    countries that --place names.
    """
    years = _origins(origins, like_the_book=countries and truth is None)
    from popmodels.commands.backtest_table import scores_table
    from popmodels.commands.parallel import mapping
    from popmodels.commands.truth import true_totals
    from popmodels.evaluation import backtest as run_backtest
    from popmodels.io.source import Source, observed

    chosen, source = chosen_methods(methods, base_error), Source(**reading)
    check_rates(rates, reading["file"])
    read, notes = _places_to_score(source, places, countries)
    outcomes = None
    if truth is not None:
        outcomes, truth_notes = true_totals(read, source, truth)
        read, notes = {name: read[name] for name in outcomes}, notes + truth_notes
    series = {name: observed(place.series) for name, place in read.items()}
    ages, published = _by_age(source, read, published=not countries if rates is None else rates)
    if not ages:
        chosen = without_ages(chosen, bool(methods), notes)
    workers = min(usable_cores(), _MOST_WORKERS, len(series) // _PLACES_PER_WORKER)
    with mapping(workers) as map_cases:
        rows = run_backtest(
            series,
            chosen,
            years,
            horizon,
            progress=sys.stderr.isatty(),
            map_cases=map_cases,
            ages=ages,
            rates=published,
            truth=outcomes,
        )

    say(notes)
    if ages and source.file is None:
        say(_rates_notes(chosen, bool(published)))
    if truth is not None:
        say(_notes_on_origins(rows, chosen, were_given=years is not None))
    say(_unscored_notes(rows, series, years or ()))
    say(_failure_notes(rows))
    if form == "table":
        click.echo(scores_table(rows))
    else:
        print_rows(rows[COLUMNS], form)


def _origins(text: str | None, like_the_book: bool) -> list[int] | None:
    """None leaves the choice to the back-test."""
    if text is None:
        return BOOK_ORIGINS if like_the_book else None
    try:
        return sorted({int(part) for part in text.split(",")})
    except ValueError:
        raise InputError(
            f"--origins takes years with commas between, such as 1990,2000, not {text!r}"
        ) from None


def _places_to_score(
    source: "Source", names: Sequence[str], countries: bool
) -> tuple[dict[str, "PlaceCounts"], "Notes"]:
    if countries and names:
        raise InputError("--countries takes every country above a million: leave out --place")
    return source.countries() if countries else source.each_place(names)


def _by_age(
    source: "Source", places: Mapping[str, "PlaceCounts"], published: bool
) -> tuple[dict[str, "pd.DataFrame"], dict[str, "pd.DataFrame"]]:
    """The ages and the published rates, each under the names of the places that have any."""
    inputs = {name: source.for_cohort(each, published=published) for name, each in places.items()}
    ages = {name: each.ages for name, each in inputs.items() if each.ages is not None}
    rates = {name: each.rates for name, each in inputs.items() if each.rates is not None}
    return ages, rates


def _rates_notes(methods: Iterable["Method"], has_rates: bool) -> list[str]:
    if has_rates:
        note = (
            "It has the UN's fertility and life expectancy up to each origin. "
            "With --no-rates it sees the ages alone."
        )
    else:
        note = "It sees the ages alone. --rates adds the UN's fertility and life expectancy."
    return [f"{method.name}: {note}" for method in methods if method.by_age]


def _notes_on_origins(
    rows: "pd.DataFrame", methods: Iterable["Method"], were_given: bool
) -> Iterator[str]:
    """Against later estimates: which origins were taken, and how wrong their counts may be."""
    from popmodels.advice import base_error_notes

    used = sorted(set(rows["origin"]))
    if not were_given:
        yield f"Forecast from {', '.join(map(str, used))}. To choose the years, give --origins."
    yield from base_error_notes(methods, origins=used)


def _unscored_notes(
    rows: "pd.DataFrame", places: Iterable[str], origins: Sequence[int]
) -> Iterator[str]:
    from popmodels.io.reader.names import listed

    for year in sorted(set(origins) - set(rows["origin"])):
        yield f"Origin {year} has no later observation to score."
    if unscored := sorted(set(places) - set(rows["place"])):
        yield f"Nothing to score for {listed(unscored)}."


def _failure_notes(rows: "pd.DataFrame") -> Iterator[str]:
    from popmodels.evaluation import failures

    for method, failed in failures(rows).groupby("method", sort=False):
        for row in failed.head(_FAILURES_LISTED).itertuples():
            yield f"{method} failed on {row.place} from {row.origin}: {row.failure}"
        if len(failed) > _FAILURES_LISTED:
            yield (
                f"{method} failed {len(failed)} times in all. "
                "--format csv shows where. To see why, rerun with that --place and origin alone."
            )
