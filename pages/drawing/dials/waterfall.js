// The steps from the base rate to this day's chance, a row a variable, each name in a column of its own.

import { make, setText } from "../live/dom.js";
import { total } from "./model.js";
import { chance, signed } from "./dial_scale.js";

const MOST_STEPS = 7;

// Whole points that add up to `sum`: what rounding loses goes to those that it hit hardest.
function wholePoints(steps, sum) {
  const points = steps.map((step) => Math.round(100 * step));
  for (let short = sum - total(points); short && steps.length; short -= Math.sign(short)) {
    const lost = steps.map((step, k) => Math.sign(short) * (100 * step - points[k]));
    points[lost.indexOf(Math.max(...lost))] += Math.sign(short);
  }
  return points;
}

// A category's indicators make one step.
function grouped(variables) {
  const groups = new Map();
  variables.forEach(({ label, family, colour }, v) => {
    if (!groups.has(family ?? v)) groups.set(family ?? v, { label: family ?? label, colour, of: [] });
    groups.get(family ?? v).of.push(v);
  });
  return [...groups.values()];
}

export class Waterfall {
  constructor(parent, answer, board) {
    Object.assign(this, { answer, board });
    const { model } = board;
    // The rows keep their places during a drag. Variables with a dial are the last to be lumped.
    const issued = model.steps(board.issued);
    const size = ({ of }) => Math.abs(total(of.map((v) => issued[v])));
    const dialled = ({ of }) => board.dials.some((dial) => of.includes(dial.variable));
    const bySize = (a, b) => size(b) - size(a);
    const order = grouped(model.variables).sort((a, b) => dialled(b) - dialled(a) || bySize(a, b));
    const rest = order.length > MOST_STEPS ? order.splice(MOST_STEPS - 1) : [];
    this.groups = order.sort(bySize);
    if (rest.length) this.groups.push({ label: `${rest.length} others`, of: rest.flatMap(({ of }) => of), lumped: true });

    const table = make(parent, "div", { class: "wi-steps" });
    table.style.setProperty("--rows", this.groups.length + 2);
    this.lines = [{ label: "Base rate" }, ...this.groups, { label: board.words.today }].map(({ label, colour, of }) => {
      const row = make(table, "div", { class: of ? "wi-step" : "wi-step wi-sum" });
      make(row, "span", {}, label);
      const bar = make(make(row, "div"), "i");
      if (colour) bar.style.background = colour;
      return { bar, number: make(row, "b", { "data-testid": "what-if-step" }) };
    });
    const axis = make(make(table, "div", { class: "wi-step" }), "div", { class: "wi-ticks" });
    this.ticks = ["0", "50", "100 %"].map((text) => make(axis, "span", {}, text));
  }

  draw(now) {
    const usual = this.board.model.baseRate;
    this.steps = this.board.model.steps(now);
    const steps = this.groups.map(({ of }) => total(of.map((v) => this.steps[v])));
    const points = wholePoints(steps, Math.round(100 * now.p) - Math.round(100 * usual));
    const ends = steps.reduce((found, step) => [...found, found.at(-1) + step], [usual]);
    const [low, high] = [Math.min(0, ...ends), Math.max(1, ...ends)];
    const place = (p) => (p - low) / (high - low);
    const spans = [[0, usual], ...steps.map((_, k) => [ends[k], ends[k + 1]]), [0, now.p]];
    const texts = [chance(usual), ...points.map(signed), chance(now.p)];
    this.lines.forEach(({ bar, number }, k) => {
      const [from, to] = spans[k].map(place).sort((a, b) => a - b);
      Object.assign(bar.style, { left: `${100 * from}%`, width: `${100 * (to - from)}%` });
      if (k > 0 && k <= steps.length) bar.className = steps[k - 1] < 0 ? "wi-down" : "wi-up";
      setText(number, texts[k]);
    });
    this.ticks.forEach((tick, k) => (tick.style.left = `${100 * place(k / 2)}%`));
    setText(this.answer, this.sentence(points));
  }

  sentence(points) {
    if (!points.length) return "No input is left at this bound. Loosen μ on Explore.";
    const sizes = points.map((point, k) => (this.groups[k].lumped ? 0 : Math.abs(point)));
    const top = sizes.indexOf(Math.max(...sizes));
    if (!sizes[top]) return "No one variable moves it from the base rate.";
    const size = `${sizes[top]} percentage ${sizes[top] === 1 ? "point" : "points"}`;
    return `${this.groups[top].label} counts most: it ${points[top] > 0 ? "adds" : "takes off"} ${size}.`;
  }

  rows() {
    const { model, issued, now } = this.board;
    const before = model.steps(issued);
    return [
      ["term", "as_issued", "changed"],
      ["Base rate", model.baseRate, model.baseRate],
      ...model.variables.map(({ label }, v) => [label, before[v], this.steps[v]]),
      ["Probability", issued.p, now.p],
    ];
  }
}
