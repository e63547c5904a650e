"""The options that `forecast`, `project` and `backtest` share, and the methods that they choose."""

from collections.abc import Callable, Iterable, Sized
from typing import TYPE_CHECKING, Any

import click

from popmodels.commands.output import format_option
from popmodels.commands.reading import reading_options
from popmodels.errors import InputError

if TYPE_CHECKING:
    from popmodels.methods.base import Method

base_error_option = click.option(
    "--base-error",
    type=float,
    metavar="P",
    help="How wrong the latest count typically is, in per cent. It widens the intervals. Give 0 "
    "for an exact count. By default, as much as the UN has revised such counts.",
)
seed_option = click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    show_default=True,
    metavar="N",
    help="Fixes the random paths behind the intervals. The same seed gives the same result.",
)
summed_places_option = click.option(
    "--place",
    "places",
    multiple=True,
    metavar="NAME",
    help="The place, by its name or code. Repeat it to get the sum of several places.",
)
rates_option = click.option(
    "--rates/--no-rates",
    default=None,
    help="Start from the fertility and life expectancy that the UN publishes, or infer them from "
    "the ages. By default the UN's are used, unless the place comes from a file.",
)
_SHARED = [
    click.option(
        "--method",
        "methods",
        multiple=True,
        metavar="NAME",
        help="logistic, self-similar, max-entropy, trigonometric, drift, damped, combined or cohort. "
        "Repeat for several. By default all of them, but cohort only where there are ages.",
    ),
    rates_option,
    base_error_option,
    format_option,
]


def shared_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in reversed(_SHARED):
        command = option(command)
    return reading_options(command)


def chosen_methods(names: Iterable[str], base_error: float | None) -> list["Method"]:
    """Those named, or all. They come before a file is read, so that a slip is refused at once."""
    from popmodels.methods.learned import check_base_error
    from popmodels.methods.registry import methods_named

    check_base_error(base_error)
    return [method.with_base_error(base_error) for method in methods_named(names, ages=True)]


def without_ages(methods: list["Method"], named: bool, notes: Iterable[str]) -> list["Method"]:
    """What to try where no ages were read. A named method stays, to say that it needs them."""
    from popmodels.io.reader.notes import NoteKind, kind_of

    if all(method.by_age for method in methods):
        reasons = [note for note in notes if kind_of(note) is NoteKind.AGES_LEFT_ASIDE]
        why = f". {reasons[0].rstrip('.')}" if reasons else ""
        raise InputError(f"{methods[0].name} needs a table by age, and there is none{why}")
    return [method for method in methods if named or not method.by_age]


def repeated_place_notes(names: Sized, found: Sized) -> list[str]:
    return ["A place that is named twice is counted once."] if len(found) < len(names) else []


def check_rates(rates: bool | None, file: str | None) -> None:
    if rates and file is not None:
        raise InputError(
            "--rates takes the UN's rates for a region or a downloaded country, and a file has "
            "none: leave out one of the two"
        )
