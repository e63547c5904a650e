"""What the children under five show of fertility, and of the ages of their mothers."""

from dataclasses import dataclass

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AGES
from popmodels.projection.cohort import MOTHERS
from popmodels.projection.constants import Constants

_MOTHERS_AGES = AGES[MOTHERS] + 2.5
_SHIFTS = np.linspace(-1, 1, 241) * judged.LARGEST_MOTHERS_SHIFT


@dataclass(frozen=True, eq=False)
class Births:
    """Those of five years, and the women who bore them."""

    by_sex: Array
    women: Array  # of 15-19 to 45-49: the mean of the start and the end
    settled: Array  # the share of them who are not passing through
    constants: Constants

    def usual_shares(self, fertility: float) -> Array:
        """How births divide among mothers' ages. Women who are passing through have few children."""
        shares = self.constants.shares(fertility) * self.settled
        return shares / shares.sum()

    def fertility(self) -> float:
        """Children per woman, if the mothers have the ages that are usual at that fertility."""
        if not self.women.any():
            return judged.REPLACEMENT
        fertility = 3.0
        for _ in range(3):  # the ages of mothers depend a little on the answer
            fertility = self.by_sex.sum() / (self.women @ self.usual_shares(fertility))
        return min(fertility, judged.FERTILITY_RANGE[1])

    def shares_at(self, fertility: float) -> Array:
        """How births divide among mothers, if a published fertility is to give these births.

        Spain's women of 35 outnumber those of 25, and have their children late. At the usual ages
        its published fertility would give too few births, so the ages are shifted until it does not.
        """
        usual = self.usual_shares(fertility)
        if not (fertility and self.women.any() and self.by_sex.any()):
            return usual
        from_mean = _MOTHERS_AGES - usual @ _MOTHERS_AGES
        # This tilt moves the mean age by about the shift, and keeps every share positive.
        shifted = usual * np.exp(np.outer(_SHIFTS, from_mean) / (usual @ from_mean**2))
        shifted /= shifted.sum(axis=1, keepdims=True)
        misses = np.log(fertility * (shifted @ self.women) / self.by_sex.sum())
        cost = (misses / judged.BIRTHS_ERROR) ** 2 + (_SHIFTS / judged.USUAL_MOTHERS_SHIFT) ** 2
        best = cost.argmin()
        # If no ages come near, the cause is another, and the usual ones are the best guess.
        return shifted[best] if abs(misses[best]) < judged.LARGEST_BIRTHS_MISS else usual

    def jump(self, fertility: float, shares: Array) -> float:
        """By what share that fertility gives more births than the children show."""
        counted = self.by_sex.sum()
        return float(fertility * (self.women @ shares) / counted - 1) if counted else 0.0
