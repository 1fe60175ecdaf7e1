// A scene: controls, a sentence and panels, all following one position without the server.

import { addTools, closeIfGone } from "../pictures/tools.js";
import { Bars } from "./bars.js";
import { format, make, setText } from "./dom.js";
import { Chart } from "./chart.js";
import { Control } from "./control.js";
import { Highlighter, tie } from "./highlight.js";
import { keepRoom, reserveRoom } from "./room.js";
import { Values } from "./values.js";

const PANELS = { chart: Chart, bars: Bars };

function fitToBox(panel) {
  const size = `${panel.box.clientWidth} ${panel.box.clientHeight}`;
  if (size !== panel.size) panel.layOut();
  panel.size = size;
}

export class Scene {
  constructor(root, spec, { caption = "", onRelease = () => {}, onPick = null, onSwitch = () => {}, earlier = null } = {}) {
    Object.assign(this, { root, spec, onSwitch, choice: spec.switch?.value, values: new Values(spec.tables) });
    if (spec.switch && earlier?.choice) this.choice = earlier.choice; // until the server says
    root.replaceChildren();
    root.dataset.caption = caption;
    root.className = `lc-scene lc-${spec.layout}`;
    this.pointing = new Highlighter(root, onPick);
    this.sentence = make(root, "p", { class: "lc-sentence" });
    if (spec.layout === "lesson") reserveRoom(this.sentence, spec, this.values);
    this.slots = this.addSentence(this.sentence);
    if (spec.remark) this.addRemark(make(root, "p", { class: "lc-remark", role: "status" }));
    const row = make(root, "div", { class: "lc-controls" });
    this.controls = spec.controls.map((control) => new Control(row, control, () => this.update(), onRelease));
    this.values.moveTo(this.position());
    this.grid = make(root, "div", { class: "lc-panels" });
    this.watcher = new ResizeObserver((changes) => changes.forEach(({ target }) => fitToBox(target.panel)));
    this.drawPanels();
    this.widthWatcher = new ResizeObserver(() => requestAnimationFrame(() => this.keepRoom()));
    this.widthWatcher.observe(row);
    for (const panel of this.panels.filter(({ spec }) => spec.area)) {
      const same = earlier?.panels.find(({ spec }) => spec.area === panel.spec.area);
      if (same) panel.takeOver(same);
    }
    if (earlier) this.panels.forEach(fitToBox); // at once, so that the page is never blank
  }

  isShown = ({ only }) => !only || only === this.choice;

  // Only those of the switch's choice exist, so that the others cost a drag nothing.
  drawPanels() {
    this.watcher.disconnect();
    this.grid.replaceChildren();
    const groups = new Map();
    this.panels = this.spec.panels.filter(this.isShown).map((panel) => this.addPanel(this.grid, groups, panel));
    for (const control of this.controls) control.drawMarks(this.isShown);
    closeIfGone(this.root);
    this.update();
  }

  addSwitch(parent) {
    const row = make(parent, "div", { class: "lc-switch", role: "group", "aria-label": this.spec.switch.label });
    for (const [name, words] of Object.entries(this.spec.switch.choices)) {
      make(row, "button", { type: "button", "aria-pressed": name === this.choice }, words).onclick = () => {
        this.switchTo(name);
        this.grid.querySelector(".lc-switch [aria-pressed=true]").focus({ preventScroll: true });
        this.onSwitch(name);
      };
    }
  }

  switchTo(choice) {
    if (!this.spec.switch || choice === this.choice) return;
    this.choice = choice;
    this.drawPanels();
    this.pointing.showAsked();
  }

  addRemark(node) {
    node.append(this.spec.remark.replaceAll(" %", "\u00a0%")); // a line must not end between the two
    if (!this.pointing.onPick) return;
    const out = this.spec.panels.filter(this.isShown).flatMap((panel) => panel.rows ?? []).filter((row) => !row.entries.length);
    const button = make(node, "button", { type: "button" }, out.length > 1 ? "Bring all back" : "Bring it back");
    tie(button, out.flatMap((row) => row.keys), { out: true });
  }

  addLegend(node, swatches) {
    for (const { label, colour, dash, keys, tip } of swatches) {
      const entry = keys.length ? make(node, "button", { type: "button" }) : make(node, "span", { title: tip });
      make(entry, "i").style.borderTop = `2.5px ${dash === "solid" ? dash : "dotted"} ${colour}`;
      entry.append(label);
      if (keys.length) this.pointing.offer(tie(entry, keys, { tip }));
    }
  }

  addSentence(node, pieces = this.spec.sentence) {
    const slots = [];
    for (const piece of pieces) {
      if (typeof piece === "string") {
        node.append(piece);
        continue;
      }
      if (piece.pieces) {
        slots.push(...this.addSentence(make(node, "small", { class: piece.own_line ? "lc-causes" : "lc-fine" }), piece.pieces));
        continue;
      }
      const { name, entry } = piece.value;
      const testid = piece.testid ?? (entry == null ? `live-${name}` : `live-${name}.${entry}`);
      slots.push({ ...piece, node: make(node, piece.format === "text" ? "span" : "b", { "data-testid": testid }) });
    }
    return slots;
  }

  // Panels with the same title stand side by side under it.
  addPanel(grid, groups, spec) {
    if (!groups.has(spec.title)) {
      const figure = make(grid, "figure");
      if (spec.area) figure.style.gridArea = spec.area;
      const caption = make(figure, "figcaption", { class: "pic-omit", title: spec.tip });
      const panels = [];
      addTools(caption, {
        title: spec.title,
        key: spec.area ?? spec.title,
        root: this.root,
        node: figure,
        rows: () => this.rows(panels),
        answer: () => this.answer(spec.note),
        layOut: () => panels.forEach((panel) => panel.layOut()),
      });
      if (spec.only && !grid.querySelector(".lc-switch")) this.addSwitch(caption);
      caption.append(make(caption, "b", {}, spec.title), " ", make(caption, "span", {}, spec.note));
      if (spec.legend.length) this.addLegend(make(figure, "div", { class: "lc-legend" }), spec.legend);
      groups.set(spec.title, { panels, row: make(figure, "div", { class: "lc-facets" }) });
    }
    const { panels, row } = groups.get(spec.title);
    const box = make(row, "div", { class: "lc-box" });
    box.panel = new PANELS[spec.kind](box, spec, this.values, this.pointing);
    panels.push(box.panel);
    this.watcher.observe(box);
    return box.panel;
  }

  // The table of these panels. If it changes with the controls, it says where they stand.
  rows(panels) {
    const rows = panels.flatMap((panel, i) => panel.rows().slice(i ? 1 : 0));
    const controls = panels.some((panel) => panel.rowsMove()) ? this.controls : [];
    const headings = controls.map(({ spec }) => [`Slider: ${spec.label}`, spec.unit.trim()].filter(Boolean).join(", "));
    return rows.map((row, i) => [...row, ...(i ? controls.map(({ value }) => value) : headings)]);
  }

  // What a saved picture says under its title: the sentence, where the controls stand, and the remark.
  answer(note) {
    const pieces = [...this.sentence.childNodes];
    const asides = pieces.filter((piece) => piece.nodeName === "SMALL");
    const texts = (nodes) => nodes.map((node) => node.textContent);
    const main = texts(pieces.filter((piece) => !asides.includes(piece)));
    const isSaid = this.controls.length === 1 && this.slots.some(({ value }) => value.name === "position");
    const positions = (isSaid ? [] : this.controls).map(({ spec, readout }) => `${spec.label}: ${readout.textContent}.`);
    const closed = texts(asides).map((text) => text.trim().replace(/[^.]$/, "$&."));
    return [main.join(""), [...closed, ...positions].join(" "), this.spec.remark, note];
  }

  // Several stepped controls share one table, with the last changing fastest.
  position() {
    if (this.controls.length === 1) return this.controls[0].value;
    return this.controls.reduce((row, { value, spec: { range: [low, high], step } }) =>
      row * (Math.round((high - low) / step) + 1) + Math.round((value - low) / step), 0);
  }

  update() {
    this.values.moveTo(this.position());
    for (const slot of this.slots) setText(slot.node, format(slot.format, this.values.read(slot.value)));
    for (const panel of this.panels) panel.update();
  }

  // Numbers that came later: a table for more curves, exact values at one position, or both.
  receive(arrivals) {
    const { tables, exact } = this.values;
    const known = tables.size;
    const isSaid = (arrival) => this.slots.some(({ value }) => value.name in (arrival.exact?.values ?? {}));
    for (const arrival of arrivals) {
      if (arrival.exact) exact.set(arrival.name, arrival.exact);
      if (arrival.moves_control) this.controls[0].follow(arrival.exact.at);
      if (arrival.switches_to) this.switchTo(arrival.switches_to);
      if (arrival.table) tables.set(arrival.name, arrival.table);
    }
    this.update();
    if (arrivals.some(isSaid)) this.keepRoom();
    if (tables.size > known) for (const panel of this.panels) if (panel.spec.grows) panel.layOut();
  }

  keepRoom() {
    if (this.spec.layout === "explore" && !this.isHeld()) keepRoom(this.sentence, this.slots, this.values);
  }

  isHeld() {
    return this.root.matches(":active") || this.controls.some(({ busy }) => busy);
  }

  close() {
    this.widthWatcher.disconnect();
    this.watcher.disconnect();
    for (const panel of this.panels) panel.close?.();
    for (const control of this.controls) control.stop();
  }
}
