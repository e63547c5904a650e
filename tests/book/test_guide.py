import re

from popmodels.io.locations import ROOT
from popmodels.methods.baselines import FADE
from popmodels.methods.combined import Spread, Trend
from popmodels.methods.learned import wrong_start
from popmodels.methods.tuned import SPARSE_SPREAD, WRONG_START


def test_the_guide_quotes_the_packages_constants():
    page = (ROOT / "book/guide/methods.md").read_text("utf-8")
    sparse = SPARSE_SPREAD[max(SPARSE_SPREAD)]
    assert all(str(constant) in page for constant in (FADE, *Trend(), *Spread(), *sparse))
    rows = re.findall(r"^\| [^|]*\d{4}.*\| ([\d.]+) \| ([\d.]+) \|$", page, re.M)
    assert rows == [tuple(f"{x:.1f}" for x in wrong_start(year)) for year in (0, *WRONG_START)]
