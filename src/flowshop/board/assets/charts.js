// The plan's chart, and under it the baseline's, which shows the same stretch of time.

import { byId, Chart, chartKey, viewControls } from "./shared.js";
import { on } from "./state.js";

const MARGIN = 1.01; // room to drop a job behind the last
const chartIn = (root) => new Chart(root, () => root.clientHeight);
export const chart = chartIn(byId("chart"));
const baselineChart = chartIn(byId("baseline"));

byId("toolbar").append(viewControls(chart));
byId("plan").append(chartKey(chart));

for (const [leader, follower] of [
  [chart, baselineChart],
  [baselineChart, chart],
]) {
  leader.addEventListener("look", () => {
    follower.view = leader.view;
    follower.redraw();
  });
  leader.addEventListener("follow", () => {
    const position = follower.plan?.jobs.name.indexOf(leader.plan.jobs.name[leader.followed]) ?? -1;
    if (position >= 0 || leader === chart) {
      if (position !== follower.followed && follower.plan) follower.follow(position);
    }
  });
}

export function showCharts({ view: { plan }, baseline }) {
  byId("baseline").hidden = byId("baseline-title").hidden = !baseline;
  if (!plan) return;
  const span = MARGIN * Math.max(plan.span, baseline?.span ?? 0);
  chart.show(plan, span);
  if (!baseline) return;
  Object.assign(baselineChart, { view: chart.view, span });
  baselineChart.show(baseline, span);
}

let opened = null;
on("view", ({ view }) => {
  if (chart.plan && view.stamps.source !== opened) chart.lookAtWhole();
  opened = view.stamps.source;
});

// The followed job's place in the problem, which no move changes.
export const followedJob = () => chart.plan.jobs.index[chart.followed];
