// The board as the server last gave it. Every change goes there, and is shown once it is saved.

import { hideNotice, tell, warn } from "./notice.js";
import { get, post, Refusal } from "./server.js";
import { byId } from "./shared.js";

const [IDLE_MS, SOLVING_MS] = [1000, 200];
// These are large, so the view has only a stamp of each, and they are fetched when it changes.
const PARTS = ["problem", "source", "baseline"];

export const board = { view: null, solve: null, problem: null, source: null, baseline: null };
const listeners = { view: [], solve: [] };
let turn = Promise.resolve();

export const on = (kind, listener) => listeners[kind].push(listener);

function announce(kind) {
  for (const listener of listeners[kind]) listener(board);
}

async function accept(view) {
  const stale = PARTS.filter((part) => view.stamps[part] !== board.view?.stamps[part]);
  const parts = await Promise.all(stale.map(async (part) => [part, view.stamps[part] && (await get(part))]));
  Object.assign(board, Object.fromEntries(parts), { view, solve: view.solve });
  announce("view");
  announce("solve");
}

// Requests take turns, so that each builds on the answer to the one before.
function inTurn(task) {
  const done = turn.then(task);
  turn = done.catch(() => {});
  return done;
}

// Post what `body` gives when its turn comes. Say what came of it, and give whether it was done.
export function send(path, body = () => ({}), say = tellLastStep) {
  return inTurn(async () => {
    document.body.ariaBusy = "true";
    try {
      await accept(await post(path, body()));
      say(board.view);
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      warn(error.messages);
      return false;
    } finally {
      document.body.ariaBusy = "false";
    }
  });
}

function tellLastStep({ undo, effects, notes }) {
  tell(undo, effects, notes);
}

// `fields` may be a function, for an edit that depends on the answer to the one before.
export function edit(kind, fields = {}) {
  const given = () => (typeof fields === "function" ? fields() : fields);
  return send("edit", () => ({ stamp: board.view.stamps.problem, edit: { kind, ...given() } }));
}

// `change` alters a copy of the problem, which is in its JSON format.
export function editProblem(label, change) {
  return edit("problem", () => {
    const problem = structuredClone(board.problem);
    change(problem);
    return { label, problem };
  });
}

export function step(direction) {
  const label = board.view[direction];
  if (!label && !board.solve) return;
  const said = `${direction === "undo" ? "Undone" : "Redone"}: ${board.solve ? "Solve" : label}`;
  send(direction, undefined, () => tell(said));
}

export const startSolve = (seconds) => send("solve", () => ({ seconds }), hideNotice);

export function stopSolve() {
  const before = board.view.revision;
  send("stop", undefined, (view) =>
    view.revision === before ? tell("Stopped, with the plan as it was") : tellLastStep(view),
  );
}

async function refresh() {
  const { stamp, solve } = await get("status");
  if (stamp === board.view?.stamp) {
    board.solve = solve;
    return announce("solve");
  }
  const wasSolving = board.solve;
  await accept(await get("view"));
  if (board.view.failure) warn([board.view.failure]);
  else if (wasSolving && !board.solve) tellLastStep(board.view);
}

// Follow a solve, and what other tabs do.
export async function watch() {
  let offline = false;
  try {
    await inTurn(refresh);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    offline = error.offline;
    if (!offline) warn(error.messages);
  } finally {
    byId("offline").hidden = !offline;
    setTimeout(watch, board.solve && !offline ? SOLVING_MS : IDLE_MS);
  }
}
