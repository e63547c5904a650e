"""How the commands and the reports write numbers and lists."""

import math
from collections.abc import Iterable

# Significant figures of the latest total. Flows and age groups are smaller, and get one more.
TOTAL_FIGURES, PART_FIGURES = 4, 5


def decimals_for(size: float, figures: int) -> int:
    """The decimals that show ``size`` to so many significant figures."""
    return max(0, figures - 1 - math.floor(math.log10(abs(size)))) if size else 0


def in_words(items: Iterable[str]) -> str:
    """Such as ``a, b and c``."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
