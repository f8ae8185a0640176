// One job: its route, why it is late, ways to move it, and what really happened to it.

import { chart, followedJob } from "../charts.js";
import { moveBy, moveTo } from "../moving.js";
import { get } from "../server.js";
import { button, dueText, el, menu, outcomeText, table } from "../shared.js";
import { board, edit } from "../state.js";
import { asValue } from "../typed.js";
import { field, form, momentInput } from "./fields.js";

function progressOf({ start, end }) {
  const { now } = chart.plan;
  if (now === null || start >= now) return "";
  return end <= now ? "Done" : "Under way";
}

function markForm(job, step) {
  const { now } = chart.plan;
  const inputs = [
    momentInput(step.start < now ? step.start : null),
    momentInput(step.start < now && step.end <= now ? step.end : null),
  ];
  const offered = inputs.map(({ value }) => value);
  // A field shows no seconds, so a time that is left alone is sent as the plan has it.
  const typed = (i, time) => (inputs[i].value && inputs[i].value === offered[i] ? time : asValue(inputs[i].value));
  const mark = (start, end) => edit("mark", { job, machine: step.machine, start, end });
  return form(
    () => mark(typed(0, step.start), typed(1, step.end)),
    field("Really started", inputs[0]),
    field("Really ended", inputs[1]),
    el(
      "div.actions",
      {},
      el("button", { type: "submit" }, "Record"),
      step.start < now && button("Not started", () => mark(null, null)),
    ),
  );
}

function moveButtons({ machine, alternatives }) {
  const choices = alternatives.map((lane) => [lane, chart.plan.lanes[lane].name]);
  return el(
    "div.actions",
    {},
    el(
      "div.joined",
      {},
      button("Move earlier", () => moveBy(-1)),
      button("Move later", () => moveBy(1)),
    ),
    choices.length > 1 && menu(choices, machine, (lane) => moveTo(Number(lane)), { "aria-label": "Machine" }),
  );
}

function routeStep(job, step) {
  const { times, plan } = chart;
  const picked = step.machine === chart.pickedLane;
  const heading = [
    el("strong", {}, plan.lanes[step.machine].name),
    el("span.remark", {}, progressOf(step), step.marked && ", recorded"),
    el("span.remark", {}, `${times.moment(step.start)} to ${times.moment(step.end)}`),
  ];
  return el(
    `li.${picked ? "picked" : ""}`,
    {},
    button(heading, () => chart.follow(chart.followed, step.machine), { className: "row", "aria-expanded": picked }),
    picked && [
      !progressOf(step) && moveButtons(step),
      plan.now !== null &&
        (progressOf(step)
          ? markForm(job, step)
          : el("details", {}, el("summary", {}, "Record an early start"), markForm(job, step))),
    ],
  );
}

export async function jobPanel() {
  const job = followedJob();
  const { route, why, parts, first } = await get(`job/${job}`);
  const { followed, plan, times } = chart;
  if (followedJob() !== job) return [];
  const [due, late] = [dueText(chart, followed), plan.jobs.late[followed]];
  const facts = [plan.jobs.family[followed], `Ready ${times.moment(plan.jobs.end[followed])}`];
  return [
    el(
      "div.spread",
      {},
      el("h2", {}, plan.jobs.name[followed]),
      !route.every(progressOf) &&
        button(first ? "Kept first" : "Put first", () => edit("first", { job, keep: !first }), {
          "aria-pressed": first,
          title: "Solve keeps it ahead of all free work",
        }),
    ),
    el("p.remark", {}, facts.filter(Boolean).join(" \u00b7 ")),
    due && el(`p.verdict.${late ? "bad" : "good"}`, {}, `Due ${due}: ${outcomeText(chart, followed)}`),
    el("p", {}, why),
    el("h3", {}, "Route"),
    el(
      "ol.route",
      {},
      route.map((step) => routeStep(job, step)),
    ),
    el("h3", {}, board.view.plan.calendar ? "Where its time goes (h:mm)" : "Where its time goes"),
    el("div.scroll", {}, table(parts[0], parts.slice(1), "parts")),
  ];
}
