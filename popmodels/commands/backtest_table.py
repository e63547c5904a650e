"""What `popmodels backtest` shows on a screen."""

from collections.abc import Iterator

import pandas as pd

from popmodels.commands.output import screen_table
from popmodels.evaluation import differences, summarise, titled

_PLACES_TO_COMPARE = 10  # a bootstrap of fewer is too sure of itself
_LEGEND = (
    "Bias is above zero if the forecasts were too high. CRPS is an error that judges the intervals too.\n"
    "In 80% and In 95% say how often, in per cent, the outcome lay inside those intervals."
)
_GAP_LEGEND = (
    "Gap: real if the method's mean error is above the best one's by more than the choice of places\n"
    "could explain (a paired bootstrap, at 95%), and unclear otherwise."
)


def scores_table(rows: pd.DataFrame) -> str:
    """A line for each method at round horizons."""
    ahead = rows["horizon"]
    shown = rows[ahead.isin([1, 5]) | (ahead % 10 == 0) | (ahead == ahead.max())]
    scores = summarise(shown.sort_values("horizon", kind="stable"), ["horizon", "method"])
    table = titled(scores)
    gaps = dict(_gaps_to_best(shown, scores))
    if gaps:
        table["Gap"] = [gaps.get(label, "") for label in table.index]
    text = screen_table(table.rename_axis(["Years ahead", "Method"]).reset_index(), 1)
    legends = [_LEGEND, _GAP_LEGEND] if gaps else [_LEGEND]
    return "\n".join([text, *legends])


def _gaps_to_best(rows: pd.DataFrame, scores: pd.DataFrame) -> Iterator[tuple[tuple, str]]:
    for horizon, group in rows[rows["failure"] == ""].groupby("horizon"):
        places = group.groupby("method")["place"].nunique()
        enough = places.index[places >= _PLACES_TO_COMPARE]
        if len(enough) > 1:
            best = scores.loc[horizon].loc[enough, "mean_error"].idxmin()
            yield (horizon, best), "best"
            gaps = differences(group[group["method"].isin(enough)], best)
            for method, low in gaps["low"].items():
                yield (horizon, method), "real" if low > 0 else "unclear"
