"""The report in headless Chromium, opened from a local file."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from builders import DECKS, SPECTRUM, frame, problem, solve, springs, structure
from report_pages import page_of
from solid_builders import block, bricks

from gemini_rsa import analyse, read_deck
from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.results import Case, Result, Table
from gemini_rsa.report.html import viewer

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

    def opened(*arguments, text=None):
        if text:
            file.write_text(text, "utf-8")
        else:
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
    page.locator(".filter input:visible").first.fill("nothing has this")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.evaluate("[...document.querySelectorAll('tr')].every(row => row.checkVisibility())")
    assert page.locator("#view").is_hidden()
    clipped = "box => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1"
    assert page.evaluate(f"[...document.querySelectorAll('.scroll')].filter({clipped}).length") == 0


def test_compare_draws_its_ranges(open_report):
    page = open_report("compare", DECKS / "building.inp")
    assert page.locator("figure svg:visible").count() == 2
    assert page.locator("path.range").first.evaluate("bar => getComputedStyle(bar).strokeWidth") == "7px"


class ModelView:
    """The 3-D view, worked as a reader works it."""

    def __init__(self, page):
        self.page, self.canvas = page, page.locator("#view canvas")
        self.canvas.scroll_into_view_if_needed()

    def __getitem__(self, name):
        return self.page.locator(f"[data-is={name}]")

    def still(self):
        self.page.wait_for_selector("#view canvas[aria-busy=false]")

    def picture(self):
        self.still()
        return self.canvas.evaluate("canvas => canvas.toDataURL()")

    def point(self, right=0, down=0):
        """Moves the pointer so far from the middle, and gives the name of what is there."""
        self.still()
        self.canvas.scroll_into_view_if_needed()
        box = self.canvas.bounding_box()
        self.at = np.array([box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down])
        self.page.mouse.move(*self.at + 1)
        self.page.mouse.move(*self.at)
        return self.name()

    def drag(self, right, down):
        self.point()
        self.page.mouse.down()
        self.page.mouse.move(*self.at + np.array([right, down]), steps=2)
        self.page.mouse.up()

    def name(self):
        return "".join(self["reading"].locator("h4").all_inner_texts())

    def values(self):
        rows = (row.split("\t") for row in self["reading"].locator("tr").all_inner_texts())
        return {name: float(value) for name, value in rows}

    def band_in_the_middle(self):
        """From 1, by the legend's own colours. Shading keeps a colour's hue."""
        self.still()
        pixel = "c => [...c.getContext('2d').getImageData(c.width / 2, c.height / 2, 1, 1).data].slice(0, 3)"
        styles = self.page.locator(".bands span").evaluate_all(
            "all => all.map(b => getComputedStyle(b).backgroundColor)"
        )
        bands = np.array([re.findall(r"\d+", style) for style in styles], float)
        return 1 + np.argmax(bands @ self.canvas.evaluate(pixel) / np.linalg.norm(bands, axis=1))

    def follow(self, cell):
        """Clicks a cell of a table, and waits until the view is led to it."""
        self["back"].evaluate("button => button.hidden = true")
        cell.click()
        self["back"].wait_for()


@pytest.fixture(scope="module")
def walls():
    [result] = analyse(read_deck(DECKS / "shear_walls.inp"))
    return result, page_of(result)


def values_of(number, *tables):
    """To the five digits that are shown."""
    pairs = (zip(table.columns, table.shown[table.rows_of(number)], strict=True) for table in tables)
    return pytest.approx({name: value for own in pairs for name, value in own}, rel=5e-5)


def test_a_reviewer_turns_the_building_plays_a_mode_and_reads_an_element(open_report, walls):
    result, text = walls
    view = ModelView(open_report(text=text))
    at_rest = view.picture()
    view.drag(120, 30)
    assert (turned := view.picture()) != at_rest

    view["mode"].select_option("4")
    assert f"4: {result.frequency_hz[3]:.2f} Hz" in view["mode"].locator("option:checked").inner_text()
    view.page.evaluate("window.seen = new Set()")
    view.page.wait_for_function("() => seen.add(document.querySelector('canvas').toDataURL()).size > 3")
    view["play"].click()
    fourth = view.picture()
    view["mode"].select_option("5")
    assert len({turned, fourth, view.picture()}) == 3
    view["mode"].select_option("")
    assert view.picture() == turned

    view.page.get_by_title("Look along Z").click()
    group, number = map(int, re.fullmatch(r"Group (\d+), shell (\d+)", view.point(20, 20)).groups())
    model = result.problem.structure
    assert (model.nodes.xyz[model.groups[group - 1].joined_nodes[number - 1], 2] == 10.8).all()  # on the roof
    assert view.values() == values_of(number, result.cases[-1].table("shell", group))
    view.page.mouse.click(*view.at)
    view["case"].select_option(label="1: static")
    tables = (result.cases[0].table(kind, group) for kind in ("shell", "shell_principal"))
    assert view.values() == values_of(number, *tables)


def test_governing_results_and_rows_of_tables_are_found_in_the_view(open_report, walls):
    result, text = walls
    page, case = open_report(text=text), result.cases[-1]
    view, shells = ModelView(page), case.table("shell", 1)
    view.follow(page.locator(".governing tr", has_text="In-plane shear stress").locator("td").first)
    number = 1 + shells.shown[:, shells.columns.index("sxy")].argmax()
    assert view.name() == f"Group 1, shell {number}"
    assert view.values() == values_of(number, shells)
    assert f"at group 1, shell {number}, sxy" in view["legend"].inner_text()
    assert view["cut"].input_value() == "2<"  # it is in an inner wall

    table = page.locator("details", has_text="Group 3: beam forces").first
    row = table.locator("tbody tr").nth(5)
    assert row.inner_text().split("\t")[:3] == ["2", "1", "J"]
    view.follow(row.locator("td").nth(7))
    assert (view.name(), view["colour"].input_value()) == ("Group 3, beam 2", "beam m2_j")
    assert view.values() == values_of(2, result.cases[0].table("beam", 3))
    view["back"].click()
    playwright.expect(row).to_be_in_viewport()

    for title, name in (("Displacements", "Node 3"), ("Group 2: shell elements", "Group 2, shell 5")):
        table = page.locator("details", has=page.locator(f"table[aria-label='{title}']"))
        table.locator("summary").click()
        view.follow(table.locator("tbody td:first-child").nth(4))
        assert view.name() == name
    table = page.locator("details", has=page.locator("table[aria-label=Modes]"))
    table.locator("summary").click()
    view.follow(table.locator("tbody td:first-child").nth(6))
    assert view["mode"].input_value() == "7"


def test_a_cut_or_a_hidden_group_shows_the_inside_of_a_solid_in_the_legends_colours(open_report):
    xyz, corners = block((3, 3, 3), (3, 3, 3))
    level = xyz[corners, 2].min(axis=1)
    groups, stresses = [bricks(corners[level < 2]), bricks(corners[level == 2])], np.array([-8, 1, 5])
    tables = []
    for number, group in enumerate(groups, 1):
        values = np.outer(stresses[xyz[group.nodes, 2].min(axis=1).astype(int)], np.eye(6)[0])
        ids, names = np.arange(1, len(group) + 1), np.full(len(group), "centre")
        tables.append(Table(TABLE_TYPES["brick"], number, ids, values, 0 * values, points=names))
    result = Result(problem(structure(xyz, groups, [])), (Case(1, "static", tuple(tables)),))
    view = ModelView(open_report(text=page_of(result)))
    view.page.get_by_title("Look along Z").click()
    view["colour"].select_option("brick sxx")
    assert view.page.locator(".edges span").all_inner_texts() == [str(edge) for edge in range(-8, 9, 2)]
    assert (view.point(), view.band_in_the_middle()) == ("Group 2, brick 5", 7)
    view["groups"].get_by_label("Group 2").uncheck()
    assert (view.point(), view.band_in_the_middle()) == ("Group 1, brick 10", 5)
    view["cut"].select_option(label="keep Z up to")
    view["level"].fill("1")
    assert (view.point(), view.band_in_the_middle()) == ("Group 1, brick 9", 1)

    # Bricks are numbered along Y and then along X, which is to the right.
    side = view.canvas.bounding_box()["height"] / 3.5
    assert (view.point(side), view.point(0, -side)) == ("Group 1, brick 15", "Group 1, brick 11")
    view.page.keyboard.down("Shift")
    view.drag(side, 0)
    view.page.keyboard.up("Shift")
    assert view.point() == "Group 1, brick 3"
    for _ in range(6):
        view.page.mouse.wheel(0, -100)
    view.page.wait_for_timeout(100)
    assert view.point(side) == "Group 1, brick 3"


def test_each_model_of_a_deck_is_in_the_view_with_its_title_as_text_and_what_is_left_out(
    open_report, monkeypatch
):
    monkeypatch.setattr(viewer, "MAX_MOVEMENTS", 1000)
    title = '</script><img src=x onerror="console.error(1)">'
    sprung = structure(
        [(0, 0, 0), (-1, 0, 0)], [springs([(0, 1)], 1e3)], {0: "011111", 1: "111111"}, {0: 2.0}
    )
    first, second = solve(frame(1, 1, 1), 6, [SPECTRUM]), solve(sprung, 1, [SPECTRUM])
    page = open_report(text=page_of(first, replace(second, problem=replace(second.problem, title=title))))
    view = ModelView(page)
    assert view["model"].locator("option").last.inner_text() == f"2: {title}"
    held = view["mode"].locator("option").count() - 1
    assert f"problem 1, the view holds {held} of the 6 modes" in page.locator("#view").inner_text()
    view.follow(page.locator("#p2 .governing tr", has_text="Spring force").locator("td").first)
    assert (view["model"].input_value(), view.name()) == ("1", "Group 1, spring 1")
    assert view.values() == values_of(1, second.cases[-1].table("spring", 1))
    for number, words in (("1", "Node 1"), ("2", "only gives a direction"), ("3", "There is no node 3")):
        view["number"].fill(number)
        view["number"].press("Enter")
        assert words in view["reading"].inner_text()


def test_a_browser_without_scripts_has_the_fixed_pictures_and_no_dead_controls(browser, walls, tmp_path):
    (file := tmp_path / "report.html").write_text(walls[1], "utf-8")
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(file.as_uri())
        assert page.locator("#view").is_hidden()
        assert page.locator("nav a", has_text="3-D view").is_hidden()
        assert page.get_by_role("img", name="The model and its supports").locator("image").is_visible()
    assert file.stat().st_size < 1_500_000
