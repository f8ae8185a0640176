"""The system's Chromium, and what the tests of both pages ask of a chart."""

import os
import shutil
from base64 import b64encode
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
expect.set_options(timeout=30_000)

# Keeps every text that is painted on a canvas.
WATCH_CANVASES = """
window.painted = new Set();
const fillText = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
  painted.add(text);
  fillText.call(this, text, ...place);
};
"""


@contextmanager
def chromium():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        if os.environ.get("FLOWSHOP_REQUIRE_BROWSER") == "1":
            pytest.fail("FLOWSHOP_REQUIRE_BROWSER=1, but Chromium is not on the PATH")
        pytest.skip("the page was not tested in a browser: Chromium is not on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


def of_chart(page, expression):
    """Work out an expression in which `chart` is the page's chart, freshly drawn."""
    return page.locator("#chart").evaluate(f"({{ chart }}) => (chart.draw(), {expression})")


def point(page, time, lane):
    """Give the place on the screen of a time, in the middle of a lane."""
    x, y = of_chart(page, f"[chart.frame.x({time}), chart.frame.middle({lane})]")
    box = page.locator("#chart .lanes").bounding_box()
    return box["x"] + x, box["y"] + y


def tip_at(page, time, lane):
    page.mouse.move(*point(page, time, lane))
    return page.locator("#tip:visible div").all_text_contents()


def drag(page, source, target):
    """Drag from one time and lane to another."""
    source, target = point(page, *source), point(page, *target)
    page.mouse.move(*source)
    page.mouse.down()
    page.mouse.move(*target, steps=3)
    page.mouse.up()


def painted(page):
    """Give the texts of the chart as it is now."""
    return of_chart(page, "(painted.clear(), chart.show({ ...chart.plan }), [...painted])")


def drop_file(page, name, content):
    drop = """([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        const content = Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt());
        dataTransfer.items.add(new File([content], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(drop, [name, b64encode(content).decode()])
