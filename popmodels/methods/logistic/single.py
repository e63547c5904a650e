"""One logistic curve by least squares, with delta-method bands and a profile interval for K.

The fit works with ``x = (1/K, N0, r)``, in which the exponential is the ordinary point 1/K = 0.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import stdtrit

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.methods.base import Fit, Method, miss_notes, params_table, stratified_normal
from popmodels.methods.least_squares import covariance_root, solve

_TRIAL_RATES = np.geomspace(0.02, 60, 40)  # per span of the series


@dataclass(frozen=True)
class Logistic(Method["LogisticFit"]):
    """``N(t) = K / (1 + (K/N0 - 1) exp(-r t))``, with t in years since the first observation.

    Levenberg-Marquardt finds K, N0 and r from its own starting values. The method has no
    constants, so any unit and any spacing of years will do. Its intervals are the delta-method
    bands of the curve, cut at zero: they hold the error of the parameters, not of the model.

    A series that is falling, or growing no slower than an exponential, gets the exponential
    curve. K is then infinite, and ``fit.notes`` says that it is not identified.
    """

    name: ClassVar[str] = "logistic"
    min_points: ClassVar[int] = 4

    def _fit(self, series: pd.Series) -> "LogisticFit":
        t, counts, units = _scaled(series)
        x = _fit_free(t, counts)
        inverse_K, N0, r = x
        has_ceiling = r > 0 and N0 > 0 and 1e-8 < inverse_K < 1 / N0 - 1e-8
        if not has_ceiling:
            exponential = np.array([counts[0], np.log(counts[-1] / counts[0])])
            x = _fit_given_ceiling(t, counts, 0.0, exponential)
        free = slice(0 if has_ceiling else 1, None)  # An exponential holds 1/K at zero.
        root = np.zeros((3, 3))
        root[free, free] = covariance_root(gradient(t, x)[:, free], curve(t, x) - counts)

        notes = _doubts_about_the_ceiling(x, root, counts)
        notes += miss_notes(series, curve(t[-1], x) * series.max())
        return LogisticFit(
            series=series, notes=tuple(notes), x=x * units, root=root * units[:, None]
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class LogisticFit(Fit):
    """A fitted curve. Its ``params`` are K, N0 and r, and its ``forecast`` draws from `band`.

    Example:
        >>> from popmodels.io import bundled
        >>> fit = pm.Logistic().fit(bundled.world().loc[1950:2020:5])
        >>> round(float(fit.params.loc["K", "estimate"]), 1)
        12.9
    """

    method: ClassVar[str] = Logistic.name
    x: Array
    root: Array = field(repr=False)  # the covariance of x is root @ root.T

    @property
    def params(self) -> pd.DataFrame:
        inverse_K, N0, r = self.x
        errors = np.linalg.norm(self.root, axis=1)
        K, K_error = (1 / inverse_K, errors[0] / inverse_K**2) if inverse_K else (np.inf, np.nan)
        return params_table(
            {"K": K, "N0": N0, "r": r}, {"K": K_error, "N0": errors[1], "r": errors[2]}
        )

    @property
    def covariance(self) -> pd.DataFrame:
        r"""The covariance of K, N0 and r, :math:`C = s^2 (J^T J)^{-1}`.

        :math:`J` holds the derivatives of the fitted values by the parameters, and :math:`s^2`
        is the residual variance. K's row and column are empty where K is infinite.
        """
        inverse_K = self.x[0]
        K_by_inverse = -(inverse_K**-2) if inverse_K else np.nan  # the derivative of K by 1/K
        root = self.root * np.array([[K_by_inverse], [1], [1]])
        names = ["K", "N0", "r"]
        return pd.DataFrame(root @ root.T, index=names, columns=names)

    def moved_to(self, K: float, N0: float, r: float) -> "LogisticFit":
        """Another curve with this fit's covariance of 1/K, N0 and r, to lend it bands."""
        return replace(self, x=np.array([1 / K, N0, r]))

    def band(self, years: Iterable[float]) -> pd.DataFrame:
        r"""The curve's ``estimate`` and ``stderr``, a row per year.

        The standard error is the delta method's, :math:`\sqrt{g^T C g}`, where :math:`g` holds
        that year's derivatives by the parameters and :math:`C` is `covariance`.
        """
        index = pd.Index(list(years), name="year")
        t = index.to_numpy() - self.series.index[0]
        stderr = np.linalg.norm(gradient(t, self.x) @ self.root, axis=1)
        return pd.DataFrame({"estimate": curve(t, self.x), "stderr": stderr}, index=index)

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        t = years - self.series.index[0]
        draws = np.stack([stratified_normal(rng, n_paths) for _ in self.root.T])
        paths = gradient(t, self.x) @ self.root @ draws
        paths += curve(t, self.x)[:, None]
        return np.maximum(paths, 0, out=paths).T


def curve(t: ArrayLike, x: Array) -> Array:
    inverse_K, N0, r = x
    return 1 / (inverse_K + (1 / N0 - inverse_K) * np.exp(-r * np.asarray(t)))


def gradient(t: Array, x: Array) -> Array:
    """Derivatives of `curve` by 1/K, N0 and r: shape ``(len(t), 3)``."""
    inverse_K, N0, r = x
    decay, room = np.exp(-r * t), 1 / N0 - inverse_K
    slopes = np.array([decay - 1, decay / N0**2, room * t * decay])
    return (slopes / (inverse_K + room * decay) ** 2).T


def profile_interval(series: pd.Series, level: float = 0.95) -> tuple[float, float]:
    r"""The lowest and highest K that an F test cannot reject. The highest may be infinite.

    With :math:`S(K)` the least sum of squares of the :math:`n` points when K is held fixed,
    they solve :math:`S(K) = S_\min \, (1 + F / (n - 3))`. :math:`F` is the quantile ``level``
    of the F distribution with 1 and :math:`n - 3` degrees of freedom.
    """
    fit = Logistic().fit(series)
    if fit.x[2] <= 0:
        raise InputError("the series is not growing, so K has no profile interval")
    t, counts, units = _scaled(fit.series)
    best = fit.x / units
    freedom = len(t) - 3
    F = (
        stdtrit(freedom, (1 + level) / 2) ** 2
    )  # With one degree of freedom, F is Student's t squared.
    allowed = _squares(t, counts, best) * (1 + F / freedom)

    def excess(inverse_K: float) -> float:
        held = _fit_given_ceiling(t, counts, inverse_K, best[1:])
        return float(_squares(t, counts, held) - allowed)

    lowest_K = counts.mean()  # a rising curve that stays below the mean fits worse than a constant
    low = 1 / brentq(excess, best[0], 1 / lowest_K) if excess(1 / lowest_K) > 0 else lowest_K
    high = 1 / brentq(excess, 0, best[0]) if excess(0) > 0 else np.inf
    return float(low * units[1]), float(high * units[1])


def _doubts_about_the_ceiling(x: Array, root: Array, counts: Array) -> list[str]:
    """The note that says why K is not identified, if it is not."""
    inverse_K, _, r = x
    stderr = np.linalg.norm(root[0])  # of 1/K
    if inverse_K == 0:
        trend = "not growing" if r < 1e-9 else "not slowing down"
        return [f"K is not identified: the series is {trend}, so the curve is exponential."]
    if inverse_K < 2 * stderr:
        return ["K is not identified: the data cannot tell this curve from one with no limit."]
    if counts[-1] < 0.98 * counts.max():
        return ["K is not identified as a limit: the series has been falling since its peak."]
    return []


def _scaled(series: pd.Series) -> tuple[Array, Array, Array]:
    """Time from 0 to 1, counts up to 1, and the factors that take x back to the series' units."""
    years, counts = series.index.to_numpy(), series.to_numpy()
    elapsed, top = years - years[0], counts.max()
    return elapsed / elapsed[-1], counts / top, np.array([1 / top, top, 1 / elapsed[-1]])


def _squares(t: Array, counts: Array, x: Array) -> Array:
    """The sum of squared errors, for each curve if the rows of ``x`` are columns of values."""
    with np.errstate(all="ignore"):
        squares = np.sum((curve(t, x) - counts) ** 2, axis=-1)
    return np.where(np.isnan(squares), np.inf, squares)


def _fit_free(t: Array, counts: Array) -> Array:
    """Start from the best of a range of r: given r, 1/N is linear in 1/K and 1/N0."""
    decay = np.exp(-_TRIAL_RATES[:, None] * t)
    design = np.stack([1 - decay, decay], axis=-1) * counts[:, None] ** 2
    inverse_K, inverse_N0 = (np.linalg.pinv(design) @ counts).T
    N0 = 1 / np.where(inverse_N0 > 0, inverse_N0, 1 / counts[0])
    starts = np.array([inverse_K, N0, _TRIAL_RATES])
    start = starts[:, _squares(t, counts, starts[..., None]).argmin()]
    return solve(lambda x: curve(t, x) - counts, lambda x: gradient(t, x), start)


def _fit_given_ceiling(t: Array, counts: Array, inverse_K: float, start: Array) -> Array:
    rest = solve(
        lambda x: curve(t, np.array([inverse_K, *x])) - counts,
        lambda x: gradient(t, np.array([inverse_K, *x]))[:, 1:],
        start,
    )
    return np.array([inverse_K, *rest])
