// A ranked list of signed bars. A row of several entries (the members) shows their sum.

import { FORMATS, clamp, make, setText } from "./dom.js";
import { tie } from "./highlight.js";
import { makeScale } from "./scale.js";

export class Bars {
  constructor(box, spec, values, pointing) {
    Object.assign(this, { box, spec, values });
    box.classList.add("lc-bars");
    box.style.setProperty("--rows", spec.rows.length + 1);
    this.toShare = makeScale(spec, [0, spec.largest], 0, 1);
    const head = make(box, "div", { class: "lc-bar-row lc-bar-head" });
    for (const words of spec.headings) make(head, "span", {}, words);
    this.items = spec.rows.map((row, index) => {
      const role = pointing.onPick && "button";
      const node = make(box, "div", { class: "lc-bar-row", role, tabindex: index ? -1 : 0 });
      pointing.offer(tie(node, row.keys, { tip: row.tip ?? row.label, out: !row.entries.length }));
      node.onkeydown = (event) => {
        const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
        if (step) this.items[index + step]?.node.focus();
        else if (event.key === "Enter" || event.key === " ") pointing.pick(node);
        else return;
        event.preventDefault();
      };
      make(node, "span", {}, row.label);
      const bar = make(make(node, "span", { class: "lc-bar-track" }), "i");
      bar.style.background = row.colour;
      const number = make(node, "span", { class: "lc-bar-number" });
      make(node, "span", {}, row.note);
      return { row, node, bar, number };
    });
  }

  layOut() {} // the style sheet does it

  // The keyboard stays on its input, wherever that now stands.
  takeOver(panel) {
    if (!panel.focused) return;
    const item = this.items.find(({ row }) => row.keys.includes(panel.focused)) ?? this.items[0];
    item.node.focus({ preventScroll: true });
    this.reveal(item.node);
  }

  close() {
    this.focused = this.box.querySelector(":focus-visible")?.tied?.keys[0];
  }

  // Scrolls the list only, and never the page.
  reveal(node) {
    const { box } = this;
    const lowest = node.offsetTop + node.offsetHeight - box.clientHeight;
    box.scrollTop = clamp(box.scrollTop, lowest, node.offsetTop - box.firstChild.offsetHeight);
  }

  update() {
    const vector = this.values.read(this.spec.values);
    for (const item of this.items) {
      const { sum, left } = this.total(item.row, vector);
      if (sum === item.sum && left === item.left) continue;
      Object.assign(item, { sum, left });
      const share = Math.min(1, this.toShare(Math.abs(sum)));
      const count = item.row.entries.length;
      item.bar.style.transform = `scaleX(${Math.sign(sum) * share})`;
      item.bar.style.opacity = Math.min(1, 0.3 + 12 * share);
      item.node.classList.toggle("lc-out", !left);
      if (count) setText(item.number, count > 1 ? `${left} of ${count}` : FORMATS.coef(sum));
    }
  }

  total(row, vector) {
    const entries = row.entries.map((entry) => vector[entry]);
    return { sum: entries.reduce((a, b) => a + b, 0), left: entries.filter(Boolean).length };
  }

  rowsMove() {
    return true;
  }

  rows() {
    const vector = this.values.read(this.spec.values);
    const [name, value, , note] = this.spec.headings;
    const body = this.spec.rows.map((row) =>
      row.entries.length ? [row.label, this.total(row, vector).sum, row.note] : [row.label, null, "knocked out"]);
    return [[name, value, note], ...body];
  }
}
