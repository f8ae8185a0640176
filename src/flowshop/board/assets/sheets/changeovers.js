// One machine's changeover times, from each family to each other.

import { button, el, menu } from "../shared.js";
import { editProblem } from "../state.js";
import { asValue, familiesOf, shown } from "../typed.js";

let chosen = null;

// A table must name every pair. `given` may have a time in the place of the machine's own.
function complete(machine, families, given = () => undefined) {
  const row = (from) =>
    families.filter((to) => to !== from).map((to) => [to, given(from, to) ?? timeOf(machine, from, to) ?? 0]);
  const kept = (from) => Object.entries(own(machine.changeover, from) ?? {});
  machine.changeover = Object.fromEntries(
    families.map((from) => [from, Object.fromEntries([...kept(from), ...row(from)])]),
  );
}

const own = (object, key) => (object && Object.hasOwn(object, key) ? object[key] : undefined);
const timeOf = (machine, from, to) => own(own(machine.changeover, from), to);

export function changeoversSheet(problem, redraw) {
  const { machines } = problem;
  const families = familiesOf(problem);
  const index =
    chosen in machines
      ? chosen
      : Math.max(
          0,
          machines.findIndex(({ changeover }) => changeover),
        );
  const { name, changeover } = machines[index];
  const column = (to) => ({
    header: `To ${to}`,
    figure: true,
    fixed: (row) => families[row] === to,
    get: (_, row) => shown(timeOf(machines[index], families[row], to)),
    set(edited, row, text) {
      complete(edited.machines[index], families, (a, b) =>
        a === families[row] && b === to ? (asValue(text) ?? 0) : undefined,
      );
    },
  });
  function addFamily({ target }) {
    const family = target.value.trim();
    if (!family) return;
    editProblem(`Add the family ${family}`, (edited) => {
      const withTables = edited.machines.filter((machine, at) => machine.changeover || at === index);
      for (const machine of withTables) complete(machine, [...new Set([...families, family])]);
    });
  }
  function choose(at) {
    chosen = Number(at);
    redraw();
  }
  const clear = () =>
    editProblem(`Clear the changeovers of ${name}`, (edited) => delete edited.machines[index].changeover);
  return {
    key: index,
    rows: families.length,
    name: (row) => `${families[row]} on ${name}`,
    columns: [{ header: "From", get: (_, row) => families[row], fixed: () => true }, ...families.map(column)],
    tools: [
      menu(
        machines.map((machine, at) => [at, machine.name]),
        index,
        choose,
        { "aria-label": "Machine" },
      ),
      families.length > 0 &&
        el("input", { placeholder: "Add a family", "aria-label": "Add a family", onchange: addFamily }),
      changeover && button("Clear", clear),
    ],
    empty: "Changeovers go by family, such as a colour. First give each job one, under Jobs.",
    remark: families.length ? "Extra setup time when the machine changes from one family to another." : "",
  };
}
