// Files in and out: drop, paste, choose, download and print.

import { chart } from "./charts.js";
import { hideNotice, warn } from "./notice.js";
import { request } from "./server.js";
import { button, byId, el, fill, printDispatch } from "./shared.js";
import { openSheet } from "./sheets/tabs.js";
import { board, on, send } from "./state.js";

const DOWNLOADS = {
  "The plan": [
    ["plan.xlsx", "Workbook with dispatch lists"],
    ["plan.csv", "Table of operations"],
    ["plan.html", "Web page to share"],
    ["plan.pdf", "Chart to print"],
    ["plan.png", "Chart as a picture"],
    ["plan.svg", "Chart as a drawing"],
    ["plan.json", "Plan for programs"],
  ],
  "The jobs and machines": [
    ["problem.xlsx", "Workbook to edit"],
    ["problem.json", "Problem for programs"],
  ],
};
const picker = byId("picker");

// A table is shown under its plan, so that its reading can be checked.
function showOpened() {
  hideNotice();
  openSheet(board.source?.table || board.source?.remarks.length ? "File" : null);
}

function openFile(file, name = file.name) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  send(`open?${new URLSearchParams({ name, zone })}`, () => file, showOpened);
}

async function download(name) {
  try {
    const href = URL.createObjectURL(await (await request(`download/${name}`)).blob());
    el("a", { href, download: `${board.view.name.replace(/\.\w+$/, "")}-${name}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    warn(error.messages ?? [error.message]);
  }
}

const item = (label, act, remark) =>
  button([label, remark && el("span.remark", {}, remark)], act, { className: "item" });

byId("choose").onclick = () => picker.click();
byId("example").onclick = () => send("example", undefined, showOpened);
fill(
  byId("open").lastChild,
  item("Choose a file", byId("choose").onclick),
  item("Start from an example", byId("example").onclick),
  el("p.remark", {}, "Or drop a file anywhere, or paste cells from a spreadsheet."),
);
fill(
  byId("download").lastChild,
  Object.entries(DOWNLOADS).map(([heading, files]) => [
    el("h3", {}, heading),
    files.map(([name, label]) => item(label, () => download(name), name.slice(name.indexOf(".")))),
  ]),
);
on("view", ({ view: { plan } }) => {
  if (!plan) return;
  fill(
    byId("print").lastChild,
    item("The chart", () => print()),
    el("h3", {}, "Dispatch lists"),
    item("Every machine", () => printDispatch(chart, plan.lanes)),
    plan.lanes.map((lane) => item(lane.name, () => printDispatch(chart, [lane]))),
  );
});

picker.onchange = () => {
  if (picker.files.length) openFile(picker.files[0]);
  picker.value = "";
};
document.ondragover = (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  byId("dropping").hidden = false;
};
document.ondragleave = ({ relatedTarget }) => {
  byId("dropping").hidden ||= !relatedTarget;
};
document.ondrop = (event) => {
  byId("dropping").hidden = true;
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
};
document.onpaste = ({ target, clipboardData }) => {
  if (target.closest?.("input")) return;
  const text = clipboardData.getData("text/plain");
  if (text.trim().includes("\n")) openFile(new Blob([text]), "Pasted cells");
  else if (clipboardData.files.length) openFile(clipboardData.files[0]);
};
