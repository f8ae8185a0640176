// The sheets of shifts and stops.

import { chart } from "../charts.js";
import { namesOf } from "../typed.js";
import { keyed, MOMENT } from "./line.js";

const USUAL_SHIFTS = [
  ["Mon-Fri", "06:00", "14:00"],
  ["Mon-Fri", "14:00", "22:00"],
  ["Sat", "06:00", "14:00"],
  ["Mon-Fri", "22:00", "06:00"],
  ["Sun", "06:00", "14:00"],
  ["Sat", "14:00", "22:00"],
].map(([days, start, end]) => ({ days, start, end }));

const shiftName = ({ days, start, end }) => `${days} ${start}\u2013${end}`;
const like = (shift) => (other) => shiftName(other) === shiftName(shift);
const everyShift = ({ machines }) => machines.flatMap(({ shifts }) => shifts ?? []);
const distinctShifts = (problem) => [
  ...new Map(everyShift(problem).map((shift) => [shiftName(shift), shift])).values(),
];

function setWorks(machine, shift, works) {
  const others = (machine.shifts ?? []).filter((other) => !like(shift)(other));
  machine.shifts = works ? [...others, { ...shift }] : others;
}

// A row for each shift, with a tick for each machine that works it.
export function shiftsSheet(shown) {
  const shifts = distinctShifts(shown);
  const part = (header, key) => ({
    header,
    get: (_, row) => shifts[row][key],
    set(problem, row, text) {
      for (const shift of everyShift(problem).filter(like(distinctShifts(problem)[row]))) shift[key] = text.trim();
    },
  });
  const tick = ({ name }, machine) => ({
    header: name,
    check: true,
    get: (problem, row) => Boolean(problem.machines[machine].shifts?.some(like(shifts[row]))),
    set: (problem, row, works) => setWorks(problem.machines[machine], shifts[row], works),
  });
  function remove({ machines }, row) {
    for (const machine of machines) setWorks(machine, shifts[row], false);
  }
  // A machine without shifts always works, so an extra shift is only for those that have some.
  function add(problem) {
    const shift = USUAL_SHIFTS.find((usual) => !everyShift(problem).some(like(usual))) ?? {
      days: "Sun",
      start: "22:00",
      end: "06:00",
    };
    for (const machine of problem.machines)
      if (machine.shifts?.length || !shifts.length) setWorks(machine, shift, true);
  }
  return {
    rows: shifts.length,
    name: (row) => shiftName(shifts[row]),
    columns: [part("Days", "days"), part("From", "start"), part("To", "end"), ...shown.machines.map(tick)],
    actions: [["Remove", remove]],
    adds: shown.start && "Add a shift",
    add,
    empty: shown.start
      ? "Every machine works around the clock."
      : "Shifts need dates. First give the plan a start, under Settings.",
    remark: shifts.length ? "A machine with no tick works around the clock." : "",
  };
}

// The stops of the whole line come first, as owner 0.
const owners = (problem) => [problem, ...problem.machines];
const stopsOf = (problem) =>
  owners(problem).flatMap(({ downtime }, owner) => (downtime ?? []).map((stop) => ({ owner, stop })));

function takeStop(problem, row) {
  const { owner, stop } = stopsOf(problem)[row];
  const { downtime } = owners(problem)[owner];
  return downtime.splice(downtime.indexOf(stop), 1)[0];
}

function giveStop(owner, stop) {
  owner.downtime = [...(owner.downtime ?? []), stop];
}

export function stopsSheet(shown) {
  const stops = stopsOf(shown);
  const names = ["All machines", ...namesOf(shown.machines)];
  const stop = (problem, row) => (problem === shown ? stops : stopsOf(problem))[row].stop;
  return {
    rows: stops.length,
    name: (row) => `a stop of ${names[stops[row].owner]}`,
    columns: [
      {
        header: "Machine",
        choices: [...names.entries()],
        get: (_, row) => stops[row].owner,
        set: (problem, row, owner) => giveStop(owners(problem)[owner], takeStop(problem, row)),
      },
      keyed(stop, "From", "start", MOMENT),
      keyed(stop, "To", "end", MOMENT),
      keyed(stop, "Work may pause over it", "resumable", { check: true }),
    ],
    actions: [["Remove", takeStop]],
    adds: "Add a stop",
    add(problem) {
      const { plan, times } = chart;
      const [start, end] = [0, 1].map((count) =>
        times.written(times.rounded((plan.now ?? 0) + ((count + 1) * plan.span) / 20, plan.span / 100)),
      );
      giveStop(problem.machines.at(-1), { start, end });
    },
    empty: "No machine stops. Add a breakdown or a holiday here, or draw it on the chart.",
  };
}
