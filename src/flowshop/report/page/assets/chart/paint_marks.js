// What is drawn over the bars: late jobs, the present, and the job that is followed.

import { piecesOf } from "./bars.js";
import { SETUP_HEIGHT, WORK_HEIGHT } from "./frame.js";

// A triangle under its last bar shows a late job without any colour.
export function paintLate({ pen, plan, frame, palette }) {
  const { jobs } = plan;
  const drawn = new Set();
  const size = Math.min(8, frame.laneHeight / 3.5);
  Object.assign(pen, { fillStyle: palette.late, strokeStyle: "#fff", lineWidth: 1 });
  jobs.end.forEach((end, position) => {
    if (!jobs.late[position] || end < frame.left || end > frame.right) return;
    const [x, lane] = [frame.x(end), jobs.lastLane[position]];
    const spot = 1000 * Math.round(x / 3) + lane;
    if (drawn.has(spot)) return;
    drawn.add(spot);
    const y = (lane + 1) * frame.laneHeight - 1;
    pen.beginPath();
    pen.moveTo(x - 0.7 * size, y);
    pen.lineTo(x, y - 1.2 * size);
    pen.lineTo(x + 0.7 * size, y);
    pen.stroke();
    pen.fill();
  });
}

export function paintNow({ pen, plan, frame, palette }) {
  if (plan.now === null) return;
  const x = frame.x(plan.now);
  pen.fillStyle = "#ffffff73";
  pen.fillRect(0, 0, x, frame.height);
  pen.fillStyle = palette.now;
  pen.fillRect(x - 1, 0, 2, frame.height);
  pen.globalAlpha = 0.12;
  pen.fillRect(x, 0, frame.x(plan.now + plan.freeze) - x, frame.height);
  pen.globalAlpha = 1;
}

// Outline the followed job on every machine, join its bars, and veil the rest.
export function paintFollowed({ pen, plan, frame, palette }, position, pickedLane) {
  const [outline, picked, route] = [new Path2D(), new Path2D(), new Path2D()];
  let before = null;
  plan.lanes.forEach((lane, index) => {
    const at = lane.operations.position.indexOf(position);
    if (at < 0) return;
    for (const kind of ["setup", "work", "removal"]) {
      for (const [start, end] of piecesOf(lane[kind], position)) {
        const box = frame.box(start, end, index, kind === "work" ? WORK_HEIGHT : SETUP_HEIGHT);
        outline.rect(...box);
        if (index === pickedLane && kind === "work") picked.rect(...box);
      }
    }
    const [x, y, width, height] = frame.box(lane.operations.start[at], lane.operations.end[at], index, WORK_HEIGHT);
    if (before) {
      route.moveTo(...before);
      route.lineTo(x, y);
    }
    before = [x + width, y + height];
  });
  const veil = new Path2D(outline);
  veil.rect(0, 0, frame.outerWidth, frame.height);
  pen.fillStyle = "#ffffff59";
  pen.fill(veil, "evenodd");
  pen.strokeStyle = palette.ink;
  for (const [path, lineWidth] of [
    [route, 1],
    [outline, 1.5],
    [picked, 3],
  ]) {
    pen.lineWidth = lineWidth;
    pen.stroke(path);
  }
  const due = plan.jobs.due[position];
  if (due === null) return;
  pen.fillStyle = plan.jobs.late[position] ? palette.late : palette.muted;
  for (let y = 0; y < frame.height; y += 8) pen.fillRect(frame.x(due) - 0.75, y, 1.5, 5);
}
