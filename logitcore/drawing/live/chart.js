// A chart in two layers. The fixed one is drawn once, so a drag repaints only a few marks.

import { clamp, make } from "./dom.js";
import { EndLabels } from "./labels.js";
import { distance, glide, thinned, trace } from "./polylines.js";
import { tie } from "./highlight.js";
import { autoRange, cellOf, headingOf, makeScale } from "./scale.js";
import { moves } from "./values.js";

const DASHES = { solid: null, dash: "7 4", dot: "2 3", dashdot: "8 3 2 3" };
// Tiny outlines, which the width of the pen blows up.
const SYMBOLS = { square: "m-.5 -.5h1v1h-1z", diamond: "m0 -1l1 1l-1 1l-1 -1z", up: "m0 -1l1 1.6h-2z", down: "m0 1l1 -1.6h-2z" };
const LABEL_DROP_EM = { above: -0.5, beside: 0.35, below: 1.3 };
const LABELS_SHARE = 0.38; // of the width, at most
const seriesOf = (mark) => mark.name ?? mark.label?.text;
const asList = (value) => (Array.isArray(value) ? value : [value]);

export class Chart {
  constructor(box, spec, values) {
    Object.assign(this, { box, spec, values, moving: [], keyed: [], earlier: [] });
  }

  layOut() {
    const { box, spec } = this;
    const [width, height] = [box.clientWidth, box.clientHeight];
    const em = (this.em = parseFloat(getComputedStyle(box).fontSize));
    box.replaceChildren();
    [this.moving, this.keyed] = [[], []];
    if (!width || !height) return;
    const [top, bottom] = [0.6 * em, height - (spec.x.label ? 2.8 : 1.5) * em];
    const named = spec.marks.filter((mark) => this.atEnd(mark));
    const labels = new EndLabels(box, named, LABELS_SHARE * width, bottom + em);
    this.margin = (spec.y.margin ?? (spec.y.label ? 3.9 : 2.6)) * em;
    const area = (this.area = {
      left: this.margin,
      right: width - Math.max(labels.width, em),
      top,
      bottom,
    });
    if (spec.square) {
      const side = Math.min(area.right - area.left, area.bottom - area.top);
      area.left += (area.right - area.left - side) / 2;
      [area.right, area.bottom] = [area.left + side, area.top + side];
    }
    this.scales = {
      x: this.scale("x", area.left, area.right),
      y: this.scale("y", area.bottom, area.top),
    };
    const fixed = make(box, "svg", { width, height, role: "img", "aria-label": spec.title, "data-testid": spec.testid });
    const light = make(box, "svg", { width, height, class: "lc-light", "aria-hidden": true });
    this.drawAxes(fixed);
    const [fixedPlot, lightPlot] = [fixed, light].map((layer) => this.clipped(layer));
    for (const mark of spec.marks) {
      const isMoving = moves(mark.x) || moves(mark.y);
      const draw = this.addMark(isMoving ? lightPlot : fixedPlot, mark);
      if (isMoving) this.moving.push(draw);
      draw();
    }
    labels.draw(fixed, area.right, 0, area.bottom + em, (mark) => {
      const last = this.points(mark)[1].findLast((y) => y != null);
      return clamp(this.scales.y(last ?? 0), area.top, area.bottom);
    });
    for (const { mark, node, pixels } of this.keyed.filter(({ mark }) => !mark.sparse)) {
      const same = this.earlier.find((line) => line.mark.name === mark.name);
      if (same?.pixels.length) glide(node, same.pixels, pixels);
    }
    this.earlier = [];
  }

  takeOver(panel) {
    this.earlier = panel.keyed;
  }

  // The nearest line that has a key. A faint one must be clearly nearer than a bold one.
  lineNear(clientX, clientY, reach) {
    const { left, top } = this.box.getBoundingClientRect();
    let [nearest, least] = [null, reach];
    for (const { mark, node, pixels } of this.keyed) {
      const away = distance(pixels, clientX - left, clientY - top, reach) + (mark.sparse ? 2 : 0);
      if (away <= least) [nearest, least] = [node, away];
    }
    return nearest;
  }

  update() {
    for (const draw of this.moving) draw();
  }

  savedMarks() {
    return this.spec.marks.filter((mark) => seriesOf(mark) && mark.x != null && mark.y != null);
  }

  rowsMove() {
    return this.savedMarks().some((mark) => moves(mark.x) || moves(mark.y));
  }

  rows() {
    const { x, y, title } = this.spec;
    const body = this.savedMarks().flatMap((mark) => {
      const [xs, ys] = this.points(mark);
      const rows = xs.map((value, i) => [seriesOf(mark), cellOf(x, value), cellOf(y, ys[i])]);
      return mark.fill ? [...new Map(rows.map((row) => [String(row), row])).values()] : rows; // a bar's corners say its ends twice
    });
    return [["series", headingOf(x, "Position"), headingOf(y, title)], ...body];
  }

  scale(name, from, to) {
    const axis = this.spec[name];
    const all = axis.range ? [] : this.spec.marks.map((mark) => this.values.readAll(mark[name]));
    return makeScale(axis, autoRange(axis, all), from, to);
  }

  clipped(layer) {
    const { left, right, top, bottom } = this.area;
    const [x, y, width, height] = [left - 6, top - 6, right - left + 12, bottom - top + 11];
    return make(layer, "svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
  }

  drawAxes(svg) {
    const { spec, scales, em } = this;
    const { left, right, top, bottom } = this.area;
    const text = (x, y, anchor, words, more) =>
      make(svg, "text", { x, y, "text-anchor": anchor, class: "lc-tick", ...more }, words);
    const upright = (x, words) =>
      text(0, 0, "middle", words, { transform: `translate(${x} ${(top + bottom) / 2}) rotate(-90)` });
    for (const [value, words] of scales.y.ticks(2.3 * em)) {
      const y = scales.y(value);
      make(svg, "line", { x1: left, x2: right, y1: y, y2: y, class: value ? "lc-grid" : "lc-zero" });
      text(left - 5, y + 0.35 * em, "end", words);
    }
    for (const [value, words] of scales.x.ticks(3.6 * em)) {
      const x = scales.x(value);
      make(svg, "line", { x1: x, x2: x, y1: bottom, y2: bottom + 4, class: "lc-zero" });
      text(x, bottom + 1.25 * em, "middle", words);
    }
    make(svg, "line", { x1: left, x2: right, y1: bottom, y2: bottom, class: "lc-grid" });
    if (spec.x.label) text((left + right) / 2, bottom + 2.5 * em, "middle", spec.x.label);
    if (spec.y.label) upright(left - this.margin + 0.9 * em, spec.y.label);
  }

  points(mark) {
    return [asList(this.values.read(mark.x)), asList(this.values.read(mark.y))];
  }

  // Returns a function that draws the mark at the control's position.
  addMark(parent, mark) {
    const { kind, colour } = mark;
    const node = make(parent, "path", {
      class: `lc-${kind}`,
      stroke: colour,
      fill: mark.fill ? colour : "none",
      "fill-opacity": mark.fill,
      "stroke-width": mark.width,
      "stroke-dasharray": DASHES[mark.dash],
      "stroke-opacity": mark.opacity,
    });
    const line = { mark, node, pixels: [] };
    if (mark.key && kind === "line") this.keyed.push(line);
    if (mark.key) tie(node, [mark.key], { tip: mark.tip });
    else if (mark.tip ?? mark.name) make(node, "title", {}, mark.tip ?? mark.name);
    const tag = mark.label && !this.atEnd(mark) && make(parent, "text", { class: "lc-tag", fill: colour }, mark.label.text);
    const { left, right, top, bottom } = this.area;
    const { x: toX, y: toY } = this.scales;
    return () => {
      const [xs, ys] = this.points(mark);
      let pixels = xs.map((x, i) => (x == null || ys[i] == null ? null : [toX(x), toY(ys[i])]));
      if (kind === "rule" && mark.y == null) pixels = [bottom, top].map((y) => [toX(xs[0]), y]);
      if (kind === "rule" && mark.x == null) pixels = [left, right].map((x) => [x, toY(ys[0])]);
      line.pixels = mark.sparse ? thinned(pixels) : pixels;
      const path = trace(line.pixels, kind === "dots" && (SYMBOLS[mark.symbol] ?? "h0"));
      if (path === node.getAttribute("d")) return;
      node.setAttribute("d", path);
      if (tag) this.placeTag(tag, pixels, mark.label);
    };
  }

  placeTag(tag, pixels, label) {
    const { left, right, top, bottom } = this.area;
    const known = pixels.filter(Boolean);
    tag.setAttribute("visibility", known.length ? "visible" : "hidden");
    if (!known.length) return;
    const [x, y] = known[Math.round((label.along ?? 1) * (known.length - 1))];
    const before = x > (left + 2 * right) / 3;
    tag.setAttribute("text-anchor", before ? "end" : "start");
    tag.setAttribute("x", clamp(x, left, right) + (before ? -7 : 7));
    tag.setAttribute("y", clamp(y + LABEL_DROP_EM[label.side] * this.em, top + 0.6 * this.em, bottom - 4));
  }

  atEnd(mark) {
    const isFixedLine = mark.kind === "line" && !moves(mark.x) && !moves(mark.y);
    return Boolean(mark.label) && isFixedLine && mark.label.along == null;
  }
}
