// What lies under the pointer, in words.

import { barAt, piecesOf } from "./bars.js";
import { el, fill } from "./dom.js";
import { SETUP_HEIGHT, WORK_HEIGHT } from "./frame.js";

const tip = el("div", { id: "tip", role: "tooltip", hidden: true });

// `offCentre` is the distance from the lane's middle, where the lane is 1 high.
export function thingAt(bands, time, offCentre, pixel) {
  const kinds = [
    ...(offCentre < WORK_HEIGHT / 2 + 0.05 ? ["work", "setup", "removal"] : []),
    ...(offCentre < SETUP_HEIGHT / 2 ? ["paused"] : []),
    "down",
    "stopped",
  ];
  for (const slack of [0, 2 * pixel]) {
    for (const kind of kinds) {
      const { start, end, position } = bands[kind];
      const index = barAt(bands[kind], time, slack);
      if (index >= 0) return { kind, start: start[index], end: end[index], position: position[index] };
    }
  }
  return null;
}

export const spanText = (times, start, end, length = end - start) =>
  `${times.moment(start)} to ${times.moment(end)} (${times.duration(length)})`;

function activityLines(times, label, pieces) {
  if (!pieces.length) return [];
  const length = pieces.reduce((sum, [start, end]) => sum + end - start, 0);
  const pauses = ["", ", with a pause"][pieces.length - 1] ?? `, with ${pieces.length - 1} pauses`;
  return [`${label}: ${spanText(times, pieces[0][0], pieces.at(-1)[1], length)}${pauses}`];
}

export function dueText({ plan: { jobs }, times }, position) {
  const due = jobs.due[position];
  if (due === null) return "";
  return jobs.dueByDay[position] ? times.dayEndingAt(due) : times.moment(due);
}

export function outcomeText({ plan: { jobs }, times }, position) {
  return jobs.late[position] ? `${times.duration(jobs.end[position] - jobs.due[position])} late` : "on time";
}

export function describe(chart, laneIndex, { kind, start, end, position }) {
  const { plan, times } = chart;
  const lane = plan.lanes[laneIndex];
  if (kind === "down") return [`${lane.name} is down`, spanText(times, start, end)];
  if (kind === "stopped") return [`${lane.name} is off shift`, `Stands still ${spanText(times, start, end)}`];
  const [family, sequence] = [plan.jobs.family[position], lane.operations.position];
  const activities = { Setup: lane.setup, Processing: lane.work, Removal: lane.removal, Transfer: lane.transfer };
  const due = dueText(chart, position);
  return [
    `${plan.jobs.name[position]} on ${lane.name}`,
    `No. ${sequence.indexOf(position) + 1} of ${sequence.length}${family && `, family ${family}`}`,
    ...Object.entries(activities).flatMap(([label, bars]) => activityLines(times, label, piecesOf(bars, position))),
    `Leaves the line at ${times.moment(plan.jobs.end[position])}`,
    ...(due ? [`Due ${due}: ${outcomeText(chart, position)}`] : []),
  ];
}

export function hideTip() {
  tip.hidden = true;
}

export function showTip(lines, { clientX, clientY }) {
  fill(
    tip,
    lines.map((line) => el("div", {}, line)),
  );
  if (!tip.isConnected) document.body.append(tip);
  tip.hidden = false;
  tip.style.left = "0"; // measured with all the room it wants
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(0, Math.min(clientX + 14, document.documentElement.clientWidth - width - 8))}px`;
  tip.style.top = `${clientY + height + 26 < innerHeight ? clientY + 18 : clientY - height - 12}px`;
}
