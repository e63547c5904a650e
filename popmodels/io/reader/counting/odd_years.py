"""One odd year need not block a whole table."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from popmodels.io.reader.names import number_runs
from popmodels.io.reader.notes import Note, NoteKind, ReadError, warning

Result = TypeVar("Result")


def for_usable_years(
    work: Callable[[int], Result],
    years: Iterable[int],
    notes: list[Note],
    *,
    what: str,
    needs_the_last: bool = True,
) -> dict[int, Result]:
    """The ``work`` of each year in which it succeeds. A warning names the others.

    A forecast starts from the last year, so a fault there is the user's to decide on.
    """
    results = {}
    faults = {}
    for year in years:
        try:
            results[year] = work(year)
        except ReadError as error:
            faults[year] = error
    if not faults:
        return results
    if not results:
        raise faults[min(faults)]
    fault = faults[max(faults)]
    if needs_the_last and max(faults) > max(results):
        raise ReadError(f"{fault}. To end before it, give --last-year {max(results)}", fault.kind)
    notes.append(warning(f"left out {what} of {number_runs(faults)}: {fault}", NoteKind.ODD_YEARS))
    return results
