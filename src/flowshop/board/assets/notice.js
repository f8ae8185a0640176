// One line on what has just happened, or on why it could not.

import { button, byId, el, fill } from "./shared.js";

const SECONDS_SHOWN = 7;
const MOST_MESSAGES = 4;
const notice = byId("notice");
let timer = 0;

// The library's messages name the command's flags, which here are fields and menus.
const QUOTED = '"(?:[^"\\\\]|\\\\.)*"';
const IGNORE = new RegExp(` with --ignore(?: ${QUOTED}| [A-Z]+\\b)?`, "g");
const WORDS = "rows|columns|dates|times|table|h:mm|m:ss";
const FLAG = new RegExp(`(^| )--([a-z][a-z-]*)(?: (${QUOTED}|\\d[\\w:-]*|(?:${WORDS})\\b))?`, "g");

export function sentence(message, labelOf = () => null) {
  function named(_, space, flag, value) {
    const label = labelOf(flag.replaceAll("-", "_")) ?? flag.replaceAll("-", " ");
    return `${space}\u201c${label}\u201d${value ? ` (${value})` : ""}`;
  }
  const text = message
    .replace(/ \((?:[^()"]* )?--[a-z][^()]*\)/g, "")
    .replace(IGNORE, "")
    .replace("use --columns or --ignore", "use the menu above it")
    .replace(FLAG, named);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function hideNotice() {
  clearTimeout(timer);
  notice.hidden = true;
}

function show(kind, content) {
  clearTimeout(timer);
  fill(notice, el("div", {}, content), button("\u00d7", hideNotice, { "aria-label": "Close the message" }));
  Object.assign(notice, { className: kind, hidden: false });
}

// `effects` are the goals that changed. `notes` say what was kept or dropped, and stay until closed.
export function tell(text, effects = [], notes = []) {
  const changes = effects.map(({ name, change, tone }) => el(`span.effect.${tone}`, {}, `${name} ${change}`));
  if (notes.length) return show("noted", [el("strong", {}, text), changes, notes.map((note) => el("p", {}, note))]);
  show("done", [el("strong", {}, text), changes]);
  timer = setTimeout(hideNotice, 1000 * SECONDS_SHOWN);
}

export function warn(messages) {
  const more = messages.length - MOST_MESSAGES;
  const lines = [
    ...messages.slice(0, MOST_MESSAGES).map((each) => sentence(each)),
    ...(more > 0 ? [`And ${more} more.`] : []),
  ];
  show(
    "refused",
    lines.map((line) => el("p", {}, line)),
  );
}
