"""The base error, from how far the UN's revisions moved the latest estimates of earlier ones."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from ci.derive import _revisions
from ci.learn import together
from ci.learn.record import Z80
from popmodels.methods.learned import LIVES_SEEN, USUAL_LIFE, WrongStart, factors_at

SETTLING_YEARS = 10  # a round of censuses


def wrong_start(
    revisions: Mapping[int, pd.DataFrame], life: pd.DataFrame, subregions: pd.Series, cutoff: int
) -> WrongStart:
    """How a latest estimate, and its last five years' growth, change within `SETTLING_YEARS`.

    It pools every pair of the revisions up to ``cutoff``. ``life`` is life expectancy, with a row
    per year and a column per country like each revision.
    """
    pairs = list(_changes(revisions, life, cutoff))
    changes = pd.concat(pairs)
    size, rate = changes["level"].abs(), changes["growth"].abs()
    usual, slope = _line_in_life(size.to_numpy(), changes["life"].to_numpy())
    trials = [
        together.Errors(
            each["level"].to_numpy(),
            each["people"].to_numpy(),
            subregions.reindex(each.index).to_numpy(),
        )
        for each in pairs
    ]
    found = WrongStart(
        percent=100 * np.expm1(size.median()),
        build_up=size.median() / rate.median(),
        percent_at_usual_life=100 * np.expm1(usual),
        per_year_of_life=slope,
        among_neighbours=together.among_neighbours(trials),
        across_the_world=together.across_the_world(trials),
    )
    return found._replace(left_in_a_subregion=_left_in_a_subregion(pairs, subregions, found))


def _left_in_a_subregion(
    pairs: list[pd.DataFrame], subregions: pd.Series, of_a_country: WrongStart
) -> float:
    """The factor on a country's base error at which 80% intervals hold for the subregions."""
    needed = []
    for changes in (each.dropna() for each in pairs):
        names, people = subregions.reindex(changes.index), changes["people"]
        weighted = changes[["level", "life"]].mul(people, axis=0).groupby(names).sum()
        means = weighted.div(people.groupby(names).sum(), axis=0)
        for level, life in means.itertuples(index=False):
            bound = factors_at(of_a_country.percent_at(life), Z80)
            needed.append(abs(level) / np.log(bound))
    return float(np.quantile(needed, 0.8))


def _changes(
    revisions: Mapping[int, pd.DataFrame], life: pd.DataFrame, cutoff: int
) -> Iterator[pd.DataFrame]:
    """For each pair of revisions, a row per country.

    Changes add up like a random walk, so each is scaled by the root of the years between its pair.
    """
    for older, newer in combinations([year for year in sorted(revisions) if year <= cutoff], 2):
        then, now = revisions[older], revisions[newer]
        codes = _revisions.comparable(revisions, older, newer)
        codes = codes.intersection(_revisions.over_a_million(then))
        last = then.index[-1]
        change = np.log(now[codes] / then[codes]) * np.sqrt(SETTLING_YEARS / (newer - older))
        yield pd.DataFrame(
            {
                "level": change.loc[last],
                "growth": (change.loc[last] - change.loc[last - 5]) / 5,
                "people": then.loc[last, codes],
                "life": life.loc[last].reindex(codes),
            }
        )


def _line_in_life(size: np.ndarray, life: np.ndarray) -> tuple[float, float]:
    """The median size at the usual life expectancy, and the slope of its logarithm.

    This is a median regression. Some estimates were not revised at all, hence the small floor.
    """
    known = np.isfinite(life)
    longer = np.clip(life[known], *LIVES_SEEN) - USUAL_LIFE
    logs = np.log(np.maximum(size[known], 1e-6))

    def misses(slope: float) -> float:
        rest = logs - slope * longer
        return np.abs(rest - np.median(rest)).mean()

    slope = minimize_scalar(misses, bounds=(-0.2, 0.2), options={"xatol": 1e-8}).x
    return np.exp(np.median(logs - slope * longer)), slope
