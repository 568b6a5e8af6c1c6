"""The pages in headless Chromium."""

import shutil

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from tests.banks import bank

pytestmark = pytest.mark.slow
HOSTILE = "</script></title><img src=x onerror=alert(1)><script>alert(2)</script> &amp; <!--"


@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if not (path := next(found, None)):
        pytest.skip("no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a report. No page may ask for anything else, raise a dialog, or have a script fail."""
    page, trouble = browser.new_page(offline=True), []
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda r: r.is_navigation_request() or trouble.append(r.url))

    def open_last(pattern):
        page.goto(max((tmp_path / "databank" / "reports").glob(f"{pattern}.html")).as_uri())
        return page

    yield open_last
    page.close()
    assert trouble == []


def test_a_revision_for_the_morning(build, visit, government):
    for year in (2019, 2023):
        build(government / f"release_{year}.csv")
    page = visit("2*")
    assert page.inner_text("main").startswith("Passed with warnings")
    first = page.locator(".mover").first
    assert "pspz_xo1 2018 moved by 0.048302" in first.inner_text()
    assert first.locator("td").first.inner_text() == "Spzt_xo1"
    dashes = [line.get_attribute("stroke-dasharray") for line in first.locator("g .line").all()]
    assert len(set(dashes)) == 2
    for label in ("klo1", "dtlo1", "pywo1", "lnakk", "Spz_xo1"):
        assert label in " ".join(page.locator("#charts + .charts .legend").all_inner_texts())
    page.click("text=All vintages")
    assert "current" in page.locator("tr").nth(1).inner_text()
    page.click("text=Search the current series")
    page.fill("#search", "DTLO1")
    detail = page.inner_text("#detail")
    assert "rebase(" in detail
    assert detail.split("2018")[-1].split()[:2] == ["1.11802", "1.11853"]


def test_hostile_labels_stay_text(build, visit):
    recipe = f"""series y "{HOSTILE}" "{HOSTILE}" = 2*x; warn "{HOSTILE}";
    chart "{HOSTILE}" "{HOSTILE}" y "{HOSTILE}"; check y < 100 because "{HOSTILE}";"""
    build(bank(x=[1, 2]), recipe=recipe)
    build(bank(x=[1, 3]), recipe=recipe)
    build(bank(x=[1, 300]), recipe=recipe, code=1)
    for pattern in ("2*", "failed*", "series"):
        page = visit(pattern)
        if pattern == "series":
            page.fill("#search", "<img")
        assert HOSTILE in page.inner_text("main")
        assert page.locator("img").count() == 0
    assert visit("failed*").inner_text("main").startswith("Failed")


def test_five_thousand_series(build, visit):
    frame = bank(1960, **{f"x{n}": np.arange(60) + n for n in range(5000)})
    build(frame, recipe="y = x1;")
    build(frame + 1, recipe="y = x1;")
    assert visit("2*").locator("tr").count() < 100
    page = visit("series")
    assert page.locator("#found a").count() == 200
    page.fill("#search", "x499")
    page.click("#found >> text=x4999")
    assert page.inner_text("#detail").split("2019")[-1].split()[:2] == ["5059", "5058"]
