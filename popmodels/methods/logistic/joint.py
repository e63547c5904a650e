"""Logistic curves for a total and its parts, fitted at once so that their ceilings add up."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from popmodels.errors import FitError, InputError
from popmodels.forecast import Array
from popmodels.methods.least_squares import covariance_root, solve
from popmodels.methods.logistic.single import Logistic, LogisticFit, curve, gradient

# The parameters stand in a row: K, N0 and r of each part, and last those of the total.
# The unknowns are their logarithms, which keeps them positive, without the total's K.
_K_OF_TOTAL = -3


@dataclass(frozen=True)
class JointFit:
    r"""The result of `fit_jointly`.

    Attributes:
        fits: A `LogisticFit` for each part, then the total. All share one residual variance.
        residuals: Data less curve, a row per year and a column per place.
        r_squared: :math:`1 - S / \sum (y - \bar y)^2`, about the mean of all observations.

    Example:
        >>> from popmodels.io import bundled
        >>> from popmodels.methods import logistic
        >>> table = bundled.table("papers/tuckwell1993/stand-in.csv").set_index("year")
        >>> joint = logistic.fit_jointly(table, total="World")
        >>> joint.residuals.shape, round(joint.r_squared, 5)
        ((8, 8), 0.99995)
    """

    fits: dict[str, LogisticFit]
    residuals: pd.DataFrame
    r_squared: float


def fit_jointly(table: pd.DataFrame, total: str) -> JointFit:
    r"""Fit a curve :math:`N_i` to each column :math:`y_i` of a table indexed by year.

    It minimises :math:`S = \sum_i \sum_t (y_{it} - N_i(t))^2`, with all parameters positive and
    the K of the column ``total`` equal to the sum of the others' K.
    """
    if total not in table or table.shape[1] < 3 or table.isna().any(axis=None):
        raise InputError(f"a joint fit needs the column {total!r}, two parts and no missing value")
    table = table[[*table.columns.drop(total), total]].sort_index()
    t = table.index.to_numpy(dtype=float) - table.index[0]
    counts = table.to_numpy().T.ravel()

    def residuals(logs: Array) -> Array:
        return np.concatenate([curve(t, x) for x in _curves(logs)]) - counts

    def jacobian(logs: Array) -> Array:
        return block_diag(*(gradient(t, x) for x in _curves(logs))) @ _curves_by_logs(logs)

    start = np.concatenate([_start(table[name]) for name in table])
    logs = solve(residuals, jacobian, np.log(np.delete(start, _K_OF_TOTAL)))
    errors = residuals(logs)
    joint_root = _curves_by_logs(logs) @ covariance_root(jacobian(logs), errors)
    roots = np.split(joint_root, table.shape[1])
    fits = {
        name: LogisticFit(series=table[name], x=x, root=root)
        for name, x, root in zip(table, _curves(logs), roots, strict=True)
    }
    by_place = pd.DataFrame(-errors.reshape(-1, len(t)).T, table.index, table.columns)
    r_squared = 1 - errors @ errors / (counts.var() * counts.size)
    return JointFit(fits, by_place, float(r_squared))


def _curves(logs: Array) -> Array:
    """From the unknowns, a row ``(1/K, N0, r)`` for each part and then for the total."""
    parts = np.exp(logs[:-2]).reshape(-1, 3)
    total = [parts[:, 0].sum(), *np.exp(logs[-2:])]
    K, N0, r = np.vstack([parts, total]).T
    return np.column_stack([1 / K, N0, r])


def _curves_by_logs(logs: Array) -> Array:
    """The derivatives of `_curves`, laid end to end, by the unknowns."""
    x = _curves(logs)
    # By its own logarithm, a parameter has itself as derivative, and 1/K has -1/K.
    by_own_log = np.diag((x * [-1, 1, 1]).ravel())
    slopes = np.delete(by_own_log, _K_OF_TOTAL, axis=1)
    # The total's 1/K moves with the K of every part.
    inverse_K = x[:, 0]
    K_of_parts = slice(0, -2, 3)
    slopes[_K_OF_TOTAL, K_of_parts] = -(inverse_K[-1] ** 2) / inverse_K[:-1]
    return slopes


def _start(series: pd.Series) -> Array:
    K, N0, r = Logistic().fit(series).params["estimate"]
    if r <= 0:
        raise FitError(f"{series.name} is not growing, so it has no logistic ceiling")
    return np.array([min(K, 10 * series.max()), N0, r])
