"""Fertility, mortality and migration as random paths, correlated over time and across regions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from popmodels.forecast import Array
from popmodels.projection.classify import Criterion
from popmodels.projection.world import PERIODS, Rates, World

_BLOCK = 5000  # simulations at a time, so that temporaries do not grow with the run


@dataclass(frozen=True, eq=False)
class RandomRate:
    r"""One rate's random paths, :math:`v(t) = \bar v(t) + s(t)\, z(t)`.

    :math:`z` is a moving average of yearly white noise :math:`\varepsilon` with variance one,
    :math:`z(t) = (\varepsilon_t + \dots + \varepsilon_{t-m+1}) / \sqrt m`. A path holds its
    means over five-year periods.

    Attributes:
        mean: :math:`\bar v`, by ``(region, period)``.
        spread: :math:`s`, in the same shape.
        memory: :math:`m`, in years.
        correlation: That of :math:`z` between any two regions.
        floor: No value lies below it.
        smooth: Average twice over :math:`2m/3` years. The autocorrelations keep their sum, and the
            paths turn less abruptly.

    Example:
        >>> from popmodels.storylines import RandomRate
        >>> rate = RandomRate(np.full((1, 20), 2.0), np.full((1, 20), 0.5), memory=31, correlation=0)
        >>> np.quantile(rate.even_sample(0)[:, 10], [0.1, 0.5, 0.9]).round(1).tolist()
        [1.4, 2.0, 2.6]
    """

    mean: Array
    spread: Array
    memory: int
    correlation: float
    floor: float = -np.inf
    smooth: bool = False

    def draw(self, size: int, rng: np.random.Generator) -> Array:
        """All regions together: ``(size, region, period)``."""
        own = 0 if self.correlation == 1 else len(self.mean)
        paths = np.empty((size, *self.mean.shape))
        for block in np.split(paths, range(_BLOCK, size, _BLOCK)):
            # One row per simulation, so that a longer run begins with the shorter one.
            noise = rng.standard_normal((len(block), 1 + own, self._periods))
            mixed = noise[:, :1] * np.sqrt(self.correlation)
            if own:
                mixed = mixed + np.sqrt(1 - self.correlation) * noise[:, 1:]
            block[:] = self._path(mixed, slice(None))
        return paths

    def draw_region(self, region: int, size: int, rng: np.random.Generator) -> Array:
        """One region by itself: ``(size, period)``."""
        return self._path(rng.standard_normal((size, self._periods)), region)

    def draw_meeting(
        self, region: int, criterion: Criterion, size: int, rng: np.random.Generator
    ) -> Array:
        """Paths of one region that meet a criterion: ``(size, period)``.

        The criterion's five averages depend on five directions of the noise. Only those are drawn
        until they pass, and the other directions are filled in afterwards.
        """
        century = len(criterion.averaging)
        centre = self.mean[region, :century] @ criterion.averaging
        effect = (self._root.T * self.spread[region])[:, :century] @ criterion.averaging
        directions, to_averages = np.linalg.qr(effect)
        lower, upper = criterion.lower[:, None], criterion.upper[:, None]

        def batch() -> Array:
            along = rng.standard_normal((_BLOCK, len(centre)))
            # A row for each window: numpy is slow along an axis of five.
            averages = centre[:, None] + to_averages.T @ along.T
            along = along[np.all((averages > lower) & (averages <= upper), axis=0)]
            noise = rng.standard_normal((len(along), self._periods))
            noise += (along - noise @ directions) @ directions.T
            return self._path(noise, region)

        return criterion.select(batch, size)

    def even_sample(self, region: int) -> Array:
        """131,071 paths of one region, ``(path, period)``, that depend on no seed.

        They come from Sobol's points, which cover the distribution more evenly than random ones.
        A share of them is within about 0.0005 of the probability that it stands for.
        """
        # Sobol's first axes are the most even, so they take the largest principal components.
        variances, axes = np.linalg.eigh(self._covariance)
        root = (axes * np.sign(axes[0]) * np.sqrt(variances))[:, ::-1]
        return self._scaled(_even_noise(self._periods) @ root.T, region)

    def _path(self, noise: Array, region: int | slice) -> Array:
        z = (noise.reshape(-1, self._periods) @ self._root.T).reshape(noise.shape)
        return self._scaled(z, region)

    def _scaled(self, z: Array, region: int | slice) -> Array:
        path = z * self.spread[region]
        path += self.mean[region]
        return np.maximum(path, self.floor, out=path)

    @property
    def _periods(self) -> int:
        return self.mean.shape[-1]

    @cached_property
    def _covariance(self) -> Array:
        """That of the five-year means of z, so that they can be drawn directly."""
        weights = np.ones(round(2 * self.memory / 3) if self.smooth else self.memory)
        if self.smooth:
            weights = np.convolve(weights, weights)
        years = np.arange(5 * self._periods)
        by_lag = np.correlate(np.pad(weights, (0, years[-1])), weights) / (weights @ weights)
        yearly = by_lag[np.abs(years[:, None] - years)]
        return yearly.reshape(self._periods, 5, -1, 5).mean(axis=(1, 3))

    @cached_property
    def _root(self) -> Array:
        return np.linalg.cholesky(self._covariance)


@cache
def _even_noise(periods: int) -> Array:
    from scipy.stats import qmc  # slow to import, and seldom needed

    return ndtri(qmc.Sobol(periods, scramble=False).random_base2(17)[1:])  # the first point is 0


def random_rates(
    world: World, tables: Mapping[str, pd.DataFrame], assumed: Mapping[str, float]
) -> dict[str, RandomRate]:
    """The three rates under the assumptions of `data/projection/assumptions.csv`."""
    memory, every_region = int(assumed["memory"]), np.ones((len(world.regions), 1))
    elapsed = PERIODS + 2.5 - PERIODS[0]

    leaves, settles = assumed["fertility_follows_un_until"], assumed["fertility_settles_in"]
    un = world.medium_variant.fertility[0]
    departure = un[:, leaves == PERIODS]
    progress = np.interp(PERIODS, [leaves, settles], [0, 1])
    later = departure + progress * (assumed["long_run_fertility"] - departure)
    fertility = np.where(leaves >= PERIODS, un, later)
    # The share of the moving average's terms that lie after 2000: the others are known.
    unknown = np.minimum(elapsed / memory, 1)
    fertility_spread = np.sqrt(unknown) * _full_spread(fertility, assumed["fertility_spread"])

    # Quartiles, so that one country's war or famine does not set a region's spread.
    gains = tables["life-expectancy-gains"].loc[list(world.regions)]
    per_decade = (gains[75] - gains[25]).to_numpy() / (2 * ndtri(0.75))
    life_spread = np.outer(per_decade, np.sqrt(elapsed / 10))

    volume = tables["migration"].loc[:, :2005].groupby("region").sum().abs().sum()
    moving = (assumed["migration_ends"] > PERIODS) * every_region

    return {
        "fertility": RandomRate(
            fertility, fertility_spread, memory, assumed["fertility_correlation"], 0
        ),
        "mortality": RandomRate(
            0 * life_spread, life_spread, memory, assumed["mortality_correlation"], smooth=True
        ),
        "migration": RandomRate(moving, moving * volume.std() / volume.mean(), memory, 1, 0),
    }


def _full_spread(mean: Array, share: float) -> Array:
    """Fertility's standard deviation: level up to two children, and twice as large from three.

    ``share`` gives it at two children, as a share of those two.
    """
    at_two_children = 2 * share
    return np.interp(mean, [2, 3], [at_two_children, 2 * at_two_children])


def draw_rates(rates: Mapping[str, RandomRate], size: int, seed: int) -> Rates:
    streams = np.random.default_rng(seed).spawn(len(Rates._fields))
    return Rates(
        *(rates[name].draw(size, rng) for name, rng in zip(Rates._fields, streams, strict=True))
    )
