// The time axis above the lanes, and the machines' names beside them.

import { FONT, textWidth } from "./frame.js";

export const axisHeight = (plan) => (plan.calendar ? 42 : 28);

export function paintGrid({ pen, frame, palette }, ticks) {
  pen.fillStyle = palette.grid;
  pen.globalAlpha = 0.6;
  for (const { time } of ticks) pen.fillRect(Math.round(frame.x(time)), 0, 1, frame.height);
  pen.globalAlpha = 1;
}

// The machines of a stage stand together, under one rule and beside one bracket.
export function paintNames({ pen, plan, frame, palette }) {
  const { lanes } = plan;
  const size = Math.min(13, frame.laneHeight);
  lanes.forEach(({ stage }, lane) => {
    Object.assign(pen, { fillStyle: palette.ink, font: `${size}px ${FONT}`, textAlign: "right" });
    pen.fillText(frame.machines[lane], frame.gutter - 10, frame.middle(lane));
    if (stage && lanes[lane + 1]?.stage === stage) return;
    const [top, bottom] = [lanes.findIndex((other) => other.stage === stage), lane + 1].map(
      (at) => at * frame.laneHeight,
    );
    pen.fillStyle = palette.grid;
    pen.fillRect(0, Math.round(bottom) - 1, frame.gutter + frame.width, 1);
    if (!stage) return;
    Object.assign(pen, { fillStyle: palette.muted, font: `600 11px ${FONT}`, textAlign: "left" });
    pen.fillRect(6, top + 5, 2, bottom - top - 11);
    pen.fillText(frame.stages[lane], 13, (top + bottom) / 2);
  });
}

// `flags` are moments to name on the axis, each with a time, a label and a colour.
export function paintAxis({ pen, plan, frame, palette }, ticks, flags) {
  const height = axisHeight(plan);
  const shown = flags.filter(({ time }) => time >= frame.left && time <= frame.right);
  pen.textAlign = "left";
  for (const { time, label, heading } of ticks) {
    const x = Math.round(frame.x(time));
    pen.fillStyle = palette.grid;
    pen.fillRect(x, heading ? 5 : height - 18, 1, height);
    if (x + textWidth(label, 12) + 5 > frame.outerWidth) continue;
    Object.assign(pen, { fillStyle: palette.muted, font: `12px ${FONT}` });
    if (shown.every((flag) => Math.abs(frame.x(flag.time) - x - 20) > 38)) pen.fillText(label, x + 5, height - 11);
    Object.assign(pen, { fillStyle: palette.ink, font: `600 12px ${FONT}` });
    if (heading && x + textWidth(heading, 13) + 5 < frame.outerWidth) pen.fillText(heading, x + 5, 12);
  }
  pen.fillStyle = palette.grid;
  pen.fillRect(0, height - 1, frame.gutter + frame.width, 1);
  Object.assign(pen, { font: `600 11px ${FONT}`, textAlign: "center" });
  for (const { time, label, colour } of shown) {
    const x = Math.min(frame.x(time), frame.outerWidth - 19);
    pen.fillStyle = colour;
    pen.beginPath();
    pen.roundRect(x - 18, height - 18, 36, 18, 4);
    pen.fill();
    pen.fillStyle = "#fff";
    pen.fillText(label, x, height - 8.5);
  }
}
