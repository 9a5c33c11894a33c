"""The report in headless Chromium, opened from a local file."""

import shutil
from pathlib import Path

import pytest
from builders import DECKS

playwright = pytest.importorskip("playwright.sync_api", reason="the browser test needs playwright")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        path = shutil.which("chromium") or shutil.which("chromium-browser") or driver.chromium.executable_path
        if not Path(path).exists():
            pytest.skip("the browser test needs Chromium, which is not installed")
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def open_report(browser, run, tmp_path):
    """Whatever a test does with the page, it may log no error and ask for nothing but its own file."""
    page, file, errors, requests = browser.new_page(), tmp_path / "report.html", [], []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))

    def opened(*arguments):
        assert run(*arguments, "-o", file).exit_code == 0
        page.goto(file.as_uri())
        return page

    yield opened
    page.close()
    assert errors == []
    assert requests == [file.as_uri()]


def rows_of(table):
    return [row.split("\t") for row in table.locator("tbody tr:visible").all_inner_texts()]


def test_a_table_sorts_by_number_and_filters_and_each_line_names_its_end(open_report):
    table = open_report(DECKS / "building.inp").locator("details", has_text="Group 1: beam forces").first
    before, heading = rows_of(table), table.locator("th", has_text="bending m2")
    assert [row[:3] for row in before[:3]] == [["1", "1", "I"], ["1", "1", "J"], ["1", "2", "I"]]
    heading.click()
    assert rows_of(table) == sorted(before, key=lambda row: float(row[7]))
    heading.press("Enter")
    falling = rows_of(table)
    assert falling == sorted(before, key=lambda row: -float(row[7]))

    table.locator("input").fill("beam = 2, end = j")
    assert rows_of(table) == [row for row in falling if (row[0], row[2]) == ("2", "J")]
    assert table.locator("output").inner_text() == f"2 of {len(before)} rows"
    table.locator("input").fill("m2 > 1e3")
    assert rows_of(table) == [row for row in falling if float(row[7]) > 1000] != []


def test_paper_gets_every_row_and_column(open_report):
    forces = "r1_i,r2_i,r3_i,m1_i,m2_i,m3_i"
    page = open_report(DECKS / "building.inp", "--design", f"elements=1 forces={forces} permutations")
    page.locator("input:visible").first.fill("nothing has this")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.evaluate("[...document.querySelectorAll('tr')].every(row => row.checkVisibility())")
    clipped = "box => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1"
    assert page.evaluate(f"[...document.querySelectorAll('.scroll')].filter({clipped}).length") == 0


def test_compare_draws_its_ranges(open_report):
    page = open_report("compare", DECKS / "building.inp")
    assert page.locator("figure svg:visible").count() == 2
    assert page.locator("path.range").first.evaluate("bar => getComputedStyle(bar).strokeWidth") == "7px"
