// The numbers of a scene. "$name" is a value at the control's position, "@name" is the whole
// column behind it, and ".3" after either picks one entry of a vector.

function blend(a, b, share) {
  if (Array.isArray(a)) return a.map((entry, j) => blend(entry, b[j], share));
  if (share === 0 || share === 1) return share ? b : a;
  return a == null || b == null ? null : a + share * (b - a);
}

class Values {
  constructor(tables) {
    this.tables = new Map(tables.map((table, index) => [index, table]));
    this.exact = new Map();
    this.now = {};
  }

  // `linear` columns are interpolated. `held` ones keep a row's value back to the row before.
  moveTo(position) {
    const now = { position, settled: false };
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
    if (typeof reference !== "string") return reference;
    const [name, entry] = reference.slice(1).split(".");
    const pick = (value) => (entry === undefined ? value : value?.[entry]) ?? null;
    if (!whole && reference[0] === "$") return pick(this.now[name]);
    for (const { linear, held } of this.tables.values()) {
      const column = linear?.[name] ?? held?.[name];
      if (column) return column.map(pick);
    }
    return [];
  }
}

const moves = (reference) =>
  Array.isArray(reference) ? reference.some(moves) : String(reference)[0] === "$";
