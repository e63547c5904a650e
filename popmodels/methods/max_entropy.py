"""Popkov, Dubnov and Popkov 2016: exponential growth at a random rate with a random trend."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np
import pandas as pd

from popmodels.errors import require_choice, require_positive
from popmodels.forecast import Array
from popmodels.methods.base import Fit, Method, params_table
from popmodels.methods.entropy.density import Density
from popmodels.methods.entropy.estimate import estimate_density
from popmodels.methods.entropy.problem import Model

__all__ = ["MaxEntropyFit"]

STEP = 5.0  # the paper's h, in years
OBSERVATIONS = 8
# How often the steps since the first observation count in the rate when a forecast starts.
CLOCKS = {"restart": 0, "running": 1, "continued": 2}


@dataclass(frozen=True)
class MaxEntropy(Method["MaxEntropyFit"]):
    r"""Exponential growth at a random rate r with a random trend u (Popkov et al. 2016, eq. 35).

    .. math:: E_i = E_0 \exp[(r + u i)\, i h] \quad \text{after } i \text{ steps of } h = 5 \text{ years}

    The density of r and u has the greatest entropy among those whose mean, with noise, meets the data.
    As in the paper, eight observations five years apart are used: the latest ones, closer
    together if the series is short. Forecasts start from the last observation and hold no noise.

    Args:
        r_bounds: The range of the growth rate per year. Rates need no rescaling, but the
            paper's range is made for the world and may not hold a city's.
        u_bounds: The range of the rate's trend per step.
        noise: The half-width of the noise as a share of the last observation. The default is
            the paper's 0.5 billion against the 5.724 billion of 1995.
        clock: The rate in a forecast that starts n steps after the first observation:
            ``r + u i`` for ``"restart"`` (eq. 41 as printed), ``r + u (i + n)`` for ``"running"``
            (which gives the paper's test error), or ``r + u (i + 2n)`` for ``"continued"``
            (the fitted curve carried on).

    Example:
        >>> import popmodels as pm
        >>> from popmodels.io import bundled
        >>> counts = bundled.table("papers/popkov2016/table1.csv").set_index("year")["observed"]
        >>> pm.MaxEntropy().fit(counts).density.theta[1:4].round(4).tolist()
        [-0.3833, -0.3984, -0.5839]
    """

    name: ClassVar[str] = "max-entropy"
    min_points: ClassVar[int] = 4
    r_bounds: tuple[float, float] = (-0.025, 0.075)
    u_bounds: tuple[float, float] = (-0.002, 0.001)
    noise: float = 0.5 / 5.724
    clock: str = "running"

    def __post_init__(self) -> None:
        require_positive(noise=self.noise)
        require_choice("clock", self.clock, list(CLOCKS))

    def _fit(self, series: pd.Series) -> "MaxEntropyFit":
        used = _thinned(series)
        years, counts = used.index.to_numpy(), used.to_numpy()
        width = self.noise * counts[-1]
        density = estimate_density(
            _growth_model(counts[0], (years - years[0]) / STEP),
            {"r": self.r_bounds, "u": self.u_bounds},
            counts,
            (-width, width),
            labels=[f"of {year}" for year in years],
        )
        launch = (years[-1], counts[-1])
        return MaxEntropyFit(
            series=series, used=used, density=density, clock=self.clock, launch=launch
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class MaxEntropyFit(Fit):
    """What `popmodels.MaxEntropy` fits.

    Attributes:
        density: The densities of (r, u) and of the noise, as `popmodels.estimate_density` gives them.
        used: The observations that they balance.

    >>> import popmodels as pm
    >>> from popmodels.io import bundled
    >>> fit = pm.MaxEntropy().fit(bundled.world().loc[:1995])
    >>> fit.launched(2015, 7.5, "restart").mean_path([2015, 2020]).round(1).tolist()
    [7.5, 8.2]
    """

    method: ClassVar[str] = MaxEntropy.name
    used: pd.Series = field(repr=False)
    density: Density = field(repr=False)
    clock: str
    launch: tuple[float, float]  # the year and count that forecasts start from

    @property
    def params(self) -> pd.DataFrame:
        """The means of r and u with their standard deviations, then the multipliers."""
        mean = self.density.expect(lambda points: points)
        spread = np.sqrt(self.density.expect(lambda points: (points - mean) ** 2))
        theta = {f"theta{i}": value for i, value in enumerate(self.density.theta)}
        return params_table({"r": mean[0], "u": mean[1]} | theta, {"r": spread[0], "u": spread[1]})

    def launched(self, year: float, count: float, clock: str) -> "MaxEntropyFit":
        """The same density, forecasting from another observation."""
        require_choice("clock", clock, list(CLOCKS))
        return replace(self, launch=(year, count), clock=clock)

    def trajectories(self, points: Array, years: Array) -> Array:
        r"""The population for each point (r, u): shape ``(points, years)``.

        It is :math:`E \exp[(r + u (i + k))\, i h]` after i steps from the count E at the launch.
        The clock sets k to 0, n or 2n, where the launch is n steps after the first observation.
        Years before the launch follow the fitted curve.
        """
        year, count = self.launch
        first = self.used.index[0]
        head_start = CLOCKS[self.clock] * (year - first) / STEP
        ahead = _growth_model(count, (years - year) / STEP, head_start)(points)
        past = years < year
        if past.any():
            fitted = _growth_model(self.used.iloc[0], (years[past] - first) / STEP)
            ahead[:, past] = fitted(points)
        return ahead

    def mean_path(self, years: Iterable[float]) -> pd.Series:
        """The mean of `trajectories` under the density, by quadrature: it has no sampling error."""
        index = pd.Index(list(years), name="year")
        mean = self.density.expect(lambda points: self.trajectories(points, index.to_numpy()))
        return pd.Series(mean, index)

    def _paths(self, years: Array, rng: np.random.Generator, n_paths: int) -> Array:
        return self.trajectories(self.density.sample(n_paths, rng), years)


def _growth_model(start: float, steps: Array, head_start: float = 0.0) -> Model:
    """Eq. 35 as a function from points (r, u) to populations of shape ``(points, steps)``."""
    factors = STEP * np.column_stack([steps, (steps + head_start) * steps])

    def model(points: Array) -> Array:
        values = factors @ points.T
        np.exp(values, out=values)  # in place: fresh memory costs more than the arithmetic
        values *= start
        return values.T

    return model


def _thinned(series: pd.Series) -> pd.Series:
    """The latest observations, at the widest spacing up to five years that leaves enough of them."""
    years = series.index.tolist()
    for spacing in (STEP, 4, 3, 2, 0):
        kept = [len(years) - 1]
        for position in reversed(range(len(years) - 1)):
            if years[kept[-1]] - years[position] >= spacing and len(kept) < OBSERVATIONS:
                kept.append(position)
        # A series that is only a little short keeps the paper's step.
        if len(kept) >= min(OBSERVATIONS - 2, len(years)):
            break
    return series.take(kept[::-1])
