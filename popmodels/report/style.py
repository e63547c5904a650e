"""One look for every figure, and one colour per method.

``COLOURS[name]`` is a method's colour, and ``TEAL`` for a name that has none. The colours are
colour-blind-safe: ``BLUE``, ``ORANGE``, ``GREEN``, ``PINK``, ``RED``, ``SKY``, ``BLACK``, ``GREY``,
``INDIGO``, ``OLIVE``, ``WINE`` and ``TEAL``. ``PALETTE`` is the order in which lines take them.

>>> from popmodels.report import style
>>> style.COLOURS["logistic"] == style.RED
True
"""

import math

import matplotlib as mpl
from cycler import cycler
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

# Okabe and Ito's colour-blind-safe palette.
BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
RED, SKY, BLACK, GREY = "#D55E00", "#56B4E9", "#1A1A1A", "#808080"
# From Paul Tol's muted palette, for the methods that are not a paper's.
INDIGO, OLIVE, WINE, TEAL = "#332288", "#999933", "#882255", "#44AA99"
PALETTE = [BLUE, RED, GREEN, ORANGE, PINK, SKY, INDIGO, OLIVE, WINE]


class _Colours(dict[str, str]):
    def __missing__(self, name: str) -> str:
        return TEAL


COLOURS = _Colours(
    {
        "logistic": RED,
        "self-similar": BLUE,
        "max-entropy": GREEN,
        "trigonometric": ORANGE,
        "cohort-component": PINK,
        "cohort": PINK,
        "drift": OLIVE,
        "damped": SKY,
        "combined": INDIGO,
    }
)


def fonts_for(text: str) -> list[str]:
    """Installed fonts that between them have every letter of a user's text; empty if none do."""
    missing = set(map(ord, text))
    fonts: list[str] = []
    regular = {
        font.name: font.fname
        for font in font_manager.fontManager.ttflist
        # "Last Resort" answers every letter with a box.
        if (font.weight, font.style) == (400, "normal") and "Resort" not in font.name
    }
    for name in ["DejaVu Sans", *sorted(regular)]:
        try:
            letters = font_manager.get_font(regular[name]).get_charmap()
        except (OSError, RuntimeError):  # removed or damaged since matplotlib listed it
            continue
        if found := missing & letters.keys():
            missing, fonts = missing - found, [*fonts, name]
        if not missing:
            return fonts
    return []


def for_phone(figure: Figure) -> Figure:
    """Reshape the figure for a narrow screen. Its type keeps its size, and so stays legible."""
    if len(figure.axes) == 1:
        figure.set_size_inches(4, 4)
    else:
        _stack_panels(figure)
    for ax in figure.axes:
        if isinstance(ticks := ax.xaxis.get_major_locator(), MaxNLocator):
            ticks.set_params(nbins=4)  # more years than that run into each other
    return figure


def _stack_panels(figure: Figure) -> None:
    """One below the other. Panels that share their axes' labels are small enough to go in pairs."""
    columns = 2 if figure.get_supylabel() else 1
    rows = math.ceil(len(figure.axes) / columns)
    grid = figure.add_gridspec(rows, columns)
    for position, ax in enumerate(figure.axes):
        ax.set_subplotspec(grid[position])
    figure.set_size_inches(4, rows * (2.5 if columns == 1 else 1.7) + 0.4)


def use_book_style() -> None:
    """Draw as the book does from here on, whatever the user's ``matplotlibrc`` says."""
    mpl.rcdefaults()
    mpl.rcParams.update(
        {
            "figure.figsize": (7.4, 4.2),
            "figure.constrained_layout.use": True,
            "figure.labelsize": 10,
            # Opaque, so that a figure reads the same on a dark page.
            "figure.facecolor": "white",
            "axes.facecolor": "white",
            "axes.prop_cycle": cycler(color=PALETTE),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.titlesize": 10.5,
            "axes.titlelocation": "left",
            "axes.formatter.useoffset": False,
            "grid.color": "#EBEBEB",
            "font.size": 10,
            "legend.frameon": False,
            "legend.fontsize": 9,
            "lines.linewidth": 1.7,
            "lines.markersize": 4,
        }
    )
