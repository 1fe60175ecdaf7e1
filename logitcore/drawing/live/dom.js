// Elements, number formats and CSV. Text is only ever set as text, never as markup.

const SVG_TAGS = new Set(["svg", "g", "path", "text", "line", "rect", "title"]);

export function make(parent, tag, attributes = {}, text = null) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) node.setAttribute(name, value);
  }
  if (text != null) node.textContent = text;
  parent.append(node);
  return node;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
export const minus = (text) => text.replace(/^-(?=[0.]*$)/, "").replace(/^-/, "−");

const points = (v, decimals = 0) => (v < -1 ? "below −100" : minus((100 * v).toFixed(decimals)));

export const FORMATS = {
  text: String,
  int: (v) => minus(v.toFixed(0)),
  sig: (v) => minus(Math.abs(v) < 1e-4 && v ? v.toExponential(1) : String(+v.toPrecision(3))),
  f1: (v) => minus(v.toFixed(1)),
  f2: (v) => minus(v.toFixed(2)),
  f3: (v) => minus(v.toFixed(3)),
  coef: (v) => (Math.abs(v) < 0.005 ? FORMATS.sig(+v.toPrecision(1)) : FORMATS.f2(v)), // 0 means zero
  points: (v) => points(v),
  gain(v) {
    const size = Math.round(100 * Math.abs(v));
    return size ? `${size} % ${v > 0 ? "better" : "worse"} than` : "about the same as";
  },
  span([low, high]) {
    if (low == null || high == null) return "too uncertain to tell";
    if (high < -1) return "wholly below −100 %";
    const decimals = [0, 1, 2].find((n) => points(low, n) !== points(high, n));
    if (decimals == null) return `${low || high ? "very close to" : "exactly"} ${points(high)} %`;
    return `${points(low, decimals)} to ${points(high, decimals)} %`;
  },
  interval([low, high]) {
    if (low == null || high == null) return "No interval can be given";
    return low || high ? `95 % interval ${FORMATS.span([low, high])}` : "Nothing to be unsure of";
  },
};

// Non-finite numbers arrive as null.
export const format = (name, value) => (value == null ? "∞" : FORMATS[name](value));

// Text that a spreadsheet would run as a formula gets a leading apostrophe.
export function csvOf(rows) {
  const cell = (value) =>
    typeof value === "string"
      ? `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`
      : (value ?? "");
  return rows.map((row) => `${row.map(cell).join(",")}\n`).join("");
}

export function download(name, suffix, blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = `${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 80).replace(/^-|-$/g, "")}.${suffix}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 1000);
}
