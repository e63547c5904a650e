"""What `cohort` starts from: the parts that it adds up, and where each rate comes from."""

from collections.abc import Iterator

import pandas as pd

from popmodels.advice import starting_rates
from popmodels.commands.output import number
from popmodels.io.wording import PART_FIGURES, decimals_for, in_words
from popmodels.methods.cohort import CohortFit

_SOURCES = {
    "given": "as you gave it",
    "carried": "carried forward from the earlier year that you gave",
    "published": "published by the UN",
    "inferred": "inferred from the ages",
    "assumed": "assumed",
}


def start_notes(fit: CohortFit, unit: str | None) -> Iterator[str]:
    """For `project`: a line for each rate, with its value."""
    yield from _on_parts(fit)
    rates, start = _rates(fit), fit.table.last_year
    forms = {
        "fertility": (2, "children per woman"),
        "life_expectancy": (1, "years"),
        "migration": (
            decimals_for(fit.series.iloc[-1], PART_FIGURES),
            f"net a year, in {unit or 'the unit of the file'}",
        ),
    }
    legend = " (± one standard error)" if (rates["stderr"] > 0).any() else ""
    yield f"The rates at the start, which are those of {start - 5}-{start}{legend}:"
    for name, (estimate, stderr, source) in rates.iterrows():
        decimals, words = forms[name]
        figure = number(estimate, decimals)
        if stderr > 0:
            figure += f" ± {number(stderr, decimals)}"
        yield f"  {_spoken(name):16} {figure} {words}: {_SOURCES[source]}"
    if len(fit.parts) == 1:  # In a sum, a given rate would replace each part's own.
        yield from _invitation(fit, rates)


def _invitation(fit: CohortFit, rates: pd.DataFrame) -> Iterator[str]:
    settings = fit.place.settings._asdict()
    guessed = rates.index[rates["source"].isin(["inferred", "assumed"])]
    if unset := [name for name in guessed if not settings[name].values]:
        option, start = unset[0].replace("_", "-"), fit.table.last_year
        yield f"If you know a rate better, give it with its year, as in --{option} {start}:VALUE."


def short_start_notes(fit: CohortFit) -> Iterator[str]:
    """For `forecast`: the same without the values."""
    yield from _on_parts(fit)
    groups = _rates(fit).groupby("source", sort=False)
    sources = [f"{in_words(map(_spoken, rows.index))} {_SOURCES[name]}" for name, rows in groups]
    yield f"The rates at the start: {'; '.join(sources)}."


def _on_parts(fit: CohortFit) -> Iterator[str]:
    if len(fit.parts) > 1:
        yield f"The result is the sum of {len(fit.parts)} places, each with its own rates."


def _rates(fit: CohortFit) -> pd.DataFrame:
    """The world has no migration to infer, and one of the fit's own notes says so."""
    rates = starting_rates(fit)
    return rates.drop("migration") if fit.closed else rates


def _spoken(name: str) -> str:
    return name.replace("_", " ")
