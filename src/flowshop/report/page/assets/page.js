// Puts the exported page's chart, its controls and its dispatch lists in place.

import { Chart } from "chart/chart.js";
import { chartKey, DENSE_REMARK, viewControls } from "chart/controls.js";
import { dispatchList, printDispatch } from "chart/dispatch.js";
import { button, byId, el, fill, menu } from "chart/dom.js";

const plan = JSON.parse(byId("plan").textContent);
const chart = new Chart(byId("chart"), () => Math.max(320, innerHeight - 300));

function describeView() {
  const { view, times, followed } = chart;
  const shown = chart.showsWhole ? "the whole plan" : `${times.moment(view.left)} to ${times.moment(view.right)}`;
  const remarks = [followed >= 0 && `Following ${plan.jobs.name[followed]}.`, chart.dense && DENSE_REMARK];
  byId("view").textContent = [`Showing ${shown}.`, ...remarks].filter(Boolean).join(" ");
}

function offerDispatchLists() {
  const list = el("div");
  const choices = [["", "Choose a machine"], ...plan.lanes.map(({ name }, lane) => [lane, name])];
  const printOne = button("Print this list", () => printDispatch(chart, [plan.lanes[chooser.value]]), {
    disabled: true,
  });
  function choose(lane) {
    printOne.disabled = !lane;
    fill(list, lane && dispatchList(chart, plan.lanes[lane]));
  }
  const chooser = menu(choices, "", choose, { "aria-label": "Machine" });
  const printAll = button("Print every list", () => printDispatch(chart, plan.lanes));
  byId("dispatch").append(el("div.controls", {}, chooser, printOne, printAll), list);
}

fill(byId("bar"), chartKey(chart), viewControls(chart));
chart.addEventListener("draw", describeView);
chart.show(plan);
offerDispatchLists();

addEventListener("click", ({ target }) => {
  if (!target.dataset?.position) return;
  chart.goTo(Number(target.dataset.position));
  byId("gantt").scrollIntoView({ block: "nearest" });
});
