// The machines' work and stops. Each painter takes the scene: a pen, a frame, the plan and its colours.
// With a `strip`, only that stretch of time is painted.

import { countUpTo, countWithin, coveredBefore } from "./bars.js";
import { FONT, SETUP_HEIGHT, shortened, textWidth, WORK_HEIGHT } from "./frame.js";

const LABEL_SIZES = [12, 9];
const [LONGEST_LABEL, ...LABEL_LENGTHS] = [60, 24, 12, 8];

export const isDense = ({ lanes }, { left, right, width }) =>
  lanes.some((lane) => [lane.work, lane.stopped].some((bars) => countWithin(bars, left, right) > Math.max(width, 600)));

function eachBox({ plan, frame, strip = frame }, kind, share, paint) {
  plan.lanes.forEach(({ [kind]: bars }, lane) => {
    for (let i = countUpTo(bars.end, strip.left); bars.start[i] < strip.right; i++) {
      paint(frame.box(bars.start[i], bars.end[i], lane, share), lane, bars.position[i]);
    }
  });
}

function fillBoxes(scene, kind, share, style) {
  scene.pen.fillStyle = style;
  eachBox(scene, kind, share, ([x, y, width, height]) => scene.pen.fillRect(x, y, width, height));
}

function hatching({ pen, palette }) {
  const tile = new OffscreenCanvas(7, 7).getContext("2d");
  tile.fillStyle = palette.down;
  tile.fillRect(0, 0, 7, 7);
  tile.fillStyle = palette["down-line"];
  for (let step = 0; step < 7; step++) tile.fillRect(step, 6 - step, 1, 1);
  return pen.createPattern(tile.canvas, "repeat");
}

export function paintStops(scene) {
  fillBoxes(scene, "stopped", 1, scene.palette["off-shift"]);
  fillBoxes(scene, "down", 1, hatching(scene));
}

export function paintBars(scene) {
  const { pen, palette } = scene;
  fillBoxes(scene, "setup", SETUP_HEIGHT, palette.setup);
  fillBoxes(scene, "removal", SETUP_HEIGHT, palette.removal);
  pen.fillStyle = palette.ink;
  eachBox(scene, "paused", 0, ([x, y, width]) => {
    for (let at = x + 1; at < x + width - 1; at += 4) pen.fillRect(at, y - 1, 2, 1.5);
  });
  paintWork(scene);
  paintTransfers(scene);
}

function meanLength({ lanes, span }) {
  const total = (of) => lanes.reduce((sum, { work }) => sum + of(work), 0);
  return total((work) => coveredBefore(work, span)) / total((work) => work.start.length);
}

function paintWork(scene) {
  const { pen, plan, colouring, palette } = scene;
  const groups = colouring.fills.map(() => []);
  eachBox(scene, "work", WORK_HEIGHT, (box, lane, position) => {
    groups[colouring.of(lane, position)].push([box, position]);
  });
  // The colours of jobs too thin to tell apart would only blur into grey.
  const blurred = colouring.blurs && meanLength(plan) * scene.frame.scale < 2.5;
  Object.assign(pen, { textAlign: "center", lineWidth: 1 });
  groups.forEach((bars, index) => {
    pen.fillStyle = blurred ? palette.work : colouring.fills[index];
    for (const [[x, y, width, height]] of bars) pen.fillRect(x, y, Math.max(width, 0.5), height);
    pen.fillStyle = colouring.inks[index];
    pen.strokeStyle = `${colouring.inks[index]}70`; // a dark bar's light edge sets it off from its setup
    for (const [box, position] of bars) {
      const [x, y, width, height] = box;
      if (width > 5) pen.strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
      if (width > 9 && !scene.strip) paintLabel(scene, position, box);
    }
  });
}

const labelsByPlan = new WeakMap();

// Give a job's label in ever shorter forms. Where first words tell jobs apart, one is enough.
function labelsOf(plan, position) {
  if (!labelsByPlan.has(plan)) {
    const words = plan.jobs.name.map((name) => name.split(" ")[0]);
    labelsByPlan.set(plan, new Set(words).size === words.length ? words : null);
  }
  const [name, short] = [plan.jobs.name[position], labelsByPlan.get(plan)?.[position]];
  return [shortened(name, LONGEST_LABEL), ...LABEL_LENGTHS.map((most) => shortened(short ?? name, most))];
}

function paintLabel({ pen, plan, frame }, position, [x, y, whole, height]) {
  const from = Math.max(x, frame.gutter);
  const width = Math.min(x + whole, frame.gutter + frame.width) - from;
  for (const text of new Set(labelsOf(plan, position))) {
    for (const size of LABEL_SIZES) {
      const length = textWidth(text, size) + 5;
      const lies = length <= width && size <= height;
      if (!lies && (length > height || size >= width)) continue;
      pen.font = `${size}px ${FONT}`;
      pen.save();
      pen.translate(from + width / 2, y + height / 2);
      if (!lies) pen.rotate(-Math.PI / 2);
      pen.fillText(text, 0, 0.5);
      pen.restore();
      return;
    }
  }
}

// A transfer holds no machine, so it is a thin line above the bars. Transfers may overlap.
function paintTransfers({ pen, plan, frame, palette, strip = frame }) {
  pen.fillStyle = palette.transfer;
  plan.lanes.forEach(({ transfer }, lane) => {
    for (let i = 0; transfer.start[i] < strip.right; i++) {
      if (transfer.end[i] <= strip.left) continue;
      const [x, y, width] = frame.box(transfer.start[i], transfer.end[i], lane, WORK_HEIGHT);
      pen.fillRect(x, y - 3, width, 1.5);
      if (width > 6) pen.fillRect(x + width - 1.5, y - 5, 1.5, 5);
    }
  });
}

// Where bars would be too thin to see, stack the shares of each slice of time.
export function paintShares({ pen, plan, frame, palette }) {
  const slices = Math.ceil(frame.width / 4);
  const step = (frame.right - frame.left) / slices;
  const colours = [palette.work, palette.setup, palette.removal, palette["down-line"], palette["off-shift"]];
  plan.lanes.forEach((lane, index) => {
    for (let slice = 0; slice < slices; slice++) {
      const from = frame.left + slice * step;
      const [x, y, width, height] = frame.box(from, from + step, index, WORK_HEIGHT);
      const [work, setup, removal, down, stopped] = [lane.work, lane.setup, lane.removal, lane.down, lane.stopped].map(
        (bars) => (height * (coveredBefore(bars, from + step) - coveredBefore(bars, from))) / step,
      );
      let floor = y + height;
      [work, setup, removal, down, stopped - down].forEach((part, layer) => {
        if (part < 0.02) return;
        floor -= part;
        pen.fillStyle = colours[layer];
        pen.fillRect(x, floor, width + 0.3, part);
      });
    }
  });
}
