"""How one place's three rates go on: as random paths, or as a user sets them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.chance import Chance, Stream, mirrored_normal
from popmodels.projection.classify import CENTURY, Criterion
from popmodels.projection.constants import Constants
from popmodels.projection.inference import Present

_SAMPLE = 10_000  # the paths that define low, medium and high, as many as O'Neill had


@dataclass(frozen=True, kw_only=True)
class Outlook(ABC):
    """A rate's random future."""

    constants: Constants
    widening: float
    stream: ClassVar[Stream]

    def draw(self, level: str | None, periods: int, chance: Chance, correlation: float) -> Array:
        """``(path, period)``, all at ``level`` if there is one. A longer run extends a shorter."""
        if level is None:
            return self._from(chance.normal(self.stream, 1 + periods, correlation))

        rng = chance.own(self.stream)

        def batch(periods: int) -> Array:
            return self._from(mirrored_normal(rng.spawn(1)[0], 1 + periods, _SAMPLE))

        criterion = Criterion.from_sample(batch(CENTURY), level)
        chosen = criterion.select(lambda: batch(max(periods, CENTURY)), chance.n_paths)
        if correlation:
            # Each part chose its paths alone. In the order of free paths, they move together again.
            free = self._from(chance.normal(self.stream, 1 + CENTURY, correlation))
            ranks = free.mean(axis=1).argsort().argsort()
            chosen = chosen[chosen[:, :CENTURY].mean(axis=1).argsort()[ranks]]
        return chosen[:, :periods]

    def _from(self, scores: Array) -> Array:
        return self.paths(self.widening * scores).T

    @abstractmethod
    def paths(self, noise: Array) -> Array:
        """``(period, path)``, from noise with one more row: the first is the error of the start."""

    @abstractmethod
    def after(self, given: float) -> Self:
        """The outlook once the rate is known to have this value."""


@dataclass(frozen=True, kw_only=True)
class Fertility(Outlook):
    """The logarithm changes by a drift that depends on its level, and by part of its last change.

    Above replacement it falls the faster, the longer people live for that level of fertility.
    """

    stream = Stream.FERTILITY
    now: float
    change: float
    error: float
    longer_life: float  # years above what is usual at this fertility

    def paths(self, noise: Array) -> Array:
        learned, bounds = self.constants, np.log(judged.FERTILITY_RANGE)
        level = _logarithm(self.now) + self.error * noise[0]
        change: Array | float = self.change
        paths = learned.fertility_noise * noise[1:]
        for path in paths:
            path += np.interp(level, learned.fertility_levels, learned.fertility_drift)
            path += learned.fertility_on_life * self.longer_life * above_replacement(level)
            path += level + learned.fertility_momentum * change
            np.clip(path, *bounds, out=path)
            level, change = path, path - level
        return np.exp(paths)

    def after(self, given: float) -> Self:
        return replace(self, now=given, change=0, error=0, longer_life=0)


@dataclass(frozen=True, kw_only=True)
class LifeExpectancy(Outlook):
    """Gains and their spread depend on the level. A war or a famine in the last period passes."""

    stream = Stream.LIFE_EXPECTANCY
    typical: float
    shock: float
    error: float

    def paths(self, noise: Array) -> Array:
        learned = self.constants
        level = self.typical + self.error * noise[0]
        paths = noise[1:].copy()
        for path in paths:
            path *= np.maximum(_line(learned.life_noise, level), 0.5)
            path += level + _gain(learned, level)
            level = path
        shock = self.shock * learned.shock_fade ** np.arange(1, len(noise))
        return np.clip(paths + shock[:, None], *judged.LIFE_EXPECTANCY_RANGE)

    def start_errors(self, chance: Chance, correlation: float) -> Array:
        """By how many years each path of `draw` starts above the estimate, if no level is set."""
        return self.error * self.widening * chance.normal(self.stream, 1, correlation)[0]

    def after(self, given: float) -> Self:
        return replace(self, typical=given, shock=0, error=0)


@dataclass(frozen=True, kw_only=True)
class Migration(Outlook):
    """The logarithm of one plus a period's net migrants per head at its start.

    The typical rate fades slowly, and the last period's departure from it fast. Surprises are the
    larger, the more the rate has varied. They compound, so their sum is bounded.
    """

    stream = Stream.MIGRATION
    typical: float
    shock: float
    variation: float

    def draw(self, level: str | None, periods: int, chance: Chance, correlation: float) -> Array:
        """A path is classed before it is bounded, or no high one would stay high for a century."""
        expected = self.expected(periods)
        so_far = (super().draw(level, periods, chance, correlation) - expected).cumsum(axis=1)
        so_far /= (1 + (so_far / np.log(judged.LARGEST_SURPRISE)) ** 4) ** 0.25
        return expected + np.diff(so_far, prepend=0)

    def expected(self, periods: int) -> Array:
        learned, ahead = self.constants, np.arange(1, periods + 1)
        return self.typical * learned.migration_fade**ahead + self.shock * learned.shock_fade**ahead

    def paths(self, noise: Array) -> Array:
        learned, periods = self.constants, len(noise) - 1
        variation = self.variation * learned.migration_fade ** np.arange(periods)
        surprises = _line(learned.migration_noise, variation)[:, None] * noise[1:]
        for period in range(1, periods):
            surprises[period] += learned.migration_memory * surprises[period - 1]
        return self.expected(periods)[:, None] + surprises

    def after(self, given: float) -> Self:
        """Only the surprises: given migration is in people, and `Part.given_migrants` fades it as such."""
        return replace(self, typical=0, shock=0)


def above_replacement(log_fertility: Array) -> Array:
    return np.maximum(log_fertility - np.log(judged.REPLACEMENT), 0)


class MigrationHistory(NamedTuple):
    """What a place's past rates of migration say of the next."""

    typical: Array  # the median of the recent periods
    shock: Array  # the last period's departure from that
    variation: Array  # the mean distance between the rates of any two periods

    @classmethod
    def of(cls, rates: Array) -> "MigrationHistory":
        """From ``(..., period)`` with the latest first. One period shows no variation."""
        limit = judged.LARGEST_MIGRATION
        typical = np.clip(np.median(rates[..., : judged.PERIODS_SEEN], axis=-1), -limit, limit)
        shock = np.clip(rates[..., 0] - typical, -2 * limit, 2 * limit)
        seen = rates[..., : judged.PERIODS_OF_VARIATION]
        distances = np.abs(seen[..., :, None] - seen[..., None, :]).sum(axis=(-2, -1))
        pairs = max(seen.shape[-1] * (seen.shape[-1] - 1), 1)
        return cls(typical, shock, np.minimum(distances / pairs, limit))


def outlooks(present: Present, constants: Constants) -> tuple[Fertility, LifeExpectancy, Migration]:
    widening = present.widening * constants.widening
    life = _life_outlook(present, constants, widening)
    level = _logarithm(present.fertility)
    usual_life = float(np.interp(level, constants.fertility_levels, constants.usual_life))
    fertility = Fertility(
        constants=constants,
        widening=widening,
        now=present.fertility,
        change=present.fertility_change,
        error=present.fertility_error,
        longer_life=life.typical - usual_life,
    )
    return fertility, life, _migration_outlook(present, constants)


def _life_outlook(present: Present, constants: Constants, widening: float) -> LifeExpectancy:
    recent = present.spans[: judged.PERIODS_SEEN]
    # Each earlier period's life expectancy, with the gains to be expected since.
    lives = np.array([each.life_expectancy for each in recent])
    since = (present.years[0] - np.array(present.years[: len(lives)])) / 5
    typical = float(np.median(lives + since * _gain(constants, lives)))
    return LifeExpectancy(
        constants=constants,
        widening=widening,
        typical=typical,
        shock=lives[0] - typical,
        error=recent[0].life_error,
    )


def _migration_outlook(present: Present, constants: Constants) -> Migration:
    rates = np.array([each.migration_rate for each in present.spans])
    typical, shock, variation = map(float, MigrationHistory.of(rates))
    if len(rates) == 1:
        variation = float(_line(constants.unseen_variation, np.abs(typical)))
    if "one year" in present.lacks and "migration" not in present.published:
        variation = constants.unseen_migration
    return Migration(
        constants=constants,
        widening=0 if present.closed else present.widening,
        typical=typical,
        shock=shock,
        variation=variation,
    )


def _logarithm(fertility: float) -> float:
    return np.log(np.clip(fertility, *judged.FERTILITY_RANGE))


def _gain(constants: Constants, life_expectancy: Array) -> Array:
    return np.maximum(_line(constants.life_gain, life_expectancy), 0)


def _line(coefficients: tuple[float, ...], x: Array) -> Array:
    return coefficients[0] + coefficients[1] * x
