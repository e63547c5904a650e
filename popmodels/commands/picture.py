"""`--plot`: its option, and a picture that is written whole or not at all."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from popmodels.commands.output import say
from popmodels.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PICTURES = (".png", ".svg", ".pdf")


def _checked(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in _PICTURES:
        raise InputError(
            f"--plot needs a name that ends in {', '.join(_PICTURES)}, not {path.name!r}"
        )
    return path


plot_option = click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    callback=_checked,
    help="Also draw a chart in this file, which ends in .png, .svg or .pdf.",
)


def save_picture(draw: Callable[[], "Figure"], title: str, path: Path, unit: str | None) -> None:
    """Call ``draw`` in the book's style. ``title`` is the one that it tries to write.

    The axes name ``unit`` where it is known.
    """
    import matplotlib

    matplotlib.use("Agg")
    from popmodels.io.text import write_whole
    from popmodels.report.charts import name_unit
    from popmodels.report.style import use_book_style

    use_book_style()
    figure, picture = draw(), io.BytesIO()
    if unit:
        name_unit(figure, unit)
    figure.savefig(picture, format=path.suffix[1:].lower(), dpi=170)
    write_whole(path, picture.getvalue())
    if not figure.get_suptitle():
        say([f"The plot has no title: no installed font can write {title!r}."])
