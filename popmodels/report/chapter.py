"""A notebook's one way to show a figure, a table, a number in prose, or its ledger."""

import base64
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from popmodels.forecast import Forecast
from popmodels.io import bundled
from popmodels.io.text import to_csv
from popmodels.report.charts import outcome_chart
from popmodels.report.claims import stored_claims
from popmodels.report.exhibit import RECORD, Exhibit
from popmodels.report.ledger import Ledger, full_tally, ledger_html
from popmodels.report.plotted import plotted_data
from popmodels.report.style import for_phone, use_book_style
from popmodels.report.tables import Formats, flat, table_html


class Chapter(Ledger):
    """Shows exhibits in the notebook, and attaches their data for the book and the baselines.

    An exhibit named ``figure-2a`` or ``table-1`` is labelled with that number of the paper's.

    Args:
        name: The notebook's name, under which its paper's claims are stored.

    Example:
        Outside Jupyter, an exhibit prints only its caption.

        >>> from popmodels.io import bundled
        >>> from popmodels.report import Chapter
        >>> chapter, world = Chapter("heinz2014"), bundled.world()
        >>> chapter.printed("P0")
        2.53
        >>> chapter.glue(start=round(world[1950], 2))
        start = 2.49
        >>> chapter.holds("The world has trebled", world[2023] > 3 * world[1950])
        Holds: The world has trebled
        >>> chapter.table("latest", world.tail(3).to_frame(), caption="Billions.")
        Billions.
        >>> def draw(since):
        ...     return world.loc[since:].plot(xlabel="Year", ylabel="Billions").figure
        >>> words = {"caption": "The world.", "alt": "A rising line."}
        >>> chapter.figure("world", draw(1950), **words)
        The world.
        >>> chapter.slider("since", draw, [1950, 2000], label="First year", **words)
        The world.
    """

    def __init__(self, name: str) -> None:
        super().__init__(stored_claims(name))
        use_book_style()

    def figure(
        self, name: str, figure: Figure, *, caption: str, alt: str, phone: bool = False
    ) -> None:
        """Show a matplotlib figure, with downloads of its picture and of the data drawn in it.

        With ``phone``, narrow screens get the same figure redrawn to fit them.
        """
        png = _picture(name, figure, dpi=170)
        data = plotted_data(figure)
        phone_png = _picture(name, for_phone(figure), dpi=220) if phone else ""
        self._show(name, "figure", caption, data, png=png, phone_png=phone_png, alt=alt)

    def slider(
        self,
        name: str,
        draw: Callable[[Any], Figure],
        values: Sequence[float | str],
        *,
        label: str,
        start: float | str | None = None,
        caption: str,
        alt: str,
    ) -> None:
        """Show ``draw(value)`` for each value, as frames behind a slider that needs no kernel.

        It opens at ``start``, or the value nearest to it. A screen reader speaks each frame's titles.
        """
        frames, data = [], []
        for value in values:
            figure = draw(value)
            text = value if isinstance(value, str) else f"{value:g}"
            titles = [figure.get_suptitle(), *(ax.get_title("left") for ax in figure.axes)]
            title = ". ".join(filter(None, titles))
            frames.append({"value": text, "title": title, "png": _picture(name, figure, dpi=140)})
            # Titles carry rounded results, which would make the baseline flip on a last digit.
            data.append(plotted_data(figure, frame=f"{label}: {text}"))
        if start is None or isinstance(start, str):
            first = next((n for n, value in enumerate(values) if value == start), 0)
        else:
            first = int(np.abs(np.asarray(values, dtype=float) - start).argmin())
        parts = {"alt": alt, "control": label, "frames": frames, "start": first}
        self._show(name, "slider", caption, pd.concat(data), **parts)

    def outcome(
        self, forecast: Forecast, *, since: int, until: int, caption: str, alt: str
    ) -> None:
        """Show a world forecast against the UN's latest estimates and projection."""
        figure = outcome_chart(forecast, bundled.world_totals("UN 2024"), since, until)
        self.figure("outcome", figure, caption=caption, alt=alt)

    def interactive(self, name: str, figure: Any, *, caption: str, alt: str) -> None:
        """Show a Plotly figure of line traces."""
        traces = [
            pd.DataFrame(
                {"panel": "chart", "series": trace.name, "x": trace.x, "y": trace.y}
            ).astype({"y": float})
            for trace in figure.data
        ]
        body = figure.to_html(
            full_html=False,
            include_plotlyjs=False,
            div_id=f"{name}-plot",
            config={"displaylogo": False, "responsive": True},
            # It is drawn before the page has its sidebars, and so its final width.
            post_script="addEventListener('load', () => Plotly.Plots.resize('{plot_id}'))",
        )
        self._show(name, "interactive", caption, pd.concat(traces), body=body, alt=alt)

    def table(
        self, name: str, table: pd.DataFrame, *, caption: str, formats: Formats = ".4g"
    ) -> None:
        """Show a table. ``formats`` is one format, or formats by column with ``*`` for the rest."""
        self._show(name, "table", caption, flat(table), body=table_html(table, formats))

    def glue(self, **values: float | str) -> None:
        """Offer values to the prose, which names one in the role ``glue:text``, as ``name:.1f``."""
        plain = {name: _for_json(value) for name, value in values.items()}
        # The text is for JupyterLab, where the prose does not follow a changed cell.
        text = ", ".join(f"{name} = {_short(value)}" for name, value in plain.items())
        _publish({"values": plain}, text)

    def holds(self, words: str, condition: bool | np.bool_) -> None:
        """Assert a sentence, named by ``words`` that stand in the prose or in a caption.

        A false one fails the build. A rerun's page marks the words as no longer holding.
        """
        if not isinstance(condition, bool | np.bool_):
            raise TypeError(f"{words!r} needs True or False, not {type(condition).__name__}")
        text = f"{'Holds' if condition else 'NO LONGER HOLDS'}: {words}"
        _publish({"sentences": {words: bool(condition)}}, text)

    def show_ledger(self) -> None:
        """Show every claim with its verdict, and glue ``tally``. Warns of a claim with no answer."""
        rows = self.answers()
        self.glue(tally=full_tally(rows))
        caption = "Every printed result, our value, and the verdict that code gives."
        self._show("ledger", "ledger", caption, rows, body=ledger_html(rows))

    def _show(self, name: str, kind: str, caption: str, data: pd.DataFrame, **parts: Any) -> None:
        if not re.fullmatch(r"[a-z0-9-]+", name):
            raise ValueError(f"an exhibit's name has only a-z, 0-9 and hyphens, not {name!r}")
        numbered = re.fullmatch(r"(figure|table)-(\d+[a-z]?)", name)
        label = f"{numbered[1].title()} {numbered[2].upper()}" if numbered else ""
        exhibit = Exhibit(name, kind, label, caption, to_csv(data), **parts)
        html = exhibit.html()
        if kind == "interactive":
            from plotly.offline import get_plotlyjs

            html = f"<script>{get_plotlyjs()}</script>{html}"
        _publish({"exhibit": asdict(exhibit)}, caption, html)


class _Output(dict[str, Any]):
    def __str__(self) -> str:  # what `display` prints where there is no Jupyter
        return self["text/plain"]


def _for_json(value: Any) -> float | str:
    """JSON has neither NumPy's types, nor NaN or infinity."""
    if isinstance(value, np.generic):
        value = value.item()
    return value if isinstance(value, str) or np.isfinite(value) else "none"


def _short(value: float | str) -> str:
    return f"{value:.5g}" if type(value) is float else str(value)


def _publish(record: dict[str, Any], text: str, html: str = "") -> None:
    rich = {"text/html": html} if html else {}
    display(_Output({RECORD: record, "text/plain": text} | rich), raw=True)


def _picture(name: str, figure: Figure, dpi: int) -> str:
    """The figure as a PNG in base64. It is closed, so that Jupyter does not show it again."""
    for ax in figure.axes:
        if not (ax.get_xlabel() or figure.get_supxlabel() or ax.get_label() == "<colorbar>"):
            raise ValueError(f"{name}: every x axis needs a label")
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=dpi, metadata={"Software": None})
    plt.close(figure)
    return base64.b64encode(picture.getvalue()).decode()
