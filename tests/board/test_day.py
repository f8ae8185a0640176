"""A planner's day, in the system's Chromium on a real server."""

import csv
import io
import json

import openpyxl
import pytest
from boards import Served
from browsers import WATCH_CANVASES, chromium, drag, drop_file, of_chart, painted, point
from playwright.sync_api import expect
from sample_plans import HOSTILE_NAMES, hostile_names, random_line, saws

import flowshop
from flowshop.files.json.writer import problem_json

pytestmark = pytest.mark.xdist_group("board-day")

ORDERS = """Job,Cut,Sew,Pallets,Due
Shirts,50,20,2,200
Coats,10,60,4,80
Skirts,40,40,1,300
Vests,20,30,3,120
"""
SOLVED = 300_000  # milliseconds, for kernels that are not compiled yet


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Open a tab. No script may fail, break the page's policy, or ask another site for anything."""
    context = browser.new_context(viewport={"width": 1400, "height": 900}, has_touch=True)
    context.add_init_script(WATCH_CANVASES)
    complaints = []
    context.on("weberror", lambda error: complaints.append(error.error.stack))
    context.on(
        "console", lambda said: "Failed to load" in said.text or complaints.append(said.text)
    )

    def visit(served):
        page = context.new_page()
        page.goto(served.address)
        return page

    yield visit
    context.close()
    assert complaints == []


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("board")) as served:
        yield served


@pytest.fixture
def board_of(visit, shared):
    def board_of(problem):
        opened = shared.client.post("/board/open?name=line.json", content=problem_json(problem))
        opened.raise_for_status()
        page = visit(shared)
        expect(page.locator("#chart")).to_be_visible()
        return page

    return board_of


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def says(page, text):
    expect(page.locator("#notice")).to_contain_text(text)


def turns(page, lane=0):
    names = "position.map((job) => chart.plan.jobs.name[job])"
    return of_chart(page, f"chart.plan.lanes[{lane}].operations.{names}")


def finish(page):
    return page.locator("#figures .big").nth(1)


def type_in(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")


def swipe(page, source, target):
    screen = page.context.new_cdp_session(page)
    (x, y), (to_x, to_y) = source, target
    path = [("touchStart", [(x, y)]), *(("touchMove", [(at, to_y)]) for at in (x, to_x))]
    for kind, fingers in [*path, ("touchEnd", [])]:
        points = [{"x": across, "y": down} for across, down in fingers]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def download(page, label, folder):
    page.click("#download summary")
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_the_whole_day(visit, tmp_path):
    with Served(tmp_path) as served:
        page = visit(served)
        expect(page.get_by_text("Drop your order list here")).to_be_visible()
        drop_file(page, "monday.csv", ORDERS.replace("Pallets", "Hub").encode())
        expect(page.locator("#sheet h2")).to_have_text("Read 4 jobs on 3 machines")
        page.get_by_label("Meaning of Hub").select_option(label="Leave out")
        expect(page.locator("#sheet h2")).to_have_text("Read 4 jobs on 2 machines")
        expect(finish(page)).to_have_text("200")
        press(page, "Hide")

        press(page, "Solve")
        expect(page.locator("#proof")).to_contain_text("Proven best", timeout=SOLVED)
        expect(finish(page)).to_have_text("160")
        solved = turns(page)
        assert solved[0] == "Coats"

        drag(page, (5, 0), (150, 0))
        says(page, "Move Coats")
        assert turns(page) == [*solved[1:], "Coats"]
        retimed = flowshop.evaluate(read(tmp_path, ORDERS), turns(page)).makespan
        says(page, f"Finish +{retimed - 160}")
        press(page, "Undo")
        expect(finish(page)).to_have_text("160")
        assert turns(page) == solved

        press(page, "Draw a stop")
        drag(page, (30, 1), (50, 1))
        expect(finish(page)).to_have_text("180")
        press(page, "Set now")
        type_in(page, "Now", "30")
        says(page, "Set now to 30")
        drag(page, (5, 0), (150, 0))
        says(page, 'Job "Coats" has begun on "Cut"')
        press(page, "Rush order")
        page.get_by_label("Name").fill("Hats")
        page.get_by_label("Cut", exact=True).fill("5")
        type_in(page, "Sew", "10")
        says(page, "Add Hats")
        press(page, "Replan")
        expect(page.locator("#proof")).to_contain_text("Proven best", timeout=SOLVED)
        expect(finish(page)).to_have_text("190")
        order = turns(page)
        assert (order[0], order[2]) == ("Coats", "Hats")
        check_downloads(page, tmp_path, order)

        other = visit(served)
        expect(finish(other)).to_have_text("190")
        press(other, "Undo")
        expect(page.locator("#proof")).to_contain_text("Retimed, not solved")
        press(page, "Redo")
        says(page, "Redone: Replan")
        before = of_chart(page, "chart.plan")

    expect(page.locator("#offline")).to_be_visible()
    with Served(tmp_path) as served:
        page = visit(served)
        expect(page.locator("#proof")).to_contain_text("Proven best")
        assert of_chart(page, "chart.plan") == before
        drop_file(page, "tuesday.csv", b"Job,Cut,Sew,Hub,Due\nScarves,5,5,1,90\nTies,5,5,2,90\n")
        expect(page.locator("#sheet h2")).to_have_text("Read 2 jobs on 2 machines")
        press(page, "Undo")
        expect(finish(page)).to_have_text("190")


def read(folder, table):
    (folder / "orders.csv").write_text(table)
    return flowshop.read(folder / "orders.csv", ignore="Pallets")


def check_downloads(page, folder, order):
    plan = download(page, "Plan for programs", folder)
    assert plan.name == "monday-plan.json"
    written = json.loads(plan.read_text())
    assert (written["order"], written["makespan"], written["status"]) == (order, 190, "optimal")
    for label in ("Problem for programs", "Workbook to edit"):
        problem = flowshop.read(download(page, label, folder))
        assert problem.machines[1].downtime == (flowshop.Downtime(30, 50),)
        assert flowshop.evaluate(problem, plan=plan, now=30).makespan == 190
    text = download(page, "Table of operations", folder).read_text("utf-8-sig")
    rows = csv.DictReader(io.StringIO(text))
    assert [row["job"] for row in rows if row["machine"] == "Cut"] == order
    book = openpyxl.load_workbook(download(page, "Workbook with dispatch lists", folder))
    assert "Hats" in {cell for row in book["Sew"].values for cell in row}
    assert '"Hats"' in download(page, "Web page to share", folder).read_text()
    starts = {"to print": b"%PDF", "as a picture": b"\x89PNG", "as a drawing": b"<?xml"}
    for label, start in starts.items():
        assert download(page, f"Chart {label}", folder).read_bytes().startswith(start)


def test_pasted_cells_with_a_fault_point_at_it(visit, tmp_path):
    with Served(tmp_path) as served:
        page = visit(served)
        expect(page.locator("#welcome")).to_be_visible()
        paste = """(text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", { clipboardData, bubbles: true });
            document.body.dispatchEvent(event);
        }"""
        page.evaluate(paste, "Job\tCut\tSew\nA\t1\t2\nB\t3\t\nC\t5\t6\n")
        expect(page.locator("#sheet h2")).to_have_text("This file needs your help")
        expect(page.locator("td.fault")).to_have_id("cell-2-2")
        page.get_by_label("A blank time").select_option(label="Is 0")
        expect(finish(page)).to_have_text("15")


def test_grids_and_a_what_if_beside_its_baseline(visit, tmp_path):
    with Served(tmp_path) as served:
        page = visit(served)
        press(page, "Start from an example")
        press(page, "Compare", "tab")
        press(page, "Keep as baseline")
        expect(page.locator("#baseline")).to_be_visible()
        usual = finish(page).text_content()

        press(page, "Jobs", "tab")
        type_in(page, "Saw of Desks", "-3")
        says(page, "Desks")
        expect(page.get_by_label("Saw of Desks")).to_have_attribute("aria-invalid", "true")
        type_in(page, "Saw of Desks", "30")
        says(page, "Change Saw of Desks")
        press(page, "Shifts", "tab")
        press(page, "Add a shift")
        says(page, "Add a shift")
        press(page, "Changeovers", "tab")
        type_in(page, "To red of white on Paint", "5")
        says(page, "Change To red")
        press(page, "Machines", "tab")
        page.get_by_role("button", name="Add one like it").last.click()
        says(page, "Add one like it: Paint")

        problem = flowshop.read(download(page, "Problem for programs", tmp_path))
        assert problem.jobs[0].processing == (30, 120, 150, 150)
        assert [machine.stage for machine in problem.machines] == [None, None, "Paint", "Paint"]
        assert problem.machines[3].changeover["white"]["red"] == 5
        assert len(problem.machines[0].shifts) == 3
        compared = page.locator(".goals tr", has_text="Finish").locator("td")
        expect(compared).to_have_text(["Finish", usual, finish(page).text_content()])
        press(page, "Go back to baseline")
        expect(finish(page)).to_have_text(usual)

        press(page, "Draw a stop")
        drag(page, (120, 0), (240, 0))
        says(page, "Stop Saw")
        press(page, "Stops", "tab")
        expect(page.get_by_label("From of a stop of Saw")).to_have_value("2027-03-01 08:00")
        press(page, "Set now")
        page.get_by_label("Now", exact=True).fill("2027-03-01T08:00")
        type_in(page, "Freeze", "1h 30min")
        says(page, "Set now to Mon 1 Mar 2027 08:00")
        assert of_chart(page, "[chart.plan.now, chart.plan.freeze]") == [120, 90]


def test_keys_and_fingers_move_a_job_and_its_real_times_are_recorded(board_of):
    page = board_of(saws())
    drag(page, (6, 0), (6, 1))
    says(page, 'Job "B" cannot run on "Saw 2"')
    page.mouse.click(*point(page, 2, 0))
    expect(page.locator("#panel .route strong")).to_have_text(["Saw 1", "Paint", "Pack"])
    page.keyboard.press("Shift+ArrowRight")
    says(page, "Move A")
    assert turns(page) == ["B", "A"]
    page.keyboard.press("Shift+ArrowDown")
    says(page, "Move A to Saw 2")
    page.keyboard.press("Control+z")
    says(page, "Undone: Move A to Saw 2")

    swipe(page, point(page, 5, 0), point(page, 1, 1))
    expect(page.locator("#notice strong")).to_have_text("Move A to Saw 2")
    assert turns(page, 1) == ["A", "C"]
    press(page, "Undo")
    says(page, "Undone")

    press(page, "Set now")
    type_in(page, "Now", "5")
    says(page, "Set now to 5")
    page.mouse.click(*point(page, 1, 0))
    type_in(page, "Really ended", "4")
    says(page, "Record B on Saw 1")
    assert of_chart(page, "chart.plan.lanes[0].operations.start") == [0, 4]

    page.evaluate("window.print = () => {}")
    page.click("#print summary")
    press(page, "Every machine")
    lists = page.locator(".printout .dispatch")
    page.emulate_media(media="print")
    expect(page.locator("#chart")).to_be_hidden()
    expect(page.locator(".dispatch:visible")).to_have_count(4)
    assert lists.first.locator("td").all_text_contents()[:4] == ["2", "A", "4", "8"]


def test_a_long_solve_shows_its_plans_and_stop_keeps_the_best(board_of):
    page = board_of(random_line(100, 20))
    usual = finish(page).text_content()
    page.click("#goals summary")
    page.get_by_label("Add a goal").select_option("flowtime")
    expect(page.locator("#goals li")).to_have_count(2)
    page.get_by_label("Search for up to").select_option(label="10 minutes")
    press(page, "Solve")
    expect(page.locator("#proof")).to_contain_text("Searching, gap", timeout=SOLVED)
    expect(finish(page)).not_to_have_text(usual)
    page.fill("#find", "J50")
    expect(page.locator("#panel h2")).to_have_text("J50")
    seen = of_chart(page, "chart.plan.span")
    press(page, "Stop")
    expect(page.locator("#solve")).to_have_text("Solve")
    page.reload()
    expect(page.locator("#chart")).to_be_visible()
    assert of_chart(page, "chart.plan.span") <= seen


def test_names_stay_text(board_of):
    page = board_of(hostile_names())
    assert {name for name in HOSTILE_NAMES if len(name) <= 24} <= set(painted(page))
    expect(page.locator("#panel strong")).to_have_text(HOSTILE_NAMES[::-1])
    for tab in ("Jobs", "Machines", "Stops", "Changeovers", "Load"):
        press(page, tab, "tab")
        assert page.locator("main img, b, r").count() == 0
    page.fill("#find", HOSTILE_NAMES[1])
    press(page, "Put first")
    says(page, f"Put {HOSTILE_NAMES[1]} first")
    expect(page.locator("#panel h2")).to_have_text(HOSTILE_NAMES[1])
    assert page.evaluate("window.broken") is None
