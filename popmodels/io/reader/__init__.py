"""Users' files, read by shape. `book/guide/reading-files.md` states the rules.

A file passes through five stages, which `reading` joins:

1. `files` opens it, and gives a `Grid` of text. ``print(grid_of(file))`` shows it.
2. `layout` finds the header, the years and the labels. ``print(layout_of(file))`` shows its `Layout`.
3. `table` makes a `LongTable`, in which each value has a period, a place, an age and a sex.
4. `selection` applies the options, and gives a `Selection` of values for each place.
5. `counting` reads the numbers, and adds them up to `PlaceCounts`.

What a single cell means is in `numbers`, `dates`, `ages` and `sexes`, and what a word means is in
``words.txt``. A call such as ``mentions(heading, "place|code")`` names two lines of that file.

To read a new layout, start with the list of steps in ``layout/__init__.py``. The later stages see
only labels, and not where the file put them.
"""

import sys
from collections.abc import Iterable
from typing import NamedTuple, cast

import pandas as pd

from popmodels.io.reader.names import name_of_sum
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.reading import File, Notes, read
from popmodels.io.reader.reading import grid_of as grid_of
from popmodels.io.reader.reading import layout_of as layout_of
from popmodels.io.reader.summary import this_year as this_year


class Reading(NamedTuple):
    series: pd.Series
    notes: Notes


def read_series(
    file: File,
    *,
    place: str | int | None = None,
    column: str | None = None,
    sheet: str | None = None,
    variant: str | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read one place's population from a file, as its publisher offers it.

    Says on standard error what was read, skipped and added up, and warns of a sharp break or of
    years past the current one. An option is needed only where the file leaves a choice.

    Args:
        file: A text table or a workbook, long or wide, or a zip or gzip file that holds one.
            A pandas DataFrame is read like a file.
        place: A name or code, in any letter case.
        column: The heading of the column of values.
        sheet: The name of a worksheet, or of a table in a zip.
        variant: What tells a place's series apart: a variant, sex, age or indicator. Join
            several with commas, as in ``"Medium,sex=Total"``. The term ``"marital status=sum"``
            adds up that label's parts. ``decimal-point`` and ``decimal-comma`` say how to read
            ``1.234``.
        first_year: The first year to keep.
        last_year: The last year to keep.
        encoding: The code page of a text file, such as ``"cp1251"``, if the guess is wrong.

    Returns:
        Floats in the file's own unit, indexed by ``year`` in order, and named after the place
        or else the column. Of several values in a year, the one nearest to 1 July is kept.

    Raises:
        InputError: The file is unusable or ambiguous. One line gives the cause and the remedy.

    Example:
        >>> from popmodels.io.locations import DATA
        >>> pm.read_series(DATA / "ages.csv", place="Africa").round(-1).loc[[1950, 2020]].tolist()
        [230.0, 1380.0]
    """
    series, notes = read_with_notes(**locals())
    print(*notes, sep="\n", file=sys.stderr)
    return series


def read_ages(
    file: File,
    *,
    place: str | int | Iterable[str | int] | None = None,
    year: int | None = None,
    **options: object,
) -> pd.DataFrame:
    """Read a place's population by age from a file, with the options of `read_series`.

    Single years are joined, and totals and wider groups serve as a check. ``year`` dates a table
    that names no year, not even in the file's name. Of a table with years, it keeps one.
    An earlier year whose groups are incomplete is left out, with a warning.

    Returns:
        Floats in the file's own unit, indexed by ``(year, age)``. ``age`` is the first year of a
        five-year group, and the last group is open. The columns are ``female`` and ``male``, or
        ``total`` where the file has no sexes. The place's name is under ``attrs["name"]``.
        With a list of places, the index is ``(place, year, age)``.

    Raises:
        InputError: As for `read_series`, or an age group is missing or too wide.

    Example:
        >>> from popmodels.io.locations import DATA
        >>> pm.read_ages(DATA / "ages.csv", place="Africa").loc[2020].head(2).round()
             female   male
        age
        0     101.0  104.0
        5      92.0   94.0
    """
    is_list = isinstance(place, Iterable) and not isinstance(place, str)
    places = list(cast(Iterable, place)) if is_list else [place]
    if not places:
        raise ReadError("the list of places is empty: name at least one", Fault.OPTION)
    found, notes = read(file, places, True, year=year, **options)
    print(*notes, sep="\n", file=sys.stderr)
    tables = {name: each.ages for name, each in found.items()}
    if not is_list:
        return tables.popitem()[1]
    ages = pd.concat(tables, names=["place"])
    ages.attrs["name"] = name_of_sum(list(tables))
    return ages


def read_with_notes(file: File, *, place: object = None, **options: object) -> Reading:
    """As `read_series`, but returning the notes instead of printing them."""
    found, notes = read(file, [place], False, **options)
    return Reading(found.popitem()[1].series, notes)


def read_places(file: File, places: Iterable = (), **options: object) -> tuple[dict, Notes]:
    """The series of the named places, or of every usable one, and a few notes on them all."""
    found, notes = read(file, places, False, **options)
    return {name: place.series for name, place in found.items()}, notes
