// A variable's runs and members, as issued in grey and as changed in its colour.

import { clamp, make } from "../live/dom.js";
import { makeScale } from "../live/scale.js";

const ROWS = { issued: 11, changed: 34 };
const SHAPES = {
  "●": "m-2.5,0a2.5,2.5 0 1 0 5,0a2.5,2.5 0 1 0-5,0",
  "◆": "m0,-6l6,6l-6,6l-6,-6z",
  "□": "m-4,-4h8v8h-8z",
  "■": "m-4,-4h8v8h-8z",
  "✖": "m-4,-4l8,8m0,-8l-8,8",
  "▲": "m0,-5l5,10h-10z",
  "▼": "m0,5l5,-10h-10z",
  "◇": "m0,-6l6,6l-6,6l-6,-6z",
  "△": "m0,-5l5,10h-10z",
  "▽": "m0,5l5,-10h-10z",
};

export class Members {
  constructor(parent, strip, board) {
    Object.assign(this, { strip, board });
    const row = make(parent, "div", { class: "wi-members" });
    row.style.setProperty("--shade", strip.colour);
    make(row, "span", {}, strip.label);
    const plot = make(row, "div");
    const svg = make(plot, "svg", { "data-testid": "what-if-members" });
    this.ticks = make(plot, "div", { class: "wi-ticks" });
    this.paths = Object.keys(ROWS).flatMap((state) =>
      strip.marks.map(({ sign, columns }) => {
        const look = sign === "●" ? "wi-member" : "□✖◇△▽".includes(sign) ? "wi-open" : "wi-run";
        return { state, sign, columns, node: make(svg, "path", { class: `${look} wi-${state}` }) };
      }),
    );
    this.columns = strip.marks.flatMap(({ columns }) => columns);
  }

  resize() {
    this.width = this.ticks.clientWidth;
  }

  extent({ values }) {
    const present = this.columns.map((column) => values[column]).filter(Number.isFinite);
    return [Math.min(...present), Math.max(...present)];
  }

  // Room for the members to spread. It grows by whole steps, so the axis mostly stands still.
  range(now) {
    const [[low, high], [least, most]] = [this.extent(this.board.issued), this.extent(now)];
    const wet = Math.max(2 * high, 10);
    if (this.strip.rain) return [0, wet * 3 ** Math.max(0, Math.ceil(Math.log(Math.max(most, 1) / wet) / Math.log(3)))];
    const room = high - low || Math.abs(high) / 100 || 1;
    const beyond = (gap) => room * 2 ** Math.ceil(Math.log2(Math.max(gap / room, 1)));
    return [low - beyond(low - least), high + beyond(most - high)];
  }

  draw(now) {
    const range = this.range(now);
    const scale = makeScale({ warp: this.strip.rain ? 1 : null }, range, 0, this.width);
    const axis = `${range} ${this.width}`;
    const rescaled = axis !== this.axis;
    if (rescaled) {
      this.axis = axis;
      this.ticks.replaceChildren();
      for (const [value, text] of scale.ticks(this.strip.rain ? 40 : 64)) {
        make(this.ticks, "span", {}, text).style.left = `${scale(value)}px`;
      }
    }
    for (const { state, sign, columns, node } of this.paths) {
      if (state === "issued" && !rescaled) continue;
      const { values } = state === "issued" ? this.board.issued : now;
      const marks = columns.map((column, k) => {
        const y = ROWS[state] + (sign === "●" ? 14 * ((k * 0.618) % 1) - 7 : 0);
        const x = clamp(scale(values[column]), 0, this.width);
        return Number.isNaN(x) ? "" : `M${x.toFixed(1)},${y.toFixed(1)}${SHAPES[sign]}`;
      });
      const outline = marks.join("");
      if (node.getAttribute("d") !== outline) node.setAttribute("d", outline);
    }
  }

  rows() {
    const { model, issued, now } = this.board;
    const cell = (value) => (Number.isNaN(value) ? null : value);
    return this.columns.map((column) => [model.columns[column], this.strip.unit, cell(issued.values[column]), cell(now.values[column])]);
  }
}
