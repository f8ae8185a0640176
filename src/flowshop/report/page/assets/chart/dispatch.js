// A machine's dispatch list: what it is to do, in order, from now on.

import { el, table } from "./dom.js";
import { dueText } from "./tooltip.js";

function byJob(bars) {
  const pieces = new Map();
  bars.position.forEach((position, i) => {
    if (!pieces.has(position)) pieces.set(position, []);
    pieces.get(position).push([bars.start[i], bars.end[i]]);
  });
  return pieces;
}

function pauseText(times, pauses = []) {
  if (pauses.length === 1) return `Pauses ${times.moment(pauses[0][0])} to ${times.moment(pauses[0][1])}.`;
  return pauses.length ? `Pauses ${pauses.length} times.` : "";
}

const unbroken = (text) => text && el("span.moment", {}, text);

export function dispatchList(chart, lane) {
  const { plan, times } = chart;
  const { position: jobs, start, end } = lane.operations;
  const [setups, removals, pauses] = [lane.setup, lane.removal, lane.paused].map(byJob);
  const when = (time) => (time === undefined ? "" : unbroken(times.moment(time)));
  const clearAt = (i) => removals.get(jobs[i])?.at(-1)[1];
  const left = [...jobs.keys()].filter((i) => plan.now === null || (clearAt(i) ?? end[i]) > plan.now);
  const columns = [
    ["No.", (i) => String(i + 1)],
    ["Job", (i) => plan.jobs.name[jobs[i]]],
    ["Family", (i) => plan.jobs.family[jobs[i]]],
    ["Set up from", (i) => when(setups.get(jobs[i])?.[0][0])],
    ["Start", (i) => when(start[i])],
    ["End", (i) => when(end[i])],
    ["Cleared by", (i) => when(clearAt(i))],
    ["Due", (i) => unbroken(dueText(chart, jobs[i]))],
    ["Note", (i) => `${start[i] < plan.now ? "Under way. " : ""}${pauseText(times, pauses.get(jobs[i]))}`],
    ["Done", () => "\u2610"],
  ]
    .map(([header, cell]) => [header, left.map(cell)])
    .filter(([, cells]) => cells.some(Boolean));
  const rows = left.map((_, row) => columns.map(([, cells]) => cells[row]));
  return el(
    "article.dispatch",
    {},
    el("h3", {}, `Dispatch list: ${lane.name}`),
    plan.now !== null && el("p.remark", {}, `As of ${times.moment(plan.now)}`),
    rows.length
      ? table(
          columns.map(([header]) => header),
          rows,
        )
      : el("p.remark", {}, "No work is planned."),
  );
}

// Print these lanes' lists, each on its own page, and nothing else.
export function printDispatch(chart, lanes) {
  document.querySelector(".printout")?.remove();
  const printout = el(
    "div.printout",
    {},
    lanes.map((lane) => dispatchList(chart, lane)),
  );
  document.body.append(printout);
  addEventListener("afterprint", () => printout.remove(), { once: true });
  print();
}
