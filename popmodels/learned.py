"""The constants that our methods have learned from data, each set under its cut-off year.

A set rests on nothing after its year. They are stored in `data/learned/`, and `python -m ci.learn`
writes or checks them all.
"""

import json
from functools import cache
from typing import Any

from popmodels.io.locations import DATA

FOLDER = DATA / "learned"


@cache
def by_cut_off(name: str) -> dict[int, dict[str, Any]]:
    """Every set in the file of that name."""
    stored = json.loads((FOLDER / f"{name}.json").read_text("utf-8"))
    return {int(year): constants for year, constants in stored["by_cut_off"].items()}


def last_cut_off(name: str, year: float | None = None) -> int | None:
    """The last cut-off up to ``year``, or the latest of all. None if there is none so early."""
    allowed = [cut_off for cut_off in by_cut_off(name) if year is None or cut_off <= year]
    return max(allowed, default=None)


def known_by(name: str, year: float | None = None) -> dict[str, Any]:
    """The set that a forecast made in ``year`` may use. Empty if nothing had been learned."""
    cut_off = last_cut_off(name, year)
    return {} if cut_off is None else by_cut_off(name)[cut_off]
