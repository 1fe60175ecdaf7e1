// A dial is a range input laid over the curve of probability along it. A switch is for 0 or 1.

import { clamp, make, setText } from "../live/dom.js";
import { DateScale, NumberScale, chance, evenly, written } from "./dial_scale.js";

const NOTCHES = 400;
const STOPS = 80;
const across = (share) => `${(100 * share).toFixed(2)}%`;

// Why the dial cannot take this value, if so: `check_setting` of logitcore/studies/what_if.
function faultOf({ key, non_negative }, value) {
  if (Number.isNaN(value)) return "needs a number";
  if (Math.abs(value) > 1e15) return `cannot be as large as ${written(value)}`;
  return value < 0 && (non_negative || key === "spread") ? `cannot be negative (${written(value)})` : null;
}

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
    this.ruler = new (dial.key === "date" ? DateScale : NumberScale)(dial, (stops) => board.model.along(dial, stops, {}));
    this.stops = evenly(STOPS).map((place) => this.ruler.value(place));
    const [node, head, note] = card(parent, dial, "div");
    setText(note, dial.unused ? "not used by the model" : `${board.words.issued} ${dial.own}`);
    this.node = node;
    this.addReading(head);
    this.addPlot(make(node, "div", { class: "wi-track" }));
    this.ticks = make(node, "div", { class: "wi-ticks" });
  }

  addReading(head) {
    const { dial, board } = this;
    if (dial.key === "date") {
      this.date = make(head, "output");
      return;
    }
    this.box = make(head, "input", { type: "number", step: "any", "aria-label": `${dial.label}: type a value` });
    make(head, "span", {}, dial.unit);
    this.box.onchange = () => {
      const typed = this.box.valueAsNumber;
      const fault = faultOf(dial, typed);
      if (fault) board.refuse(`${dial.label} ${fault}, so it stays as it was.`);
      else board.move(dial, typed);
      this.value = null; // The box then shows what was taken.
      board.release();
    };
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
    [this.area, this.curve] = ["wi-area", "wi-curve"].map((name) => make(svg, "path", { class: name }));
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
      this.p = board.model.along(dial, this.stops, position, now);
      const line = this.p.map((p, k) => `${k},${(100 - 100 * p).toFixed(1)}`).join("L");
      this.curve.setAttribute("d", `M${line}`);
      this.area.setAttribute("d", `M0,100L${line}L${STOPS},100Z`);
    }
    const value = board.reading(dial);
    const text = !(dial.key in position) ? dial.own : this.box ? written(value) : ruler.text(value);
    this.knob.style.transform = `translateY(${across(1 - now.p)})`;
    this.input.setAttribute("aria-valuetext", `${text} ${dial.unit}: ${chance(now.p)}`);
    if (value === this.value) return;
    this.value = value;
    this.stem.style.transform = `translateX(${across(ruler.place(value))})`;
    this.node.classList.toggle("wi-moved", dial.key in position);
    if (value !== this.handled) this.input.value = Math.round(this.input.max * ruler.place(value));
    this.handled = null;
    if (this.box) this.box.value = text.replace("−", "-");
    else setText(this.date, text);
  }

  rows() {
    const shown = (stop) => (this.box ? +stop.toPrecision(8) : this.ruler.text(stop));
    return this.stops.map((stop, k) => [this.dial.label, this.dial.unit, shown(stop), 100 * this.p[k]]);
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
    this.p = [0, 1].map((value) => {
      const set = this.setting(value).map(([{ key }, to]) => [key, to]);
      return board.model.at({ ...position, ...Object.fromEntries(set) }).p;
    });
    this.input.checked = board.reading(dial) >= 0.5;
    this.node.classList.toggle("wi-moved", dial.key in position);
    setText(this.note, dial.unused ? "not used by the model" : `off ${chance(this.p[0])}, on ${chance(this.p[1])}`);
  }

  rows() {
    return this.p.map((p, value) => [this.dial.label, "", value, 100 * p]);
  }
}
