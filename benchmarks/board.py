"""How quickly the board and the exported page answer, in the system's Chromium.

python benchmarks/board.py

Each time runs from the user's action to the frame after the chart is drawn, by the page's clock.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import flowshop
from flowshop.files.json.writer import problem_json

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from boards import Served
from browsers import chromium, drag, drop_file, of_chart
from sample_plans import random_line

# `drawn` gets the milliseconds to each new plan, from the last drop or else from the page's start.
STOPWATCH = """
window.drawn = [];
let [since, shown] = [0, null];
for (const type of ["drop", "pointerup", "click"]) {
  addEventListener(type, ({ timeStamp }) => (since = timeStamp), true);
}
const dispatch = EventTarget.prototype.dispatchEvent;
EventTarget.prototype.dispatchEvent = function (event) {
  if (event.type === "draw" && this.plan !== shown) {
    shown = this.plan;
    requestAnimationFrame(() => setTimeout(() => drawn.push(performance.now() - since)));
  }
  return dispatch.call(this, event);
};
"""
PAN = """async ({ chart }, share) => {
  chart.look(0, share * chart.span);
  const frames = [];
  for (let frame = 0; frame <= 90; frame++) {
    chart.pan(frame < 45 ? 0.002 : -0.002);
    frames.push(await new Promise(requestAnimationFrame));
  }
  return frames.slice(1).map((time, frame) => time - frames[frame]);
}"""


def report(label, milliseconds):
    print(f"{label:<62}{median(milliseconds):>8.0f}{max(milliseconds):>8.0f}", flush=True)


def serving(*arguments):
    return Served(*arguments, stderr=subprocess.DEVNULL)


def visit(browser, address):
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.add_init_script(STOPWATCH)
    page.goto(address)
    return page


def next_plan(page):
    while (drawn := page.evaluate("drawn.shift()")) is None:
        page.wait_for_timeout(100)
    return drawn


def written(problem, path):
    flowshop.write(problem, path)
    return path


def opening_and_moving(browser, folder, repeats):
    content = written(random_line(200, 10, dated=True), folder / "200.xlsx").read_bytes()
    opens, moves = [], []
    for repeat in range(repeats):
        with serving(folder / f"open{repeat}") as served:
            page = visit(browser, served.address)
            page.wait_for_selector("#welcome")
            drop_file(page, "200.xlsx", content)
            opens.append(next_plan(page))
            for place in range(10, 100, 20):
                start, end = of_chart(page, f"['start', 'end'].map((at) => {_bar(place)})")
                drag(page, ((start + end) / 2, 0), (of_chart(page, "0.7 * chart.span"), 0))
                moves.append(next_plan(page))
            page.close()
    report("200 x 10: dropped workbook to drawn plan, on a new server", opens)
    report("200 x 10: dropped bar to retimed chart", moves)


def _bar(place):
    """Name the start or end of the longest of ten bars, which is wide enough to hit."""
    return f"""{{
        const bars = chart.plan.lanes[0].work, length = (i) => bars.end[i] - bars.start[i];
        const near = Array.from({{ length: 10 }}, (_, i) => {place} + i);
        return bars[at][near.sort((a, b) => length(b) - length(a))[0]];
    }}"""


def drawing(browser, label, address, repeats):
    loads = []
    for repeat in range(repeats):
        page = visit(browser, address)
        loads.append(next_plan(page))
        if repeat < repeats - 1:
            page.close()
    report(f"500 x 20, {label}: opened to drawn", loads)
    for share in (0.9, 0.1):
        frames = page.locator("#chart").evaluate(PAN, share)
        report(f"500 x 20, {label}: a frame, panning with {share:.0%} in view", frames)
    page.close()


def crowd(browser, folder, count=20):
    problem = random_line(50, 10)
    body = {"problem": json.loads(problem_json(problem)), "time_limit": 0.5}
    with serving(folder / "crowd", written(problem, folder / "50.json")) as served:
        served.client.post("/api/solve", json=body)  # loads the kernels
        page, edits = visit(browser, served.address), []
        next_plan(page)
        page.locator("#chart").press("ArrowRight")
        began = time.perf_counter()
        with ThreadPoolExecutor(count) as pool:
            sent = [pool.submit(served.client.post, "/api/solve", json=body) for _ in range(count)]
            while not all(each.done() for each in sent):
                page.get_by_role("button", name=("Move later", "Undo")[len(edits) % 2]).click()
                edits.append(next_plan(page))
        statuses = dict(Counter(each.result().status_code for each in sent))
        report(f"An edit, while {count} solves sent at once are served", edits)
        print(f"Their statuses: {statuses}, after {time.perf_counter() - began:.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print(f"{'Milliseconds':<62}{'median':>8}{'worst':>8}")
    with chromium() as browser, tempfile.TemporaryDirectory() as name:
        folder, large = Path(name), random_line(500, 20, dated=True)
        opening_and_moving(browser, folder, repeats)
        with serving(folder / "large", written(large, folder / "500.json")) as served:
            drawing(browser, "board", served.address, repeats)
        flowshop.export(flowshop.evaluate(large), folder / "plan.html")
        drawing(browser, "page", (folder / "plan.html").as_uri(), repeats)
        crowd(browser, folder)


if __name__ == "__main__":
    main()
