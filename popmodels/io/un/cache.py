"""The compact table of countries that `popmodels download` keeps in the user's cache.

It is one NumPy ``.npz`` file, with an array for each field of `CountryTables` and one called
``format``. The file's name carries the format too, so two versions of popmodels can share a cache.
"""

import io
import os
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
import platformdirs

from popmodels.errors import InputError
from popmodels.io.text import write_whole

FORMAT = 1
LAST_ESTIMATE = 2023  # later years are the UN's medium projection


@dataclass(frozen=True, eq=False)
class CountryTables:
    """Every country in the UN's two files. Counts are thousands, on 1 July."""

    names: np.ndarray  # (country,)
    codes: np.ndarray  # (country, 3): the UN's number and the two ISO codes, as text
    age_years: np.ndarray  # the years of `people`, up to the last estimate
    people: np.ndarray  # (country, year, age, sex), women first
    years: np.ndarray  # the years of the next three, with the projection
    totals: np.ndarray  # (country, year)
    fertility: np.ndarray  # (country, year), of the calendar year
    life_expectancy: np.ndarray  # (country, year), likewise
    verified: bool  # whether both files had the UN's checksums


def path() -> Path:
    folder = os.environ.get("POPMODELS_CACHE") or platformdirs.user_cache_dir("popmodels", False)
    return Path(folder).expanduser().absolute() / f"wpp2024-format{FORMAT}.npz"


def save(tables: CountryTables) -> None:
    """In one step, so that a fault or a second run never leaves half a file."""
    content = io.BytesIO()
    np.savez_compressed(content, format=FORMAT, **vars(tables))
    write_whole(path(), content.getvalue())


def load() -> CountryTables:
    """The stored tables, or an `InputError` that says how to get them."""
    try:
        with path().open("rb") as file, np.load(file, allow_pickle=False) as stored:
            if stored["format"] != FORMAT:
                raise ValueError("another format")
            return CountryTables(**{each.name: stored[each.name] for each in fields(CountryTables)})
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(
            "the UN's tables of countries are not here yet: run `popmodels download` once"
        ) from None
    except PermissionError:
        raise InputError(f"cannot read {path()}: permission denied") from None
    except Exception:  # zipfile, zlib and NumPy have some ten kinds of error for a damaged file
        raise InputError(f"{path()} is damaged: run `popmodels download` to replace it") from None
