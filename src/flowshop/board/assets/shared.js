// What the board takes from the exported page: the chart, and its parts.

export { countUpTo } from "../../report/page/assets/chart/bars.js";
export { Chart } from "../../report/page/assets/chart/chart.js";
export { chartKey, DENSE_REMARK, viewControls } from "../../report/page/assets/chart/controls.js";
export { printDispatch } from "../../report/page/assets/chart/dispatch.js";
export { button, byId, counted, el, fill, menu, table } from "../../report/page/assets/chart/dom.js";
export { WORK_HEIGHT } from "../../report/page/assets/chart/frame.js";
export { overlay } from "../../report/page/assets/chart/gestures.js";
export { dueText, outcomeText, showTip, spanText } from "../../report/page/assets/chart/tooltip.js";
