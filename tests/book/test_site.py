import re
from urllib.parse import unquote, urlsplit

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from popmodels.io.locations import DATA
from popmodels.report.claims import stored_claims

PAPERS = sorted(path.name for path in (DATA / "papers").iterdir())
PHONE = 375


def test_page_at_desktop_and_phone_width(visit, page_name):
    page = visit(f"{page_name}.html")
    page.evaluate("document.querySelectorAll('details.fold').forEach(fold => fold.open = true)")
    assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")
    assert page.locator("article .math:not(:has(mjx-container)), [data-mjx-error]").count() == 0
    cut_off = "all => all.filter(math => math.scrollWidth > math.clientWidth + 1).length"
    assert page.locator("mjx-container[display=true]").evaluate_all(cut_off) == 0
    prose = page.evaluate(
        "[...document.querySelectorAll('article p')].map(p => p.innerText).join(' ')"
    )
    assert not re.search(r"\{glue|\{summary|\$\\|\bnan\b", prose)
    for width in (1280, PHONE):
        page.set_viewport_size({"width": width, "height": 800})
        # The article hides what overflows it, so it is measured as well as the page.
        page.wait_for_function(
            """[document.documentElement, document.querySelector('.bd-article-container')]
                   .every(box => box.scrollWidth <= box.clientWidth + 1)""",
            timeout=5000,
        )


def test_no_link_is_broken(html, page_names):
    pages = {
        html / f"{name}.html": BeautifulSoup(
            (html / f"{name}.html").read_text("utf-8"), "html.parser"
        )
        for name in page_names
    }
    anchors = {
        path: {"", *(tag["id"] for tag in page.select("[id]"))} for path, page in pages.items()
    }
    broken = []
    for path, page in pages.items():
        for link in page.select("a[href]"):
            url = urlsplit(link["href"])
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if not url.scheme and not (
                target.is_file() and url.fragment in anchors.get(target, {""})
            ):
                broken.append((path.name, link["href"]))
    assert not broken


@pytest.mark.parametrize("paper", PAPERS)
def test_equations_count_from_one_in_each_chapter(html, paper):
    page = (html / f"notebooks/{paper}.html").read_text("utf-8")
    assert re.search(r'class="eqno">\((\d+)\)', page)[1] == "1"


def test_claims_csv_has_every_stored_claim(html):
    claims = pd.read_csv(html / "claims.csv", dtype=str)
    assert ",".join(claims) == "paper,id,location,printed,replicated,verdict,note,evidence"
    assert claims["evidence"].notna().all()
    stored = {
        (p.name, id): c.printed
        for p in (DATA / "papers").iterdir()
        for id, c in stored_claims(p.name).items()
        if not c.same_as
    }
    assert claims.set_index(["paper", "id"])["printed"].to_dict() == stored


def test_the_first_screen_has_chart_scorecard_and_findings(visit):
    page = visit("index.html")
    for part in (".main-chart img", ".scorecard p >> nth=0", ".findings"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


def test_the_front_pages_charts_have_legible_type_on_a_phone(visit):
    """Their smallest type is 9 points, on a picture that is 4 inches wide for phones."""
    images = visit("index.html", PHONE).locator("article figure.exhibit img").all()
    assert images
    for image in images:
        assert image.evaluate("image => image.currentSrc").endswith(".phone.png")
        pixels_to_a_point = image.bounding_box()["width"] / (4 * 72)
        assert 9 * pixels_to_a_point >= 10


def test_the_phone_menu_leads_to_a_chapter(visit):
    page = visit("index.html", PHONE)
    page.locator("button.primary-toggle:visible").click()
    page.locator(".bd-docs-nav a:visible", has_text="Heinz 2014").click()
    expect(page.locator("article h1")).to_contain_text("Heinz 2014")


def test_search_finds_a_chapter(visit):
    page = visit("index.html")
    page.locator("button.search-button-field:visible").click()
    page.locator("input[type=search]:visible").fill("Lagrange")
    page.keyboard.press("Enter")
    expect(page.locator("#search-results")).to_contain_text("Popkov 2016", timeout=20_000)


def test_the_interactive_chart_responds(visit):
    page = visit("notebooks/comparison.html")
    chart = page.locator("#explorer-plot")
    chart.scroll_into_view_if_needed()
    chart.locator(".nsewdrag").hover(position={"x": 400, "y": 200}, force=True)
    expect(chart.locator(".hoverlayer")).to_contain_text(re.compile(r"Tuckwell 1993 : 1\d\.\d\d"))
    lines = chart.locator(".scatterlayer .trace")
    before = lines.count()
    chart.locator(".infolayer .traces", has_text="Tuckwell").locator(".legendtoggle").click()
    expect(lines).to_have_count(before - 3)  # its median and both bounds
    chart.locator(".infolayer .traces", has_text="SSPs").locator(".legendtoggle").click()
    expect(lines).to_have_count(before + 3)


def test_exhibits_are_legible_in_dark_mode(visit):
    page = visit("notebooks/heinz2014.html", scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(page.locator("#figure-1 img")).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(page.locator("#figure-1 img")).to_have_css("filter", "none")
    light = re.compile(r"rgb\(2\d\d, 2\d\d, 2\d\d\)")
    expect(page.locator("#constants td").first).to_have_css("color", light)
    expect(page.locator("#constants").locator("..")).to_have_css(
        "background-color", "rgba(0, 0, 0, 0)"
    )


def test_no_sentence_of_the_api_is_taken_for_a_type(html):
    """Sphinx reads whatever stands before a colon in a property's first line as its type."""
    page = BeautifulSoup((html / "book/guide/api.html").read_text("utf-8"), "html.parser")
    fields = {field.get_text() for field in page.select(".field-list > dt")}
    assert "Parameters:" in fields
    assert "Type:" not in fields
