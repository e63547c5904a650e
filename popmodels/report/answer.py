"""The forecast that a report recommends: in a sentence, a chart and a short table."""

from dataclasses import dataclass, replace

import pandas as pd
from matplotlib.figure import Figure

from popmodels.advice import round_years
from popmodels.forecast import Forecast
from popmodels.io.wording import PART_FIGURES, TOTAL_FIGURES, decimals_for
from popmodels.report import charts
from popmodels.report.un_projection import LABEL, draw_un_projection

TITLES = {"median": "Forecast", "lo80": "80% from", "hi80": "80% to"}
_FIGURES = 3  # in a sentence; a forecast is never surer than that
_MOST_ROWS = 7


@dataclass(frozen=True, eq=False)
class Answer:
    """One forecast of a place, after its ``series`` and beside the UN's projection if it has one.

    ``in_millions`` is false for a user's file, whose unit is unknown.
    """

    forecast: Forecast
    series: pd.Series
    in_millions: bool = False
    un_projection: pd.Series | None = None

    @property
    def year(self) -> int:
        return int(self.forecast.years[-1])

    @property
    def unit(self) -> str:
        return "millions" if self.in_millions else "the file's unit"

    @property
    def count_format(self) -> str:
        """Shows the latest count to four figures, or to its last whole digit."""
        return f",.{decimals_for(self.series.iloc[-1], TOTAL_FIGURES)}f"

    @property
    def part_format(self) -> str:
        """One figure more, for what is far smaller: births, deaths, migrants, or a part."""
        return f",.{decimals_for(self.series.iloc[-1], PART_FIGURES)}f"

    def sentence(self) -> str:
        """Where the population is going, and how sure that is."""
        end = self.forecast.summary().iloc[-1]
        latest = self.series.iloc[-1]
        words = (
            f"We forecast a population of about {self._count(end['median'])} in {self.year}, "
            f"{_change(end['median'] / latest - 1)} the {self._count(latest, exact=True)} "
            f"of {self.series.index[-1]}"
        )
        if not self.forecast.has_intervals:
            return f"{words}."
        low, high = self._count(end["lo80"]), self._count(end["hi80"])
        if low == high:
            return f"{words}."
        return f"{words}, with an 80% chance that it lies between {low} and {high}."

    def un_sentence(self) -> str:
        """The UN's figure for the last year that both projections have. Empty if there is none."""
        if self.un_projection is None:
            return ""
        shared = self.un_projection.index.intersection(self.forecast.years.tolist())
        if shared.empty:
            return ""
        year = shared.max()
        words = f"The UN's own projection is {self._count(self.un_projection[year])} in {year}"
        if year != self.year:
            words += f", when ours is {self._count(self.forecast.summary().loc[year, 'median'])}"
        return f"{words}."

    def table(self) -> pd.DataFrame:
        """The forecast for a few round years. A column with nothing in it is left out."""
        years = round_years(self.forecast.years, _MOST_ROWS)
        rows = self.forecast.summary().loc[years, list(TITLES)].rename(columns=TITLES)
        if self.un_projection is not None:
            rows[LABEL] = self.un_projection
        return rows.dropna(axis="columns", how="all").rename_axis("Year")

    def chart(self) -> Figure:
        """The counts, the forecast with its bands, and the UN's projection as a dashed line."""
        figure, [ax] = charts.panels(1, columns=1, height=3)
        charts.fan_chart(replace(self.forecast, history=self.series), ax).set_title("")
        draw_un_projection(ax, self.un_projection, self.year)
        charts.legend_above(figure, columns=3)
        charts.name_unit(figure, self.unit)
        return figure

    def _count(self, value: float, exact: bool = False) -> str:
        """Such as ``57.3 million`` or ``12,400``. A small ``exact`` count keeps its digits."""
        whole = value * 1e6 if self.in_millions else value
        for size, name in ((1e9, "billion"), (1e6, "million")):
            if _significant(whole) >= size:
                return f"{_rounded(whole / size)} {name}"
        if exact and not self.in_millions:
            return format(value, self.count_format)
        return _rounded(whole)


def _change(share: float) -> str:
    percent = f"{abs(100 * share):,.0f}"
    if percent == "0":
        return "much the same as"
    return f"{percent}% {'more' if share > 0 else 'less'} than"


def _significant(value: float) -> float:
    return float(f"{value:.{_FIGURES}g}")


def _rounded(value: float) -> str:
    short = _significant(value)
    return f"{short:,.{decimals_for(short, _FIGURES)}f}"
