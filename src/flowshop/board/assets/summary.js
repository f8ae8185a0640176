// Above the chart: the figures, how good the plan is known to be, the goals, and Solve.

import { button, byId, el, fill, menu } from "./shared.js";
import { board, editProblem, on, startSolve, stopSolve } from "./state.js";

const GOALS = {
  tardiness: "Least total lateness",
  "late-jobs": "Fewest late orders",
  "max-tardiness": "Smallest worst delay",
  makespan: "Earliest finish",
  setup: "Least changeover time",
  flowtime: "Shortest lead times",
};
const SEARCH_TIMES = [
  [3, "3 seconds"],
  [10, "10 seconds"],
  [60, "1 minute"],
  [600, "10 minutes"],
];
let seconds = 10;

function figure({ label, text, remark, bad, change, tone }) {
  const changed = change && el(`span.change.${tone}`, { title: "Against the plan before the last change" }, change);
  return el(
    "div",
    {},
    el("dt", {}, label),
    el(`dd.big.${bad ? "bad" : ""}`, {}, text),
    el("dd.remark", {}, changed || remark),
  );
}

function showGoals(goals) {
  const rank = (ranked) => editProblem("Change the goals", (problem) => Object.assign(problem, { objective: ranked }));
  const row = (goal, place) =>
    el(
      "li",
      {},
      el("span", {}, `${place + 1}. ${GOALS[goal]}`),
      button("\u2191", () => rank(goals.toSpliced(place - 1, 2, goal, goals[place - 1])), {
        disabled: !place,
        "aria-label": `Rank higher: ${GOALS[goal]}`,
      }),
      button("\u00d7", () => rank(goals.toSpliced(place, 1)), {
        disabled: goals.length < 2,
        "aria-label": `Remove: ${GOALS[goal]}`,
      }),
    );
  const unused = Object.entries(GOALS).filter(([goal]) => !goals.includes(goal));
  const [summary, list] = byId("goals").children;
  fill(summary, el("span.remark", {}, "Goals: "), GOALS[goals[0]], goals.length > 1 && ` +${goals.length - 1}`);
  fill(
    list,
    el("p.remark", {}, "The first goal counts most. Each later one only breaks ties."),
    el("ol", {}, goals.map(row)),
    unused.length > 0 &&
      menu([["", "Add a goal"], ...unused], "", (goal) => rank([...goals, goal]), { "aria-label": "Add a goal" }),
    el(
      "label.field",
      {},
      "Search for up to",
      menu(SEARCH_TIMES, seconds, (chosen) => (seconds = Number(chosen))),
    ),
  );
}

let goalsShown = "";
on("view", ({ view }) => {
  if (!view.plan) return;
  fill(byId("figures"), view.figures.map(figure));
  if (String(view.goals) !== goalsShown) showGoals(view.goals);
  goalsShown = String(view.goals);
});

on("solve", ({ view, solve }) => {
  if (!view.plan) return;
  const { text, remark, tone = "" } = solve ?? view.proof;
  const bar = solve && el("progress", solve.share === null ? {} : { value: solve.share });
  fill(byId("proof"), el(`strong.${tone}`, {}, text), el("span.remark", {}, remark), bar);
  byId("solve").textContent = solve ? "Stop" : view.plan.now === null ? "Solve" : "Replan";
  byId("solve").classList.toggle("stop", Boolean(solve));
});

byId("solve").onclick = () => (board.solve ? stopSolve() : startSolve(seconds));
