r"""Rzymowski and Surowiec 2018: a slow sine wave fitted to a transform of the population.

.. math:: f(L_t) \approx a \cos\frac{2\pi t}{199 + k} + b \sin\frac{2\pi t}{199 + k} + c,
   \qquad t = 1, \dots, \tau

`popmodels.Trigonometric` solves this regression for every :math:`k` and :math:`\tau`, and chooses
one model. Its fit gives the others too.

>>> import popmodels as pm
>>> from popmodels.io import bundled
>>> table = bundled.table("papers/rzymowski2018/table1.csv").set_index("year")
>>> fit = pm.Trigonometric("B").fit(table["thousands"] / 1e6)
>>> fit.k, fit.tau
(78, 53)
>>> fit.scores.loc[78, 53].round(2).to_dict()
{'fit_error': 0.44, 'test_error': 0.44}
>>> fit.member(k=1, tau=53).curve([2050]).round(1).to_dict()
{2050: 7.5}
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from popmodels.errors import FitError, InputError, require_choice
from popmodels.forecast import Array
from popmodels.methods.base import Fit, Method, params_table

__all__ = ["TrigonometricFit"]

# The paper's constants, for a population in persons: eqs. 3, 6, 7 and 16.
K_VALUES = np.arange(1, 302)
PERIOD_OFFSET = 199
LOG_CEILING, ROOT_CEILING = 23.9, 390_000.0
STABLE_ERROR = 0.5
SHORTEST_WINDOW = 20
FAMILIES = ("A", "B", "C")
_MOST_WINDOWS = 64  # a long series has its windows thinned, to bound the work
_PROBES = 4


@dataclass(frozen=True)
class Trigonometric(Method["TrigonometricFit"]):
    """Least squares of ``a cos(2πt/ω) + b sin(2πt/ω) + c`` on a transform of the series.

    Every period ``ω = 199 + k`` from 200 to 500 years is fitted to the first ``tau`` points, for
    every ``tau`` from 20 (a third of a short series) to all but one. One model is then chosen by
    its largest relative error over the whole series. It gives no intervals.

    Args:
        family: The transform of the population L. ``"A"`` is L, ``"B"`` is
            ``ln L / (23.9 - ln L)``, and ``"C"`` is ``√L / (390000 - √L)``.
        rule: ``"minimax"`` takes the smallest error of all. ``"stable"`` takes the smallest among
            models that stay within 0.5% and do no worse after ``tau`` than before, if any do.
        reference: The transforms assume the world in persons, so the series is scaled to end at
            this value, the world's in 2013. Family B then never passes 3.4 times the last value,
            nor C 21 times. ``None`` takes the series as persons.
    """

    name: ClassVar[str] = "trigonometric"
    min_points: ClassVar[int] = 6
    family: str = "B"
    rule: str = "stable"
    reference: float | None = 7_162_120_000.0

    def __post_init__(self) -> None:
        require_choice("family", self.family, FAMILIES)
        require_choice("rule", self.rule, ("stable", "minimax"))

    def _fit(self, series: pd.Series) -> "TrigonometricFit":
        scale = 1.0 if self.reference is None else self.reference / series.iloc[-1]
        grid = fit_grid(series, self.family, scale)
        best = grid.best(prefer_stable=self.rule == "stable")
        notes = []
        if self.rule == "stable" and not best.is_stable:
            notes.append(
                "No wave follows the past counts as well as the method's authors require. "
                f"The best one misses them by up to {best.error:.2g}%."
            )
        return TrigonometricFit(
            series=series, notes=tuple(notes), grid=grid, k=best.k, tau=best.tau
        )


@dataclass(frozen=True)
class Choice:
    """One model of a family, with its largest error in %."""

    k: int
    tau: int
    error: float
    is_stable: bool


@dataclass(frozen=True, eq=False)
class SineFamily:
    """Every model of one family. Arrays have a row per k and a column per tau; errors are in %."""

    family: str
    scale: float
    taus: np.ndarray
    persons: Array = field(repr=False)
    basis: Array = field(repr=False)
    coefficients: Array = field(repr=False)  # of `_basis`, in a last axis

    @property
    def fit_error(self) -> Array:
        """Eq. 12."""
        return self._all_errors[0]

    @property
    def test_error(self) -> Array:
        """Eq. 13."""
        return self._all_errors[1]

    @property
    def worst_error(self) -> Array:
        return np.maximum(self.fit_error, self.test_error)

    @property
    def accurate(self) -> np.ndarray:
        """The paper's condition I."""
        return self.worst_error <= STABLE_ERROR

    @property
    def stable(self) -> np.ndarray:
        """Conditions I and II."""
        return _stable(self.fit_error, self.test_error)

    def best(self, prefer_stable: bool) -> Choice:
        """The model whose largest error is least, among the stable ones if asked and there are any."""
        rows, columns = self._contenders()
        fit_error, test_error = self.scores(rows, columns)
        worst = np.maximum(fit_error, test_error)
        stable = _stable(fit_error, test_error)
        if prefer_stable and stable.any():
            chosen = np.where(stable, worst, np.inf).argmin()
        else:
            chosen = worst.argmin()
        return Choice(
            int(K_VALUES[rows[chosen]]),
            int(self.taus[columns[chosen]]),
            worst[chosen],
            stable[chosen],
        )

    def _contenders(self) -> tuple[np.ndarray, np.ndarray]:
        """The rows and columns of the models that could be stable, or the most accurate.

        A model's error in a few years is a floor under its largest. Only those whose floor
        leaves them a chance need scoring in all years, which spares most of the work.
        """
        probes = np.linspace(0, len(self.persons) - 1, _PROBES).round().astype(int)
        waves = self.basis[:, probes] @ self.coefficients.transpose(0, 2, 1)
        floor = self._errors(waves, self.persons[probes, None]).max(axis=1)
        # Each k's most promising model is scored in full, and the best of them sets the bar.
        promising = self.scores(np.arange(len(K_VALUES)), floor.argmin(axis=1))
        bar = max(promising.max(axis=0).min(), STABLE_ERROR)
        rows, columns = np.nonzero(floor <= bar * (1 + 1e-9))
        return rows, columns

    def scores(self, rows: np.ndarray, columns: np.ndarray) -> Array:
        """The largest errors up to tau and after it, of the models at ``rows, columns``."""
        waves = (self.basis[rows] @ self.coefficients[rows, columns, :, None])[..., 0]
        errors = self._errors(waves, self.persons)
        # Lay the models' errors end to end, and cut each model's at its start and at its tau.
        starts = len(self.persons) * np.arange(len(rows))
        cuts = np.column_stack([starts, starts + self.taus[columns]]).ravel()
        largest = np.maximum.reduceat(errors.ravel(), cuts)
        return largest.reshape(-1, 2).T

    @cached_property
    def _all_errors(self) -> Array:
        rows = np.arange(len(K_VALUES))
        by_tau = [self.scores(rows, np.full_like(rows, each)) for each in range(len(self.taus))]
        return np.stack(by_tau, axis=-1)

    def _errors(self, waves: Array, persons: Array) -> Array:
        """Eq. 11."""
        return 100 * np.abs(inverse(waves, self.family) / persons - 1)


Grid = SineFamily  # Its released name.


@dataclass(frozen=True, eq=False, kw_only=True)
class TrigonometricFit(Fit):
    """One model of a family. Its ``params`` are a, b, c, the period, k, tau and its `scores`.

    Attributes:
        k: The period is ``199 + k`` years.
        tau: The regression saw the first ``tau`` points.

    Example:
        >>> from popmodels.io import bundled
        >>> table = bundled.table("papers/rzymowski2018/table1.csv").set_index("year")
        >>> fit = pm.Trigonometric("A").fit(table["thousands"] / 1e6)
        >>> fit.curve([2015, 2050]).round(1).to_dict()
        {2015: 7.3, 2050: 8.5}
    """

    method: ClassVar[str] = Trigonometric.name
    grid: SineFamily = field(repr=False)
    k: int
    tau: int

    @property
    def params(self) -> pd.DataFrame:
        level, slope, bend = self.grid.coefficients[self._cell]
        period = PERIOD_OFFSET + self.k
        turn = 2 * np.pi / period
        a, b = -bend / turn**2, slope / turn
        row, column = self._cell
        [fit_error], [test_error] = self.grid.scores(np.array([row]), np.array([column]))
        return params_table(
            {
                "a": a,
                "b": b,
                "c": level - a,
                "period": period,
                "k": self.k,
                "tau": self.tau,
                "fit_error": fit_error,
                "test_error": test_error,
            }
        )

    @property
    def scores(self) -> pd.DataFrame:
        r"""Every model of the family, indexed by ``(k, tau)``.

        With :math:`\delta_t = 100\, |\hat L_t - L_t| / L_t`, the column ``fit_error`` is
        :math:`\max_{t \le \tau} \delta_t`, and ``test_error`` is :math:`\max_{t > \tau} \delta_t`.
        """
        index = pd.MultiIndex.from_product([K_VALUES, self.grid.taus], names=["k", "tau"])
        errors = {"fit_error": self.grid.fit_error, "test_error": self.grid.test_error}
        return pd.DataFrame({name: each.ravel() for name, each in errors.items()}, index=index)

    def member(self, k: int, tau: int) -> "TrigonometricFit":
        """Another model of the same family, fitted to the same series."""
        taus = self.grid.taus
        if k not in K_VALUES or tau not in taus:
            raise InputError(
                f"no model has k = {k} and tau = {tau}: k runs from 1 to {K_VALUES[-1]}, "
                f"and tau takes {len(taus)} values from {taus[0]} to {taus[-1]}"
            )
        return replace(self, k=int(k), tau=int(tau), notes=())

    def curve(self, years: Iterable[float]) -> pd.Series:
        r"""The model's population by year, :math:`\hat L_t = f^{-1}(\text{wave})`, in the series' unit."""
        index = pd.Index(list(years), name="year")
        return pd.Series(self._population(index.to_numpy()), index=index)

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        return self._population(years)

    def _population(self, years: Array) -> Array:
        basis = _basis(years - self.series.index[0] + 1, np.array([self.k]))[0]
        wave = basis @ self.grid.coefficients[self._cell]
        return inverse(wave, self.grid.family) / self.grid.scale

    @property
    def _cell(self) -> tuple[int, int]:
        return self.k - 1, self.grid.taus.tolist().index(self.tau)


def fit_grid(series: pd.Series, family: str, scale: float = 1.0) -> SineFamily:
    """Solve all the regressions at once, from the means of products over each window."""
    persons = series.to_numpy() * scale
    count = len(persons)
    shortest = min(SHORTEST_WINDOW, max(4, count // 3))
    taus = np.unique(np.linspace(shortest, count - 1, _MOST_WINDOWS).round().astype(int))
    basis = _basis(series.index.to_numpy() - series.index[0] + 1.0, K_VALUES)

    _, slope, bend = np.moveaxis(basis, -1, 0)
    target = transform(persons, family)

    def mean(values: Array) -> Array:
        return values.cumsum(axis=-1)[..., taus - 1] / taus

    # About the means, two unknowns remain, and Cramer's rule is far quicker than a solver.
    u, v, y = mean(slope), mean(bend), mean(target)
    uu = mean(slope**2) - u * u
    uv = mean(slope * bend) - u * v
    vv = mean(bend**2) - v * v
    uy = mean(slope * target) - u * y
    vy = mean(bend * target) - v * y
    determinant = uu * vv - uv * uv
    determinant[determinant <= 0] = np.inf  # years a whole period apart fix only the level
    by_slope = (uy * vv - vy * uv) / determinant
    by_bend = (vy * uu - uy * uv) / determinant
    level = y - by_slope * u - by_bend * v
    coefficients = np.stack([level, by_slope, by_bend], axis=-1)
    return SineFamily(family, scale, taus, persons, basis, coefficients)


def transform(persons: Array, family: str) -> Array:
    """Eqs. 5 to 7."""
    if family == "A":
        return persons
    if family == "B":
        inner, ceiling = np.log(persons), LOG_CEILING
    else:
        inner, ceiling = persons**0.5, ROOT_CEILING
    if inner.max() >= ceiling:
        raise FitError(f"the series has fallen too far for family {family}: it passes the ceiling")
    return inner / (ceiling - inner)


def inverse(wave: Array, family: str) -> Array:
    """Eqs. 8 to 10. A wave below zero means that the population has died out."""
    wave = np.maximum(wave, 0)
    if family == "A":
        return wave
    share = wave / (1 + wave)
    return np.exp(LOG_CEILING * share) if family == "B" else (ROOT_CEILING * share) ** 2


def _stable(fit_error: Array, test_error: Array) -> np.ndarray:
    return (test_error <= fit_error) & (fit_error <= STABLE_ERROR)


def _basis(t: Array, k: np.ndarray) -> Array:
    """Shape ``(k, t, 3)``. It spans 1, sin and cos, but behaves like 1, t and t²/2 on a short
    window, where the cosine itself is nearly the constant and the equations would lose digits."""
    turn = 2 * np.pi / (PERIOD_OFFSET + k[:, None])
    slope = np.sin(turn * t) / turn
    bend = 2 * (np.sin(turn * t / 2) / turn) ** 2  # (1 - cos) / turn²
    return np.stack([np.ones_like(slope), slope, bend], axis=-1)
