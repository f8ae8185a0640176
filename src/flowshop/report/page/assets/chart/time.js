// Times in words, and the axis's ticks. The axis runs in elapsed time. A "wall" is the plan's own
// local time in milliseconds since 1970, read as UTC, so the viewer's time zone plays no part.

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
const NUMBERS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 9 });

export const timesOf = (calendar) => (calendar ? new DatedTimes(calendar) : new PlainTimes());

const tidy = (value) => Number(value.toPrecision(12));
const clockText = (wall) => new Date(wall).toISOString().slice(11, 19).replace(/:00$/, "");

function dayText(wall) {
  const date = new Date(wall);
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
}

// Give the round local times from one wall to another, at least `least` milliseconds apart.
function roundWalls(from, to, least) {
  const step = STEPS.find((each) => each >= least);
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

class PlainTimes {
  shortest = 0;
  moment = (time) => NUMBERS.format(time);
  duration = (length) => NUMBERS.format(tidy(length));
  written = (time) => time;

  rounded(time, least) {
    const step = roundStep(least);
    return tidy(Math.round(time / step) * step);
  }

  ticks(left, right, width) {
    const step = roundStep(((right - left) * (50 + 8 * right.toFixed().length)) / width);
    const ticks = [];
    for (let count = Math.ceil(left / step); count * step <= right; count++) {
      ticks.push({ time: count * step, label: this.duration(count * step) });
    }
    return ticks;
  }
}

class DatedTimes {
  constructor({ zero, secondsPerUnit, offsets }) {
    this.zero = zero * SECOND;
    this.unit = secondsPerUnit * SECOND;
    this.offsets = offsets.map((pair) => pair.map((seconds) => seconds * SECOND));
    this.shortest = (10 * SECOND) / this.unit;
  }

  #ms = (time) => Math.round(time * this.unit);
  #offset = (ms) => (this.offsets.findLast(([at]) => at <= ms) ?? this.offsets[0])[1];
  #wall = (ms) => this.zero + ms + this.#offset(ms);

  // A time that occurs twice, as the clocks go back, is followed by its offset from UTC.
  #zone(ms) {
    const offset = this.#offset(ms);
    const twice = [this.#offset(ms - DAY), this.#offset(ms + DAY)].some(
      (other) => other !== offset && this.#offset(ms + offset - other) === other,
    );
    return twice ? `UTC${offset < 0 ? "-" : "+"}${clockText(Math.abs(offset))}` : "";
  }

  moment(time) {
    const ms = this.#ms(time);
    return `${dayText(this.#wall(ms))} ${clockText(this.#wall(ms))} ${this.#zone(ms)}`.trim();
  }

  dayEndingAt = (time) => dayText(this.#wall(this.#ms(time) - 1));

  duration(length) {
    const ms = this.#ms(length);
    const parts = { h: Math.floor(ms / HOUR), min: Math.floor(ms / MINUTE) % 60, s: (ms % MINUTE) / SECOND };
    const words = Object.entries(parts).filter(([, count]) => count);
    return words.map(([unit, count]) => `${NUMBERS.format(count)} ${unit}`).join(" ") || "0 min";
  }

  // Give a time as a problem states it.
  written(time) {
    const ms = this.#ms(time);
    const wall = this.#wall(ms);
    return `${new Date(wall).toISOString().slice(0, 11)}${clockText(wall)}${this.#zone(ms).slice(3)}`;
  }

  rounded(time, least) {
    const step = STEPS.find((each) => each >= least * this.unit) ?? DAY;
    const wall = this.#wall(this.#ms(time));
    return (this.#ms(time) + Math.round(wall / step) * step - wall) / this.unit;
  }

  ticks(left, right, width) {
    const [from, to] = [this.#ms(left), this.#ms(right)];
    const least = ((to - from) * 72) / width;
    const moments = new Set();
    for (const offset of new Set(this.offsets.map(([, each]) => each))) {
      for (const wall of roundWalls(this.zero + from + offset, this.zero + to + offset, least)) {
        const ms = wall - this.zero - offset;
        if (ms >= from && this.#offset(ms) === offset) moments.add(ms);
      }
    }
    let before = "";
    return [...moments]
      .sort((a, b) => a - b)
      .map((ms) => {
        const wall = this.#wall(ms);
        const [label, period] =
          least > 12 * HOUR
            ? [dayText(wall), String(new Date(wall).getUTCFullYear())]
            : [clockText(wall), this.#zone(ms) || dayText(wall)];
        const heading = period === before ? "" : period;
        before = period;
        return { time: ms / this.unit, label, heading };
      });
  }
}
