// Searches in bars: lists `start`, `end` and `position` (the job's), in order and not overlapping.

// Count the values of a sorted list that are at most `limit`.
export function countUpTo(sorted, limit) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const countWithin = (bars, left, right) => countUpTo(bars.start, right) - countUpTo(bars.end, left);

// Give the index of the bar at a time, or else of the nearest one within `slack`, or -1.
export function barAt(bars, time, slack) {
  const before = countUpTo(bars.start, time) - 1;
  const past = before < 0 ? Infinity : time - bars.end[before];
  const ahead = (bars.start[before + 1] ?? Infinity) - time;
  if (Math.min(past, ahead) > slack) return -1;
  return past <= ahead ? before : before + 1;
}

// Give the start and end of each piece of one job's activity.
export function piecesOf(bars, position) {
  const pieces = [];
  for (let i = bars.position.indexOf(position); bars.position[i] === position; i++) {
    pieces.push([bars.start[i], bars.end[i]]);
  }
  return pieces;
}

const runningTotals = new WeakMap();

// Give how much of the time before a moment the bars cover.
export function coveredBefore(bars, time) {
  if (!runningTotals.has(bars)) {
    const sums = new Float64Array(bars.start.length + 1);
    for (let i = 0; i < bars.start.length; i++) sums[i + 1] = sums[i] + bars.end[i] - bars.start[i];
    runningTotals.set(bars, sums);
  }
  const ended = countUpTo(bars.end, time);
  return runningTotals.get(bars)[ended] + Math.max(0, time - (bars.start[ended] ?? time));
}
