"""Run one method so that its failure is a result, and does not stop the others."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from popmodels.errors import InputError
from popmodels.forecast import Forecast
from popmodels.methods.base import LONGEST_HORIZON, Fit, Method

TESTED_HORIZON = 30


@dataclass(frozen=True)
class Attempt:
    """One method's try at a forecast.

    Attributes:
        method: Its name.
        forecast: The result, or None if it failed.
        notes: What a reader of the forecast should know.
        failure: Why it failed, or empty.
        fit: What the method found in the data, or None if it failed.
    """

    method: str
    forecast: Forecast | None = None
    notes: tuple[str, ...] = ()
    failure: str = ""
    fit: Fit | None = field(default=None, repr=False, compare=False)

    def named(self, label: str) -> "Attempt":
        forecast = self.forecast and replace(self.forecast, method=label)
        return replace(self, method=label, forecast=forecast)


def labelled(methods: Iterable[Method]) -> dict[str, Method]:
    """Each method under its name, or where two share one, under the options that tell them apart."""
    methods = list(methods)
    if not methods:
        raise InputError("there are no methods to run")
    times_named = Counter(method.name for method in methods)
    found: dict[str, Method] = {}
    for method in methods:
        label = method.name
        if times_named[label] > 1:
            namesakes = [each for each in methods if each.name == method.name]
            label += _own_options(method, namesakes)
        found[label] = method
    return found


def _own_options(method: Method, namesakes: list[Method]) -> str:
    """Such as ``(window=30)``. Empty if all are alike, and are then run once."""
    differing = [
        f"{option}={value}"
        for option, value in _options(method).items()
        if any(_options(other).get(option) != value for other in namesakes)
    ]
    return f"({', '.join(differing)})" if differing else ""


def _options(method: Method) -> dict[str, str]:
    options = {"class": type(method).__qualname__, **vars(method)}
    return {
        option: str(value.to_dict() if isinstance(value, pd.Series) else value)
        for option, value in options.items()
    }


def attempt(
    method: Method,
    series: pd.Series,
    years: Iterable[int],
    seed: int = 0,
    ages: pd.DataFrame | None = None,
    rates: pd.DataFrame | None = None,
) -> Attempt:
    if method.by_age and (ages is None or ages.empty):
        return Attempt(method.name, failure="it needs a table by age, and there is none")
    try:
        table: Any = ages if method.by_age else series
        published = {"rates": rates} if method.by_age and rates is not None else {}
        fit = method.fit(table, **published)
        return Attempt(method.name, fit.forecast(years, seed), fit.notes, fit=fit)
    except (ValueError, ArithmeticError) as error:  # a FitError, or numerics that broke down
        return Attempt(method.name, failure=str(error))


def forecast_with_each(
    methods: Iterable[Method],
    series: pd.Series,
    until: int | None = None,
    seed: int = 0,
    ages: pd.DataFrame | None = None,
    *,
    rates: pd.DataFrame | None = None,
) -> list[Attempt]:
    """Each method's `Attempt` at every year after the series, up to ``until`` or 30 years ahead.

    ``ages`` is the same place by age, for the methods that need that, and ``rates`` are its
    published rates. An `InputError` if no method can forecast.

    >>> import popmodels as pm
    >>> from popmodels.evaluation import forecast_with_each
    >>> town = pd.Series({2000: 100, 2010: 120, 2020: 140})
    >>> line, curve = forecast_with_each([pm.Drift(), pm.Logistic()], town, until=2022)
    >>> line.forecast.paths
    array([[142., 144.]])
    >>> curve.failure
    'too few points: logistic needs at least 4, and the series has 3'
    """
    if series.empty:
        raise InputError("the series is empty")
    last = int(series.index.max())
    until = last + TESTED_HORIZON if until is None else until
    if not last < until <= last + LONGEST_HORIZON:
        raise InputError(
            f"cannot forecast until {until}: the data end in {last}, so --until takes "
            f"{last + 1} to {last + LONGEST_HORIZON} (--last-year cuts the data)"
        )
    years = range(last + 1, until + 1)
    attempts = [
        attempt(method, series, years, seed, ages, rates).named(label)
        for label, method in labelled(methods).items()
    ]
    if all(each.forecast is None for each in attempts):
        raise InputError(
            f"{attempts[-1].method} cannot forecast this series: {attempts[-1].failure}"
        )
    return attempts
