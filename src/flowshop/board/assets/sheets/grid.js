// An editable table over the problem. A sheet describes it:
//   columns: each a `header`, `get(problem, row)` and `set(problem, row, value)`, and perhaps
//            `check` for a tick box, `choices` for a menu, `figure`, `hint` or `fixed(row)`
//   rows: how many.  name(row): what to call one.  actions: labels and functions for each row.

import { button, el, fill, menu } from "../shared.js";
import { board, editProblem } from "../state.js";

const PAGE = 100;

export class Grid {
  element = el("div.grid");
  pager = el("div.controls");
  #inputs = new Map();
  #shape = "";
  #first = 0;

  // Cells are updated in place, so that typing goes on while an earlier cell is saved.
  show(sheet) {
    this.sheet = sheet;
    this.#first = Math.max(0, Math.min(this.#first, PAGE * Math.floor((sheet.rows - 1) / PAGE)));
    const shape = JSON.stringify([
      sheet.key,
      sheet.rows,
      this.#first,
      sheet.columns.map(({ header, choices }) => [header, choices]),
    ]);
    if (shape !== this.#shape) this.#build();
    this.#shape = shape;
    for (const [input, [row, column]] of this.#inputs) {
      const { get, check, choices, header } = sheet.columns[column];
      const value = get(board.problem, row);
      const typing = input === document.activeElement && input.value !== input.defaultValue && !input.dataset.sent;
      if (check) input.checked = value;
      else if (choices) input.value = value;
      else if (!typing && (input.value !== value || input.defaultValue !== value))
        Object.assign(input, { defaultValue: value, value });
      input.ariaInvalid = null;
      input.ariaLabel = `${header} of ${sheet.name(row)}`;
    }
  }

  goTo(row, column = 0) {
    if (row < 0 || row >= this.sheet.rows) return;
    if (row < this.#first || row >= this.#first + PAGE) {
      this.#first = PAGE * Math.floor(row / PAGE);
      this.show(this.sheet);
    }
    const [input] = [...this.#inputs].find(([, place]) => place[0] === row && place[1] === column);
    input.focus();
  }

  #build() {
    const { columns, rows, actions = [], empty } = this.sheet;
    const last = Math.min(rows, this.#first + PAGE);
    const shown = Array.from({ length: last - this.#first }, (_, i) => this.#first + i);
    this.#inputs.clear();
    const act = (label, change, row) =>
      button(label, () => editProblem(`${label}: ${this.sheet.name(row)}`, (problem) => change(problem, row)), {
        className: "link",
      });
    const line = (row) =>
      el(
        "tr",
        {},
        columns.map((_, column) => this.#cell(row, column)),
        el(
          "td.row-actions",
          {},
          actions.map((each) => act(...each, row)),
        ),
      );
    const headers = columns.map(({ header, figure, check }) =>
      el(`th.${figure ? "figure" : ""}.${check ? "check" : ""}`, {}, header),
    );
    const table = el("table", {}, el("thead", {}, el("tr", {}, headers, el("th"))), el("tbody", {}, shown.map(line)));
    fill(this.element, rows ? table : el("p.empty", {}, empty));
    const pages = Array.from({ length: Math.ceil(rows / PAGE) }, (_, i) => [
      i * PAGE,
      `Rows ${i * PAGE + 1} to ${Math.min(rows, (i + 1) * PAGE)}`,
    ]);
    fill(
      this.pager,
      rows > PAGE && menu(pages, this.#first, (first) => this.goTo(Number(first)), { "aria-label": "Rows" }),
    );
  }

  #cell(row, column) {
    const { check, choices, figure, hint = "", fixed } = this.sheet.columns[column];
    const save = (cells) => this.#save(input, row, column, cells);
    const onchange = () => save([[check ? input.checked : input.value]]);
    const input = choices
      ? menu(choices, "", onchange)
      : el("input", {
          type: check ? "checkbox" : "text",
          placeholder: hint,
          readOnly: fixed?.(row),
          spellcheck: false,
          onchange,
        });
    if (!check && !choices) {
      input.onfocus = () => input.select();
      input.oninput = () => delete input.dataset.sent;
      input.onkeydown = (event) => this.#key(event, row, column);
      input.onpaste = (event) => {
        const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
        if (!/[\t\n]/.test(text)) return;
        event.preventDefault();
        save(text.split(/\r?\n/).map((line) => line.split("\t")));
      };
    }
    this.#inputs.set(input, [row, column]);
    return el(`td.${figure ? "figure" : ""}.${check ? "check" : ""}`, {}, input);
  }

  #key(event, row, column) {
    const { key, target } = event;
    const down = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[key];
    if (key === "Escape") Object.assign(target, { value: target.defaultValue, ariaInvalid: null });
    if (!down) return;
    event.preventDefault();
    target.blur();
    this.goTo(Math.max(0, Math.min(this.sheet.rows - 1, row + down)), column);
  }

  // `cells` is one value, or a pasted block, which adds rows where the sheet can.
  async #save(input, row, column, cells) {
    const { columns, rows, add, name } = this.sheet;
    const label = cells.flat().length > 1 ? "Paste cells" : `Change ${columns[column].header} of ${name(row)}`;
    input.dataset.sent = "yes";
    const saved = await editProblem(label, (problem) => {
      cells.slice(0, add ? Infinity : rows - row).forEach((values, down) => {
        if (row + down >= rows) add(problem);
        values.forEach((value, across) => {
          const target = columns[column + across];
          const fits = target && (across === 0 || !(target.check || target.choices)) && !target.fixed?.(row + down);
          if (fits) target.set(problem, row + down, value);
        });
      });
    });
    if (saved) return;
    if (input.type === "text") input.ariaInvalid = "true";
    else this.show(this.sheet);
  }
}
