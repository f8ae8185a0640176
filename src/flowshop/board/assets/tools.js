// What a drag on the chart does: move a job, or after "Draw a stop", stop a machine.

import { chart } from "./charts.js";
import { dragging } from "./moving.js";
import { byId, DENSE_REMARK, overlay, showTip, spanText } from "./shared.js";
import { editProblem } from "./state.js";

const SNAP_PIXELS = 4;
const toggle = byId("draw-stop");
const isDrawing = () => toggle.ariaPressed === "true";

function showHint() {
  const hint = isDrawing()
    ? "Drag along a machine's lane, from when it stops to when it runs again."
    : chart.dense && DENSE_REMARK;
  Object.assign(byId("hint"), { hidden: !hint, textContent: hint || "" });
}

function setDrawing(drawing) {
  toggle.ariaPressed = String(drawing);
  chart.root.classList.toggle("drawing", drawing);
  showHint();
}

function drawingStop(from) {
  const box = overlay(chart, "down");
  const { name } = chart.plan.lanes[from.lane];
  const snapped = (time) => chart.times.rounded(Math.max(0, time), SNAP_PIXELS / chart.frame.scale);
  const spanTo = ({ time }) => [from.time, time].map(snapped).sort((a, b) => a - b);
  return {
    move(point, event) {
      box.place(...chart.frame.box(...spanTo(point), from.lane, 1));
      showTip([`${name} is down`, spanText(chart.times, ...spanTo(point))], event);
    },
    drop(point) {
      const [start, end] = spanTo(point).map((time) => chart.times.written(time));
      if (start === end) return;
      setDrawing(false);
      editProblem(`Stop ${name}`, ({ machines }) => {
        machines[from.lane].downtime = [...(machines[from.lane].downtime ?? []), { start, end }];
      });
    },
    end: box.remove,
  };
}

// A finger moves only the job that it has tapped, so that it can pan across a full chart.
chart.grab = (from, { pointerType }) => {
  if (isDrawing()) return from.inside ? drawingStop(from) : null;
  const position = from.thing?.position ?? -1;
  return position >= 0 && (pointerType !== "touch" || position === chart.followed) ? dragging(from) : null;
};
// Otherwise the browser would take a drag to another machine for scrolling.
chart.root.addEventListener(
  "touchstart",
  (event) => {
    const isOnFollowed = chart.followed >= 0 && chart.pointAt(event.touches[0]).thing?.position === chart.followed;
    if (isOnFollowed || isDrawing()) event.preventDefault();
  },
  { passive: false },
);
chart.addEventListener("draw", showHint);
toggle.onclick = () => setDrawing(!isDrawing());
addEventListener("keydown", ({ key }) => key === "Escape" && setDrawing(false));
