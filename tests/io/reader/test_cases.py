"""Small invented files, each a kind of download that is easy to misread."""

import json
from pathlib import Path

import pytest

from popmodels.errors import InputError
from popmodels.io.reader import read_ages, read_series

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def cases(key):
    found = {name: (c["options"], c[key]) for name, c in EXPECTED.items() if key in c}
    rows = [pytest.param(CASES / name, *case, id=name) for name, case in found.items()]
    return pytest.mark.parametrize(("path", "options", "expected"), rows)


@cases("series")
def test_series(path, options, expected):
    series = read_series(path, **options)
    assert {str(year): value for year, value in series.items()} == expected


@cases("ages_in_last_year")
def test_ages(path, options, expected):
    ages = read_ages(path, **options)
    last = ages.loc[ages.index.unique("year").max()]
    assert last.rename(index=str).to_dict("index") == expected


@cases("refused_naming")
@pytest.mark.parametrize("read", [read_series, read_ages])
def test_refusal(read, path, options, expected):
    with pytest.raises(InputError) as caught:
        read(path, **options)
    assert expected in str(caught.value).removeprefix(path.name)
