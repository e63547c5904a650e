"""How net migration has moved. Migrants are what the UN's death rates leave unexplained."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize

from ci.learn.record import HORIZON, Z80, Record
from popmodels.forecast import Array
from popmodels.projection.constants import PERIODS_SEEN
from popmodels.projection.life_table import life_table
from popmodels.projection.outlook import MigrationHistory

SLOWEST_FADE = 0.95
STEPS = np.arange(HORIZON)


class MigrationCases(NamedTuple):
    """Each is a country, an origin and a horizon: the history then, and all migration since."""

    typical: Array
    shock: Array
    variation: Array
    since: Array
    ahead: np.ndarray  # periods, less one

    @classmethod
    def of(cls, rates: Array) -> "MigrationCases":
        periods, cases = rates.shape[1], []
        for origin in range(min(PERIODS_SEEN, periods - 1), periods):
            history = MigrationHistory.of(rates[:, :origin][:, ::-1])
            for ahead, since in enumerate(rates[:, origin:].cumsum(axis=1).T[:HORIZON]):
                cases.append([*history, since, np.full_like(since, ahead)])
        *columns, ahead = np.hstack(cases)
        return cls(*columns, ahead.astype(int))

    def misses(self, fade: float, shock_fade: float) -> Array:
        lasting = np.cumsum(fade ** (STEPS + 1))[self.ahead]
        passing = np.cumsum(shock_fade ** (STEPS + 1))[self.ahead]
        return np.abs(self.since - self.typical * lasting - self.shock * passing)


def migration(past: Record) -> dict[str, Any]:
    mobility, rates = mobility_and_rates(past)
    cases = MigrationCases.of(rates)
    fades = np.arange(0, SLOWEST_FADE + 0.001, 0.01)
    pairs = [(fade, shock_fade) for fade in fades for shock_fade in fades[::5]]
    fade, shock_fade = min(pairs, key=lambda pair: np.mean(cases.misses(*pair) / (cases.ahead + 1)))
    memory, *noise = _surprises(cases, fade, shock_fade)

    # A table of two years shows one rate, and one of a single year shows none.
    latest = np.abs(cases.typical + cases.shock)
    slope, constant = np.polyfit(np.minimum(latest, cases.variation.max()), cases.variation, 1)
    return {
        "mobility": mobility,
        "migration_fade": fade,
        "shock_fade": shock_fade,
        "migration_memory": memory,
        "migration_noise": noise,
        "unseen_variation": (constant, slope),
        # Where migration is unknown, the rate itself is part of the surprise.
        "unseen_migration": np.quantile(np.hypot(cases.variation, cases.typical), 0.8),
    }


def mobility_and_rates(past: Record) -> tuple[Array, Array]:
    """Migrants per head by age, relative to all ages; and net rates by ``(country, period)``."""
    survival = life_table(past.death_rates).survival
    ends = past.people[:, 1:].sum(axis=2)[..., 1:14]  # 5 to 69
    moved = ends - (past.people[:, :-1, :, :13] * survival[..., 1:14]).sum(axis=2)
    share = moved.sum(axis=-1) / ends.sum(axis=-1)
    # Each country and period counts by the size of its flow, and not by the square of that.
    mobility = np.einsum("cp,cpa->a", np.sign(share), moved / ends) / np.abs(share).sum()
    # Children under five were at risk for half of the period. The old move ever less.
    mobility = np.maximum([mobility[0] / 2, *mobility, *mobility[-1] / 2.0 ** np.arange(1, 8)], 0)
    children = mobility[0] * share * past.people[:, 1:, :, 0].sum(axis=2)
    per_head = (moved.sum(axis=-1) + children) / past.people[:, :-1].sum(axis=(2, 3))
    return mobility, np.log1p(per_head)


def _surprises(cases: MigrationCases, fade: float, shock_fade: float) -> Array:
    """Their memory, and their size as a line in the variation, so that 80% intervals hold."""
    missed = cases.misses(fade, shock_fade)
    remaining = np.maximum(cases.ahead[:, None] - STEPS + 1, 0)
    variation = cases.variation[:, None] * fade**STEPS

    def interval_loss(guess: Array) -> float:
        memory, floor, slope = guess
        echo = (1 - memory**remaining) / (1 - memory)
        spread = np.linalg.norm((floor + slope * variation) * echo, axis=1)
        over = (missed - Z80 * spread) / (cases.ahead + 1)
        return 1000 * np.mean(np.maximum(0.8 * over, -0.2 * over))

    bounds = [(0, SLOWEST_FADE), (0.001, 0.1), (0, 3)]
    options = {"xatol": 1e-6, "fatol": 1e-9}
    return minimize(
        interval_loss, [0.5, 0.01, 0.5], method="Nelder-Mead", bounds=bounds, options=options
    ).x
