// The view, and all that changes it: dragging, the buttons, the search, resizing and printing.

const byId = (id) => document.getElementById(id);
const chart = byId("chart");
const SPAN = plan.makespan || 1;
const NARROWEST = Math.min(SPAN, Math.max(SPAN * 1e-7, calendar ? 10 / calendar.secondsPerUnit : 0));
const PAPER = { width: 1000, height: 500 };
const view = { left: 0, right: SPAN, followed: null, printing: false };

function measure() {
  const outer = view.printing ? PAPER.width : chart.clientWidth;
  view.machines = plan.machines.map((name) => shortened(name, outer < 600 ? 10 : 28));
  view.margin = { l: 1.2 * Math.max(...view.machines.map(textWidth)) + 24, r: 34, t: 4, b: calendar ? 44 : 28 };
  view.width = Math.max(100, outer - view.margin.l - view.margin.r);
  const room = (view.printing ? PAPER.height : innerHeight - 310) - view.margin.b;
  view.laneHeight = Math.min(68, Math.max(view.printing ? 0 : 22, room / lanes.length));
}

function redraw() {
  measure();
  const drawn = Plotly.react(chart, figure(view));
  for (const svg of chart.querySelectorAll(".main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
  const step = calendar ? 60 / calendar.secondsPerUnit : 10 ** Math.floor(Math.log10(view.right - view.left) - 2);
  const [left, right] = [view.left, view.right].map((time) => momentText(Math.round(time / step) * step));
  byId("view").textContent = [
    view.right - view.left < SPAN ? `Showing ${left} to ${right}.` : "Showing the whole plan.",
    view.followed === null ? "" : `Following ${jobs.name[view.followed]}.`,
    isDense(view) ? "Too many jobs to draw one by one: each lane stacks the shares of its time." : "",
  ].join(" ");
  return drawn;
}

function show(left, right) {
  const span = Math.min(SPAN, Math.max(NARROWEST, right - left));
  view.left = Math.min(SPAN - span, Math.max(0, (left + right - span) / 2));
  view.right = view.left + span;
  redraw();
}

function showWhole() {
  [view.followed, byId("find").value] = [null, ""];
  show(0, SPAN);
}

function zoom(factor, fixed = (view.left + view.right) / 2) {
  show(fixed + (view.left - fixed) * factor, fixed + (view.right - fixed) * factor);
}

function move(share) {
  const step = share * (view.right - view.left);
  show(view.left + step, view.right + step);
}

function goTo(position) {
  const [start, end] = [jobs.start[position], jobs.end[position]];
  const room = Math.max((end - start) / 4, (2 * SPAN) / jobs.name.length);
  view.followed = position;
  show(start - room, end + room);
}

function find(text) {
  const names = jobs.name.map((name) => name.toLowerCase());
  const wanted = text.trim().toLowerCase();
  const position = names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
  byId("find").setAttribute("aria-invalid", position < 0);
  if (wanted && position >= 0) return goTo(position);
  view.followed = null;
  redraw();
}

function pointedAt({ clientX, clientY }) {
  const frame = chart.getBoundingClientRect();
  const pixel = (view.right - view.left) / view.width;
  const time = view.left + (clientX - frame.left - view.margin.l) * pixel;
  const y = (clientY - frame.top - view.margin.t) / view.laneHeight;
  const inside = time >= view.left && time <= view.right && y >= 0 && y < lanes.length;
  return { time, thing: inside ? thingAt(Math.floor(y), time, Math.abs((y % 1) - 0.5), pixel) : null };
}

function listen() {
  byId("zoom-in").onclick = () => zoom(0.5);
  byId("zoom-out").onclick = () => zoom(2);
  byId("earlier").onclick = () => move(-0.5);
  byId("later").onclick = () => move(0.5);
  byId("whole").onclick = showWhole;
  byId("find").oninput = (event) => find(event.target.value);
  document.addEventListener("click", ({ target }) => {
    if (!target.dataset?.position) return;
    goTo(Number(target.dataset.position));
    byId("gantt").scrollIntoView();
  });

  chart.on("plotly_relayout", () => show(...chart.layout.xaxis.range));
  chart.on("plotly_doubleclick", () => setTimeout(showWhole)); // after Plotly's own reset
  chart.onpointermove = (event) => showTip(!event.buttons && pointedAt(event).thing, event.clientX, event.clientY);
  chart.onmouseleave = chart.onpointerdown = onscroll = () => showTip(null);
  chart.onclick = (event) => {
    const { thing } = pointedAt(event);
    view.followed = thing && thing.position >= 0 && thing.position !== view.followed ? thing.position : null;
    redraw();
    showTip(thing, event.clientX, event.clientY);
  };
  // A pinch on a touchpad comes as Ctrl and the wheel. The plain wheel is left to scroll the page.
  chart.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 0.8 : 1.25, pointedAt(event).time);
  };

  onresize = redraw;
  onbeforeprint = onafterprint = ({ type }) => {
    view.printing = type === "beforeprint";
    redraw();
  };
}

redraw().then(listen);
