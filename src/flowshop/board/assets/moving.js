// Moving a job by pointer or keyboard. The page only says where to: the server times it, or refuses.

import { chart, followedJob } from "./charts.js";
import { countUpTo, overlay, showTip, WORK_HEIGHT } from "./shared.js";
import { edit } from "./state.js";

const EDGE = 24; // a drag this near the chart's edge moves the view

// Give a lane's operations without one job's.
function others(lane, position) {
  const { start, end, position: jobs } = chart.plan.lanes[lane].operations;
  return jobs.map((job, i) => ({ job, start: start[i], end: end[i] })).filter(({ job }) => job !== position);
}

const placeAt = (operations, time) =>
  countUpTo(
    operations.map(({ start, end }) => (start + end) / 2),
    time,
  );

function operationOf(lane, position) {
  const { start, end, position: jobs } = chart.plan.lanes[lane].operations;
  const place = jobs.indexOf(position);
  return { place, start: start[place], end: end[place] };
}

// `choose` gives the lane to go to, and the place there among the other jobs.
async function move(choose) {
  const [job, source] = [followedJob(), chart.pickedLane];
  let target = source;
  const moved = await edit("move", () => {
    const position = chart.plan.jobs.index.indexOf(job);
    const [lane, place] = choose(operationOf(source, position), position, source);
    target = lane;
    return { job, source, target, place };
  });
  if (moved && chart.pickedLane !== target) chart.follow(chart.plan.jobs.index.indexOf(job), target);
}

export const moveBy = (places) => move(({ place }, _, lane) => [lane, place + places]);
export const moveTo = (lane) =>
  move(({ start, end }, position) => [lane, placeAt(others(lane, position), (start + end) / 2)]);

export function dragging(from) {
  const { position } = from.thing;
  const { jobs } = chart.plan;
  const own = operationOf(from.lane, position);
  const [ghost, caret] = [overlay(chart, "ghost", jobs.name[position]), overlay(chart, "caret")];
  // The job's panel waits for the drop, since it may resize the chart.
  Object.assign(chart, { followed: position, pickedLane: from.lane });
  chart.redraw();
  const job = jobs.index[position];

  function landing({ lane, time }) {
    const target = Math.max(0, Math.min(chart.plan.lanes.length - 1, lane));
    const operations = others(target, chart.plan.jobs.index.indexOf(job));
    return { target, operations, place: placeAt(operations, time) };
  }

  return {
    move(point, event) {
      const { frame, plan } = chart;
      const { target, operations, place } = landing(point);
      const [before, after] = [operations[place - 1], operations[place]];
      const [, y, width, height] = frame.box(own.start, own.end, target, WORK_HEIGHT);
      ghost.place(point.x - Math.max(width, 8) / 2, y, Math.max(width, 8), height);
      caret.place(
        frame.x(before?.end ?? after?.start ?? point.time) - 1,
        target * frame.laneHeight,
        3,
        frame.laneHeight,
      );
      const where = after ? `before ${plan.jobs.name[after.job]}` : "last";
      showTip([`On ${plan.lanes[target].name}, ${where}`], event);
      chart.pan(0.02 * ((point.x > frame.outerWidth - EDGE) - (point.x < frame.gutter + EDGE)));
    },
    drop(point) {
      const { target, place } = landing(point);
      if (target !== from.lane || place !== own.place) move(() => [target, place]);
    },
    end() {
      ghost.remove();
      caret.remove();
      chart.follow(chart.followed, chart.pickedLane);
    },
  };
}

function pick(position, lane) {
  if (position === undefined) return;
  chart.follow(position, lane);
  const { start, end } = operationOf(chart.pickedLane, position);
  const { left, right } = chart.view;
  if (end < left || start > right) chart.look(start - (right - left) / 2, start + (right - left) / 2);
}

// Arrows pick a neighbour on the machine, or the job's next machine. With Shift they move the job.
chart.root.onkeydown = (event) => {
  const { followed, pickedLane, plan } = chart;
  const across = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const down = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const zoom = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey || !(across || down || zoom || event.key === "Escape")) return;
  event.preventDefault();
  if (zoom) chart.zoom(zoom);
  else if (!across && !down) chart.follow(-1);
  else if (followed < 0) pick(0);
  else if (event.shiftKey && across) moveBy(across);
  else if (event.shiftKey) pickedLane + down in plan.lanes && moveTo(pickedLane + down);
  else if (across) {
    pick(plan.lanes[pickedLane].operations.position[operationOf(pickedLane, followed).place + across], pickedLane);
  } else {
    const route = [...plan.lanes.keys()].filter((lane) => operationOf(lane, followed).place >= 0);
    pick(followed, route[route.indexOf(pickedLane) + down] ?? pickedLane);
  }
};
