// The Plotly figure for one view. Lane k has its middle at y = k. Plotly takes seconds over
// thousands of bars, so all the boxes of one colour go into a single path.

const { jobs, lanes } = plan;
const [WORK_HEIGHT, SETUP_HEIGHT] = [0.76, 0.3];
const FONT = getComputedStyle(document.body).fontFamily;
const [LABEL_SIZE, SMALL_LABEL_SIZE] = [11, 8];
const MOST_LABELS = 600;

const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${LABEL_SIZE}px ${FONT}`;
const textWidth = (text) => ruler.measureText(text).width;

// Plotly reads tags in any text that it is given.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function shortened(text, most) {
  const letters = [...text];
  const head = (most - 1) >> 1;
  return letters.length <= most ? text : [...letters.slice(0, head), "\u2026", ...letters.slice(head + 1 - most)].join("");
}

// Count the values of a sorted list that are at most `limit`.
function countUpTo(sorted, limit) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

const countWithin = (bars, left, right) => countUpTo(bars.start, right) - countUpTo(bars.end, left);

function* within(bars, left, right) {
  for (let i = countUpTo(bars.end, left); bars.start[i] < right; i++) {
    yield [Math.max(left, bars.start[i]), Math.min(right, bars.end[i]), bars.position[i]];
  }
}

function* piecesOf(bars, position) {
  for (let i = countUpTo(bars.position, position - 1); bars.position[i] === position; i++) {
    yield [bars.start[i], bars.end[i]];
  }
}

// Plotly's paths know no exponents.
const plain = (x) => x.toFixed(12).replace(/\.?0+$/, "");
const rectangle = (start, end, top, bottom) =>
  `M${plain(start)},${top.toFixed(3)}H${plain(end)}V${bottom.toFixed(3)}H${plain(start)}Z`;
const box = (start, end, y, height) => rectangle(start, end, y - height / 2, y + height / 2);
const shape = (parts, fillcolor, more) => ({
  type: "path", path: parts.join(""), fillcolor, fillrule: "nonzero", line: { width: 0 }, layer: "between", ...more,
});

function barTrace(rows, more) {
  return {
    type: "bar", orientation: "h", hoverinfo: "skip",
    base: rows.map((row) => row.start), x: rows.map((row) => row.end - row.start), y: rows.map((row) => row.y),
    ...more,
  };
}

function drawBars({ left, right, width, laneHeight }) {
  const scale = width / (right - left);
  const fills = plan.fills.map(() => []);
  const [stopped, setups, pauses, downs, labels] = [[], [], [], [], []];
  let [covered, count] = [0, 0];
  lanes.forEach((lane, y) => {
    for (const [start, end] of within(lane.stopped, left, right)) stopped.push(box(start, end, y, 1));
    for (const [start, end] of within(lane.down, left, right)) downs.push({ start, end, y });
    for (const [start, end] of within(lane.setup, left, right)) setups.push(box(start, end, y, SETUP_HEIGHT));
    for (const [start, end] of within(lane.paused, left, right)) pauses.push(`M${plain(start)},${y}H${plain(end)}`);
    for (const [start, end, position] of within(lane.work, left, right)) {
      fills[jobs.colour[position]].push(box(start, end, y, WORK_HEIGHT));
      const pixels = (end - start) * scale;
      const label = pixels >= SMALL_LABEL_SIZE && fitted(jobs.name[position], pixels, WORK_HEIGHT * laneHeight);
      if (label) labels.push({ start, end, y, ink: plan.inks[jobs.colour[position]], ...label });
      [covered, count] = [covered + pixels, count + 1];
    }
  });
  const outline = (index) => ({ line: { width: covered > 5 * count ? 0.6 : 0, color: plan.inks[index] } });
  // The colours of jobs too thin to tell apart would only blur into grey.
  const blurred = !plan.byFamily && covered < 2.5 * count;
  const work = blurred ? [shape(fills.flat(), colour("work"))] : fills.map((parts, i) => shape(parts, plan.fills[i], outline(i)));
  const pattern = { shape: "/", size: 6, solidity: 0.2, bgcolor: colour("down"), fgcolor: colour("down-line") };
  const marker = { color: colour("down"), pattern, line: { width: 0.6, color: colour("down-line") } };
  return {
    shapes: [
      shape(stopped, colour("off-shift"), { layer: "below" }),
      shape(setups, colour("setup")),
      ...work,
      shape(pauses, "transparent", { layer: "above", line: { width: 1.6, dash: "2px,2px", color: colour("ink") } }),
    ],
    traces: [barTrace(downs, { width: 1, marker }), ...labelTraces(labels)],
  };
}

function fitted(name, width, height) {
  for (const text of [60, 24, 12, 7].map((most) => shortened(name, most))) {
    for (const size of [LABEL_SIZE, SMALL_LABEL_SIZE]) {
      const length = (textWidth(text) * size) / LABEL_SIZE + 4;
      if (length <= width && size <= height) return { text, size, angle: 0 };
      if (length <= height && size <= width) return { text, size, angle: -90 };
    }
  }
  return null;
}

function labelTraces(labels) {
  const widest = labels.sort((a, b) => b.end - b.start - (a.end - a.start)).slice(0, MOST_LABELS);
  return [0, -90].map((textangle) => {
    const rows = widest.filter((label) => label.angle === textangle);
    return barTrace(rows, {
      width: WORK_HEIGHT, marker: { color: "transparent", line: { width: 0 } },
      text: rows.map((row) => literal(row.text)),
      textfont: { size: rows.map((row) => row.size), color: rows.map((row) => row.ink) },
      textangle, textposition: "inside", insidetextanchor: "middle", constraintext: "none",
    });
  });
}

// Where bars would be too thin to see, stack the shares of each slice of time.
function drawShares({ left, right, width }) {
  const layers = { work: [], setup: [], "down-line": [], "off-shift": [] };
  const slices = Math.ceil(width / 4);
  const step = (right - left) / slices;
  lanes.forEach((lane, y) => {
    for (let slice = 0; slice < slices; slice++) {
      const [from, to] = [left + slice * step, left + (slice + 1) * step];
      const [work, setup, down, stopped] = [lane.work, lane.setup, lane.down, lane.stopped].map((bars) => {
        let covered = 0;
        for (const [start, end] of within(bars, from, to)) covered += end - start;
        return (WORK_HEIGHT * covered) / step;
      });
      let floor = y + WORK_HEIGHT / 2;
      [work, setup, down, stopped - down].forEach((height, layer) => {
        if (height > 0.001) Object.values(layers)[layer].push(rectangle(from, to, floor, (floor -= height)));
      });
    }
  });
  return { shapes: Object.entries(layers).map(([name, parts]) => shape(parts, colour(name))), traces: [] };
}

const isDense = ({ left, right, width }) =>
  lanes.some((lane) => [lane.work, lane.stopped].some((bars) => countWithin(bars, left, right) > Math.max(width, 600)));

const lateEnds = jobs.end.filter((end, position) => jobs.due[position] !== null && end > jobs.due[position]);

function lateTrace({ left, right, width, laneHeight }) {
  const ends = lateEnds.filter((end) => end >= left && end <= right);
  const x = [...new Map(ends.map((end) => [Math.round((end * width) / (right - left) / 2), end])).values()];
  return {
    x, y: x.map(() => lanes.length - 1 + WORK_HEIGHT / 2 + 4 / laneHeight), mode: "markers", hoverinfo: "skip",
    marker: { symbol: "triangle-up", size: 9, color: colour("late") }, cliponaxis: false,
  };
}

// Outline the followed job on every machine, and veil the rest.
function followShapes({ left, right, followed }) {
  if (followed === null) return [];
  const boxes = lanes.flatMap((lane, y) =>
    [[lane.work, WORK_HEIGHT], [lane.setup, SETUP_HEIGHT]].flatMap(([bars, height]) =>
      [...piecesOf(bars, followed)]
        .filter(([start, end]) => end > left && start < right)
        .map(([start, end]) => box(Math.max(start, left), Math.min(end, right), y, height)),
    ),
  );
  const veil = rectangle(left, right, -0.5, lanes.length - 0.5);
  return [
    shape([veil, ...boxes], "rgba(255,255,255,0.6)", { layer: "above", fillrule: "evenodd" }),
    shape(boxes, "transparent", { layer: "above", line: { width: 2, color: colour("ink") } }),
  ];
}

function figure(view) {
  const { shapes, traces } = isDense(view) ? drawShares(view) : drawBars(view);
  const { margin } = view;
  return {
    data: [...traces, lateTrace(view)],
    layout: {
      width: view.width + margin.l + margin.r,
      height: view.laneHeight * lanes.length + margin.t + margin.b,
      margin: { ...margin, autoexpand: false },
      font: { family: FONT, size: 12, color: colour("ink") },
      paper_bgcolor: "transparent", plot_bgcolor: "transparent",
      showlegend: false, hovermode: false, barmode: "overlay", dragmode: "zoom",
      shapes: [...shapes, ...followShapes(view)].filter((shape) => shape.path),
      xaxis: {
        type: "linear", range: [view.left, view.right], zeroline: false, gridcolor: colour("grid"),
        ticks: "outside", tickangle: 0, tickcolor: colour("muted"), tickfont: { color: colour("muted") },
        showline: true, linecolor: colour("muted"), ...timeTicks(view.left, view.right, view.width),
      },
      yaxis: {
        type: "linear", range: [lanes.length - 0.5, -0.5], fixedrange: true, zeroline: false, showgrid: false,
        tickvals: lanes.map((_, y) => y), ticktext: view.machines.map(literal), ticklabelstandoff: 8,
        tickfont: { size: Math.min(13, view.laneHeight) },
      },
    },
    config: { displayModeBar: false, doubleClick: "reset", showTips: false, showAxisRangeEntryBoxes: false, typesetMath: false },
  };
}
