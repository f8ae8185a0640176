// Times in words, and the axis's ticks. The axis runs in elapsed time. A "wall" is the plan's own
// local time in milliseconds since 1970, read as UTC, so the viewer's time zone plays no part.

const { calendar } = plan;
const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const STEPS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7].map((count) => count * DAY),
];
const A_MONDAY = 4 * DAY;

const numberText = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 9 });
const toMs = (time) => Math.round(time * calendar.secondsPerUnit * SECOND);
const offsetAt = (ms) =>
  SECOND * (calendar.offsets.findLast(([at]) => at * SECOND <= ms) ?? calendar.offsets[0])[1];
const wallAt = (ms) => calendar.zero * SECOND + ms + offsetAt(ms);

function dayText(wall) {
  const date = new Date(wall);
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

const yearText = (wall) => String(new Date(wall).getUTCFullYear());
const clockText = (wall) => new Date(wall).toISOString().slice(11, 19).replace(/:00$/, "");

// A time that occurs twice, as the clocks go back, is followed by its offset from UTC.
function zoneText(ms) {
  const offset = offsetAt(ms);
  const twice = [offsetAt(ms - DAY), offsetAt(ms + DAY)].some(
    (other) => other !== offset && offsetAt(ms + offset - other) === other,
  );
  return twice ? ` UTC${offset < 0 ? "-" : "+"}${clockText(Math.abs(offset))}` : "";
}

function momentText(time) {
  if (!calendar) return numberText(time);
  const ms = toMs(time);
  return `${dayText(wallAt(ms))} ${clockText(wallAt(ms))}${zoneText(ms)}`;
}

function durationText(length) {
  if (!calendar) return numberText(Number(length.toPrecision(12)));
  const ms = toMs(length);
  const parts = { h: Math.floor(ms / HOUR), min: Math.floor(ms / MINUTE) % 60, s: (ms % MINUTE) / SECOND };
  const words = Object.entries(parts).filter(([, count]) => count);
  return words.map(([unit, count]) => `${numberText(count)} ${unit}`).join(" ") || "0 min";
}

// Give the round local times from one wall to another, at least `least` milliseconds apart.
function roundWalls(from, to, least) {
  const step = STEPS.find((step) => step >= least);
  const walls = [];
  if (step) {
    const first = Math.ceil((from - A_MONDAY) / step) * step + A_MONDAY;
    for (let wall = first; wall <= to; wall += step) walls.push(wall);
    return walls;
  }
  const months = [1, 3, 6].find((count) => count * 30 * DAY >= least) ?? 12 * Math.ceil(least / (365 * DAY));
  const year = new Date(from).getUTCFullYear();
  for (let month = 0; Date.UTC(year, month) <= to; month += months) walls.push(Date.UTC(year, month));
  return walls;
}

function timeTicks(left, right, width) {
  if (!calendar) return { tickformat: ",.12~r", nticks: Math.ceil(width / (50 + 8 * right.toFixed().length)) };
  const [from, to, zero] = [toMs(left), toMs(right), calendar.zero * SECOND];
  const least = ((to - from) * 72) / width;
  const ticks = new Set();
  for (const offset of new Set(calendar.offsets.map(([, seconds]) => seconds * SECOND))) {
    for (const wall of roundWalls(zero + from + offset, zero + to + offset, least)) {
      const ms = wall - zero - offset;
      if (ms >= from && offsetAt(ms) === offset) ticks.add(ms);
    }
  }
  const moments = [...ticks].sort((a, b) => a - b);
  let before = "";
  const ticktext = moments.map((ms) => {
    const wall = wallAt(ms);
    const [upper, lower] =
      least > 12 * HOUR ? [dayText(wall), yearText(wall)] : [clockText(wall), zoneText(ms).trim() || dayText(wall)];
    const text = lower === before ? upper : `${upper}<br>${lower}`;
    before = lower;
    return text;
  });
  return { tickvals: moments.map((ms) => ms / toMs(1)), ticktext };
}
