// The numbers of a scene. Its tables and the references into them are described in values.py.

import { clamp } from "./dom.js";

function blend(a, b, share) {
  if (Array.isArray(a)) return a.map((entry, j) => blend(entry, b[j], share));
  if (share === 0 || share === 1) return share ? b : a;
  return a == null || b == null ? null : a + share * (b - a);
}

export class Values {
  constructor(tables) {
    this.tables = new Map(tables.map((table, index) => [index, table]));
    this.exact = new Map();
    this.now = {};
  }

  moveTo(position) {
    const now = { position };
    for (const { at, linear, held, ends } of this.tables.values()) {
      if (ends && position > at.at(-1) * (1 + 1e-4)) continue;
      let upper = at.findIndex((knot) => knot >= position);
      if (upper < 0) upper = at.length - 1;
      const lower = Math.max(upper - 1, 0);
      const width = at[upper] - at[lower];
      const share = width ? clamp((position - at[lower]) / width, 0, 1) : 1;
      for (const name in linear) now[name] = blend(linear[name][lower], linear[name][upper], share);
      for (const name in held) now[name] = held[name][upper];
    }
    for (const exact of this.exact.values()) {
      if (exact.at === position) Object.assign(now, exact.values);
    }
    this.now = now;
  }

  read(reference) {
    return this.lookUp(reference, false);
  }

  // Every value that the reference can take, for the range of an axis.
  readAll(reference) {
    return this.lookUp(reference, true);
  }

  lookUp(reference, whole) {
    if (Array.isArray(reference)) return reference.map((entry) => this.lookUp(entry, whole));
    if (!reference?.kind) return reference;
    const { kind, name, entry } = reference;
    const pick = (value) => (entry === undefined ? value : value?.[entry]) ?? null;
    if (!whole && kind === "now") return pick(this.now[name]);
    for (const { linear, held } of this.tables.values()) {
      const column = linear[name] ?? held[name];
      if (column) return column.map(pick);
    }
    return [];
  }
}

export const moves = (reference) =>
  Array.isArray(reference) ? reference.some(moves) : reference?.kind === "now";
