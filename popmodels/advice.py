"""Which of several forecasts to believe, and how far. The command and the report share this."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd

from popmodels.forecast import Forecast
from popmodels.io import bundled
from popmodels.io.reader.notes import NoteKind, warning
from popmodels.methods.base import Method
from popmodels.methods.cohort import CohortFit
from popmodels.methods.learned import wrong_start, wrong_start_source

__all__ = [
    "base_error_notes",
    "cautions",
    "recommended",
    "recommended_first",
    "starting_rates",
    "typical_miss",
]

_MAY_BE_WRONG = "The latest count may itself be wrong."
_SET_YOUR_OWN = "To set another figure, use --base-error."


def starting_rates(fit: CohortFit) -> pd.DataFrame:
    """The fit's ``params``, with the ``source`` of each.

    That is ``given`` if the user set a point at the start, and ``carried`` if the rate was carried
    forward from an earlier point. Otherwise it is ``published``, ``inferred`` or ``assumed``. One
    year's ages show only fertility, so the other two rates are then assumed.
    """
    settings, start = fit.place.settings._asdict(), fit.table.last_year
    has_one_year = all("one year" in part.present.lacks for part in fit.parts)

    def source(name: str) -> str:
        if settings[name].up_to(start):
            return "given" if start in dict(settings[name].points) else "carried"
        if name in fit.published:
            return "published"
        return "assumed" if has_one_year and name != "fertility" else "inferred"

    return fit.params.assign(source=list(map(source, fit.params.index)))


def base_error_notes(
    methods: Iterable[Method], fit: CohortFit | None = None, origins: Iterable[int | None] = (None,)
) -> Iterator[str]:
    """What each method that was given no base error takes it to be.

    That of `cohort` depends on the place, so it is quoted from its ``fit``. A back-test has no single
    fit, and gives its ``origins``.
    """
    sources = dict.fromkeys(map(wrong_start_source, origins))
    for method in methods:
        if getattr(method, "base_error", 0) is not None:
            continue
        if not method.by_age:
            sizes = [f"We allow for a typical error of {each}." for each in sources]
        elif fit is None:
            sizes = [
                f"Over all countries we allow for a typical error of {each}. "
                "We allow for less where people live longer."
                for each in sources
            ]
        else:
            sizes = [_allowance(fit)]
        for size in sizes:
            yield f"{method.name}: {_MAY_BE_WRONG} {size} {_SET_YOUR_OWN}"


def _allowance(fit: CohortFit) -> str:
    size = f"a typical error of {fit.base_error:.1f}%"
    if len(fit.parts) > 1:
        size = (
            f"an error in each of the {len(fit.parts)} places, of {fit.base_error:.1f}% on average"
        )
    return (
        f"We allow for {size}, learned from the UN's revisions for countries with a similar "
        "life expectancy."
    )


def cautions(forecasts: Sequence[Forecast], series: pd.Series) -> Iterator[str]:
    """What a reader in any format should know of the start and the end."""
    # Imported late, since it loads every method, and `popmodels project` needs only one.
    from popmodels.evaluation.attempt import TESTED_HORIZON

    last, end = int(series.index[-1]), forecasts[0].years[-1]
    has_combined = any(each.method == "combined" for each in forecasts)
    for each in forecasts:
        if (start := _years_seen(each)[-1]) < last:
            note = (
                f"{each.method}: This forecast starts from the ages of {start}, and does not use "
                f"the later total of {last}."
            )
            lead = _combined_leads_until(start, last)
            if has_combined and lead > last and each is recommended(forecasts, series):
                note += (
                    f" If you need no year after {lead}, set your last year with --until. "
                    "We then recommend a forecast from that total, which should be closer."
                )
            yield note
    if end - last > TESTED_HORIZON:
        yield warning(
            f"{end} is {end - last} years ahead. The methods were tested only "
            f"{TESTED_HORIZON} years ahead, which here means up to {last + TESTED_HORIZON}",
            NoteKind.OTHER,
        )


def recommended_first(forecasts: Sequence[Forecast], series: pd.Series) -> list[Forecast]:
    """The forecasts, with the `recommended` one moved to the front."""
    best = recommended(forecasts, series)
    return sorted(forecasts, key=lambda each: each is not best)


def recommended(forecasts: Sequence[Forecast], series: pd.Series) -> Forecast | None:
    """The forecast of `cohort`, or that of `combined` where the totals say more than the ages.

    Ages of a single year show no survival or migration, and ages five years behind the totals are
    out of date. Ages that are less far behind lose over a short forecast, as the stored scores
    show. None if neither method is among the forecasts.
    """
    named = {each.method: each for each in forecasts}
    cohort, combined = named.get("cohort"), named.get("combined")
    if cohort is None or combined is None:
        return cohort or combined
    seen, last = _years_seen(cohort), series.index[-1]
    if len(seen) == 1 or last - seen[-1] >= 5:
        return combined
    is_short = seen[-1] < last and cohort.years[-1] <= _combined_leads_until(seen[-1], last)
    return combined if is_short else cohort


def _combined_leads_until(ages_end: int, totals_end: int) -> int:
    """The last tested year in which `combined`, from later totals, has missed by less than `cohort`.

    Each method's years ahead count from its own start. It is ``totals_end`` if there is no such year.
    """
    cohort, combined = (_stored_scores(name)["mean_error"] for name in ("cohort", "combined"))
    years = np.arange(totals_end + 1, ages_end + cohort.index[-1] + 1)
    from_ages = np.interp(years - ages_end, cohort.index, cohort)
    from_totals = np.interp(years - totals_end, combined.index, combined)
    return int(years[from_totals < from_ages].max(initial=totals_end))


@cache
def _stored_scores(method: str) -> pd.DataFrame:
    """The back-test's scores on all countries, by years ahead. Empty for an unknown method."""
    scores = bundled.table("country-scores.csv")
    own = scores[(scores["half"] == "all") & (scores["method"] == method)]
    return own.set_index("horizon").sort_index()


def _years_seen(forecast: Forecast) -> pd.Index:
    assert forecast.history is not None  # every method's forecast has one
    return forecast.history.index


def typical_miss(forecast: Forecast, last: int, fit: CohortFit | None = None) -> str:
    """Two sentences on how far this method missed on countries, or none if it has no scores.

    The stored back-test's median errors are joined by straight lines.
    The years count from the method's own start, which may lie before ``last``, the totals' end.
    ``fit`` is that of `cohort` for the same place, if there is one.
    """
    start = int(_years_seen(forecast)[-1])
    ahead = int(forecast.years[-1]) - start
    own_fit = fit if fit is not None and fit.method == forecast.method else None
    has_rates = own_fit is not None and {"fertility", "life_expectancy"} <= set(own_fit.published)
    errors = _stored_scores("cohort with rates" if has_rates else forecast.method)["median_error"]
    if errors.empty:
        return ""
    tested = min(ahead, int(errors.index[-1]))
    miss = np.interp(tested, errors.index, errors)
    years = f"{tested} year{'s' * (tested != 1)}"
    return (
        f"On countries, {forecast.method} was typically {miss:.1f}% off after {years}.\n"
        f"{_what_to_expect(forecast, last, tested, fit)}"
    )


def _what_to_expect(forecast: Forecast, last: int, tested: int, fit: CohortFit | None) -> str:
    """How this forecast differs from those that were scored ``tested`` years ahead."""
    seen, end = _years_seen(forecast), int(forecast.years[-1])
    start = int(seen[-1])
    if tested < end - last:
        why = f"after {end - start} years, which is untested"
    elif len(seen) == 1:
        why = "from one year's ages"
    elif fit is not None and fit.closed:
        return "A straight line (drift) did better on the world, but one place proves little."
    elif fit is not None and len(fit.parts) > 1:
        return "In a sum of places, the errors of the parts partly cancel."
    elif tested < end - start:
        why = f"after the {end - start} years from the ages of {start}"
    else:
        why = f"if the latest count is revised (about {wrong_start().percent:.1f}% for a country)"
    return f"Expect a larger error {why}."


def round_years(years: np.ndarray, most: int) -> list[int]:
    """The years worth showing: round ones, and the last. No more than ``most``, if that can be."""
    for step in (1, 5, 10, 20, 50):
        shown = years[(years % step == 0) | (years == years[-1])]
        if len(shown) <= most:
            break
    return shown.tolist()
