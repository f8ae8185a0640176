// The opened file as it was read: what each column was taken for, and the doubts and faults.

import { sentence } from "../notice.js";
import { button, counted, el, menu } from "../shared.js";
import { board, edit } from "../state.js";
import { asText, shown } from "../typed.js";

const ROLES = {
  job: "Job name",
  time: "Machine time",
  family: "Family",
  release: "Release",
  due: "Due date",
  weight: "Weight",
  quantity: "Quantity",
  ignored: "Leave out",
};
const OF_A_MACHINE = { setup: "Setup", removal: "Removal", transfer: "Transfer" };
const OF_OPERATIONS = { machine: "Machine", step: "Step", ...OF_A_MACHINE };
// The options of `read`, each with its label and its choices or an example.
const OPTIONS = {
  start: ["Start", "2027-03-01 06:00"],
  timezone: ["Time zone", "Europe/Berlin"],
  unit: ["Numbers are", { seconds: "Seconds", minutes: "Minutes", hours: "Hours" }],
  jobs_in: ["Jobs are in", { rows: "Rows", columns: "Columns", operations: "A row for each operation" }],
  header_row: ["Header row", "1"],
  skip_rows: ["Skip rows", "3,7-9"],
  keep_rows: ["Keep rows", "12"],
  blank: ["A blank time", { skip: "Skips the machine", zero: "Is 0" }],
  per_piece: ["Times are", { true: "For one piece" }],
  count: ["Equal machines", "Saw=3"],
  stage: ["Alternatives", "Saw=Old saw,New saw"],
  overtaking: ["Overtaking", { true: "Yes", false: "No" }],
  date_order: ["Dates", { dmy: "Day first", mdy: "Month first", ymd: "Year first" }],
  midnight: ["Due at 00:00", { day: "That whole day", exact: "That moment" }],
  day_numbers: ["Due 46108 is", { dates: "A date", times: "A time" }],
  clock: ["1:30 is", { "h:mm": "Hours and minutes", "m:ss": "Minutes and seconds" }],
  decimal: ["Decimal mark", { ".": "Point", ",": "Comma" }],
  separator: ["Separator", ";"],
  encoding: ["Encoding", "cp1250"],
  instance: ["Instance", "car1"],
  layout: ["Layout", "table"],
};
let showsOptions = false;

function optionField(option) {
  const { options, table } = board.source;
  const [label, kind] =
    option === "sheet" ? ["Sheet", Object.fromEntries(table.sheets.map((title) => [title, title]))] : OPTIONS[option];
  const set = (text) => edit("option", { option, value: asText(text) });
  const value = shown([options[option]].flat().join("; "));
  const input =
    typeof kind === "string"
      ? el("input", { value, placeholder: kind, onchange: ({ target }) => set(target.value) })
      : menu([["", "Automatic"], ...Object.entries(kind)], value, set);
  return el("label.option", {}, label, input);
}

function roleMenu({ columns, operations }, index) {
  const column = columns.find((each) => each.index === index);
  if (!column) return null;
  const machines = operations ? [] : columns.filter(({ role }) => role === "time").map(({ machine }) => machine);
  const choices = [
    ...Object.entries({ ...ROLES, ...(operations && OF_OPERATIONS) }).map(([role, label]) => ({ role, label })),
    ...machines.flatMap((machine) =>
      Object.entries(OF_A_MACHINE).map(([role, label]) => ({ role, machine, label: `${label}: ${machine}` })),
    ),
  ];
  const taken = choices.findIndex(
    ({ role, machine }) => role === column.role && (!machine || machine === column.machine),
  );
  const listed = [
    ...(taken < 0 ? [[-1, OF_A_MACHINE[column.role] ?? "Choose"]] : []),
    ...choices.map(({ label }, at) => [at, label]),
  ];
  const choose = (at) => edit("column", { column: index, role: choices[at].role, machine: choices[at].machine });
  return menu(listed, taken, choose, {
    className: `role-${column.role}`,
    "aria-label": `Meaning of ${column.title || column.letter}`,
  });
}

const cellId = ([row, column]) => `cell-${row}-${column}`;

function cells(table, remarks) {
  const marked = new Map(remarks.filter(({ cell }) => cell).map((remark) => [cellId(remark.cell), remark]));
  const unused = new Set(table.columns.filter(({ role }) => role === "ignored").map(({ index }) => index));
  const cell = (text, row, column) => {
    const id = cellId([row, column]);
    const { kind = "", message = "" } = marked.get(id) ?? {};
    return el(
      `td.${kind}.${unused.has(column) ? "unused" : ""}`,
      kind ? { id, title: message, tabIndex: -1 } : {},
      text,
    );
  };
  const line = ({ index, label, texts }) =>
    el(
      `tr.${index === table.header ? "header" : ""}`,
      {},
      el("th", {}, label),
      texts.map((text, column) => cell(text, index, column)),
    );
  const headers = table.letters.map((letter, index) => el("th", {}, el("div", {}, letter, roleMenu(table, index))));
  return el(
    "div.grid.cells",
    {},
    el("table", {}, el("thead", {}, el("tr", {}, el("th"), headers)), el("tbody", {}, table.rows.map(line))),
    table.more > 0 && el("p.empty", {}, `And ${counted(table.more, "more row")}.`),
  );
}

function withoutName(message) {
  const { name } = board.view;
  return [`${name}, `, `${name}: `].some((start) => message.startsWith(start))
    ? message.slice(name.length + 2)
    : message;
}

const labelOf = (option) => OPTIONS[option]?.[0];

// The reader's messages name the command's flags, so each flag brings its field along.
function remarkItem({ kind, message, cell }) {
  const named = [...message.matchAll(/--([a-z-]+)/g)].map(([, flag]) => flag.replaceAll("-", "_"));
  const show =
    cell && button("Show the cell", () => document.getElementById(cellId(cell))?.focus(), { className: "link" });
  return el(
    `li.${kind}`,
    {},
    el("p", {}, sentence(withoutName(message), labelOf), " ", show),
    [...new Set(named)].filter((option) => option in OPTIONS && kind !== "note").map(optionField),
  );
}

export function fileSheet(redraw) {
  const { table } = board.source;
  const { plan, canCarryOver, obstacle } = board.view;
  const remarks = [...(obstacle ? [{ kind: "note", message: obstacle }] : []), ...board.source.remarks];
  const options = [...(table?.sheets.length > 1 ? ["sheet"] : []), ...Object.keys(OPTIONS)];
  function toggleOptions() {
    showsOptions = !showsOptions;
    redraw();
  }
  const advice = plan
    ? "Check what each column was taken for. A correction keeps your edits where they fit."
    : "Correct how it is read, or mend the file and drop it again. Undo goes back.";
  const heading = plan
    ? `Read ${counted(plan.jobs.name.length, "job")} on ${counted(plan.lanes.length, "machine")}`
    : "This file needs your help";
  return [
    el(
      "div.sheet-tools",
      {},
      el("h2", {}, heading),
      el("p.remark", {}, advice),
      canCarryOver &&
        button("Keep my line and plan", () => edit("carry-over"), { title: "Take only the jobs from this file" }),
      button("Reading options", toggleOptions, { "aria-pressed": showsOptions }),
    ),
    el(
      "div.reading",
      {},
      table && cells(table, remarks),
      showsOptions ? el("div.options", {}, options.map(optionField)) : el("ul.remarks", {}, remarks.map(remarkItem)),
    ),
  ];
}
