// The Gantt chart of the exported page and of the board. It draws the times that it is given, and
// works none out. It sends "draw", "look" and "follow" after it has done each.

import { Backdrop } from "./backdrop.js";
import { colouringsOf } from "./colouring.js";
import { el } from "./dom.js";
import { Frame, paletteOf, penFor } from "./frame.js";
import { listenTo } from "./gestures.js";
import { axisHeight, paintAxis, paintNames } from "./paint_axes.js";
import { isDense } from "./paint_lanes.js";
import { paintFollowed, paintLate, paintNow } from "./paint_marks.js";
import { timesOf } from "./time.js";
import { thingAt } from "./tooltip.js";

const PAPER = { width: 1000, height: 500, density: 3 };
const [LOWEST_LANE, HIGHEST_LANE] = [18, 88];

export class Chart extends EventTarget {
  plan = null;
  span = 0;
  view = { left: 0, right: 0 };
  followed = -1; // a job's position
  pickedLane = -1;
  colourBy = "own";
  grab = () => null; // may give a drag that takes the place of panning
  #printing = false;
  #pending = 0;
  #backdrop = new Backdrop(() => this.redraw());

  // `room` gives the height that the chart may take.
  constructor(root, room) {
    super();
    Object.assign(this, { root, room, palette: paletteOf(root) });
    [this.axis, this.canvas] = [el("canvas.axis"), el("canvas.lanes")];
    this.sheet = el("div.sheet", {}, this.canvas);
    root.append(this.axis, this.sheet);
    root.chart = this; // what is on a canvas can be inspected in no other way
    listenTo(this);
    new ResizeObserver(() => this.redraw()).observe(root);
    for (const type of ["resize", "beforeprint", "afterprint"]) {
      addEventListener(type, () => {
        if (type !== "resize") this.#printing = type === "beforeprint";
        this.draw();
      });
    }
  }

  get showsWhole() {
    return this.view.right - this.view.left >= this.span;
  }

  get colouring() {
    return this.colourings[this.colourBy] ?? this.colourings.own;
  }

  // Draw a plan. The view and the followed job carry over from the one before.
  show(plan, span = plan.span) {
    const name = this.plan?.jobs.name[this.followed];
    const { left, right } = this.showsWhole ? { left: 0, right: span } : this.view;
    Object.assign(this, { plan, span, times: timesOf(plan.calendar), colourings: colouringsOf(plan, this.palette) });
    this.followed = plan.jobs.name.indexOf(name);
    this.#pick(this.pickedLane);
    this.look(left, right);
    this.draw();
  }

  look(left, right) {
    const width = Math.min(this.span, Math.max(right - left, this.span * 1e-7, this.times.shortest));
    const from = Math.min(this.span - width, Math.max(0, (left + right - width) / 2));
    this.view = { left: from, right: from + width };
    this.redraw();
    this.dispatchEvent(new Event("look"));
  }

  lookAtWhole() {
    this.look(0, this.span);
  }

  zoom(factor, fixed = (this.view.left + this.view.right) / 2) {
    this.look(fixed + (this.view.left - fixed) * factor, fixed + (this.view.right - fixed) * factor);
  }

  pan(share) {
    const step = share * (this.view.right - this.view.left);
    this.look(this.view.left + step, this.view.right + step);
  }

  follow(position, lane = -1) {
    this.followed = position;
    this.#pick(lane);
    this.redraw();
    this.dispatchEvent(new Event("follow"));
  }

  // Pick a lane of the followed job: this one if the job is there, or else its first.
  #pick(lane) {
    const holdsJob = (each) => each?.operations.position.includes(this.followed);
    this.pickedLane = holdsJob(this.plan.lanes[lane]) ? lane : this.plan.lanes.findIndex(holdsJob);
  }

  goTo(position) {
    const { jobs } = this.plan;
    const [start, end] = [jobs.start[position], jobs.end[position]];
    const margin = Math.max((end - start) / 4, (2 * this.span) / jobs.name.length);
    this.look(start - margin, end + margin);
    this.follow(position);
  }

  pointAt({ clientX, clientY }) {
    const { frame, plan } = this;
    const corner = this.canvas.getBoundingClientRect();
    const [x, y] = [clientX - corner.left, clientY - corner.top];
    const [time, lane] = [frame.timeAt(x), Math.floor(y / frame.laneHeight)];
    const belowAxis = clientY >= this.axis.getBoundingClientRect().bottom;
    const inside = belowAxis && time >= frame.left && time <= frame.right && lane in plan.lanes;
    const offCentre = Math.abs(y / frame.laneHeight - lane - 0.5);
    return {
      x,
      y,
      time,
      lane,
      inside,
      thing: inside ? thingAt(plan.lanes[lane], time, offCentre, 1 / frame.scale) : null,
    };
  }

  redraw() {
    this.#pending ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.#pending);
    this.#pending = 0;
    const { plan, palette, colouring } = this.plan ? this : {};
    const screen = { width: this.root.clientWidth, height: this.room(), density: devicePixelRatio };
    const { width, height, density } = this.#printing ? PAPER : screen;
    if (!plan || !width) return;
    const even = Math.floor((height - axisHeight(plan)) / plan.lanes.length);
    const laneHeight = Math.min(HIGHEST_LANE, Math.max(this.#printing ? 2 : LOWEST_LANE, even));
    const frame = new Frame(plan.lanes, this.view, width, laneHeight);
    const ticks = this.times.ticks(frame.left, frame.right, frame.width);
    Object.assign(this, { frame, dense: isDense(plan, frame) });
    const scene = { plan, frame, palette, colouring };
    const picture = this.#backdrop.pictureOf(scene, ticks, density);
    this.#paintLanes({ ...scene, pen: penFor(this.canvas, width, frame.height, density) }, picture, density);
    paintAxis({ ...scene, pen: penFor(this.axis, width, axisHeight(plan), density) }, ticks, this.#flags());
    this.dispatchEvent(new Event("draw"));
  }

  #paintLanes(scene, picture, density) {
    const { pen, frame } = scene;
    pen.save();
    pen.beginPath();
    pen.rect(frame.gutter, 0, frame.width, frame.height);
    pen.clip();
    pen.drawImage(picture, 0, 0, picture.width / density, picture.height / density);
    paintNow(scene);
    if (this.followed >= 0) paintFollowed(scene, this.followed, this.pickedLane);
    paintLate(scene);
    pen.restore();
    paintNames(scene);
  }

  #flags() {
    const { now, jobs } = this.plan;
    const { late, muted } = this.palette;
    return [
      { time: jobs.due[this.followed] ?? null, label: "Due", colour: jobs.late[this.followed] ? late : muted },
      { time: now, label: "Now", colour: this.palette.now },
    ].filter(({ time }) => time !== null);
  }
}
