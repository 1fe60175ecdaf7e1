// The probability, the dials, the reasons and the members, drawn at most once a frame.

import { make, setText } from "../live/dom.js";
import { addTools, closeIfGone } from "../pictures/tools.js";
import { Dial, Switch } from "./dial.js";
import { Members } from "./members.js";
import { Model } from "./model.js";
import { Waterfall } from "./waterfall.js";
import { chance, howFar, signed } from "./dial_scale.js";

const DIALS_IN_SIGHT = 6;
const WITHIN = "Each value is within the range that the model was trained on.";

function section(parent, name, title, answer, rows) {
  const node = make(parent, "section", { class: name });
  const head = make(node, "header", { class: "pic-omit" });
  make(head, "b", {}, title);
  const root = parent.closest(".wi-board");
  const said = make(node, "p", { class: "pic-omit" }, answer);
  const words = () => [root.board.summary(), said.textContent];
  addTools(head, { title, key: name, root, node, rows, answer: words, layOut: () => root.board.resize() });
  return [node, said];
}

const spelled = (position) => JSON.stringify(Object.entries(position).sort());

export class Board {
  constructor(root, { model, dials, strips, words }, position, report, caption = "") {
    Object.assign(this, { dials, words, report, position: { ...position }, told: spelled(position) });
    this.model = new Model(model, dials);
    this.issued = this.model.at({});
    root.replaceChildren();
    root.board = this;
    root.dataset.caption = caption;
    const grid = make(root, "div", { class: "wi-grid" });
    const side = make(grid, "div", { class: "wi-side" });
    this.addHead(make(side, "div", { class: "wi-head" }));

    const curves = () => [["Dial", "Unit", "Value", "Probability, %", "95 % band from, %", "95 % band to, %"], ...this.controls.flatMap((one) => one.rows())];
    const [panel] = section(grid, "wi-dials", words.dials, words.curves, curves);
    const height = dials.reduce((rows, dial) => rows + (dial.is_switch ? 0.4 : 1), 0);
    panel.style.setProperty("--dials", height);
    grid.classList.toggle("wi-long", height > DIALS_IN_SIGHT);
    this.controls = dials.map((dial) => new (dial.is_switch ? Switch : Dial)(panel, dial, this));
    if (this.controls.some((control) => control.stops)) make(panel, "p", { class: "wi-key" }, words.key);
    this.reasons = new Waterfall(...section(side, "wi-reasons", "Why that probability?", "", () => this.reasons.rows()), this);
    const members = () => [["Column", "Unit", words.before, "With your changes"], ...this.strips.flatMap((strip) => strip.rows())];
    const [below] = strips.length ? section(side, "wi-strips", words.members, words.signs, members) : [];
    this.strips = strips.map((strip) => new Members(below, strip, this));

    closeIfGone(root);
    this.watcher = new ResizeObserver(() => this.resize());
    this.watcher.observe(root);
    this.resize();
  }

  addHead(head) {
    const figure = (title, text, attributes) => {
      const node = make(head, "div", { class: "wi-figure" });
      return [make(node, "small", {}, title), make(node, "b", attributes, text)];
    };
    [this.title, this.probability] = figure("", "", { "data-testid": "probability" });
    figure(this.words.before, chance(this.issued.p), { "data-testid": "issued-probability" });
    figure("What happened", this.words.outcome, { "data-testid": "outcome" });
    this.undo = make(head, "button", { "aria-label": "Undo changes" }, "Undo");
    this.undo.onclick = () => {
      Object.assign(this, { position: {}, remark: null });
      this.release();
    };
    if (this.words.reference) make(head, "p", { class: "wi-reference", "data-testid": "reference" }, this.words.reference);
    this.warning = make(head, "p", { class: "wi-warning" });
  }

  // What a saved picture says under its title.
  summary() {
    const { words } = this;
    const moved = this.dials.filter(({ key }) => key in this.position);
    const idle = moved.filter(({ unused }) => unused).map(({ label }) => label);
    const sentences = [
      `${words.before}: ${chance(this.issued.p)}.`,
      moved.length && `With changes (${moved.map((dial) => howFar(dial, this.reading(dial))).join("; ")}): ${chance(this.now.p)}.`,
      idle.length && `No effect in this model: ${idle.join("; ")}.`,
      `What happened: ${words.outcome}.`,
      words.reference,
      words.twins,
    ];
    return sentences.filter(Boolean).join(" ");
  }

  reading({ key, reach }) {
    return this.position[key] ?? reach.own;
  }

  hold() {
    this.held = true;
  }

  // Until the next move, this stands in place of the line on the training range.
  tell(sentence, isRefusal = true) {
    this.remark = { sentence, isRefusal };
  }

  move({ key, reach }, value) {
    this.remark = null;
    if (value === reach.own) delete this.position[key];
    else this.position[key] = value;
    this.drawSoon();
  }

  release() {
    this.held = false;
    this.drawSoon();
    if (spelled(this.position) === this.told) return;
    this.told = spelled(this.position);
    this.report({ ...this.position });
  }

  // The link's position, as after the browser's back button.
  follow(position) {
    if (this.held || spelled(position) === this.told) return;
    Object.assign(this, { position: { ...position }, told: spelled(position) });
    this.drawSoon();
  }

  drawSoon() {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  resize() {
    for (const part of [...this.controls, ...this.strips]) part.resize();
    this.draw();
  }

  draw() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    const now = (this.now = this.model.at(this.position));
    const changed = Object.keys(this.position).length > 0;
    const points = Math.round(100 * now.p) - Math.round(100 * this.issued.p);
    setText(this.title, changed ? `With changes: ${signed(points)} ${Math.abs(points) === 1 ? "point" : "points"}` : "Probability");
    setText(this.probability, chance(now.p));
    this.undo.disabled = !changed;
    for (const control of this.controls) control.draw(this.position, now);
    for (const part of [this.reasons, ...this.strips]) part.draw(now);
    const dials = this.controls.filter((control) => control.unseen && !control.dial.unused);
    const [first] = [...dials.map(({ dial }) => dial.label), ...this.model.beyond(now)];
    const beyond = first && `Outside the training data, so the model is guessing: ${first}.`;
    const warning = this.remark?.isRefusal ? this.remark.sentence : beyond;
    setText(this.warning, warning ?? this.remark?.sentence ?? WITHIN);
    this.warning.classList.toggle("wi-beyond", Boolean(warning));
  }

  close() {
    this.watcher.disconnect();
    cancelAnimationFrame(this.frame);
  }
}
