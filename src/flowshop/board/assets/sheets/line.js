// The sheets of jobs, machines and settings. Each gives what grid.js shows, and the tools above it.

import { button, el } from "../shared.js";
import { asProcessing, asText, asValue, freeName, namesOf, shown, shownMoment } from "../typed.js";

const TIMES = { processing: "Processing", setup: "Setup", removal: "Removal", transfer: "Transfer" };
let times = "processing";

// A column for one key of the part that `partOf(problem, row)` gives.
export function keyed(partOf, header, key, more = {}) {
  const { read = asText, write = shown } = more;
  return {
    header,
    get: (problem, row) => (more.check ? (partOf(problem, row)[key] ?? true) : write(partOf(problem, row)[key])),
    set(problem, row, value) {
      partOf(problem, row)[key] = more.check ? value : read(value);
    },
    ...more,
  };
}

export const MOMENT = { read: asValue, write: shownMoment };

export function jobsSheet({ jobs, machines, start, unit }, redraw) {
  const job = (problem, row) => problem.jobs[row];
  const kind = times;
  const timeColumn = ({ name }, machine) => ({
    header: name,
    figure: true,
    hint: kind === "processing" ? "\u2013" : "0",
    get: (problem, row) => shown(job(problem, row)[kind]?.[machine]),
    set(problem, row, text) {
      job(problem, row)[kind] ??= machines.map(() => 0);
      job(problem, row)[kind][machine] = kind === "processing" ? asProcessing(text) : (asValue(text) ?? 0);
    },
  });
  function choose(key) {
    times = key;
    redraw();
  }
  const choice = ([key, label]) => button(label, () => choose(key), { "aria-pressed": key === kind });
  return {
    key: kind,
    rows: jobs.length,
    name: (row) => jobs[row].name,
    columns: [
      keyed(job, "Job", "name"),
      keyed(job, "Family", "family"),
      keyed(job, "Release", "release", MOMENT),
      keyed(job, "Due", "due", MOMENT),
      keyed(job, "Weight", "weight", { read: asValue, figure: true, hint: "1" }),
      ...machines.map(timeColumn),
    ],
    actions: [["Remove", (problem, row) => problem.jobs.splice(row, 1)]],
    adds: "Add a job",
    add(problem) {
      const name = freeName("New job", namesOf(problem.jobs));
      problem.jobs.push({ ...structuredClone(problem.jobs.at(-1)), name, release: null, due: null, weight: null });
    },
    tools: el("div.joined", {}, Object.entries(TIMES).map(choice)),
    remark: `${start ? `In ${unit}. ` : ""}${kind === "processing" ? "Leave a time blank where a job does not use the machine." : ""}`,
  };
}

// Change the machines' list and each job's lists of times in the same way.
function alongMachines(problem, change) {
  const lists = problem.jobs.flatMap((job) => Object.keys(TIMES).map((kind) => job[kind]));
  for (const list of [problem.machines, ...lists.filter(Boolean)]) change(list);
}

function addAlternative(problem, row) {
  const machine = problem.machines[row];
  machine.stage ??= machine.name.replace(/ \d+$/, "");
  alongMachines(problem, (list) => list.splice(row + 1, 0, structuredClone(list[row])));
  Object.assign(problem.machines[row + 1], { name: freeName(machine.name, namesOf(problem.machines)), downtime: null });
  problem.overtaking = null;
}

export function machinesSheet({ machines }) {
  const machine = (problem, row) => problem.machines[row];
  return {
    rows: machines.length,
    name: (row) => machines[row].name,
    columns: [
      keyed(machine, "Machine", "name"),
      keyed(machine, "Stage", "stage"),
      keyed(machine, "Set up for at the start", "initial_family"),
      keyed(machine, "Sets up ahead", "anticipatory", { check: true }),
      keyed(machine, "Pauses over shifts", "resumable", { check: true }),
    ],
    actions: [
      ["Add one like it", addAlternative],
      [
        "Move up",
        (problem, row) => row && alongMachines(problem, (list) => list.splice(row - 1, 2, list[row], list[row - 1])),
      ],
      ["Remove", (problem, row) => alongMachines(problem, (list) => list.splice(row, 1))],
    ],
    adds: "Add a machine",
    add(problem) {
      const name = freeName("New machine", namesOf(problem.machines));
      alongMachines(problem, (list) => list.push(list === problem.machines ? { name } : 0));
    },
    remark: "In line order. Neighbours with the same stage are alternatives: a job uses one of them.",
  };
}

export function settingsSheet() {
  const whole = (problem) => problem;
  const overtaking = [
    ["", "Where the line needs it"],
    ["true", "Yes"],
    ["false", "No, one order for all"],
  ];
  return {
    rows: 1,
    name: () => "the plan",
    columns: [
      keyed(whole, "Start", "start", { write: shownMoment, hint: "2027-03-01 06:00" }),
      keyed(whole, "Time zone", "timezone", { hint: "UTC" }),
      keyed(whole, "Unit", "unit", {
        choices: ["seconds", "minutes", "hours"].map((unit) => [unit, unit]),
        write: (unit) => unit ?? "minutes",
      }),
      keyed(whole, "Overtaking", "overtaking", { choices: overtaking, read: (text) => JSON.parse(text || "null") }),
    ],
    remark: "With a start, the plan is in dates and machines may have shifts. The unit says what plain numbers count.",
  };
}
