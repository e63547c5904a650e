"""The report `your_data` gives the numbers that the commands give."""

import base64
import io
from pathlib import Path

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from popmodels.io import downloaded

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("un_cache")]


def report(run, *places):
    """The page's title, and its table of the recommended forecast."""
    given = [word for place in places for word in ("-p", "place", place)]
    code, out, err = run("run", "your_data", *given, "-p", "until", "2060")
    assert code == 0, err
    page = BeautifulSoup(Path(out.splitlines()[-1]).read_text("utf-8"), "html.parser")
    csv = base64.b64decode(page.select_one("#years .downloads a")["href"].partition(",")[2])
    return page.title.get_text(), pd.read_csv(io.BytesIO(csv), index_col="Year")


def projected(run, *places):
    given = [word for place in places for word in ("--place", place)]
    _, out, _ = run("project", *given, "--until", "2060", "--format", "csv")
    rows = pd.read_csv(io.StringIO(out), index_col=["year", "measure"])
    return rows.loc[(2060, "population")].tolist()


@pytest.mark.parametrize(
    ("places", "name"), [(["KEN", "Namibia"], "Kenya + Namibia"), (["oceania"], "Oceania")]
)
def test_the_report_agrees_with_project(run, places, name):
    title, years = report(run, *places)
    assert title.startswith(name)
    ours = years.loc[2060, ["Forecast", "80% from", "80% to"]].tolist()
    assert ours == pytest.approx(projected(run, *places), rel=1e-5)
    if len(places) > 1:
        theirs = sum(downloaded.country(each).un_projection[2060] for each in places)
        assert years.loc[2060, "UN projection"] == pytest.approx(theirs)
