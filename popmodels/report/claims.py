"""Printed results, and the rules that judge a recomputed value against them."""

import math
import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from popmodels.io.locations import DATA

VERDICTS = ("exact", "close", "differs", "calibrated", "untestable")
PASSING = ("exact", "close")
# A prediction is judged against what happened, which says nothing of whether the paper replicates.
OUTCOME = "outcome"
CAME_TRUE, DID_NOT_COME_TRUE = OUTCOME_VERDICTS = ("came true", "did not come true")
# What a replication may rest on, and how a sentence says so.
EVIDENCE = {
    "data": "data",
    "stand-in": "stand-ins",
    "algebra": "algebra",
    "statement": "our reading",
}
# One scale for all words of nearness, the authors' and ours: the relative gaps that they allow.
SAME = 0.01
NEAR = 0.05
MAX_RELATIVE_TOLERANCE = 0.10
# A ledger holds hundreds of claims: at two standard errors, one in twenty would differ by chance.
STANDARD_ERRORS = 3

_BOUNDS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_PRINTED = re.compile(r"(<=|>=|<|>)?(-?\d+(?:\.(\d+))?)(?:e(\d+))?")


@dataclass(frozen=True)
class Claim:
    """One row of `data/papers/<paper>/claims.csv`.

    ``printed`` is a number with its printed digits, a bound such as ``<0.8``, or ``true`` for a
    statement. ``tolerance`` is empty, relative (``5%``), absolute (``1``) or ``sampling``.
    ``same_as`` names the row that judges the same sentence or number, of which this is then only
    a second name. It and ``evidence`` are empty in a file that has no such column.
    """

    id: str
    location: str
    what: str
    printed: str
    tolerance: str = ""
    reason: str = ""
    evidence: str = ""
    same_as: str = ""

    def __post_init__(self) -> None:
        if self.printed != "true" and not _PRINTED.fullmatch(self.printed):
            raise ValueError(f"claim {self.id}: cannot read the printed value {self.printed!r}")
        if self.evidence not in ("", *EVIDENCE, OUTCOME):
            kinds = ", ".join([*EVIDENCE, OUTCOME])
            raise ValueError(f"claim {self.id}: evidence is one of {kinds}")
        if bool(self.tolerance) != bool(self.reason):
            raise ValueError(f"claim {self.id}: a tolerance and its reason go together")
        if self.tolerance and self.printed == "true":
            raise ValueError(f"claim {self.id}: a statement has no tolerance")
        if self.tolerance not in ("", "sampling"):
            limit = MAX_RELATIVE_TOLERANCE * abs(self.number)
            if not 0 < self._allowance(None) <= limit * (1 + 1e-12):
                raise ValueError(f"claim {self.id}: a tolerance lies above 0 and at most at 10%")

    @property
    def number(self) -> float:
        return float(self.printed.lstrip("<=>"))

    def judge(self, value: float | bool, stderr: float | None = None) -> str:
        """``exact``, ``close`` or ``differs``; ``untestable`` if sampling error would pass zero."""
        if isinstance(value, bool | np.bool_) != (self.printed == "true"):
            raise ValueError(f"claim {self.id}: a statement takes True or False, a number a number")
        if (stderr is None) == (self.tolerance == "sampling"):
            raise ValueError(
                f"claim {self.id}: give stderr if and only if its tolerance is sampling"
            )
        if self.printed == "true":
            return "exact" if value else "differs"
        if stderr is not None and self._compare(0, stderr) != "differs" and not self._bound:
            return "untestable"
        return self._compare(value, stderr)

    def _compare(self, value: float, stderr: float | None) -> str:
        gap = self._gap(value)
        holds = _BOUNDS[self._bound](value, self.number) if self._bound else gap == 0
        if holds:
            # Other data can give the printed digits only by luck.
            by_luck = self.evidence == "stand-in" and self.tolerance and not self._bound
            return "close" if by_luck else "exact"
        allowed = self.tolerance and gap <= self._allowance(stderr) * (1 + 1e-12)
        return "close" if allowed else "differs"

    def _gap(self, value: float) -> float:
        """How far a value lies from a printed bound, or from all that rounds to a printed number."""
        if not math.isfinite(value):
            return math.inf
        rounding = 0 if self._bound else 0.5 * 10.0**-self._decimals * (1 + 1e-9)
        return max(abs(value - self.number) - rounding, 0)

    def describe_gap(self, value: float, stderr: float | None = None) -> str:
        """The gap that `judge` measures, beside its tolerance. Empty if there is no tolerance."""
        if not self.tolerance or not math.isfinite(value) or stderr == 0:
            return ""
        gap = self._gap(value)
        if gap == 0:
            return "Ours has the printed digits, which may be luck"
        allowed = self.tolerance
        if stderr is not None:
            count = f"{gap / stderr:.1f}" if gap >= 0.1 * stderr else "less than 0.1"
            size, allowed = f"{count} standard errors", str(STANDARD_ERRORS)
        elif self.tolerance.endswith("%"):
            size = percent(gap / abs(self.number))
        else:
            size = f"{gap:.2g}"
        edge = "bound" if self._bound else "rounding"
        return f"Ours lies {size} beyond the printed {edge}, and we allow {allowed}"

    def show(self, value: float | bool) -> str:
        """The recomputed value with two digits more than were printed."""
        if self.printed == "true":
            return "true" if value else "false"
        if not math.isfinite(value):
            return "none"
        if self._decimals < 0:
            power = int(self.printed.split("e")[1])
            return f"{value / 10**power:.{self._decimals + power + 2}f}e{power}"
        if isinstance(value, int | np.integer):
            return str(value)
        return f"{value:z.{self._decimals + 2}f}"

    @property
    def _bound(self) -> str:
        return self.printed[: len(self.printed) - len(self.printed.lstrip("<=>"))]

    @property
    def _decimals(self) -> int:
        digits, _, power = self.printed.partition("e")
        return len(digits.partition(".")[2]) - int(power or 0)

    def _allowance(self, stderr: float | None) -> float:
        if stderr is not None:
            return STANDARD_ERRORS * stderr
        if self.tolerance.endswith("%"):
            return float(self.tolerance[:-1]) / 100 * abs(self.number)
        return float(self.tolerance or 0)


def percent(share: float) -> str:
    """Such as ``0.04%``, ``2.1%`` or ``13.0%``."""
    return f"{share:.2%}" if share < 0.001 else f"{share:.1%}"


def stored_claims(paper: str) -> dict[str, Claim]:
    """A paper's claims by id, second names included, in the stored order.

    Empty for a notebook with no paper.
    """
    path = DATA / "papers" / paper / "claims.csv"
    if not path.exists():
        return {}
    rows = pd.read_csv(path, dtype=str, keep_default_na=False).fillna("")
    repeated = rows["id"][rows["id"].duplicated()]
    if len(repeated):
        raise ValueError(f"{paper}: the claim {repeated.iloc[0]} is stored twice")
    claims = {row["id"]: Claim(**row) for row in rows.to_dict("records")}
    for claim in claims.values():
        if claim.same_as and claim.same_as not in first_names(claims):
            raise ValueError(
                f"{paper}: the claim {claim.id} is the same as {claim.same_as}, "
                "which must be a stored claim whose own same_as is empty"
            )
    return claims


def first_names(claims: Mapping[str, Claim]) -> list[str]:
    """The ids that get a row in the book: all but the second names."""
    return [id for id, claim in claims.items() if not claim.same_as]
