"""The numbers behind a figure, read back from what was drawn.

Reading the figure itself means that the download and the baseline cannot drift from the picture.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import (
    FillBetweenPolyCollection,
    LineCollection,
    PathCollection,
    QuadMesh,
)
from matplotlib.figure import Figure
from matplotlib.lines import Line2D


def plotted_data(figure: Figure, frame: str = "") -> pd.DataFrame:
    """Columns ``panel, series, x, y``, and ``z`` where there is a colour map.

    A panel is named by its title, or by ``frame`` and its number if that is given.
    """
    tables = []
    seen: Counter[tuple[str, str]] = Counter()
    axes = [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]
    for number, ax in enumerate(axes, start=1):
        panel = ax.get_title("left") or ax.get_title() or f"panel {number}"
        if frame:
            panel = frame if len(axes) == 1 else f"{frame}, panel {number}"
        for name, points in _series(ax):
            seen[panel, name] += 1
            count = seen[panel, name]
            series = name if count == 1 else f"{name} ({count})"
            table = pd.DataFrame(points, columns=["x", "y", "z"][: points.shape[1]], dtype=float)
            tables.append(table.assign(panel=panel, series=series))
    if not tables:
        raise ValueError("the figure shows no data")
    data = pd.concat(tables, ignore_index=True)
    return data[[column for column in ("panel", "series", "x", "y", "z") if column in data]]


def _series(ax: Axes) -> Iterator[tuple[str, np.ndarray]]:
    in_bars: set[Artist] = set()
    for bars in ax.containers:
        in_bars.update(bars)
        if getattr(bars, "orientation", None) == "horizontal":
            tips = [(bar.get_x() + bar.get_width(), bar.get_center()[1]) for bar in bars]
        else:
            tips = [(bar.get_center()[0], bar.get_y() + bar.get_height()) for bar in bars]
        yield _name(bars.get_label()), np.array(tips).reshape(-1, 2)
    for artist in (*ax.lines, *ax.collections, *ax.patches, *ax.images):
        if artist not in in_bars:
            for suffix, points in _points(artist):
                yield _name(artist.get_label()) + suffix, points


def _points(artist: Artist) -> Iterator[tuple[str, np.ndarray]]:
    if isinstance(artist, Line2D):
        yield "", np.asarray(artist.get_xydata())
    elif isinstance(artist, FillBetweenPolyCollection):
        outline = pd.DataFrame(np.concatenate([path.vertices for path in artist.get_paths()]))
        yield ", lower", outline.groupby(0).min().reset_index().to_numpy()
        yield ", upper", outline.groupby(0).max().reset_index().to_numpy()
    elif isinstance(artist, PathCollection):
        yield "", np.asarray(artist.get_offsets())
    elif isinstance(artist, LineCollection):
        yield "", np.concatenate(artist.get_segments())
    elif isinstance(artist, QuadMesh):
        corners = np.asarray(artist.get_coordinates())
        lower_left, upper_right = corners[:-1, :-1], corners[1:, 1:]
        centres = (lower_left + upper_right).reshape(-1, 2) / 2
        heights: np.ndarray = np.ma.asarray(artist.get_array(), dtype=float).filled(np.nan)
        yield "", np.column_stack([centres, heights.ravel()])
    else:
        raise ValueError(f"cannot read the data of a {type(artist).__name__} for the baseline")


def _name(label: object) -> str:
    """Matplotlib numbers unlabelled artists, and those numbers are not worth keeping."""
    text = str(label)
    automatic = not text or text.startswith(("_child", "_container", "_nolegend"))
    return "unlabelled" if automatic else text.lstrip("_")
