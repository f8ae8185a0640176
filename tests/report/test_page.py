"""The page, opened as a local file in the system's Chromium."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from sample_plans import HOSTILE_NAMES, clocks_go_back, hostile_names, paper_example, random_line

import flowshop
from flowshop import Comparison, Entry, Result

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        if os.environ.get("FLOWSHOP_REQUIRE_BROWSER") == "1":
            pytest.fail("FLOWSHOP_REQUIRE_BROWSER=1, but Chromium is not on the PATH")
        pytest.skip("the page was not tested in a browser: Chromium is not on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def show(browser, tmp_path):
    """Open a plan, offline and far from its time zone. It may ask for nothing, and log nothing."""
    path, requests, complaints = tmp_path / "plan.html", [], []
    size = {"width": 1400, "height": 1000}
    page = browser.new_page(offline=True, timezone_id="Pacific/Auckland", viewport=size)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("console", lambda message: complaints.append(message.text))

    def show(plan):
        flowshop.export(plan, path)
        page.goto(path.as_uri())
        expect(page.locator("#view")).to_contain_text("Showing the whole plan.")
        return page

    yield show
    page.close()
    assert requests == [path.as_uri()]
    assert complaints == []


def point(page, across, down):
    """Give the place on the screen of shares of the plot's width and height."""
    box = page.locator("#chart .nsewdrag").bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def tip_at(page, across, down):
    page.mouse.move(*point(page, across, down))
    return page.locator("#tip:visible div").all_text_contents()


def time_range(page):
    return page.evaluate("document.getElementById('chart').layout.xaxis.range")


def test_figures_hover_and_zoom(show):
    best = Result(flowshop.evaluate(paper_example(), ["J2", "J1", "J3"]), "makespan", 33, 33, 0.0)
    page = show(Comparison(best, (Entry("yha", flowshop.evaluate(paper_example()), 34),)))
    assert page.locator("#summary .big").all_text_contents() == ["33", "Proven optimal", "1"]
    assert page.locator("#machines td").all_text_contents()[:6] == ["M1", "13", "12", "3", "5", "0"]
    assert page.locator("#comparison td").all_text_contents()[:3] == ["yha", "34", "+1 (3.0%)"]

    assert tip_at(page, 19 / 33, 0.25)[:4] == [
        *("J1 on M1", "No. 2 of 3"),
        *("Setup: 9 to 17 (3), with a pause", "Processing: 17 to 21 (4)"),
    ]
    assert tip_at(page, 12 / 33, 0.08) == ["M1 is down", "10 to 15 (5)"]
    assert tip_at(page, 6 / 33, 0.75) == []

    page.mouse.move(*point(page, 11 / 33, 0.5))
    page.mouse.down()
    page.mouse.move(*point(page, 22 / 33, 0.5), steps=3)
    page.mouse.up()
    expect(page.locator("#view")).not_to_contain_text("whole plan")
    assert time_range(page) == pytest.approx([11, 22], abs=0.1)
    assert tip_at(page, 8 / 11, 0.25)[0] == "J1 on M1"
    page.click("#earlier")
    assert time_range(page) == pytest.approx([5.5, 16.5], abs=0.1)
    page.click("#whole")
    page.click("#zoom-out")
    assert time_range(page) == [0, 33]


def test_dates_are_the_plans_own_when_the_clocks_go_back(show):
    page = show(Result(flowshop.evaluate(clocks_go_back()), "makespan", 1530, 1377, 0.0))
    assert page.locator("#summary .big").all_text_contents()[:2] == ["25 h 30 min", "Gap 10.0%"]
    assert page.locator("#late td").all_text_contents() == [
        *("1", "A", "Sat 24 Oct 2026 22:10", "Sun 25 Oct 2026 02:30 CEST"),
        *("Sat 24 Oct 2026", "2 h 30 min late"),
    ]
    assert tip_at(page, 300 / 1530, 0.5)[2] == (
        "Processing: Sun 25 Oct 02:30 UTC+02:00 to Sun 25 Oct 02:30 UTC+01:00 (1 h)"
    )
    assert tip_at(page, 100 / 1530, 0.5)[-1] == "Due Sat 24 Oct: 2 h 30 min late"
    ticks = page.locator("#chart g.xtick").all_text_contents()
    assert ticks[:4] == ["22:00Sat 24 Oct", "00:00Sun 25 Oct", "02:00UTC+02:00", "02:00UTC+01:00"]


def test_names_stay_text(show):
    page = show(flowshop.evaluate(hostile_names()))
    count = len(HOSTILE_NAMES)
    assert tuple(page.locator("#jobs button").all_text_contents()) == HOSTILE_NAMES
    lanes = page.locator("#chart .ytick").all_text_contents()
    assert {name for name in HOSTILE_NAMES if len(name) <= 28} <= set(lanes)
    for index, name in enumerate(HOSTILE_NAMES):
        tip = tip_at(page, (2 * index + 0.5) / (2 * count - 1), (index + 0.5) / count)
        assert tip[:2] == [f"{name} on {name}", f"No. {index + 1} of {count}, family {name}"]
    page.click("#zoom-in")
    assert HOSTILE_NAMES[2] in page.locator("#chart .bartext").all_text_contents()
    assert page.locator("img, b, r, #chart a").count() == 0
    assert page.evaluate("window.broken") is None


def test_a_job_is_found_among_500_on_20_machines_and_the_page_prints(show):
    page = show(flowshop.evaluate(random_line(500, 20, dated=True)))
    assert page.locator("#jobs tbody tr").count() == 500
    assert tip_at(page, 0.01, 0.02)[0].endswith(" on M1")
    page.fill("#find", "j250")
    expect(page.locator("#view")).to_contain_text("Following J250.")
    for _ in range(3):
        page.click("#zoom-in")
    assert page.locator("#chart .bartext").count() > 20

    width = page.locator("#chart .main-svg").first.get_attribute("width")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    box = page.locator("#chart .main-svg").first.bounding_box()
    assert (box["width"], box["height"]) == pytest.approx((700, 350), abs=5)
    expect(page.locator("#whole")).to_be_hidden()
    page.set_viewport_size({"width": 1400, "height": 1000})
    page.emulate_media(media=None)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    assert 10 < len(sizes) < 25
    assert all(float(across) > float(down) for across, down in sizes)
    page.emulate_media(media="screen")
    page.click("#whole")
    assert page.locator("#chart .main-svg").first.get_attribute("width") == width
