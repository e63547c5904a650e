"""Japan's 47 prefectures by sex and age, from the Statistics Bureau's census table `c03.csv`."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

FIRST_YEAR, OPEN_AGE = 1960, 80
COLUMNS = ["code", "name", "group", "era", "era_year", "year", "total", "male", "female"]


@cache
def ages(source: Path) -> pd.DataFrame:
    """People by ``(place, year, age)`` and sex, without those of unknown age. A place is its code."""
    path = source / "small-areas/c03.csv"
    rows = pd.read_csv(path, encoding="cp932", header=0, names=COLUMNS, dtype=str)
    rows["age"] = rows["group"].str.extract(r"^(\d+)", expand=False)
    numbers = rows[["code", "year", "age", "female", "male"]].apply(pd.to_numeric, errors="coerce")
    numbers = numbers.dropna().astype(int).query(f"year >= {FIRST_YEAR}")
    numbers["age"] = np.minimum(numbers["age"], OPEN_AGE)
    by_age = numbers.rename(columns={"code": "place"}).groupby(["place", "year", "age"]).sum()
    return by_age.astype(float)
