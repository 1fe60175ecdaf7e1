// A dial is a range input laid over the curve of probability along it. A switch is for 0 or 1.

import { clamp, make, setText } from "../live/dom.js";
import { Boxes } from "./dial_boxes.js";
import { DateScale, NumberScale, chance, evenly, written } from "./dial_scale.js";

const NOTCHES = 400;
const STOPS = 80;
const NO_EFFECT = "no effect in this model";
const across = (share) => `${(100 * share).toFixed(2)}%`;

const inPercent = ({ p, low, high }) => [100 * p, 100 * low, 100 * high];

function card(parent, dial, tag) {
  const node = make(parent, "div", { class: "wi-dial" });
  node.style.setProperty("--shade", dial.colour);
  const head = make(node, tag, { class: "wi-dial-head" });
  make(head, "b", {}, dial.label);
  return [node, head, make(head, "small")];
}

export class Dial {
  constructor(parent, dial, board) {
    Object.assign(this, { dial, board });
    this.ruler = new (dial.key === "date" ? DateScale : NumberScale)(dial, (stops) => board.model.along(dial, stops, {}).map(({ p }) => p));
    this.stops = evenly(STOPS).map((place) => this.ruler.value(place));
    const [node, head, note] = card(parent, dial, "div");
    setText(note, dial.unused ? NO_EFFECT : `${board.words.issued} ${dial.own}`);
    if (dial.non_negative && !dial.shown && dial.columns.length > 1) note.append(", raised by adding");
    this.node = node;
    if (dial.key === "date") this.date = make(head, "output");
    else this.boxes = new Boxes(head, dial, board, () => (this.value = null)); // They then show what was taken.
    this.addPlot(make(node, "div", { class: "wi-track" }));
    this.ticks = make(node, "div", { class: "wi-ticks" });
  }

  addPlot(track) {
    const { dial, board, ruler } = this;
    const plot = make(track, "div", { class: "wi-plot" });
    for (const stretch of dial.reach.unseen) {
      const [from, to] = stretch.map((end) => ruler.place(clamp(end, ruler.low, ruler.high)));
      const zone = make(plot, "div", { class: "wi-unseen" });
      Object.assign(zone.style, { left: across(from), width: across(to - from) });
    }
    make(plot, "i", { class: "wi-own" }).style.left = across(ruler.place(dial.reach.own));
    for (const text of ["100 %", "0"]) make(make(plot, "div", { class: "wi-end" }), "span", {}, text);
    const svg = make(plot, "svg", { viewBox: `0 0 ${STOPS} 100`, preserveAspectRatio: "none" });
    [this.band, this.curve] = ["wi-band", "wi-curve"].map((name) => make(svg, "path", { class: name }));
    this.stem = make(plot, "div", { class: "wi-stem" });
    this.knob = make(this.stem, "div", { class: "wi-knob" });

    const name = [dial.label, dial.unit].filter(Boolean).join(", ");
    const notches = ruler.whole ? Math.min(NOTCHES, ruler.warp ? NOTCHES : ruler.high - ruler.low) : NOTCHES;
    const input = make(track, "input", { type: "range", min: 0, max: notches, "aria-label": name, "data-testid": "what-if-slider" });
    this.input = input;
    const own = Math.round(notches * ruler.place(dial.reach.own));
    input.oninput = () => {
      const notch = input.valueAsNumber;
      const value = clamp(ruler.rounded(ruler.value(notch / notches)), ruler.low, Infinity);
      board.move(dial, notch === own ? dial.reach.own : value);
      this.handled = board.reading(dial);
    };
    input.onpointerdown = () => board.hold();
    input.onkeydown = (event) => /^(Arrow|Page|Home|End)/.test(event.key) && board.hold();
    input.onpointerup = input.onpointercancel = input.onkeyup = input.onblur = () => board.release();
    input.onchange = () => board.held || board.release(); // A held key fires it at every step.
  }

  resize() {
    const width = this.ticks.clientWidth;
    if (!width || width === this.width) return;
    this.width = width;
    this.ticks.replaceChildren();
    for (const [value, text] of this.ruler.ticks(width)) {
      make(this.ticks, "span", {}, text).style.left = across(this.ruler.place(value));
    }
  }

  get unseen() {
    const { ruler, value, dial } = this;
    const at = dial.key === "date" ? ruler.value(ruler.place(value)) : clamp(value, ruler.low, ruler.high);
    const seenEnd = (end) => end > ruler.low && end < ruler.high && Math.abs(end - at) < (ruler.whole ? 0.99 : 1e-9);
    return dial.reach.unseen.some(([from, to]) => at >= from && at <= to && !seenEnd(from) && !seenEnd(to));
  }

  draw(position, now) {
    const { dial, ruler, board } = this;
    const others = JSON.stringify({ ...position, [dial.key]: undefined });
    if (others !== this.others) {
      this.others = others;
      this.points = board.model.along(dial, this.stops, position, now);
      const line = (name) => this.points.map((point, k) => `${k},${(100 - 100 * point[name]).toFixed(1)}`);
      this.curve.setAttribute("d", `M${line("p").join("L")}`);
      this.band.setAttribute("d", `M${[...line("low"), ...line("high").reverse()].join("L")}Z`);
    }
    const value = board.reading(dial);
    const text = !(dial.key in position) ? dial.own : this.boxes ? written(value) : ruler.text(value);
    this.knob.style.transform = `translateY(${across(1 - now.p)})`;
    this.input.setAttribute("aria-valuetext", `${text} ${dial.unit}: ${chance(now.p)}`);
    if (value === this.value) return;
    this.value = value;
    this.stem.style.transform = `translateX(${across(ruler.place(value))})`;
    this.node.classList.toggle("wi-moved", dial.key in position);
    if (value !== this.handled) this.input.value = Math.round(this.input.max * ruler.place(value));
    this.handled = null;
    if (this.boxes) this.boxes.show(value, text);
    else setText(this.date, text);
  }

  rows() {
    const shown = (stop) => (this.boxes ? +stop.toPrecision(8) : this.ruler.text(stop));
    return this.stops.map((stop, k) => [this.dial.label, this.dial.unit, shown(stop), ...inPercent(this.points[k])]);
  }
}

export class Switch {
  constructor(parent, dial, board) {
    Object.assign(this, { dial, board });
    const [node, head, note] = card(parent, dial, "label");
    Object.assign(this, { node, note });
    this.input = make(head, "input", { type: "checkbox", role: "switch", "aria-label": dial.label });
    this.input.onchange = () => {
      for (const [other, value] of this.setting(+this.input.checked)) board.move(other, value);
      board.release();
    };
  }

  // A row is in one category at a time.
  setting(value) {
    const { dial, board } = this;
    const rivals = board.dials.filter((other) => value && dial.family && other.family === dial.family);
    return [...rivals.map((other) => [other, 0]), [dial, value]];
  }

  resize() {}

  draw(position) {
    const { dial, board } = this;
    this.points = [0, 1].map((value) => {
      const set = this.setting(value).map(([{ key }, to]) => [key, to]);
      return board.model.at({ ...position, ...Object.fromEntries(set) });
    });
    this.input.checked = board.reading(dial) >= 0.5;
    this.node.classList.toggle("wi-moved", dial.key in position);
    setText(this.note, dial.unused ? NO_EFFECT : `off ${chance(this.points[0].p)}, on ${chance(this.points[1].p)}`);
  }

  rows() {
    return this.points.map((point, value) => [this.dial.label, "", value, ...inPercent(point)]);
  }
}
