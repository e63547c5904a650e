"""Step parts forward side by side."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.projection.cohort import (
    Step,
    balanced_by_group,
    balancing_shares,
    step,
    survivors,
    total,
)
from popmodels.projection.old_age import at_own_risk
from popmodels.projection.pattern import net_migrants
from popmodels.projection.place import Drawn, Part
from popmodels.projection.setting import rounded
from popmodels.projection.tally import Tally

_SHORTFALL = 0.05  # of the given emigrants, beyond which they are called impossible
_AT_ONCE = 1400  # paths times parts: few enough for the processor's cache


class Simulation:
    """Parts that are stepped together. Arrays have the axes ``(path, part)`` first.

    Args:
        factors: For each part, its true starting figure over the stated one, by path.
        closed: The parts are the whole world, so their migrants must balance.
    """

    def __init__(
        self, parts: Sequence[Part], drawn: Sequence[Drawn], factors: Sequence[Array], closed: bool
    ) -> None:
        self.parts, self.closed, self.constants = parts, closed, parts[0].constants
        self.drawn = Drawn(*(np.stack(each, axis=1) for each in zip(*drawn, strict=True)))
        self.factors = np.stack(factors, axis=1)
        self.n_paths, _, self.periods = self.drawn.fertility.shape

        presents = [part.present for part in parts]
        self.people = np.array([each.people for each in presents])
        self.birth_shares = np.array([each.birth_shares for each in presents])
        ahead = np.arange(1.0, 1 + self.periods)
        self.sex_ratios = np.array([part.sex_ratio(ahead) for part in parts])
        self.mobility = np.array([each.pattern.mobility(self.constants) for each in presents])
        self.arrivals = np.array(
            [
                each.pattern.arrivals(each.rates["life_expectancy"], self.constants)
                for each in presents
            ]
        )
        self.old_migrants = np.array([part.old_migrants for part in parts])
        self.own_risk_left = parts[0].own_risk_left(self.periods)
        # Migrants whom the user gave to the whole world must come from outside it.
        self.balances = closed and not any(parts[0].settings.migration.values)
        given = [part.given_migrants(self.periods) for part in parts]
        self.given = np.array([each.yearly for each in given])
        self.is_set = given[0].is_set  # the user's setting is the same for all
        self.patterns = [
            np.stack([each.pattern.flows(1 + period, self.constants) for each in presents], axis=1)
            for period in range(self.periods)
        ]

    def add_to(self, tally: Tally) -> None:
        """Run every path."""
        start_rates = self._start_rates()
        for paths, step_number, people, result in self._run():
            if result is None:
                rates = {name: values[paths] for name, values in start_rates.items()}
            else:
                rates = self._rates(result, paths, step_number - 1)
            tally.add((paths, step_number), people, rates)

    def totals(self) -> Array:
        """All the parts' people by ``(path, step)``. This is quicker than a `Tally`."""
        totals = np.empty((self.n_paths, 1 + self.periods))
        for paths, step_number, people, _ in self._run():
            totals[paths, step_number] = total(people).sum(axis=1)
        return totals

    def _run(self) -> Iterator[tuple[slice, int, Array, Step | None]]:
        """For a few paths at a time: their people at the start, and then after each step."""
        chunk = max(1, _AT_ONCE // len(self.parts))
        missing = np.zeros_like(self.drawn.migration_rate)
        for first in range(0, self.n_paths, chunk):
            paths = slice(first, first + chunk)
            people = self.factors[paths, :, None, None] * self.people
            yield paths, 0, people, None
            for period, result in enumerate(self._steps(people, paths)):
                yield paths, 1 + period, result.end, result
                missing[paths, :, period] = result.migrants - 5 * self.given[:, period]
        if not self.balances:
            self._check_emigrants(missing)

    def _steps(self, people: Array, paths: slice) -> Iterator[Step]:
        for period in range(self.periods):
            survival = self._survival(paths, period)
            result = step(
                people,
                survival,
                self.drawn.fertility[paths, :, period, None] * self.birth_shares,
                self.sex_ratios[:, period],
                self._migrants(people, survival, paths, period),
                closed=self.balances,
            )
            people = result.end
            yield result

    def _survival(self, paths: slice, period: int) -> Array:
        usual = self.constants.life_tables.survival(self.drawn.life_expectancy[paths, :, period])
        left = self.own_risk_left[period]
        return at_own_risk(usual, left * self.drawn.own_risk[paths] + (1 - left))

    def _migrants(self, people: Array, survival: Array, paths: slice, period: int) -> Array | None:
        """Each part's own pattern, and as many more migrants as give the net number."""
        given, is_set = self.given[:, period], self.is_set[period]
        if is_set and not given.any():
            return None
        size = total(people)
        net = size * np.expm1(self.drawn.migration_rate[paths, :, period]) + 5 * given
        staying = survivors(people, survival)
        staying[..., 0] = people[..., 0]  # not yet born, and about as many as the last

        per_cohort, per_place = self.patterns[period]
        if not is_set:
            net += size * self.old_migrants
            per_cohort = per_cohort + self.drawn.pattern_error[paths]
            np.maximum(per_cohort, -1, out=per_cohort)
        own = staying * per_cohort
        own += size[..., None, None] * per_place

        own += net_migrants(net - total(own), staying + own, self.mobility, self.arrivals)
        if self.balances:
            return balanced_by_group(np.maximum(own, -staying))
        return own

    def _rates(self, result: Step, paths: slice, period: int) -> dict[str, Array]:
        return {
            "births": result.births.sum(axis=-1) / 5,
            "deaths": result.deaths / 5,
            "migration": result.migrants / 5,
            "fertility": self.drawn.fertility[paths, :, period],
            "life_expectancy": self.drawn.life_expectancy[paths, :, period],
        }

    def _start_rates(self) -> dict[str, Array]:
        """Those of the five years before the start. They are estimates, and spread as their errors do."""
        presents = [part.present for part in self.parts]
        scores = ndtri((np.arange(self.n_paths) + 0.5) / self.n_paths)[:, None]
        rates: dict[str, Array] = {
            "births": self.factors * [each.births for each in presents],
            "deaths": self.factors * [each.deaths for each in presents],
        }
        for name in presents[0].rates:
            estimates = [each.rates[name] for each in presents]
            rates[name] = estimates + scores * [each.errors[name] for each in presents]
        if self.closed:
            rates["migration"] = balancing_shares(rates["migration"]) * rates["migration"]
        return rates

    def _check_emigrants(self, missing: Array) -> None:
        """Refuse given emigrants who were not there on most paths."""
        too_few = self.is_set & (np.median(missing, axis=0) > _SHORTFALL * np.abs(5 * self.given))
        if not too_few.any():
            return
        period, position = np.argwhere(too_few.T)[0]
        part = self.parts[position]
        name = f"{part.table.place}: " if part.table.place else ""
        raise InputError(
            f"{name}a net migration of {rounded(self.given[position, period])} a year is impossible: "
            f"by {part.start + 5 * period + 5} too few people of migrants' ages are left "
            f"of the {rounded(part.present.people.sum())} in the table"
        )
