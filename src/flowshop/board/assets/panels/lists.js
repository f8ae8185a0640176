// The panels that describe the plan: late orders, load, changes, and the baseline.

import { chart } from "../charts.js";
import { button, counted, dueText, el, outcomeText, table } from "../shared.js";
import { openSheet } from "../sheets/tabs.js";
import { board, edit, editProblem } from "../state.js";
import { empty } from "./fields.js";

const MOST_LATE = 300;
const DUE_DATE_GOALS = ["tardiness", "late-jobs", "max-tardiness"];
const USES = { work: "Work", setup: "Setup", removal: "Removal", idle: "Idle", down: "Down", "off-shift": "Off shift" };

function adviceOnGoals() {
  const { goals } = board.view;
  if (goals.some((goal) => DUE_DATE_GOALS.includes(goal))) return null;
  const rank = () =>
    editProblem("Change the goals", (problem) => Object.assign(problem, { objective: ["tardiness", ...goals] }));
  return el(
    "p.advice",
    {},
    "Solve pays no heed to due dates, as no goal names them.",
    button("Put lateness first", rank, { className: "link" }),
  );
}

export function latePanel() {
  const { jobs } = chart.plan;
  if (jobs.due.every((due) => due === null))
    return empty("No job has a due date. Give them under Jobs, below the chart.");
  const late = [...jobs.late.keys()].filter((position) => jobs.late[position]);
  if (!late.length) return empty("Every order is on time.");
  late.sort((a, b) => jobs.end[b] - jobs.due[b] - (jobs.end[a] - jobs.due[a]));
  const row = (position) =>
    button(
      [
        el("strong", {}, jobs.name[position]),
        el("span.bad", {}, outcomeText(chart, position)),
        el("span.remark", {}, `Due ${dueText(chart, position)}`),
      ],
      () => chart.goTo(position),
      { className: "row" },
    );
  return [
    adviceOnGoals(),
    late.slice(0, MOST_LATE).map(row),
    late.length > MOST_LATE && empty(`And ${counted(late.length - MOST_LATE, "more order")}.`),
  ];
}

export function loadPanel() {
  const { machines, bottleneck } = board.view.load;
  const used = Object.keys(USES).filter((kind) => machines.some(({ parts }) => parts[kind].share));
  const row = ({ name, busy, parts }) =>
    el(
      "li",
      {},
      el("div.spread", {}, el("strong", {}, name), el("span", {}, `${busy} busy`)),
      el(
        "div.shares",
        {},
        used.map((kind) =>
          el(`span.${kind}`, {
            title: `${USES[kind]}: ${parts[kind].text}`,
            style: { width: `${100 * parts[kind].share}%` },
          }),
        ),
      ),
    );
  return [
    el("p", {}, bottleneck),
    el("ul.load", {}, machines.map(row)),
    el(
      "ul.key",
      {},
      used.map((kind) => el("li", {}, el(`i.${kind}`), USES[kind])),
    ),
  ];
}

const changeLine = ({ label, text }) => [el("h3", {}, label), el("p", {}, text)];

function goalsTable(goals, headers) {
  const rows = goals.map(({ name, before, after, tone }) => [name, before, el(`span.${tone}`, {}, after)]);
  return table(["", ...headers], rows, "goals");
}

export function changesPanel() {
  const { changes, undo } = board.view;
  if (!changes) return empty("Solve, or move a job, and see here what that changed.");
  return [
    el("h2", {}, board.solve ? "Solve" : undo),
    goalsTable(changes.goals, ["Before", "After"]),
    changes.lines.map(changeLine),
  ];
}

// The baseline's chart stands where an open sheet would.
async function keepBaseline() {
  if (await edit("baseline", { action: "keep" })) openSheet(null);
}

export function comparePanel() {
  const { comparison } = board.view;
  const keep = (label, className) => button(label, keepBaseline, { className });
  if (!comparison) {
    const how =
      "Keep this plan as a baseline. Then try an extra shift or another machine, solve, and see both plans together.";
    return [
      el("h2", {}, "What if?"),
      el("p.remark", {}, how),
      el("div.actions", {}, keep("Keep as baseline", "primary")),
    ];
  }
  return [
    goalsTable(comparison.goals, ["Baseline", "This plan"]),
    comparison.lines.map(changeLine),
    el(
      "div.actions",
      {},
      button("Go back to baseline", () => edit("baseline", { action: "restore" })),
      keep("Keep as baseline", ""),
      button("Drop baseline", () => edit("baseline", { action: "drop" })),
    ),
  ];
}
