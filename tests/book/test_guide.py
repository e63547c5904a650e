import re

from popmodels import learned
from popmodels.io.locations import ROOT
from popmodels.methods.baselines import FADE
from popmodels.methods.combined import Spread, Trend
from popmodels.methods.learned import wrong_start


def test_the_guide_quotes_the_packages_constants():
    page = (ROOT / "book/guide/methods.md").read_text("utf-8")
    sparse = learned.known_by("combined")["sparse_spread"].values()
    assert all(str(constant) in page for constant in (FADE, *Trend(), *Spread(), *sparse))
    rows = re.findall(r"^\| [^|]*\d{4}.*\| ([\d.]+) \| ([\d.]+) \|$", page, re.M)
    stored = [wrong_start(year) for year in (0, *learned.by_cut_off("base-error"))]
    assert rows == [(f"{each.percent:.1f}", f"{each.build_up:.1f}") for each in stored]
