"""The UN's own projection, drawn beside ours."""

import pandas as pd
from matplotlib.axes import Axes

from popmodels.report import charts
from popmodels.report.style import BLACK

LABEL = "UN projection"


def draw_un_projection(ax: Axes, projection: pd.Series | None, until: int) -> None:
    """Add a dashed line up to the year ``until``, if the UN has a projection that starts by then.

    >>> from popmodels.report.un_projection import draw_un_projection
    >>> import matplotlib.pyplot as plt
    >>> figure, ax = plt.subplots()
    >>> draw_un_projection(ax, pd.Series({2030: 8.6, 2050: 9.7, 2100: 10.2}), until=2050)
    >>> ax.lines[0].get_ydata().tolist()
    [8.6, 9.7]
    """
    if projection is not None and len(shown := projection.loc[:until]):
        charts.line(ax, shown, LABEL, color=BLACK, linestyle="--", linewidth=1.1)
