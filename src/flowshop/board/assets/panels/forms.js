// The panels that take something in: a rush order, and the present.

import { chart } from "../charts.js";
import { button, el, menu } from "../shared.js";
import { board, edit } from "../state.js";
import { asProcessing, asText, asValue, familiesOf, freeName, namesOf, shown } from "../typed.js";
import { field, form, momentInput, submitButton } from "./fields.js";

const MOST_CHOICES = 500;

export function rushPanel() {
  const { jobs, machines } = board.problem;
  const families = familiesOf(board.problem);
  const name = el("input", { value: freeName("Rush order", namesOf(jobs)), required: true });
  const family = menu(
    families.map((each) => [each, each]),
    families[0],
    () => {},
  );
  const due = momentInput(null);
  const times = machines.map(() => el("input", { inputMode: "decimal", placeholder: "skips it" }));
  let model = null;

  function copy(index) {
    model = jobs[index];
    family.value = model.family ?? "";
    times.forEach((input, machine) => {
      input.value = shown(model.processing[machine]);
    });
  }

  async function add() {
    const { setup, removal, transfer } = model;
    const processing = times.map(({ value }) => asProcessing(value));
    const job = {
      name: name.value.trim(),
      family: asText(family.value),
      due: asValue(due.value),
      processing,
      setup,
      removal,
      transfer,
    };
    if (await edit("rush", { job })) chart.follow(chart.plan.jobs.index.indexOf(board.problem.jobs.length - 1));
  }

  copy(0);
  return form(
    add,
    el("h2", {}, "Rush order"),
    el(
      "p.remark",
      {},
      "It goes ahead of all work that is not begun or frozen, with the setups of the job that it is like.",
    ),
    field("Name", name),
    field(
      "Like",
      menu(
        jobs.slice(0, MOST_CHOICES).map((job, index) => [index, job.name]),
        0,
        copy,
      ),
    ),
    families.length > 0 && field("Family", family),
    field("Due", due),
    el("h3", {}, board.problem.start ? `Processing, in ${board.problem.unit}` : "Processing"),
    machines.map((machine, index) => field(machine.name, times[index])),
    el("div.actions.last", {}, submitButton("Add rush order")),
  );
}

export function nowPanel() {
  const { plan, times } = chart;
  const clock = plan.calendar && (Date.now() / 1000 - plan.calendar.zero) / plan.calendar.secondsPerUnit;
  const now = momentInput(plan.now ?? (clock > 0 && clock < plan.span ? clock : 0), { required: true });
  const freeze = el("input", {
    value: plan.freeze ? times.duration(plan.freeze).replaceAll(",", "") : "",
    placeholder: plan.calendar ? "such as 2h" : "0",
  });
  return form(
    () => edit("now", { now: asValue(now.value), freeze: asValue(freeze.value) }),
    el("h2", {}, "Now"),
    el(
      "p.remark",
      {},
      "Work that the plan starts before now counts as begun, and stays. So does work that starts within the freeze.",
    ),
    field("Now", now),
    field("Freeze", freeze),
    plan.calendar && el("p.remark", {}, `A plain number counts ${board.problem.unit}. Or write 2h, or 1h 30min.`),
    el(
      "div.actions",
      {},
      submitButton("Apply"),
      plan.now !== null && button("Clear now", () => edit("now", { now: null })),
    ),
    plan.now !== null &&
      el("p.remark", {}, "Click a job to record when it really started and ended. Then press Replan."),
  );
}
