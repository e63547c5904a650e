"""Compare the data of every exhibit, verdict and glued value with its baseline."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from popmodels.errors import BuildError, InputError
from popmodels.io.locations import BUNDLE, read_text, visible_files
from popmodels.io.text import to_csv, write_whole
from popmodels.publish import TIME_LIMIT
from popmodels.publish.execute import execute_all
from popmodels.publish.notebooks import load_notebooks
from popmodels.publish.results import Book, Results, collect, require_publishable

BASELINES = "ci/baselines"
# Fifty times finer than the 0.1% error that must be caught, and coarser than what another
# processor or library version does to a converged fit.
RELATIVE = 2e-5
# A curve that crosses zero is judged there against its own height.
OF_CURVE_HEIGHT = 2e-6
ABSOLUTE = 1e-9


@dataclass(frozen=True)
class Change:
    exhibit: str
    message: str
    old: pd.DataFrame | None = None
    new: pd.DataFrame | None = None


class Unpublishable(BuildError):
    """Such as a sentence that turned false. The changes beside it may show why."""

    def __init__(self, message: str, changes: list[Change]) -> None:
        super().__init__(message)
        self.changes = changes


def check(
    root: Path,
    names: Iterable[str] = (),
    update: bool = False,
    time_limit: float = TIME_LIMIT,
    strict: bool = False,
) -> tuple[int, list[Change]]:
    """Rerun notebooks, and `compare` them.

    With ``update``, only the changed baselines are rewritten, so that a commit shows no noise.
    """
    if update and root == BUNDLE:
        raise InputError("--update would change the installed package: run it in a checkout")
    names = list(names)
    compared, changes = compare(root, run_notebooks(root, names, time_limit, strict), not names)
    if update:
        for change in changes:
            _store(root / BASELINES / f"{change.exhibit}.csv", change.new)
    return compared, changes


def run_notebooks(root: Path, names: Iterable[str], time_limit: float, strict: bool) -> Book:
    """The results of the named notebooks, or of all, if they are fit to publish."""
    executed = execute_all(load_notebooks(root, names), None, time_limit, strict)
    book = {name: collect(name, notebook) for name, notebook in executed.items()}
    try:
        for results in book.values():
            require_publishable(results, root)
    except BuildError as error:
        raise Unpublishable(str(error), compare(root, book, whole=False)[1]) from None
    return book


def compare(root: Path, book: Book, whole: bool = True) -> tuple[int, list[Change]]:
    """How many exhibits ``book`` has, and those that differ from their baselines."""
    found: dict[str, pd.DataFrame] = {}
    for name, results in book.items():
        found |= {f"{name}/{key}": table for key, table in _snapshots(results).items()}
    stored = {
        f"{path.parent.name}/{path.stem}": path
        for path in visible_files(root / BASELINES, "*/*.csv")
        if whole or path.parent.name in book
    }
    changes = []
    for exhibit in sorted({*stored, *found}):
        old, new = None, found.get(exhibit)
        try:
            old = _as_text(read_text(stored[exhibit])) if exhibit in stored else None
        except ValueError:  # empty, left in conflict by a merge, or in another encoding
            message = "has a baseline that is not readable CSV"
        else:
            message = difference(old, new)
        if message:
            changes.append(Change(exhibit, message, old, new))
    return len(found), changes


def verdict(compared: int, changes: Sequence[Change]) -> str:
    """What a build says of itself, in one line."""
    if not changes:
        return f"All {compared} results match the released ones."
    names = ", ".join(change.exhibit for change in changes)
    return f"Warning: these results do not match the released ones: {names}."


def difference(old: pd.DataFrame | None, new: pd.DataFrame | None) -> str:
    """The largest change between two tables of text cells, in words. Empty if they agree."""
    if old is None:
        return "has no baseline"
    if new is None:
        return "is an orphaned baseline: no notebook shows it"
    if old.equals(new):  # as most are, and reading their numbers is slow
        return ""
    if list(old.columns) != list(new.columns):
        return f"columns were {list(old.columns)}, and are {list(new.columns)}"
    if len(old) != len(new):
        return f"had {len(old)} rows, and has {len(new)}"
    return _difference_in_cells(old, new)


def _difference_in_cells(old: pd.DataFrame, new: pd.DataFrame) -> str:
    """The first change of words, or else the number that moved furthest beyond what is allowed."""
    before, after = _numbers(old), _numbers(new)
    numeric = np.isfinite(before) & np.isfinite(after)
    reworded = np.argwhere(~numeric & (old.to_numpy() != new.to_numpy()))
    if len(reworded):
        return _describe(old, new, *reworded[0])

    before, after = np.where(numeric, before, 0), np.where(numeric, after, 0)
    allowed = RELATIVE * np.abs(before) + ABSOLUTE
    if is_figure(old):
        curves = pd.DataFrame(np.abs(before)).groupby([old["panel"], old["series"]])
        allowed += OF_CURVE_HEIGHT * curves.transform("max").to_numpy()
    excess = np.abs(after - before) / allowed
    if not (excess > 1).any():
        return ""
    row, column = np.unravel_index(excess.argmax(), excess.shape)
    was, now = before[row, column], after[row, column]
    relative = f" ({(now - was) / abs(was):+.3%})" if was else ""
    return f"largest change: {_describe(old, new, int(row), int(column))}{relative}"


def is_figure(table: pd.DataFrame) -> bool:
    return list(table.columns[:4]) == ["panel", "series", "x", "y"]


def _describe(old: pd.DataFrame, new: pd.DataFrame, row: int, column: int) -> str:
    cells = old.iloc[row]
    where = cells.iloc[0]
    if is_figure(old):
        where = f"{cells.panel}, {cells.series}, x = {cells.x}"
    was = old.iat[row, column] or "empty"
    now = new.iat[row, column] or "empty"
    return f"{old.columns[column]} at {where} went from {was} to {now}"


def _snapshots(results: Results) -> dict[str, pd.DataFrame]:
    tables = {name: exhibit.data for name, exhibit in results.exhibits.items()}
    if "ledger" in tables:  # rounded and worded columns would flip on the last digit
        tables["ledger"] = tables["ledger"][["id", "printed", "verdict", "value"]]
    if results.values:
        values = pd.DataFrame(results.values.items(), columns=["name", "value"], dtype=object)
        tables["_glued"] = _as_text(to_csv(values))
    return tables


def _store(path: Path, table: pd.DataFrame | None) -> None:
    if table is None:
        path.unlink()
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, table.to_csv(index=False, lineterminator="\n"))


def _as_text(csv: str) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(csv), dtype=str, keep_default_na=False)


def _numbers(table: pd.DataFrame) -> np.ndarray:
    return table.apply(pd.to_numeric, errors="coerce").to_numpy(dtype=float)
