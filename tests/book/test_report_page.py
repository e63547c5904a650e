"""The page of `popmodels run your_data`, on a phone and on paper."""

import pytest
from playwright.sync_api import expect

from popmodels.io import bundled
from popmodels.io.locations import ROOT
from popmodels.publish.rerun import rerun


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """On ages of two years, and so far ahead that there is a warning."""
    folder = tmp_path_factory.mktemp("report")
    bundled.ages("Caribbean").loc[2015:].to_csv(folder / "Bora.csv")
    given = [("file", str(folder / "Bora.csv")), ("until", "2060")]
    return rerun(ROOT, "your_data", given, folder)[1]


@pytest.fixture
def page(browser, report):
    context = browser.new_context(viewport={"width": 390, "height": 844}, offline=True)
    page = context.new_page()
    page.set_content(report.read_text("utf-8"))
    yield page
    context.close()


def test_a_phones_first_screen_has_the_place_the_answer_and_the_warning(page):
    expect(page.locator("h1")).to_contain_text("Bora")
    for part in ("h1", "main > p:first-of-type", "#warnings"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    expect(page.locator("#answer img")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("img").count() == page.locator("picture img").count() == 3


def test_code_is_folded_on_a_screen_and_absent_on_paper(page):
    assert page.locator("summary:visible").count() > 0
    assert page.locator("pre:visible").count() == 0
    page.emulate_media(media="print")
    assert page.locator(":is(pre, summary, .downloads):visible").count() == 0
    assert page.locator("figure:visible").count() == page.locator("figure").count()
