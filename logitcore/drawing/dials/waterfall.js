// The steps from the base rate to the issued probability, a row a variable, which no dial changes.
// Below them, a step for each moved dial leads on to the new probability.

import { make, setText } from "../live/dom.js";
import { total } from "./model.js";
import { chance, howFar, signed } from "./dial_scale.js";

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

const percentagePoints = (count) => `${Math.abs(count)} percentage ${Math.abs(count) === 1 ? "point" : "points"}`;
const runningTotals = (start, steps) => steps.reduce((found, step) => [...found, found.at(-1) + step], [start]);

// Variables or dials, with those of one name as one: by default a group, or a category's indicators.
function grouped(variables, nameOf = ({ group, family }) => group ?? family) {
  const groups = new Map();
  variables.forEach((one, v) => {
    const name = nameOf(one);
    if (!groups.has(name ?? v)) groups.set(name ?? v, { label: name ?? one.label, colour: one.colour, of: [] });
    groups.get(name ?? v).of.push(v);
  });
  return [...groups.values()];
}

// The rows in their own order, unless their bars would leave 0 to 100 %. Then all that go one way
// come first, which always fits.
function fitting(rows, from, to) {
  const ends = runningTotals(from, rows.map(({ step }) => step));
  if (ends.every((end) => Math.abs(end - 0.5) < 0.505)) return rows;
  const way = from + to > 1 ? 1 : -1;
  return [...rows].sort((a, b) => way * (Math.sign(a.step) - Math.sign(b.step)));
}

export class Waterfall {
  constructor(parent, answer, board) {
    const { model, issued, dials, words } = board;
    Object.assign(this, { board, steps: model.steps(issued), dials: grouped(dials) });
    const reasons = this.reasons();
    const ends = runningTotals(model.baseRate, reasons.map(({ step }) => step));
    [this.low, this.high] = [Math.min(0, ...ends), Math.max(1, ...ends)];

    if (words.twins) make(parent, "p", { class: "wi-beyond pic-omit", "data-testid": "twins" }, words.twins);
    const table = make(parent, "div", { class: "wi-steps" });
    table.style.setProperty("--rows", reasons.length + this.dials.length + 3);
    const fixed = make(table, "div", { "data-testid": "issued-reasons" });
    this.drawTotal(this.addLine(fixed), words.usual, model.baseRate);
    const points = this.drawSteps(reasons.map(() => this.addLine(fixed)), reasons, model.baseRate, issued.p);
    this.drawTotal(this.addLine(fixed), words.before, issued.p);
    setText(answer, this.sentence(reasons, points));

    this.note = make(table, "p", { class: "wi-changes" });
    this.note.hidden = !dials.length;
    this.changes = make(table, "div", { "data-testid": "dial-steps" });
    this.lines = [];
    const axis = make(make(table, "div", { class: "wi-step" }), "div", { class: "wi-ticks" });
    ["0", "50", "100 %"].forEach((text, k) => (make(axis, "span", {}, text).style.left = `${this.place(k / 2)}%`));
  }

  // The largest first. Twins that cancel, then variables with a dial, are the last to be lumped.
  reasons() {
    const { model, dials } = this.board;
    const dialled = ({ of }) => dials.some((dial) => of.includes(dial.variable));
    const twin = ({ of }) => of.some((v) => model.variables[v].is_twin);
    const bySize = (a, b) => Math.abs(b.step) - Math.abs(a.step);
    const order = grouped(model.variables).map((group) => ({ ...group, step: total(group.of.map((v) => this.steps[v])) }));
    order.sort((a, b) => twin(b) - twin(a) || dialled(b) - dialled(a) || bySize(a, b));
    const rest = order.length > MOST_STEPS ? order.splice(MOST_STEPS - 1) : [];
    const others = { label: `${rest.length} others`, step: total(rest.map(({ step }) => step)), lumped: true };
    return [...order.sort(bySize), ...(rest.length ? [others] : [])];
  }

  place(p) {
    return (100 * (p - this.low)) / (this.high - this.low);
  }

  addLine(parent) {
    const row = make(parent, "div");
    const [name, bar] = [make(row, "span"), make(make(row, "div"), "i")];
    return { row, name, bar, number: make(row, "b", { "data-testid": "what-if-step" }) };
  }

  drawLine({ row, name, bar, number }, { label, colour = "", step }, span, text) {
    const [from, to] = span.map((end) => this.place(end)).sort((a, b) => a - b);
    row.className = step == null ? "wi-step wi-sum" : "wi-step";
    bar.className = step == null ? "" : step < 0 ? "wi-down" : "wi-up";
    Object.assign(bar.style, { left: `${from}%`, width: `${to - from}%`, background: colour });
    setText(name, label);
    setText(number, text);
  }

  drawTotal(line, label, p) {
    this.drawLine(line, { label }, [0, p], chance(p));
  }

  // Returns the steps in whole points.
  drawSteps(lines, rows, from, to) {
    const steps = rows.map(({ step }) => step);
    const points = wholePoints(steps, Math.round(100 * to) - Math.round(100 * from));
    const ends = runningTotals(from, steps);
    rows.forEach((row, k) => this.drawLine(lines[k], row, ends.slice(k, k + 2), signed(points[k])));
    return points;
  }

  draw(now) {
    const { model, dials, issued, position } = this.board;
    this.moved = model.dialSteps(position, issued, now);
    const rows = this.dials.flatMap(({ label, colour, of }) => {
      const steps = this.moved.filter(({ dial }) => of.includes(dials.indexOf(dial))).map(({ step }) => step);
      return steps.length ? [{ label: `${label} changed`, colour, step: total(steps) }] : [];
    });
    const count = rows.length && rows.length + 1;
    while (this.lines.length < count) this.lines.push(this.addLine(this.changes));
    for (const { row } of this.lines.splice(count)) row.remove();
    if (!count) return setText(this.note, "Move a dial, and its step appears here.");

    const points = total(this.drawSteps(this.lines, fitting(rows, issued.p, now.p), issued.p, now.p));
    this.drawTotal(this.lines.at(-1), "With your changes", now.p);
    const effect = points ? `${points > 0 ? "add" : "take off"} ${percentagePoints(points)}` : "make almost no difference";
    setText(this.note, `Your changes ${effect}.`);
  }

  sentence(reasons, points) {
    if (!points.length) return "The model uses no input. A larger bound μ would let some in.";
    const sizes = points.map((point, k) => (reasons[k].lumped ? 0 : Math.abs(point)));
    const top = sizes.indexOf(Math.max(...sizes));
    if (!sizes[top]) return "No single variable makes much difference.";
    return `${reasons[top].label} counts most here: it ${points[top] > 0 ? "adds" : "takes off"} ${percentagePoints(points[top])}.`;
  }

  // The table of logitcore/answers/what_if/board.py, at the dials' present position.
  rows() {
    const { model, issued, now, words, position } = this.board;
    const changes = this.moved.map(({ dial, step }) => [howFar(dial, position[dial.key]), null, 100 * step]);
    return [
      ["Reason", "Probability, %", "Step, percentage points"],
      [words.usual, 100 * model.baseRate, null],
      ...grouped(model.variables, ({ group }) => group).map(({ label, of }) => [label, null, 100 * total(of.map((v) => this.steps[v]))]),
      [words.before, 100 * issued.p, null],
      ...(changes.length ? [...changes, ["With your changes", 100 * now.p, null]] : []),
    ];
  }
}
