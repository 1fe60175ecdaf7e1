// A ranked list of signed bars. A row of several entries (the members) shows their sum.

import { FORMATS, make, setText } from "./basics.js";
import { makeScale } from "./scale.js";

export class Bars {
  constructor(box, spec, values) {
    Object.assign(this, { box, spec, values, items: [] });
    box.classList.add("lc-bars");
  }

  layOut() {
    const { box, spec } = this;
    box.replaceChildren();
    box.style.setProperty("--rows", spec.rows.length + 1);
    this.toShare = makeScale(spec, [0, spec.largest], 0, 1);
    const head = make(box, "div", { class: "lc-bar-row lc-bar-head" });
    for (const words of spec.headings) make(head, "span", {}, words);
    this.items = spec.rows.map((row) => {
      const node = make(box, "div", { class: "lc-bar-row", title: row.tip });
      make(node, "span", {}, row.label);
      const bar = make(make(node, "span", { class: "lc-bar-track" }), "i");
      bar.style.background = row.colour;
      const number = make(node, "span");
      make(node, "span", {}, row.note);
      return { row, node, bar, number };
    });
    this.update();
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
      setText(item.number, count > 1 ? `${left} of ${count}` : FORMATS.coef(sum));
    }
  }

  total(row, vector) {
    const entries = row.entries.map((entry) => vector[entry]);
    return { sum: entries.reduce((a, b) => a + b, 0), left: entries.filter(Boolean).length };
  }

  rows() {
    const vector = this.values.read(this.spec.values);
    const [name, value, , note] = this.spec.headings;
    const body = this.spec.rows.map((row) => [row.label, this.total(row, vector).sum, row.note]);
    return [[name, value, note], ...body];
  }
}
