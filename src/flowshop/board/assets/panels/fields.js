// The forms of the side panel.

import { chart } from "../charts.js";
import { el } from "../shared.js";

export const field = (label, input) => el("label.field", {}, label, input);

export function momentInput(time, properties = {}) {
  const written = time === null ? "" : String(chart.times.written(time));
  const kind = chart.plan.calendar
    ? { type: "datetime-local", value: written.slice(0, 16) }
    : { inputMode: "decimal", value: written };
  return el("input", { ...kind, ...properties });
}

export function form(submit, ...children) {
  function onsubmit(event) {
    event.preventDefault();
    submit();
  }
  return el("form", { onsubmit }, children);
}

export const submitButton = (label) => el("button.primary", { type: "submit" }, label);
export const empty = (text) => el("p.empty", {}, text);
