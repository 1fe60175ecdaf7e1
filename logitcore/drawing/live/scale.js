// Axes. With `warp`, a scale is linear up to about that value and logarithmic beyond it.

import { minus } from "./dom.js";

export function makeScale(axis, [low, high], from, to) {
  const bend = axis.log ? Math.log : axis.warp ? (v) => Math.asinh(v / axis.warp) : (v) => v;
  const unbend = axis.log ? Math.exp : axis.warp ? (u) => axis.warp * Math.sinh(u) : (u) => u;
  const [start, span] = [bend(low), bend(high) - bend(low) || 1];
  const scale = (value) => from + ((bend(value) - start) / span) * (to - from);
  scale.invert = (pixel) => unbend(start + ((pixel - from) / (to - from)) * span);
  scale.ticks = (gap) => {
    const bent = axis.log || axis.warp;
    const wanted = axis.ticks ?? (bent ? decades(axis) : evenTicks(low, high, Math.abs(to - from) / gap));
    const kept = [];
    for (const value of wanted.filter((v) => v >= Math.min(low, high) && v <= Math.max(low, high))) {
      if (kept.every((other) => Math.abs(scale(other) - scale(value)) >= 0.7 * gap)) kept.push(value);
    }
    return kept.map((value) => [value, tickText(axis, value)]);
  };
  return scale;
}

function tickText(axis, value) {
  if (axis.names) return axis.names[axis.ticks.indexOf(value)];
  return minus(String(+((axis.percent ? 100 : 1) * value).toPrecision(6)));
}

// An axis's heading in a CSV, with its unit.
export function headingOf(axis, otherwise) {
  const name = axis.name ?? axis.label ?? (axis.names ? "Category" : otherwise);
  return axis.percent && !name.includes("%") ? `${name}, %` : name;
}

// A value in a CSV, as the axis shows it: in per cent, or as the name of the nearest category.
export function cellOf(axis, value) {
  if (value == null) return null;
  if (!axis.names) return +((axis.percent ? 100 : 1) * value).toPrecision(12);
  const distances = axis.ticks.map((tick) => Math.abs(tick - value));
  return axis.names[distances.indexOf(Math.min(...distances))];
}

function evenTicks(low, high, room) {
  const rough = (high - low) / Math.max(room, 2.5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.85 * rough);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high + 1e-9 * step; k++) ticks.push(k * step);
  return ticks;
}

// Roundest first, since crowded ticks are dropped from the end.
function decades(axis) {
  const first = axis.log ? -8 : Math.floor(Math.log10(axis.warp / 2));
  const powers = Array.from({ length: 20 }, (_, k) => 10 ** (first + k));
  const sizes = [1, 5, 2].flatMap((factor) => powers.map((power) => factor * power));
  return axis.log ? sizes : [0, ...sizes.flatMap((size) => [size, -size])];
}

export function autoRange(axis, values) {
  if (axis.range) return axis.range;
  let [low, high] = [Infinity, -Infinity];
  for (const value of [values, axis.include].flat(3)) {
    if (value != null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  low = Math.max(low, axis.floor ?? -Infinity);
  high = Math.min(high, axis.ceiling ?? Infinity);
  const margin = 0.07 * (high - low) || 0.5;
  return [low === 0 && high > 0 ? 0 : low - margin, high + margin];
}
