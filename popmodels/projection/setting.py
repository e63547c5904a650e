"""What a user says of a rate: nothing, a level, a number, or points in time."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.projection.classify import THIRDS
from popmodels.projection.constants import LIFE_EXPECTANCY_RANGE, OLDEST_PUBLISHED

Rate: TypeAlias = str | float | Mapping[int, float] | pd.Series | None

POSSIBLE = {
    "fertility": (0, 12, "children per woman"),
    "life expectancy": (*LIFE_EXPECTANCY_RANGE, "years"),
}
_FURTHEST_POINT = 1000  # years from the start, beyond which a point's year is a slip
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d:])")
_DECIMAL_COMMA = re.compile(r"\d,\d+(?![\d:])")


@dataclass(frozen=True)
class Setting:
    """At most one of ``level``, ``held`` and ``points`` is set."""

    name: str
    level: str | None = None
    held: float | None = None
    points: tuple[tuple[float, float], ...] = ()  # (year, value), in order

    @classmethod
    def of(cls, name: str, rate: Rate) -> "Setting":
        """From a Python value, or from text such as ``"low"``, ``"2.1"`` or ``"2030:2.5,2050:1.8"``."""
        typed = rate
        if isinstance(rate, str):
            rate = _plain(rate) or None
        if rate is None:
            return cls(name)
        if isinstance(rate, str) and rate in THIRDS:
            return cls(name, level=rate)
        try:
            if isinstance(rate, Mapping | pd.Series):
                setting = cls(name, points=_points(list(rate.items())))
            elif isinstance(rate, str) and ":" in rate:
                setting = cls(name, points=_points([each.split(":") for each in rate.split(",")]))
            else:
                setting = cls(name, held=_number(rate))
        except (TypeError, ValueError):
            comma = isinstance(rate, str) and _DECIMAL_COMMA.search(rate)
            raise InputError(
                f"{name} must be low, medium, high, a number, or points such as "
                f"2030:2.5,2050:1.8, not {typed!r}{': decimals take a point' if comma else ''}"
            ) from None
        setting._check()
        return setting

    @property
    def values(self) -> list[float]:
        return [value for _, value in self.points] if self.held is None else [self.held]

    def given(self, start: int, now: float, periods: int) -> Array:
        """The rate at ``start`` and in each later period that is set; empty if none is.

        A period takes the value of the year in which it ends. Points begin from ``now``, unless
        one of them lies at the start or before it.
        """
        if self.held is not None:
            return np.full(1 + periods, self.held)
        if not self.points:
            return np.empty(0)
        last = self.points[-1][0]
        points = self.points if self.points[0][0] <= start else ((start, now), *self.points)
        periods_set = max(math.ceil((last - start) / 5), 0)
        ends = start + 5 * np.arange(1 + min(periods_set, periods))
        return np.interp(ends, *np.transpose(points))

    def up_to(self, start: int) -> dict[float, float]:
        """The points that are published rates. A line from them to a later point sets the start too."""
        past = {year: value for year, value in self.points if year <= start}
        if past and len(past) < len(self.points):
            past[start] = self.given(start, math.nan, 0)[0]
        return past

    def first_year_set(self, start: int) -> float | None:
        """The first year after the start for which the user names a value."""
        if self.held is not None:
            return start + 5
        return min((year for year, _ in self.points if year > start), default=None)

    def scaled(self, factor: float) -> "Setting":
        held = None if self.held is None else factor * self.held
        points = tuple((year, factor * value) for year, value in self.points)
        return replace(self, held=held, points=points)

    def check_start(self, start: int) -> None:
        if self.points and (last := self.points[-1][0]) < start - OLDEST_PUBLISHED:
            raise InputError(
                f"the points of {self.name} end in {last:g}, "
                f"more than {OLDEST_PUBLISHED} years before the start in {start}"
            )
        for year, _ in self.points:
            if abs(year - start) > _FURTHEST_POINT:
                raise InputError(
                    f"{self.name} has a point in the year {year:g}, far from the start in {start}: "
                    "write each year in full, before its value"
                )

    def _check(self) -> None:
        years = [year for year, _ in self.points]
        if len(set(years)) < len(years):
            raise InputError(f"{self.name} has two values for {max(years, key=years.count):g}")
        lowest, highest, unit = POSSIBLE.get(self.name, (-math.inf, math.inf, ""))
        for value in self.values:
            if not lowest <= value <= highest:
                raise InputError(
                    f"{self.name} must lie from {lowest:g} to {highest:g} {unit}, not {value:g}"
                )


class Settings(NamedTuple):
    fertility: Setting
    life_expectancy: Setting
    migration: Setting

    @classmethod
    def of(
        cls, fertility: Rate = None, life_expectancy: Rate = None, migration: Rate = None
    ) -> "Settings":
        return cls(
            Setting.of("fertility", fertility),
            Setting.of("life expectancy", life_expectancy),
            Setting.of("migration", migration),
        )

    def for_share(self, share: float) -> "Settings":
        """For a part with that share of the population, which gets that share of the migrants."""
        return self._replace(migration=self.migration.scaled(share))


def rounded(value: float) -> str:
    """For a message: whole above a thousand, and to four figures below."""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.4g}"


def _plain(text: str) -> str:
    """So that a figure can be copied from the command's own output, or from a typeset page."""
    text = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    return _THOUSANDS.sub(lambda number: number[0].replace(",", ""), text)


def _points(pairs: list) -> tuple[tuple[float, float], ...]:
    if not pairs:
        raise ValueError("no points")
    return tuple(sorted((_number(year), _number(value)) for year, value in pairs))


def _number(value: object) -> float:
    if (
        isinstance(value, bool)
        or not isinstance(value, str | Real)
        or not math.isfinite(float(value))
    ):
        raise ValueError("not a number")
    return float(value)
