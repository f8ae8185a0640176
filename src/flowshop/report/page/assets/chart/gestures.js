// Pointing, dragging, pinching and the wheel. A drag is an object with `move`, `drop` and `end`.

import { el } from "./dom.js";
import { describe, hideTip, showTip } from "./tooltip.js";

const CLICK_SLACK = 5;

// Lay a box over the lanes. `place` takes x, y, width and height.
export function overlay(chart, kind, text = "") {
  const element = el(`div.overlay.${kind}`, {}, text);
  chart.sheet.append(element);
  const place = (...sizes) => {
    const [left, top, width, height] = sizes.map((size) => `${size}px`);
    Object.assign(element.style, { left, top, width, height });
  };
  return { element, place, remove: () => element.remove() };
}

function panning(chart, from) {
  const { left, right, scale } = chart.frame;
  return { move: ({ x }) => chart.look(left + (from.x - x) / scale, right + (from.x - x) / scale) };
}

function zooming(chart, from) {
  const band = overlay(chart, "band");
  return {
    move: ({ x }) => band.place(Math.min(x, from.x), 0, Math.abs(x - from.x), chart.frame.height),
    drop: ({ time }) => chart.look(Math.min(time, from.time), Math.max(time, from.time)),
    end: band.remove,
  };
}

export function listenTo(chart) {
  const { root } = chart;
  const pointers = new Map();
  let [pressed, drag] = [null, null];

  function release() {
    drag?.end?.();
    [pressed, drag] = [null, null];
    hideTip();
  }

  function hover(event) {
    const point = chart.pointAt(event);
    root.dataset.over = point.thing?.position >= 0 ? "job" : "";
    if (point.thing) showTip(describe(chart, point.lane, point.thing), event);
    else hideTip();
  }

  function pinch(event) {
    const other = [...pointers].find(([id]) => id !== event.pointerId)[1];
    const [before, after] = [pointers.get(event.pointerId), event].map(({ clientX }) =>
      Math.max(30, Math.abs(clientX - other.clientX)),
    );
    chart.zoom(before / after, chart.pointAt(other).time);
  }

  root.onpointerdown = (event) => {
    if (event.button || event.target === root) return; // the root itself is only its scroll bar
    release();
    pointers.set(event.pointerId, event);
    root.setPointerCapture(event.pointerId);
    if (pointers.size === 1) pressed = chart.pointAt(event);
  };
  root.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return hover(event);
    if (pointers.size > 1) pinch(event);
    pointers.set(event.pointerId, event);
    const point = chart.pointAt(event);
    if (pressed && !drag && Math.hypot(point.x - pressed.x, point.y - pressed.y) > CLICK_SLACK) {
      drag = event.shiftKey ? zooming(chart, pressed) : (chart.grab(pressed, event) ?? panning(chart, pressed));
    }
    drag?.move(point, event);
  };
  root.onpointerup = root.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    if (event.type === "pointerup" && drag) drag.drop?.(chart.pointAt(event));
    else if (event.type === "pointerup" && pressed) chart.follow(pressed.thing?.position ?? -1, pressed.lane);
    release();
  };
  root.onpointerleave = hideTip;
  root.ondblclick = () => chart.lookAtWhole();
  addEventListener("scroll", hideTip, true);
  addEventListener("keydown", ({ key }) => key === "Escape" && release());

  // A pinch on a touchpad comes as Ctrl and the wheel. The plain wheel is left to scroll.
  root.onwheel = (event) => {
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.ctrlKey || event.metaKey) {
      chart.zoom(Math.exp(Math.max(-25, Math.min(25, event.deltaY)) / 100), chart.pointAt(event).time);
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      chart.pan(sideways / chart.frame.width);
    } else return;
    event.preventDefault();
    hideTip();
  };
}
