"""What `popmodels forecast` shows on a screen: the method to believe first, and how far."""

from collections.abc import Sequence

import pandas as pd

from popmodels.advice import recommended, recommended_first, round_years, typical_miss
from popmodels.commands.output import screen_table
from popmodels.forecast import Forecast
from popmodels.io.wording import TOTAL_FIGURES, decimals_for
from popmodels.methods.cohort import CohortFit

_MOST_ROWS, _WIDTH = 16, 80
_LEGEND = "The method gives an 80% chance to the range from lo80 to hi80."


def forecast_table(
    forecasts: Sequence[Forecast], series: pd.Series, fit: CohortFit | None = None
) -> str:
    """Round years of the first method, and of the others too if there is room."""
    best = recommended(forecasts, series)
    first, *others = recommended_first(forecasts, series)
    years = round_years(first.years, min(10, max(_MOST_ROWS - len(others), 1)))
    of_others = years if len(years) * len(forecasts) <= _MOST_ROWS else years[-1:]
    summaries = {first.method + (" *" if best else ""): first.summary().loc[years]}
    summaries |= {each.method: each.summary().loc[of_others] for each in others}
    rows = pd.concat(summaries, names=["method"]).reset_index()

    decimals = decimals_for(series.iloc[-1], TOTAL_FIGURES)
    text = screen_table(rows, decimals)
    if text.index("\n") > _WIDTH:
        text = screen_table(rows.drop(columns=["lo95", "hi95"]), decimals)
    advice = typical_miss(first, int(series.index[-1]), fit)
    choice = f"* Recommended: of these methods, use {first.method} for a forecast to {years[-1]}."
    return "\n".join([text, _LEGEND, *([choice] if best else []), advice]).rstrip()
