// The stops, the grid and the bars, kept as a picture. Thousands of bars take longer to paint than a
// frame lasts, so a pan slides the picture and paints only the strip that comes into view.

import { countWithin } from "./bars.js";
import { Frame, penFor } from "./frame.js";
import { paintGrid } from "./paint_axes.js";
import { isDense, paintBars, paintShares, paintStops } from "./paint_lanes.js";

const MANY_BARS = 1500;
const REST_MS = 200;

const hasManyBars = ({ plan, frame }) =>
  plan.lanes.reduce((sum, { work }) => sum + countWithin(work, frame.left, frame.right), 0) > MANY_BARS;

function paint(scene, ticks, dense) {
  if (!dense) paintStops(scene);
  paintGrid(scene, ticks);
  (dense ? paintShares : paintBars)(scene);
}

export class Backdrop {
  #canvas = document.createElement("canvas");
  #spare = document.createElement("canvas");
  #painted = [];
  #left = 0;
  #timer = 0;

  // `repaint` is called when a pan has come to rest, since a strip has no labels.
  constructor(repaint) {
    this.repaint = repaint;
  }

  pictureOf(scene, ticks, density) {
    const { plan, frame, colouring } = scene;
    const wanted = [plan, colouring, frame.outerWidth, frame.laneHeight, frame.scale.toPrecision(9), density];
    const isAlike = wanted.every((part, at) => part === this.#painted[at]);
    const dense = isDense(plan, frame);
    const shift = Math.round((this.#left - frame.left) * frame.scale * density) / density;
    if (isAlike && this.#left === frame.left) return this.#canvas;
    if (isAlike && !dense && Math.abs(shift) < frame.width / 2 && hasManyBars(scene)) {
      this.#slide(scene, ticks, density, shift);
    } else {
      paint({ ...scene, pen: penFor(this.#canvas, frame.outerWidth, frame.height, density) }, ticks, dense);
      [this.#painted, this.#left] = [wanted, frame.left];
    }
    return this.#canvas;
  }

  #slide(scene, ticks, density, shift) {
    const { gutter, width, outerWidth, height, laneHeight, scale } = scene.frame;
    const left = this.#left - shift / scale;
    const frame = new Frame(scene.plan.lanes, { left, right: left + width / scale }, outerWidth, laneHeight);
    const pen = penFor(this.#spare, outerWidth, height, density);
    pen.drawImage(this.#canvas, shift, 0, this.#canvas.width / density, this.#canvas.height / density);
    const [from, to] = shift > 0 ? [0, gutter + shift] : [gutter + width + shift, outerWidth];
    pen.save();
    pen.beginPath();
    pen.rect(from, 0, to - from, height);
    pen.clip();
    pen.clearRect(from, 0, to - from, height);
    paint(
      {
        ...scene,
        pen,
        frame,
        strip: { left: Math.max(left, frame.timeAt(from)), right: Math.min(frame.right, frame.timeAt(to)) },
      },
      ticks,
      false,
    );
    pen.restore();
    [this.#canvas, this.#spare, this.#left] = [this.#spare, this.#canvas, left];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#painted = [];
      this.repaint();
    }, REST_MS);
  }
}
