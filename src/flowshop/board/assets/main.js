// Puts the board together. Each module below listens to the state, and draws its own part.

import { showCharts } from "./charts.js";
import "./files.js";
import { showPanel } from "./panels/tabs.js";
import { byId } from "./shared.js";
import { showSheet } from "./sheets/tabs.js";
import { on, step, watch } from "./state.js";
import "./summary.js";
import "./tools.js";

on("view", (board) => {
  const { name, plan } = board.view;
  document.title = name ? `${name} \u00b7 flowshop` : "flowshop";
  byId("name").textContent = name || "flowshop";
  byId("saved").textContent = name && "Saved";
  byId("welcome").hidden = Boolean(name);
  byId("work").hidden = !name;
  document.body.classList.toggle("has-plan", Boolean(plan));
  for (const direction of ["undo", "redo"]) {
    const label = board.view[direction];
    Object.assign(byId(direction), { disabled: !label, title: label ?? "", onclick: () => step(direction) });
  }
  showCharts(board);
  showSheet();
  showPanel();
});

// Text that is being typed has its own undo.
addEventListener("keydown", (event) => {
  const { key, target, ctrlKey, metaKey, shiftKey } = event;
  const direction = { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
  if (key === "Escape") closeMenus(() => true);
  if (!direction || !(ctrlKey || metaKey) || (target.matches("input") && target.value !== target.defaultValue)) return;
  event.preventDefault();
  step(direction);
});

function closeMenus(should) {
  for (const menu of document.querySelectorAll(".dropdown[open]")) menu.open = !should(menu);
}

addEventListener("click", (event) =>
  closeMenus((menu) => !event.composedPath().includes(menu) || event.target.closest(".item")),
);

watch();
