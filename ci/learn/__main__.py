"""python -m ci.learn [GROUP]... [--source DIR] [--check] [--cut-off YEAR]"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

from ci.derive import SOURCE, _revisions
from ci.derive.rates import country_rates
from ci.derive.regions import subregion_of
from ci.learn import base_error, cohort, totals
from ci.learn.record import Record
from popmodels import learned
from popmodels.io.text import write_whole

Sets = dict[int, dict[str, Any]]  # constants by cut-off year
Files = dict[str, Sets]  # by the file's name

CREDIT = (
    "Written by `python -m ci.learn`. Pooled over the countries of United Nations, "
    "World Population Prospects (CC BY 3.0 IGO). Each set rests on the years up to its own."
)
TOLERANCES = {"cohort": {"rtol": 0.01, "atol": 1e-4}}  # what another processor's rounding can move
USUAL_TOLERANCE = {"rtol": 0.002, "atol": 1.5e-5}


def of_cohort(source: Path, last: int) -> Files:
    return {"cohort": cohort.learn(Record.read(source), last)}


def of_totals(source: Path, last: int) -> Files:
    countries = _revisions.totals(source, _revisions.LATEST)
    found = {year: totals.constants(countries, year) for year in totals.CUT_OFFS if year <= last}
    return {
        name: {year: each[name] for year, each in found.items()} for name in ("damped", "combined")
    }


def of_base_error(source: Path, last: int) -> Files:
    revisions = _revisions.all_totals(source)
    life = country_rates(source)["life_expectancy"].unstack("country_code")
    sets = {}
    for year in (year for year in sorted(revisions)[1:] if year <= last):
        found = base_error.wrong_start(revisions, life, subregion_of(source), year)
        sets[year] = {name: round(float(value), 4) for name, value in found._asdict().items()}
    return {"base-error": sets}


GROUPS: dict[str, Callable[[Path, int], Files]] = {
    "cohort": of_cohort,
    "totals": of_totals,
    "base-error": of_base_error,
}


def is_stored(name: str, cut_off: int, constants: dict[str, Any]) -> bool:
    stored = learned.by_cut_off(name).get(cut_off, {})
    return _agree(stored, constants, TOLERANCES.get(name, USUAL_TOLERANCE))


def _agree(stored: Any, found: Any, tolerance: dict[str, float]) -> bool:
    if isinstance(found, dict):
        return stored.keys() == found.keys() and all(
            _agree(stored[key], value, tolerance) for key, value in found.items()
        )
    return np.shape(stored) == np.shape(found) and np.allclose(stored, found, **tolerance)


def file_text(sets: Sets) -> str:
    """JSON with one constant to a line, so that a change is easy to see."""
    blocks = []
    for year, constants in sets.items():
        lines = [f"   {json.dumps(name)}: {json.dumps(value)}" for name, value in constants.items()]
        blocks.append(f'  "{year}": {{\n' + ",\n".join(lines) + "\n  }")
    body = ",\n".join(blocks)
    return f'{{\n "source": {json.dumps(CREDIT)},\n "by_cut_off": {{\n{body}\n }}\n}}\n'


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(list(GROUPS)))
@click.option("--source", type=click.Path(exists=True, path_type=Path), default=SOURCE)
@click.option("--check", is_flag=True, help="Write nothing; fail if the stored constants differ.")
@click.option(
    "--cut-off",
    type=click.IntRange(min=cohort.CUT_OFFS[0]),
    help="Print the constants that this year allows, and write nothing.",
)
def main(groups: tuple[str, ...], source: Path, check: bool, cut_off: int | None) -> None:
    """Learn the constants in data/learned/ from the UN's estimates."""
    for group in groups or GROUPS:
        for name, sets in GROUPS[group](source, cut_off or _revisions.LATEST).items():
            if check:
                _check(name, sets)
            elif cut_off:
                click.echo(f"{name}: {file_text(dict(list(sets.items())[-1:]))}", nl=False)
            else:
                write_whole(learned.FOLDER / f"{name}.json", file_text(sets))


def _check(name: str, sets: Sets) -> None:
    stale = [str(year) for year, each in sets.items() if not is_stored(name, year, each)]
    if stale:
        raise click.ClickException(
            f"data/learned/{name}.json is out of date for {', '.join(stale)}: python -m ci.learn"
        )
    click.echo(f"data/learned/{name}.json is current")


if __name__ == "__main__":
    main()
