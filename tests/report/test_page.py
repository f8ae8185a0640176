"""The page, opened as a local file in the system's Chromium."""

import re

import pytest
from browsers import WATCH_CANVASES, chromium, drag, of_chart, painted, tip_at
from playwright.sync_api import expect
from sample_plans import (
    HOSTILE_NAMES,
    clocks_go_back,
    hostile_names,
    paper_example,
    random_line,
    real_plan,
    saws,
)

import flowshop
from flowshop import Comparison, Entry, Result


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Open a plan, offline and far from its time zone. It may ask for nothing, and log nothing."""
    path, requests, complaints = tmp_path / "plan.html", [], []
    size = {"width": 1400, "height": 1000}
    page = browser.new_page(offline=True, timezone_id="Pacific/Auckland", viewport=size)
    page.add_init_script(WATCH_CANVASES)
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
    assert {url for url in requests if not url.startswith("data:")} == {path.as_uri()}
    assert complaints == []


def time_range(page):
    return of_chart(page, "[chart.view.left, chart.view.right]")


def test_figures_hover_and_zoom(show):
    best = Result(flowshop.evaluate(paper_example(), ["J2", "J1", "J3"]), "makespan", 33, 33, 0.0)
    page = show(Comparison(best, (Entry("yha", flowshop.evaluate(paper_example()), 34),)))
    assert page.locator("#summary .big").all_text_contents() == ["33", "Proven optimal", "1"]
    assert page.locator("#machines td").all_text_contents()[:6] == ["M1", "13", "12", "3", "5", "0"]
    assert page.locator("#comparison td").all_text_contents()[:3] == ["yha", "34", "+1 (3.0%)"]

    assert tip_at(page, 19, 0)[:4] == [
        *("J1 on M1", "No. 2 of 3"),
        *("Setup: 9 to 17 (3), with a pause", "Processing: 17 to 21 (4)"),
    ]
    assert tip_at(page, 12, -0.4) == ["M1 is down", "10 to 15 (5)"]
    assert tip_at(page, 6, 1) == []

    page.keyboard.down("Shift")
    drag(page, (11, 0.5), (22, 0.5))
    page.keyboard.up("Shift")
    expect(page.locator("#view")).not_to_contain_text("whole plan")
    assert time_range(page) == pytest.approx([11, 22], abs=0.1)
    assert tip_at(page, 19, 0)[0] == "J1 on M1"
    page.click("#earlier")
    assert time_range(page) == pytest.approx([5.5, 16.5], abs=0.1)
    drag(page, (10, 0), (8, 0))
    assert time_range(page) == pytest.approx([7.5, 18.5], abs=0.1)
    page.click("#whole")
    page.click("#zoom-out")
    assert time_range(page) == [0, 33]


def test_dates_are_the_plans_own_when_the_clocks_go_back(show):
    page = show(Result(flowshop.evaluate(clocks_go_back()), "makespan", 1530, 1377, 0.0))
    assert page.locator("#summary .big").all_text_contents()[:2] == ["25 h 30 min", "Gap 10.0%"]
    assert page.locator("#late td").all_text_contents()[:-1] == [
        *("1", "A", "Sat 24 Oct 2026 22:10", "Sun 25 Oct 2026 02:30 CEST"),
        *("Sat 24 Oct 2026", "2 h 30 min late"),
    ]
    assert tip_at(page, 300, 0)[2] == (
        "Processing: Sun 25 Oct 02:30 UTC+02:00 to Sun 25 Oct 02:30 UTC+01:00 (1 h)"
    )
    assert tip_at(page, 100, 0)[-1] == "Due Sat 24 Oct: 2 h 30 min late"
    assert {"Sat 24 Oct", "Sun 25 Oct", "02:00", "UTC+02:00", "UTC+01:00"} <= set(painted(page))


def test_a_replanned_line_with_stages(show):
    earlier = flowshop.evaluate(saws())
    page = show(flowshop.evaluate(saws(), plan=earlier, now=5, down=["Paint=5..9"]))
    assert {"Saw", "Saw 1", "Saw 2", "Now"} <= set(painted(page))
    assert tip_at(page, 2, 0)[2:5] == [
        *("Processing: 0 to 4 (4)", "Removal: 4 to 5 (1)", "Transfer: 4 to 6 (2)")
    ]
    assert page.locator("#changes tr").all_text_contents() == ["Makespan14 to 17"]
    expect(page.locator("#critical")).to_contain_text("A and B on Paint, B on Pack")
    expect(page.locator("#machines .stage")).to_contain_text("Saw")
    page.get_by_label("Machine", exact=True).select_option(label="Paint")
    assert page.locator(".dispatch td").all_text_contents()[:4] == ["1", "A", "9", "14"]


@pytest.mark.parametrize("seed", range(2))
def test_any_plan_is_drawn_in_each_colouring_and_lateness_is_explained(show, seed):
    plan = real_plan(seed, replanned=seed % 2 == 1)
    page = show(plan)
    for colouring in page.locator(".colour-by option").all_text_contents():
        page.get_by_label("Colour by").select_option(label=colouring)
        assert of_chart(page, "chart.colouring.label") == colouring
    reasons = page.locator("#late .why").all_text_contents()
    assert len(reasons) == of_chart(page, "chart.plan.jobs.late.filter(Boolean).length")
    assert all(reason.startswith("It ") for reason in reasons)


def test_names_stay_text(show):
    page = show(flowshop.evaluate(hostile_names()))
    count = len(HOSTILE_NAMES)
    assert tuple(page.locator("#jobs button").all_text_contents()) == HOSTILE_NAMES
    assert {name for name in HOSTILE_NAMES if len(name) <= 24} <= set(painted(page))
    for index, name in enumerate(HOSTILE_NAMES):
        tip = tip_at(page, 10 * index + 2, index)
        assert tip[:2] == [f"{name} on {name}", f"No. {index + 1} of {count}, family {name}"]
    page.get_by_label("Machine", exact=True).select_option(index=1)
    assert page.locator(".dispatch td:nth-child(2)").all_text_contents() == list(HOSTILE_NAMES)
    assert page.locator("img, b, r, #chart a").count() == 0
    assert page.evaluate("window.broken") is None


def test_a_picture_that_slid_in_a_pan_is_like_a_fresh_one(show):
    page = show(flowshop.evaluate(random_line(500, 20, dated=True)))
    to_fresh, to_first = page.locator("#chart").evaluate("""({ chart }) => {
        const { canvas } = chart;
        function pixels() {
            chart.draw();
            const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
            pen.drawImage(canvas, 0, 0);
            return pen.getImageData(0, 0, canvas.width, canvas.height).data;
        }
        chart.look(0, chart.span / 2);
        const first = pixels();
        for (const share of [0.3, 0.3, -0.2]) {
            chart.pan(Math.round(share * chart.frame.width) / chart.frame.width);
            chart.draw();
        }
        const slid = pixels();
        chart.show({ ...chart.plan });
        return [pixels(), first].map((other) =>
            other.reduce((sum, value, at) => sum + Math.abs(value - slid[at]), 0));
    }""")
    assert to_fresh < to_first / 10


def test_a_job_is_found_among_500_on_20_machines_and_the_page_prints(show):
    page = show(flowshop.evaluate(random_line(500, 20, dated=True)))
    assert page.locator("#jobs tbody tr").count() == 500
    page.fill("#find", "j250")
    expect(page.locator("#view")).to_contain_text("Following J250.")
    for _ in range(3):
        page.click("#zoom-in")
    assert len([text for text in painted(page) if text.startswith("J")]) > 10

    width = page.locator("#chart .lanes").get_attribute("width")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    box = page.locator("#chart .lanes").bounding_box()
    assert (box["width"], box["height"]) == pytest.approx((700, 310), abs=15)
    expect(page.locator("#whole")).to_be_hidden()
    page.set_viewport_size({"width": 1400, "height": 1000})
    page.emulate_media(media=None)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    assert 10 < len(sizes) < 25
    assert all(float(across) > float(down) for across, down in sizes)
    page.emulate_media(media="screen")
    page.click("#whole")
    expect(page.locator("#chart .lanes")).to_have_attribute("width", width)
