"""What a simulation keeps: counts that can be added up over the parts of a sum."""

from dataclasses import dataclass, fields

import numpy as np

from popmodels.forecast import Array
from popmodels.projection.cohort import MOTHERS, total

_NOBODY = 1e-200  # a weight that lets a place that has died out keep its rates


@dataclass(frozen=True, eq=False)
class Tally:
    """Counts by ``(path, step, part)``. The first step is the start. Flows are per year.

    Rates are kept multiplied by their weights, so that everything here can be added up.
    """

    people: Array  # and by sex and age
    births: Array
    deaths: Array
    migration: Array
    women: Array  # of 15 to 49
    fertility_times_women: Array
    heads: Array
    life_times_heads: Array

    @classmethod
    def empty(cls, n_paths: int, steps: int, parts: int) -> "Tally":
        shape = (n_paths, steps, parts)
        return cls(np.zeros((*shape, 2, 21)), *(np.zeros(shape) for _ in fields(cls)[1:]))

    def add(self, where: tuple, people: Array, rates: dict[str, Array]) -> None:
        """Count in ``(path, part)`` values. A tally of one part takes the sum of all."""
        women = people[..., 0, MOTHERS].sum(axis=-1) + _NOBODY
        heads = total(people) + _NOBODY
        counts = {
            "people": people,
            "births": rates["births"],
            "deaths": rates["deaths"],
            "migration": rates["migration"],
            "women": women,
            "fertility_times_women": rates["fertility"] * women,
            "heads": heads,
            "life_times_heads": rates["life_expectancy"] * heads,
        }
        for name, values in counts.items():
            kept = getattr(self, name)[where]
            kept += (
                values if kept.shape == values.shape else np.einsum("pr...->p...", values)[:, None]
            )

    def of_part(self, position: int) -> tuple[Array, dict[str, Array]]:
        """People, and each flow and rate, by ``(path, step)``."""
        rates = {
            "births": self.births,
            "deaths": self.deaths,
            "migration": self.migration,
            # Rounded, so that a rate that was given comes back as it was.
            "fertility": np.round(self.fertility_times_women / self.women, 12),
            "life_expectancy": np.round(self.life_times_heads / self.heads, 12),
        }
        return self.people[:, :, position], {name: x[:, :, position] for name, x in rates.items()}
