// The side panel. A followed job or a form takes the place of the chosen tab for a while.

import { chart } from "../charts.js";
import { Refusal } from "../server.js";
import { button, byId, el, fill } from "../shared.js";
import { board } from "../state.js";
import { nowPanel, rushPanel } from "./forms.js";
import { jobPanel } from "./job.js";
import { changesPanel, comparePanel, latePanel, loadPanel } from "./lists.js";

const TABS = { Late: latePanel, Load: loadPanel, Changes: changesPanel, Compare: comparePanel };
const WIDE_SCREEN = 1100;
let tab = innerWidth >= WIDE_SCREEN ? "Late" : null;
let form = null;
let [drawings, formStamp] = [0, null];

function choose(name, chosenForm = null) {
  [tab, form, formStamp] = [name, chosenForm, null];
  chart.follow(-1);
}

export async function showPanel() {
  if (!board.view.plan) return;
  const panel = form ?? (chart.followed >= 0 ? jobPanel : TABS[tab]);
  const late = chart.plan.jobs.late.filter(Boolean).length;
  const tabs = Object.entries(TABS).map(([name, own]) =>
    button(
      [name, name === "Late" && late > 0 && el("span.count", {}, late)],
      () => choose(panel === own ? null : name),
      {
        role: "tab",
        "aria-selected": panel === own,
      },
    ),
  );
  const close = () => choose(panel === TABS[tab] ? null : tab);
  fill(byId("panels"), tabs, panel && button("\u00d7", close, { className: "close", "aria-label": "Close the panel" }));
  byId("side").classList.toggle("closed", !panel);
  byId("set-now").textContent = chart.plan.now === null ? "Set now" : `Now: ${chart.times.moment(chart.plan.now)}`;

  // A form keeps what is typed in it while a solve redraws the plan.
  const stamp = form && [board.view.stamps.problem, chart.plan.now, chart.plan.freeze].join();
  if (form && stamp === formStamp) return;
  formStamp = stamp;
  const drawing = ++drawings;
  try {
    const content = await panel?.();
    if (drawing === drawings) replaceKeepingFocus(content);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

function replaceKeepingFocus(content) {
  const panel = byId("panel");
  const focused = panel.contains(document.activeElement) && document.activeElement.textContent;
  fill(panel, content);
  [...panel.querySelectorAll("button")].find(({ textContent }) => textContent === focused)?.focus();
}

chart.addEventListener("follow", () => {
  if (chart.followed >= 0) form = null;
  showPanel();
});
byId("rush").onclick = () => choose(tab, rushPanel);
byId("set-now").onclick = () => choose(tab, nowPanel);
