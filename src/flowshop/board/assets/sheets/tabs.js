// The data under the chart, with tabs like a workbook's.

import { chart, followedJob } from "../charts.js";
import { button, byId, el, fill } from "../shared.js";
import { board, editProblem } from "../state.js";
import { shiftsSheet, stopsSheet } from "./calendar.js";
import { changeoversSheet } from "./changeovers.js";
import { fileSheet } from "./file.js";
import { Grid } from "./grid.js";
import { jobsSheet, machinesSheet, settingsSheet } from "./line.js";

const GRIDS = {
  Jobs: jobsSheet,
  Machines: machinesSheet,
  Shifts: shiftsSheet,
  Stops: stopsSheet,
  Changeovers: changeoversSheet,
  Settings: settingsSheet,
};
const tools = el("div.sheet-tools");
let [chosen, grid, drawn] = [null, null, null];

export function openSheet(name) {
  [chosen, grid] = [name, null];
  redraw();
  if (name === "Jobs" && chart.followed >= 0) grid.goTo(followedJob());
}

function redraw() {
  drawn = null;
  showSheet();
}

export function showSheet() {
  const { view, problem, source } = board;
  const stamp = [view.stamps.problem, view.stamps.source, view.canCarryOver].join();
  if (stamp === drawn) return;
  drawn = stamp;
  const names = [...(source ? ["File"] : []), ...(problem ? Object.keys(GRIDS) : [])];
  if (!names.includes(chosen)) chosen = problem ? null : names[0];
  const doubts = source?.remarks.filter(({ kind }) => kind !== "note").length;
  const tab = (name) =>
    button(
      [name, name === "File" && doubts > 0 && el("span.count", {}, doubts)],
      () => openSheet(name === chosen ? null : name),
      {
        role: "tab",
        "aria-selected": name === chosen,
      },
    );
  fill(
    byId("sheets"),
    names.map(tab),
    chosen && problem && button("Hide", () => openSheet(null), { className: "close" }),
  );
  byId("sheet").hidden = !chosen;
  if (chosen in GRIDS) showGrid(GRIDS[chosen](problem, redraw));
  else if (chosen) showFile();
}

function showFile() {
  const scrolled = () => byId("sheet").querySelector(".cells");
  const left = scrolled()?.scrollLeft ?? 0;
  grid = null;
  fill(byId("sheet"), fileSheet(redraw));
  scrolled()?.scrollTo(left, 0);
}

function showGrid(sheet) {
  if (!grid) {
    grid = new Grid();
    fill(byId("sheet"), tools, grid.element);
  }
  grid.show(sheet);
  async function add() {
    if (await editProblem(sheet.adds, sheet.add)) grid?.goTo(grid.sheet.rows - 1);
  }
  fill(tools, sheet.tools, el("p.remark", {}, sheet.remark), grid.pager, sheet.adds && button(sheet.adds, add));
}
