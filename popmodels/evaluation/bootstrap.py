"""Which differences between methods are more than the luck of which places were scored."""

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.evaluation.scores import per_cent_error

DRAWS = 4000


def differences(rows: pd.DataFrame, against: str, seed: int = 0) -> pd.DataFrame:
    r"""Each method's mean error less that of ``against``, in points, with a 95% interval.

    Only the forecasts that both made count. If place :math:`p` has :math:`n_p` of them, and the
    gaps between the two absolute errors there add up to :math:`d_p`, the ``difference`` is

    .. math:: \sum_p d_p \Big/ \sum_p n_p .

    A paired bootstrap draws whole places with replacement, since one place's errors go together.
    ``low`` and ``high`` hold the middle 95% of its 4,000 results: the difference is real if they
    have one sign. It takes places as independent, so it says nothing of another era.

    >>> from popmodels.evaluation import differences
    >>> rows = pd.DataFrame({"place": [*"ABCABC"], "method": ["mine"] * 3 + ["yours"] * 3})
    >>> rows = rows.assign(origin=2000, year=2010, actual=100, median=[101, 102, 97, 103, 106, 109])
    >>> differences(rows, against="yours").round(1).loc["mine"].to_dict()
    {'difference': -4.0, 'low': -6.0, 'high': -2.0}
    """
    if against not in set(rows["method"]):
        known = ", ".join(rows["method"].unique())
        raise InputError(f"no forecasts by {against!r} to compare with: choose from {known}")
    labelled = rows.set_index(["place", "origin", "year", "method"])
    errors = per_cent_error(labelled).abs().unstack("method")
    others = [name for name in rows["method"].unique() if name != against]
    gaps = errors[others].sub(errors[against], axis=0).groupby("place")
    sums, counts = gaps.sum().to_numpy(), gaps.count().to_numpy()
    places = len(sums)
    # A row for each draw, which says how often it holds each place.
    weights = np.random.default_rng(seed).multinomial(places, np.full(places, 1 / places), DRAWS)
    drawn = pd.DataFrame(weights @ sums, columns=others) / (weights @ counts)
    table = {
        "difference": pd.Series(sums.sum(axis=0), others) / counts.sum(axis=0),
        "low": drawn.quantile(0.025),
        "high": drawn.quantile(0.975),
    }
    return pd.DataFrame(table).rename_axis("method")
