// Where times and lanes fall on the canvas, in CSS pixels, and the pens that every painter shares.

export const [WORK_HEIGHT, SETUP_HEIGHT] = [0.68, 0.28];
export const FONT = 'system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

const RIGHT_MARGIN = 14;
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `100px ${FONT}`;
const textWidths = new Map();

export function textWidth(text, size) {
  if (!textWidths.has(text)) textWidths.set(text, ruler.measureText(text).width / 100);
  return textWidths.get(text) * size;
}

// Cut the middle out of a long text, as names tend to differ at their ends.
export function shortened(text, most) {
  if (text.length <= most) return text;
  const letters = [...text];
  const head = (most - 1) >> 1;
  return letters.length <= most
    ? text
    : [...letters.slice(0, head), "\u2026", ...letters.slice(head + 1 - most)].join("");
}

export class Frame {
  constructor(lanes, { left, right }, outerWidth, laneHeight) {
    const most = outerWidth < 600 ? 10 : 24;
    this.machines = lanes.map((lane) => shortened(lane.name, most));
    this.stages = lanes.map((lane) => shortened(lane.stage, most / 2));
    const widest = (names, size) => Math.max(...names.map((name) => textWidth(name, size)));
    const stageColumn = this.stages.some(Boolean) ? 1.1 * widest(this.stages, 11) + 18 : 0;
    this.gutter = Math.round(stageColumn + widest(this.machines, 13) + 26);
    this.width = Math.max(60, outerWidth - this.gutter - RIGHT_MARGIN);
    this.height = laneHeight * lanes.length;
    this.scale = this.width / (right - left);
    Object.assign(this, { left, right, outerWidth, laneHeight });
  }

  // Far outside the view a canvas loses precision, so times are held at its edges.
  x = (time) => this.gutter + Math.max(-20, Math.min(this.width + 20, (time - this.left) * this.scale));
  middle = (lane) => (lane + 0.5) * this.laneHeight;
  timeAt = (x) => this.left + (x - this.gutter) / this.scale;

  // Give x, y, width and height of a bar that takes a share of its lane's height.
  box(start, end, lane, share) {
    const height = Math.round(share * this.laneHeight);
    return [this.x(start), Math.round(this.middle(lane) - height / 2), this.x(end) - this.x(start), height];
  }
}

// Clear a canvas and size it for the screen's density, or for paper's.
export function penFor(canvas, width, height, density) {
  const [across, down] = [width, height].map((size) => Math.round(size * density));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext("2d");
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.textBaseline = "middle";
  return pen;
}

export function paletteOf(element) {
  const style = getComputedStyle(element);
  const names = "ink muted grid work setup removal transfer off-shift down down-line late now".split(" ");
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
}
