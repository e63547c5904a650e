"""Scores of forecasts: error, bias, CRPS and coverage."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import scoringrules

from popmodels.forecast import SUMMARY_LEVELS, Forecast, sorted_quantiles

Columns = dict[str, Any]  # an array with a value per year, or one label for all years

_TITLES = {
    "forecasts": "Forecasts",
    "failed": "Failed",
    "mean_error": "Mean error %",
    "median_error": "Median error %",
    "bias": "Bias %",
    "crps": "CRPS %",
    "cover80": "In 80%",
    "cover95": "In 95%",
}


def scored(
    forecast: Forecast | None,
    actual: pd.Series,
    *,
    place: str,
    method: str,
    origin: int,
    failure: str = "",
) -> pd.DataFrame:
    r"""A row for each year of ``actual``, which are the forecast's years, as `backtest` gives them.

    The column ``crps`` is in their unit. For paths :math:`x_1, \dots, x_n` and the outcome :math:`y`,

    .. math:: \mathrm{CRPS} = \frac1n \sum_i |x_i - y| - \frac1{2n^2} \sum_{i,j} |x_i - x_j| .

    >>> from popmodels.evaluation import scored
    >>> two_paths = pm.Forecast("mine", [2010], [[90], [110]])
    >>> scored(two_paths, pd.Series({2010: 100}), place="here", method="mine", origin=2000).crps.item()
    5.0
    """
    return joined([score_columns(forecast, actual, place, method, origin, failure)])


def score_columns(
    forecast: Forecast | None, actual: pd.Series, place: str, method: str, origin: int, failure: str
) -> Columns:
    """The rows of `scored`. A frame for each of thousands would cost more than the forecasts."""
    years, outcome = actual.index.to_numpy(), actual.to_numpy()
    values = dict.fromkeys([*SUMMARY_LEVELS, "mean", "crps"], np.full(len(years), np.nan))
    if forecast is not None:
        ordered = np.array(forecast.paths.T, order="C")
        ordered.sort()  # several times faster than the library's own sort
        names = list(SUMMARY_LEVELS) if forecast.has_intervals else ["median"]
        quantiles = sorted_quantiles(ordered, [SUMMARY_LEVELS[name] for name in names])
        values |= zip(names, quantiles.T, strict=True)
        values["mean"] = ordered.mean(axis=1)
        # For a single path this is the absolute error, so point forecasts can be compared too.
        values["crps"] = scoringrules.crps_ensemble(
            outcome, ordered, estimator="qd", sorted_ensemble=True, backend="numpy"
        )
    labels = {"place": place, "method": method, "origin": origin}
    dates = {"year": years, "horizon": years - origin}
    return labels | dates | {"actual": outcome} | values | {"failure": failure}


def joined(parts: Sequence[Columns]) -> pd.DataFrame:
    """One frame of many `score_columns`."""
    lengths = [len(part["year"]) for part in parts]
    columns = {}
    for name, first in parts[0].items():
        pieces = [part[name] for part in parts]
        if isinstance(first, np.ndarray):
            columns[name] = np.concatenate(pieces)
        else:  # one label for all of a part's years
            columns[name] = pd.Index(pieces).repeat(lengths)
    return pd.DataFrame(columns)


def per_cent_error(rows: pd.DataFrame, of: str = "median") -> pd.Series:
    return 100 * (rows[of] / rows["actual"] - 1)


def summarise(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    r"""Scores in per cent of what happened, for each group of a back-test's rows.

    A forecast with the median :math:`m` errs by :math:`e = 100\,(m / y - 1)` when :math:`y` happens.
    ``mean_error`` and ``median_error`` are those of :math:`|e|`, and ``bias`` is the mean of
    :math:`e`. ``crps`` is the mean of :math:`100\,\mathrm{CRPS} / y`, ``cover80`` and ``cover95``
    are the shares inside the intervals, and ``error_of_mean`` scores the paths' mean in place of
    :math:`m`. ``failed`` counts failures, which the other scores leave out.

    >>> from popmodels.evaluation import scored, summarise
    >>> line = pm.Forecast("mine", [2001, 2002], [110, 140])
    >>> rows = scored(line, pd.Series({2001: 100, 2002: 200}), place="here", method="mine", origin=2000)
    >>> summarise(rows, ["method"]).loc["mine", ["mean_error", "bias"]].round().tolist()
    [20.0, -10.0]
    """
    actual = rows["actual"]
    error = per_cent_error(rows)
    parts = rows[by].assign(
        failed=rows["failure"] != "",
        signed=error,
        error=error.abs(),
        crps=100 * rows["crps"] / actual,
    )
    parts["of_mean"] = per_cent_error(rows, "mean").abs()
    for level in ("80", "95"):
        low, high = rows[f"lo{level}"], rows[f"hi{level}"]
        parts[f"cover{level}"] = (100.0 * actual.between(low, high)).where(low.notna())
    return parts.groupby(by, sort=False).agg(
        forecasts=("failed", "size"),
        failed=("failed", "sum"),
        mean_error=("error", "mean"),
        median_error=("error", "median"),
        bias=("signed", "mean"),
        crps=("crps", "mean"),
        cover80=("cover80", "mean"),
        cover95=("cover95", "mean"),
        error_of_mean=("of_mean", "mean"),  # Popkov reports the mean of the paths
    )


def titled(scores: pd.DataFrame) -> pd.DataFrame:
    """The scores of `summarise` that tables show, under their headings."""
    return scores.filter(list(_TITLES)).rename(columns=_TITLES)


def side_by_side(scores: pd.Series, level: str) -> pd.DataFrame:
    """One score of `summarise`, with ``level`` across the top. Labels keep their order.

    >>> from popmodels.evaluation import side_by_side
    >>> errors = pd.Series({("drift", 20): 12.5, ("drift", 10): 6.2, ("damped", 10): 6.5})
    >>> side_by_side(errors.rename_axis(["method", "horizon"]), "horizon").loc["drift"].to_dict()
    {20: 12.5, 10: 6.2}
    """
    # Asked not to sort, pandas 3.0.0 puts values in the wrong rows. So sort, and select by label.
    rows, columns = scores.index.droplevel(level).unique(), scores.index.unique(level)
    return scores.unstack(level).reindex(index=rows, columns=columns)


def failures(rows: pd.DataFrame) -> pd.DataFrame:
    """Each place, method and origin that gave no forecast, with the reason."""
    failed = rows.loc[rows["failure"] != "", ["place", "method", "origin", "failure"]]
    return failed.drop_duplicates().reset_index(drop=True)
