// What lies under the pointer, in words. The lines are set as text, never as markup.

// Give the index of the bar at a time, or else of the nearest one within `slack`, or -1.
function barAt(bars, time, slack) {
  const before = countUpTo(bars.start, time) - 1;
  const past = before < 0 ? Infinity : time - bars.end[before];
  const ahead = (bars.start[before + 1] ?? Infinity) - time;
  if (Math.min(past, ahead) > slack) return -1;
  return past <= ahead ? before : before + 1;
}

// `offCentre` is the distance from the lane's middle, where the lane is 1 high.
function thingAt(machine, time, offCentre, pixel) {
  const lane = lanes[machine];
  const kinds = ["work", "setup", ...(offCentre < SETUP_HEIGHT / 2 ? ["paused"] : []), "down", "stopped"];
  for (const slack of [0, 2 * pixel]) {
    for (const kind of kinds) {
      const index = barAt(lane[kind], time, slack);
      if (index < 0) continue;
      const { start, end, position } = lane[kind];
      return { machine, kind, start: start[index], end: end[index], position: position[index] };
    }
  }
  return null;
}

const spanText = (start, end, length) => `${momentText(start)} to ${momentText(end)} (${durationText(length)})`;

function activityLines(label, bars, position) {
  const pieces = [...piecesOf(bars, position)];
  if (!pieces.length) return [];
  const length = pieces.reduce((sum, [start, end]) => sum + end - start, 0);
  const pauses = ["", ", with a pause"][pieces.length - 1] ?? `, with ${pieces.length - 1} pauses`;
  return [`${label}: ${spanText(pieces[0][0], pieces.at(-1)[1], length)}${pauses}`];
}

function dueLines(position) {
  const [due, end] = [jobs.due[position], jobs.end[position]];
  if (due === null) return [];
  const when = jobs.dueByDay[position] ? dayText(wallAt(toMs(due) - 1)) : momentText(due);
  return [`Due ${when}: ${end > due ? `${durationText(end - due)} late` : "on time"}`];
}

function describe({ machine, kind, start, end, position }) {
  const [name, lane] = [plan.machines[machine], lanes[machine]];
  if (kind === "down") return [`${name} is down`, spanText(start, end, end - start)];
  if (kind === "stopped") return [`${name} is off shift`, `Stands still ${spanText(start, end, end - start)}`];
  const family = jobs.family[position];
  return [
    `${jobs.name[position]} on ${name}`,
    `No. ${position + 1} of ${jobs.name.length}${family && `, family ${family}`}`,
    ...activityLines("Setup", lane.setup, position),
    ...activityLines("Processing", lane.work, position),
    `Leaves the line at ${momentText(jobs.end[position])}`,
    ...dueLines(position),
  ];
}

function showTip(thing, x, y) {
  const tip = document.getElementById("tip");
  tip.hidden = !thing;
  if (!thing) return;
  tip.replaceChildren(...describe(thing).map((textContent) => Object.assign(document.createElement("div"), { textContent })));
  tip.style.left = "0"; // measured with all the room it wants
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(0, Math.min(x + 14, document.documentElement.clientWidth - width - 8))}px`;
  tip.style.top = `${y + height + 26 < innerHeight ? y + 18 : y - height - 12}px`;
}
