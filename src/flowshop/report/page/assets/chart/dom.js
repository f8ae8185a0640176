// Elements are only ever built here, from text, so that no name can become markup.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

// `tag` may end in classes, as in "td.figure". A key with a dash is an attribute.
export function el(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  element.append(...present(children));
  for (const [key, value] of Object.entries(properties)) {
    if (key === "style") Object.assign(element.style, value);
    else if (key.includes("-") || key === "role") element.setAttribute(key, value);
    else element[key] = value;
  }
  return element;
}

export const fill = (element, ...children) => element.replaceChildren(...present(children));

export const button = (label, onclick, properties = {}) =>
  el("button", { type: "button", onclick, ...properties }, label);

// `choices` are pairs of a value and its label.
export function menu(choices, value, onchoose, properties = {}) {
  const options = choices.map(([key, label]) => el("option", { value: key }, label));
  return el("select", { value, onchange: ({ target }) => onchoose(target.value), ...properties }, options);
}

export function table(headers, rows, kind = "") {
  const head = el(
    "tr",
    {},
    headers.map((header) => el("th", {}, header)),
  );
  const body = rows.map((cells) =>
    el(
      "tr",
      {},
      cells.map((cell) => el("td", {}, cell)),
    ),
  );
  return el(`table.${kind}`, {}, el("thead", {}, head), el("tbody", {}, body));
}

export const counted = (count, noun) => `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
