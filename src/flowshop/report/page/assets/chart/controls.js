// The search, the zoom buttons and the key that go with a chart.

import { button, el, fill, menu } from "./dom.js";

function search(chart) {
  const input = el("input", { id: "find", type: "search", placeholder: "Find a job", "aria-label": "Find a job" });
  // Enter goes on to the next job that matches.
  function find(after) {
    const wanted = input.value.trim().toLowerCase();
    const names = chart.plan.jobs.name.map((name) => name.toLowerCase());
    const matches = names.flatMap((name, position) => (name.includes(wanted) ? [position] : []));
    const exact = after < 0 ? matches.find((position) => names[position] === wanted) : undefined;
    input.setAttribute("aria-invalid", !matches.length);
    if (wanted && matches.length) chart.goTo(exact ?? matches.find((position) => position > after) ?? matches[0]);
    else chart.follow(-1);
  }
  input.oninput = () => find(-1);
  input.onkeydown = ({ key }) => key === "Enter" && find(chart.followed);
  return input;
}

export function viewControls(chart) {
  const input = search(chart);
  const sign = (id, text, label, act) => button(text, act, { id, title: label, "aria-label": label });
  function whole() {
    input.value = "";
    chart.follow(-1);
    chart.lookAtWhole();
  }
  const buttons = [
    sign("earlier", "\u2039", "Earlier", () => chart.pan(-0.5)),
    sign("later", "\u203a", "Later", () => chart.pan(0.5)),
    sign("zoom-out", "\u2212", "Zoom out", () => chart.zoom(2)),
    sign("zoom-in", "+", "Zoom in", () => chart.zoom(0.5)),
    button("Whole plan", whole, { id: "whole" }),
  ];
  return el("div.controls", {}, input, el("div.joined", {}, buttons));
}

// The key names only what the plan has, and holds the menu of what the colours mean.
export function chartKey(chart) {
  const [chooser, list] = [el("label.colour-by"), el("ul.key")];
  let shown = null;
  function choose(colourBy) {
    chart.colourBy = colourBy;
    chart.draw();
  }
  chart.addEventListener("draw", () => {
    const { plan, colouring, colourings } = chart;
    if (colouring === shown) return;
    if (!Object.values(colourings).includes(shown)) {
      const choices = Object.entries(colourings).map(([name, { label }]) => [name, label]);
      fill(chooser, "Colour by", menu(choices, chart.colourBy in colourings ? chart.colourBy : "own", choose));
    }
    shown = colouring;
    const has = (kind) => plan.lanes.some((lane) => lane[kind].start.length);
    const signs = [
      ["setup", "Setup", has("setup")],
      ["removal", "Removal", has("removal")],
      ["transfer", "Transfer", has("transfer")],
      ["down", "Downtime", has("down")],
      ["off-shift", "Off shift", plan.hasShifts],
      ["paused", "Interrupted work", has("paused")],
      ["frozen", "Frozen", plan.now !== null && plan.freeze > 0],
      ["ends-late", "Ends late", plan.jobs.late.includes(1)],
    ];
    fill(
      list,
      colouring.key.map(([label, background]) => el("li", {}, el("i.work", { style: { background } }), label)),
      signs.map(([kind, label, present]) => present && el("li", {}, el(`i.${kind}`), label)),
    );
  });
  return el("div.legend", {}, chooser, list);
}

export const DENSE_REMARK = "Too many jobs to draw one by one: each lane stacks the shares of its time.";
