"""Drawing that more than one chapter needs. ``BILLIONS`` labels an axis of world population.

>>> import popmodels as pm
>>> from popmodels.io import bundled
>>> from popmodels.report import charts, style
>>> un = bundled.world_totals("UN 2024")
>>> figure, (left, right) = charts.panels(2, columns=2)
>>> charts.line(left, un["medium"], "Medium")
>>> charts.band(left, un["lo95"], un["hi95"], "UN, 95%", style.GREY)
>>> charts.label_ends(left)
>>> forecast = pm.Logistic().fit(bundled.world()).forecast(range(2024, 2101))
>>> charts.fan(right, forecast.summary(), style.COLOURS["logistic"])
>>> charts.readable_ticks(right)
>>> charts.legend_above(figure)
>>> [name.get_text() for name in figure.legends[0].texts]
['Medium', 'UN, 95%', '95% interval', '80% interval', 'median']
>>> len(charts.fan_panels([forecast], "World").axes)
1
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from popmodels.forecast import Forecast
from popmodels.report.style import BLACK, COLOURS, GREY, fonts_for

__all__ = [
    "band",
    "fan",
    "fan_panels",
    "label_ends",
    "legend_above",
    "line",
    "name_unit",
    "panels",
    "readable_ticks",
]

BILLIONS = "World population (billions)"
_UNKNOWN_UNIT = "input's unit"
_LINE_POINTS = 10.5  # the height that a line's name needs


def line(ax: Axes, series: pd.Series, label: str, **style: Any) -> None:
    """Draw a series against its index, leaving out missing values."""
    known = series.dropna()
    ax.plot(known.index, known.to_numpy(), label=label, **style)


def band(
    ax: Axes, low: pd.Series, high: pd.Series, label: str, colour: str, alpha: float = 0.18
) -> None:
    """Shade the space between two series."""
    ax.fill_between(low.index, low, high, label=label, color=colour, alpha=alpha, linewidth=0)


def fan(ax: Axes, summary: pd.DataFrame, colour: str) -> None:
    """Draw a `Forecast.summary`: the median, and the bands that it has."""
    for level, alpha in (("95", 0.14), ("80", 0.24)):
        low, high = summary[f"lo{level}"], summary[f"hi{level}"]
        if low.notna().any():
            band(ax, low, high, f"{level}% interval", colour, alpha)
    name = "median" if summary["lo80"].notna().any() else "forecast"
    line(ax, summary["median"], name, color=colour, marker="o" if len(summary) == 1 else "")


def fan_chart(forecast: Forecast, ax: Axes | None = None) -> Axes:
    """A forecast after its data, in the method's colour."""
    ax = ax or plt.subplots()[1]
    summary, history = forecast.summary(), forecast.history
    fan(ax, summary, COLOURS[forecast.method])
    if history is not None:
        line(ax, history, "data", color=BLACK, marker="o", markersize=2, linewidth=0.8)
        # One method's runaway tail would flatten the data into the axis.
        ceiling = 3 * max(history.max(), summary["median"].max())
        if ax.get_ylim()[1] > ceiling:
            ax.set_ylim(0, ceiling)
    ax.set(xlabel="Year", ylabel=f"Population ({_UNKNOWN_UNIT})")
    ax.set_title(forecast.method)
    readable_ticks(ax)
    return ax


def readable_ticks(ax: Axes) -> None:
    """Whole years, and 50M in place of 5e7."""
    ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 2.5, 5, 10]))
    if ax.get_ylim()[1] >= 1e5:
        ax.yaxis.set_major_formatter(EngFormatter(sep=""))


def panels(count: int, columns: int, height: float = 2.3, **shared: Any) -> tuple[Figure, list]:
    """A figure with ``count`` axes in rows of ``columns``."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    size = (7.4, height * rows + 0.4)
    figure, grid = plt.subplots(rows, columns, figsize=size, squeeze=False, **shared)
    for spare in range(count, rows * columns):
        grid.flat[spare].remove()
        grid.flat[spare - columns].tick_params(labelbottom=True)
    return figure, list(grid.flat[:count])


def fan_panels(forecasts: Sequence[Forecast], title: str) -> Figure:
    """One fan chart per forecast. ``title`` is drawn as it is, never as mathematics, and is left
    out if no font has its letters."""
    figure, axes = panels(len(forecasts), columns=3, height=2.3 if len(forecasts) > 3 else 3.4)
    for forecast, ax in zip(forecasts, axes, strict=True):
        fan_chart(forecast, ax).set(xlabel="", ylabel="")
    literal_title(figure, title)
    figure.supxlabel("Year (median, 80% and 95% intervals)")
    figure.supylabel(f"Population ({_UNKNOWN_UNIT})")
    return figure


def literal_title(figure: Figure, title: str) -> None:
    """A user's text above the figure, never as mathematics, if some font has its letters."""
    if title and (fonts := fonts_for(title)):
        figure.suptitle(title, parse_math=False, wrap="$" not in title, fontfamily=fonts)


def name_unit(figure: Figure, unit: str) -> None:
    """Write ``unit`` into the labels, which otherwise speak of "input's unit"."""
    labels = [axis.label for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)]
    for label in (*labels, *figure.texts):
        label.set_text(label.get_text().replace(_UNKNOWN_UNIT, unit))


def legend_above(figure: Figure, columns: int = 4) -> None:
    """One legend for all panels, clear of the data."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        for handle, label in zip(handles, labels, strict=True):
            entries.setdefault(label, handle)
    above: Any = "outside upper center"  # valid, but missing from matplotlib's types
    figure.legend(entries.values(), entries.keys(), loc=above, ncols=columns)


def label_ends(ax: Axes, more: Mapping[str, tuple[float, str]] | None = None) -> None:
    """Name each labelled line at the right edge, moving names apart where they would collide.

    Call it after the limits are set. A label that starts with ``_`` is left out. ``more`` adds
    names, each with its height and colour.
    """
    ends = [
        (str(each.get_label()), np.asarray(each.get_ydata())[-1], each.get_color())
        for each in ax.get_lines()
        if not str(each.get_label()).startswith("_")
    ]
    ends += [(name, y, colour) for name, (y, colour) in (more or {}).items()]
    to_axes = ax.transData + ax.transAxes.inverted()
    right = ax.get_xlim()[1]
    wanted = np.array([to_axes.transform((right, y))[1] for _, y, _ in ends])
    order = np.argsort(wanted)
    panel_points = ax.get_position().height * ax.figure.bbox.height * 72 / ax.figure.dpi
    heights = _moved_apart(np.clip(wanted[order], 0.02, 0.98), gap=_LINE_POINTS / panel_points)
    for index, height in zip(order, heights, strict=True):
        name, _, colour = ends[index]
        ax.annotate(
            name,
            (1, height),
            xycoords="axes fraction",
            xytext=(5, 0),
            textcoords="offset points",
            color=colour,
            va="center",
            fontsize=9,
        )


def _moved_apart(heights: np.ndarray, gap: float) -> np.ndarray:
    """Rising heights at least ``gap`` apart: the mean of pushing them up and pushing them down."""
    steps = gap * np.arange(len(heights))
    slack = heights - steps  # The heights are far enough apart if this never falls.
    pushed_up = np.maximum.accumulate(slack)
    pushed_down = np.minimum.accumulate(slack[::-1])[::-1]
    return (pushed_up + pushed_down) / 2 + steps


def outcome_chart(forecast: Forecast, un: pd.DataFrame, since: int, until: int) -> Figure:
    """A world forecast against the UN's ``estimate`` and ``medium`` columns."""
    figure, ax = plt.subplots()
    fan(ax, forecast.summary().loc[since:until], COLOURS[forecast.method])
    line(ax, un["estimate"].loc[since:], "UN 2024 estimates", color=BLACK)
    line(ax, un["medium"].loc[:until], "UN 2024 projection", color=GREY, linestyle="--")
    ax.set(xlabel="Year", ylabel=BILLIONS)
    ax.legend(loc="upper left")
    return figure
