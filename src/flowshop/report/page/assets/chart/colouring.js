// What the bars' colour means: one thing at a time.

const PLAIN = "#cfd8e2";

function twoTone(label, isMarked, colour, marked, unmarked) {
  return {
    label,
    fills: [PLAIN, colour],
    inks: ["#1d2733", "#ffffff"],
    of: (lane, position) => Number(isMarked(lane, position)),
    key: [
      [marked, colour],
      [unmarked, PLAIN],
    ],
  };
}

// Give each colouring that this plan has. `of(lane, position)` is a bar's place in `fills`.
export function colouringsOf(plan, palette) {
  const { jobs, lanes, families, fills, inks } = plan;
  const critical = lanes.map((lane) => new Set(lane.critical));
  const key = families.map((family, index) => [family, fills[index]]);
  const all = {
    own: {
      label: families.length ? "Family" : "Job",
      fills,
      inks,
      of: (_, position) => jobs.colour[position],
      key: families.length ? key : [["Processing", palette.work]],
      blurs: !families.length,
    },
  };
  if (jobs.due.some((due) => due !== null)) {
    all.late = twoTone("Lateness", (_, position) => jobs.late[position], palette.late, "Late", "On time");
  }
  const isCritical = (lane, position) => critical[lane].has(position);
  all.critical = twoTone("Critical path", isCritical, "#b45309", "Sets the finish", "Other work");
  if (jobs.changed.some(Boolean)) {
    all.changed = twoTone("Changes", (_, position) => jobs.changed[position], "#6d4bc4", "Moved or new", "Unchanged");
  }
  return all;
}
