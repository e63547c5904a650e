import numpy as np
import pandas as pd
import pytest

from popmodels.cli import main
from popmodels.io import bundled
from popmodels.io.un import cache, fetch, parse

# Stand-ins: each has a country's name and codes, and the ages of a bundled region times a factor.
STAND_INS = [
    (900, "", "", "World", "World", "World", 1),
    (5000, "", "", "", "Some group", "Caribbean", 1),
    (404, "KEN", "KE", "Country/Area", "Kenya", "Eastern Africa", 0.1),
    (516, "NAM", "NA", "Country/Area", "Namibia", "Southern Africa", 0.04),
    (364, "IRN", "IR", "Country/Area", "Iran (Islamic Republic of)", "Western Asia", 0.3),
    (798, "TUV", "TV", "Country/Area", "Tuvalu", "Polynesia", 0.02),
    (792, "TUR", "TR", "Country/Area", "Türkiye", "Western Asia", 0.25),
]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = 0
        try:
            main(arguments)
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture(autouse=True)
def empty_cache(tmp_path_factory, monkeypatch):
    """One for each test. The suite's conftest has already replaced the UN's address."""
    monkeypatch.setenv("POPMODELS_CACHE", str(tmp_path_factory.mktemp("home") / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture(scope="session")
def un_files(tmp_path_factory):
    """A tiny pair of files in the UN's layout. Fertility and life expectancy are straight lines."""
    years = np.arange(1950, 2101)
    ages, indicators = [], []
    for number, iso3, iso2, kind, name, region, factor in STAND_INS:
        labels = {"LocID": number, "ISO3_code": iso3, "ISO2_code": iso2, "LocTypeName": kind}
        labels |= {"Location": name, "Variant": "Medium"}
        yearly = bundled.ages(region).unstack("age").reindex(years).interpolate()
        growth = 1.01 ** np.maximum(years - 2020, 0)
        people = (1000 * factor * yearly.mul(growth, axis=0)).stack("age").round(3)
        people = people.rename(columns={"female": "PopFemale", "male": "PopMale"})
        ages.append(people.rename_axis(["Time", "AgeGrpStart"]).reset_index().assign(**labels))
        rows = {
            "Time": years,
            "TPopulation1July": people.sum(axis=1).groupby("year").sum().to_numpy(),
            "TFR": 4 - 0.02 * (years - 2020),
            "LEx": 63 + 0.25 * (years - 2020),
        }
        last_row = pd.DataFrame({"Time": [2101]})  # as if it had the count of 1 January alone
        indicators.append(pd.concat([pd.DataFrame(rows), last_row]).assign(**labels))
    folder = tmp_path_factory.mktemp("un")
    for published, tables in zip(fetch.FILES, (ages, indicators), strict=True):
        pd.concat(tables).set_index("LocID").to_csv(folder / published.name, encoding="utf-8-sig")
    return folder


@pytest.fixture(scope="session")
def stored_tables(un_files):
    return parse.country_tables(*(un_files / each.name for each in fetch.FILES), verified=True)


@pytest.fixture
def un_cache(empty_cache, stored_tables):
    """As after `popmodels download`."""
    cache.path().parent.mkdir()
    cache.save(stored_tables)
