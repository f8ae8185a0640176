// Between what is typed in a field and what the problem's JSON holds. The server checks the values.

export const shown = (value) => String(value ?? "");
export const shownMoment = (value) => shown(value).replace(/^(\S{10})T(\d\d:\d\d)(:00)?/, "$1 $2");

// "1,500" could mean two things, so it is left as text, which the server refuses.
export function asValue(text) {
  const trimmed = text.trim();
  const isNumber = /^-?(\d+\.?\d*|\.\d+|\d+,\d\d?)$/.test(trimmed);
  return isNumber ? Number(trimmed.replace(",", ".")) : trimmed || null;
}

export const asText = (text) => text.trim() || null;
export const asProcessing = (text) => (/^[-\u2013\u2014x]$/i.test(text.trim()) ? null : asValue(text));

// Give `Saw 2` for `Saw` or `Saw 1`, or the next name that is free.
export function freeName(wanted, taken) {
  let [name, count] = [wanted, 1];
  while (taken.includes(name)) name = `${wanted.replace(/ \d+$/, "")} ${++count}`;
  return name;
}

export const namesOf = (parts) => parts.map(({ name }) => name);

export function familiesOf({ jobs, machines }) {
  const inTables = machines.flatMap(({ changeover }) => Object.keys(changeover ?? {}));
  return [...new Set([...inTables, ...jobs.map(({ family }) => family)])].filter(Boolean);
}
