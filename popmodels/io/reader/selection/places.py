"""Applying ``--place``."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from popmodels.io.reader.labels import Cells, Label
from popmodels.io.reader.layout.places import may_name_places
from popmodels.io.reader.layout.roles import Roles
from popmodels.io.reader.names import fold, listed, quoted, suggestion
from popmodels.io.reader.notes import Fault, ReadError
from popmodels.io.reader.table import LongTable
from popmodels.io.reader.vocabulary import is_measure, is_population, without


@dataclass(frozen=True)
class _Found:
    name: str
    cells: Cells


@dataclass(frozen=True, order=True)
class _SearchOrder:
    """Of a label, as the one in which to look first. An earlier field outweighs the later ones."""

    is_the_place: bool
    is_down: bool
    is_headed_as_place: bool


def cells_by_place(
    table: LongTable, cells: Cells, wanted: list[str], titles: list[str]
) -> dict[str, Cells]:
    """A table without places may name its own in one of its ``titles``."""
    finder = _Finder(table.roles, cells, titles)
    if not wanted:
        return finder.every_place
    places: dict[str, Cells] = {}
    for found in map(finder.find, wanted):
        earlier = places.setdefault(found.name, found.cells)
        if not earlier.starts_as(found.cells):
            message = "two of the places share a name: read them one at a time"
            raise ReadError(message, Fault.OPTION)
    return places


def _is_a_place(heading: str) -> bool:
    """The whole of several places counts as one more."""
    return is_population(heading) or not is_measure(heading)


class _Finder:
    """Sorts the cells by name once, so that many places take no longer each than one."""

    def __init__(self, roles: Roles, cells: Cells, titles: list[str]) -> None:
        self.roles = roles
        self.cells = cells
        self.titles = titles
        self._positions: dict[Label, dict[int, np.ndarray]] = {}

    def find(self, wanted: str) -> _Found:
        """An empty name stands for the only place."""
        if not wanted:
            return self._only_place()
        for label in self._searched_labels:
            if label.has(wanted):
                return self._under(label, wanted)
        for label in self.roles.labels:
            if label.has(wanted) and label.heading and not label.mentions("remark"):
                where = f"{quoted(wanted)} is under {quoted(label.heading)}"
                raise ReadError(f"{where}: choose it with --variant", Fault.OPTION)
        if not self.roles.place and self._is_in_a_title(wanted):
            return _Found(wanted, self.cells)
        advice = suggestion(wanted, self.every_place, "--place")
        raise ReadError(f"no place {quoted(wanted)}: {advice}", Fault.OPTION)

    @cached_property
    def every_place(self) -> dict[str, Cells]:
        """Without a label of places, the whole table is one, with an empty name."""
        place = self.roles.place
        whole = {"": self.cells}
        if not place or (place.across and np.ptp(self.cells.columns) == 0):
            return whole
        found = place.split(self.cells)
        found.pop("", None)
        if place.across:  # A column such as "Growth" may stand among the places.
            found = {name: cells for name, cells in found.items() if _is_a_place(name)}
        return found or whole

    def _only_place(self) -> _Found:
        places = self.every_place
        if len(places) == 1:
            [(name, cells)] = places.items()
            return _Found(name, cells)
        place = self.roles.place
        flag = "--place or --column" if place and place.across else "--place"
        message = f"there are {len(places):,} places: choose with {flag} from {listed(places, 8)}"
        raise ReadError(message, Fault.OPTION)

    def _is_in_a_title(self, wanted: str) -> bool:
        return any(f" {fold(wanted)} " in f" {fold(title)} " for title in self.titles)

    @cached_property
    def _searched_labels(self) -> list[Label]:
        """Where a name may stand. The last is for headings such as "Kenya population"."""
        place = self.roles.place
        labels = self.roles.labels
        if place and not place.across:
            labels = [label for label in labels if label.across or may_name_places(label)]

        def merit(label: Label) -> _SearchOrder:
            return _SearchOrder(label is place, not label.across, label.mentions("place"))

        measure = self.roles.measures[0]
        bare_headings = measure.renamed([without(name, "count") for name in measure.names])
        return [*sorted(labels, key=merit, reverse=True), self.roles.column, bare_headings]

    @cached_property
    def _levels(self) -> list[Label]:
        """Such as "Province" and "Town"."""
        headed = [label for label in self.roles.labels if label.mentions("place")]
        return list(filter(may_name_places, headed))

    def _cells_named(self, label: Label, wanted: str) -> Cells:
        if label not in self._positions:
            self._positions[label] = label.positions(self.cells)
        positions = self._positions[label]
        found = [positions[code] for code in label.index.find(wanted) if code in positions]
        if not found:
            message = f"{quoted(wanted)} has no rows for this --variant or --column"
            raise ReadError(message, Fault.OPTION)
        return self.cells[np.sort(np.concatenate(found))]

    def _under(self, label: Label, wanted: str) -> _Found:
        """The ``label`` that has the name may hold the places, their codes, or wider regions."""
        cells = self._cells_named(label, wanted)
        place = self.roles.place
        if not place or place.across != label.across or len(label.names) > 2 * len(place.names):
            place = label
        if label.across:
            naming = place if label.is_code else label
            return _Found(naming.within(cells)[0], cells)
        total = self._own_rows_of_region(place, cells)
        if len(total) and not label.is_code:
            return _Found(label.within(total)[0], total)
        names = place.within(cells)
        # A continent with one country is not another name for that country.
        is_wider = len(label.names) < len(place.names) and not label.is_code
        if len(names) > 1 or is_wider:
            message = f"{quoted(wanted)} is not one place: --place takes {listed(names)}"
            raise ReadError(message, Fault.OPTION)
        return _Found(names[0] or wanted, cells)

    def _own_rows_of_region(self, place: Label, cells: Cells) -> Cells:
        """A province's own rows leave the columns of its districts and towns blank."""
        cells = cells[place.is_named(cells, "")]
        for level in self._levels:
            if len(level.within(cells)) > 1:
                cells = cells[level.is_named(cells, "")]
        return cells
