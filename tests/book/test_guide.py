import doctest
import re

from scipy.stats import norm

from popmodels import learned
from popmodels.io.locations import ROOT
from popmodels.methods.baselines import FADE
from popmodels.methods.combined import Spread, Trend
from popmodels.methods.learned import factors_at, wrong_start


def test_the_guide_quotes_the_packages_constants():
    page = (ROOT / "book/guide/methods.md").read_text("utf-8")
    sparse = learned.known_by("combined")["sparse_spread"].values()
    assert all(str(constant) in page for constant in (FADE, *Trend(), *Spread(), *sparse))
    rows = re.findall(r"^\| [^|]*\d{4}.*\| ([\d.]+) \| ([\d.]+) \|$", page, re.M)
    stored = [wrong_start(year) for year in (0, *learned.by_cut_off("base-error"))]
    assert rows == [(f"{each.percent:.1f}", f"{each.build_up:.1f}") for each in stored]


def test_the_guide_quotes_the_base_error_by_life_expectancy():
    page = (ROOT / "book/guide/methods.md").read_text("utf-8")
    for life in (55, 65, 75, 85):
        percent = wrong_start().percent_at(life)
        bound = 100 * (factors_at(percent, norm.ppf(0.9)) - 1)
        assert f"| {life} | {percent:.1f} | {bound:.0f}% |" in page
    assert f"gets {wrong_start().left_in_a_subregion:.2f} times" in page


def test_the_examples_of_projecting_by_age_run():
    page = ROOT / "book/guide/projecting.md"
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed
