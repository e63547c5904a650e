"""The second file of `backtest --truth`, matched to the first in its places and its unit."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from popmodels.errors import InputError
from popmodels.io.reader.names import fold, listed
from popmodels.io.reader.notes import Fault, Note, NoteKind, ReadError, warning
from popmodels.io.source import Notes, PlaceCounts, Source, counterparts, observed
from popmodels.methods.baselines import recent_slope

_A_COUNT = re.compile(r"pop|value|total|count\b|people|persons|thousands|millions", re.IGNORECASE)
_PAIRS_LISTED = 12


def true_totals(
    places: Mapping[str, PlaceCounts], source: Source, file: str
) -> tuple[dict[str, pd.Series], Notes]:
    """What ``file`` says of each place that it holds, in the unit of ``places``, and notes."""
    others, read = _read(source, file)
    names = counterparts(places, others) or _nameless_pair(places, source.file, others, file)
    if not names:
        raise InputError(
            f"no place has the same name or code in both files: the first has {listed(places)}, "
            f"and --truth has {listed(others)}"
        )
    truths = {name: others[other].series for name, other in names.items()}
    ratios = [_ratio(truth, places[name].series) for name, truth in truths.items()]
    unit = 10.0 ** round(np.log10(np.median(ratios)))
    truths = {name: truth / unit for name, truth in truths.items()}
    notes = (
        *map(_about_the_truth, read),
        *_notes_on_names(places, names),
        *_notes_on_sizes(places, truths, unit),
    )
    return {name: observed(truth) for name, truth in truths.items()}, notes


def _nameless_pair(
    places: Mapping[str, PlaceCounts],
    first_file: str | Path | None,
    others: Mapping[str, PlaceCounts],
    truth_file: str,
) -> dict[str, str]:
    """A file that names no place can only be about the other file's only place."""
    is_nameless = _is_nameless(places, first_file)
    if len(places) == len(others) == 1 and (is_nameless or _is_nameless(others, truth_file)):
        return dict(zip(places, others, strict=True))
    if not is_nameless:
        return {}
    [(name, place)] = places.items()
    undated = re.sub(r"\d{4}", "", name)  # Such as Brazil-2019.csv.
    other = counterparts({undated: place}, others).get(undated)
    return {name: other} if other else {}


def _about_the_truth(note: str) -> Note:
    if not isinstance(note, Note):
        note = Note(note)
    if note.kind is NoteKind.PROJECTION:  # --last-year does not apply to this file.
        note = warning(note.fact, note.kind, "--horizon can avoid it")
    return note.about("Truth")


def _notes_on_names(places: Mapping[str, PlaceCounts], names: Mapping[str, str]) -> Iterator[str]:
    renamed = [name for name, other in names.items() if fold(name) != fold(other)]
    if renamed:
        pairs = [f"{names[name]!r} in the truth for {name!r}" for name in renamed[:_PAIRS_LISTED]]
        if len(renamed) > _PAIRS_LISTED:
            pairs.append(f"and {len(renamed) - _PAIRS_LISTED} more")
        yield f"Took {', '.join(pairs)}."
    if unmatched := [name for name in places if name not in names]:
        yield f"Left out, since the truth has no such name or code: {listed(unmatched)}."


def _notes_on_sizes(
    places: Mapping[str, PlaceCounts], truths: Mapping[str, pd.Series], unit: float
) -> Iterator[str]:
    if unit != 1:
        change = f"divided by {unit:,.0f}" if unit > 1 else f"multiplied by {1 / unit:,.0f}"
        yield f"The truth seems to have another unit, so it was {change}."
    if far := [name for name, truth in truths.items() if _is_far(truth, places[name].series)]:
        yield f"The files differ by over a fifth for {listed(far)}: is the territory the same?"


def _is_nameless(places: Mapping[str, PlaceCounts], file: str | Path | None) -> bool:
    """One series that names no place, and so is called after its column or its file."""
    name = next(iter(places))
    return len(places) == 1 and (name == Path(file or "").stem or bool(_A_COUNT.search(name)))


def _read(source: Source, file: str) -> tuple[dict[str, PlaceCounts], Notes]:
    """With the first file's choices where they fit, since a later revision has the same layout."""
    alike = replace(source, file=file, first_year=None, last_year=None, year=None, fewest_years=1)
    plain = Source(file, fewest_years=1)
    # Another file's code page would garble the names, and raise no error. The UN keeps its
    # estimates under the medium variant.
    tries = [replace(alike, encoding=None), plain, alike, replace(plain, variant="Medium")]
    refusals = {}
    for each in dict.fromkeys(tries):
        try:
            return each.each_place()
        except ReadError as error:
            refusals[each] = error
    refusal = refusals[plain]
    message = f"--truth: {refusal}"
    if refusal.kind in (Fault.OPTION, Fault.OPEN_CHOICE):
        message += " (it is read with the first file's options, or with none)"
    raise InputError(message)


def _is_far(truth: pd.Series, series: pd.Series) -> bool:
    """By over a fifth, in the first or the last year that both reach."""
    ends = max(truth.index[0], series.index[0]), min(truth.index[-1], series.index[-1])
    ratios = np.interp(ends, truth.index, truth) / np.interp(ends, series.index, series)
    return ends[0] <= ends[1] and not all(0.8 < ratio < 1.25 for ratio in ratios)


def _ratio(truth: pd.Series, series: pd.Series) -> float:
    """In the first year that both reach. Across a gap between them, the series' growth goes on."""
    year = max(truth.index[0], series.index[0])
    gap = max(year - series.index[-1], 0)
    growth = recent_slope(np.log(series), gap) if gap and len(series) > 1 else 0
    expected = np.interp(year, series.index, series) * np.exp(growth * gap)
    return np.interp(year, truth.index, truth) / expected
