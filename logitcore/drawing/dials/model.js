// The fitted model on one day: `perturbed_day`, `probability_attributions`, `dial_steps` and `band` of
// logitcore/studies/what_if, and `base_values` of logitcore/inputs/features.py.
// A missing value is NaN.

export const DAYS_A_YEAR = 365.2425;
const MOST_SCALED = 10;
const expit = (z) => 1 / (1 + Math.exp(-z));
const tidy = (rain) => Math.round(rain * 1e10) / 1e10;
const same = (value) => value;
export const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

export function meanOf(values, columns, of = same) {
  let [sum, count] = [0, 0];
  for (const column of columns) {
    if (Number.isNaN(values[column])) continue;
    sum += of(values[column]);
    count++;
  }
  return sum / count;
}

function widen(values, { members, rain }, factor) {
  const mean = meanOf(values, members);
  for (const column of members) values[column] = mean + factor * (values[column] - mean);
  if (!rain) return;
  const wet = meanOf(values, members, (value) => Math.max(value, 0));
  for (const column of members) {
    values[column] = tidy(mean > 0 ? (Math.max(values[column], 0) * mean) / wet : values[column]);
  }
}

function inColumnsUnit({ shown }, level) {
  if (!shown) return level;
  const raised = (level - shown.offset) / shown.factor;
  return Math.sign(raised) * Math.abs(raised) ** (1 / shown.power);
}

// What scaling cannot give, as on a dry day, is shared out as the amount usually is.
function scaleAmount(values, { columns, moved, pattern }, now, mean) {
  const scaled = Math.min(mean, MOST_SCALED * Math.max(now, 0));
  const factor = now > 0 ? scaled / now : 0;
  let [usual, present] = [0, 0];
  for (let k = 0; k < columns.length; k++) {
    if (Number.isNaN(values[columns[k]])) continue;
    usual += pattern[k][0];
    present++;
  }
  const rest = ((mean - scaled) * present) / usual;
  for (let k = 0; k < moved.length; k++) {
    const [value, squared] = [values[moved[k]], pattern[k][1] === 2];
    const size = (squared ? Math.sqrt(Math.abs(value)) : value) * factor + rest * pattern[k][0];
    values[moved[k]] = tidy(squared ? size * size : size);
  }
}

function shift(values, dial, level) {
  const [now, mean] = [meanOf(values, dial.columns), inColumnsUnit(dial, level)];
  if (dial.pattern.length) return scaleAmount(values, dial, now, mean);
  const shrinks = dial.non_negative && mean >= 0 && mean < now;
  for (const column of dial.moved) {
    const moved = shrinks ? (values[column] * mean) / now : values[column] + mean - now;
    values[column] = dial.non_negative ? tidy(moved) : moved;
  }
}

// From a day's values, the input before it is squared.
function baseValue({ product, transform, sources, above, given }) {
  if (!sources.length) return ({ date }) => Math[product]((2 * Math.PI * date) / DAYS_A_YEAR);
  const roots = {
    root: (value) => Math.sqrt(Math.max(value, 0)),
    cbrt: (value) => Math.cbrt(product === "other" ? value : Math.max(value, 0)),
  };
  const each = roots[transform] ?? (above == null ? same : (value) => +(value > above));
  const variance = product === "var" && !roots[transform];
  if (given) {
    const spread = given === "var" ? (value) => Math.sqrt(Math.abs(value)) : same;
    return ({ values }) => each(spread(values[sources[0]]) ** (variance ? 2 : 1));
  }
  const [first] = sources;
  if (sources.length === 1) return ({ values }) => each(values[first]);
  if (product !== "var" && product !== "spread") return ({ values }) => meanOf(values, sources, each);
  return ({ values }) => {
    const mean = meanOf(values, sources, each);
    const count = sources.filter((column) => !Number.isNaN(values[column])).length;
    const squares = (meanOf(values, sources, (value) => (each(value) - mean) ** 2) * count) / (count - 1);
    return variance ? squares : Math.sqrt(squares);
  };
}

// An input's distance from its mean, and its weights: in the model, then its shift in each refit.
function termOf({ base, transform, centre, mean, weight, shifts }) {
  const distance = transform === "squared" ? (day) => (base(day) - centre) ** 2 - mean : (day) => base(day) - mean;
  return { distance, weights: Float64Array.of(weight, ...shifts) };
}

function addTo(sums, numbers, factor = 1) {
  for (let r = 0; r < sums.length; r++) sums[r] += factor * numbers[r];
  return sums;
}

// The probability with its band, from the log-odds and their shifts.
function banded(sums) {
  let squares = 0;
  for (let r = 1; r < sums.length; r++) squares += sums[r] * sums[r];
  const half = Math.sqrt(squares);
  return { p: expit(sums[0]), low: expit(sums[0] - half), high: expit(sums[0] + half) };
}

export class Model {
  constructor(model, dials) {
    Object.assign(this, model);
    this.values = Float64Array.from(model.values, (value) => value ?? NaN);
    this.inputs = model.inputs.map((input) => ({ ...input, base: baseValue(input) }));
    this.terms = model.variables.map((_, v) => this.inputs.filter((input) => input.variable === v).map(termOf));
    this.seasonal = this.inputs.find((input) => !input.sources.length)?.variable;
    this.kept = new Map();
    this.dials = dials;
    this.levels = dials.filter((dial) => dial.columns).map((dial) => ({ ...dial, moved: [...dial.columns, ...dial.followers] }));
    this.usual = model.usual.map(({ share, parts }) => {
      const z = model.intercept + total(parts);
      return { share, parts, z, p: expit(z) };
    });
    this.baseRate = total(this.usual.map(({ share, p }) => share * p));
  }

  // With `only`, the other variables' members are not widened.
  changed(position, only = null) {
    const values = this.values.slice();
    const factor = position.spread ?? 1;
    if (factor !== 1) {
      for (const ensemble of this.ensembles) {
        if (only == null || ensemble.variable === only) widen(values, ensemble, factor);
      }
      for (const [column, power] of this.spreads) values[column] *= factor ** power;
    }
    for (const dial of this.levels) if (dial.key in position) shift(values, dial, position[dial.key]);
    return { values, date: position.date ?? this.date };
  }

  // A variable's part of the log-odds, then its shift in each refit.
  part(v, day) {
    const sums = new Float64Array(1 + this.shifts.length);
    for (const { distance, weights } of this.terms[v]) addTo(sums, weights, distance(day));
    return sums;
  }

  at(position) {
    const day = this.changed(position);
    const shifted = this.variables.map((_, v) => this.part(v, day));
    const sums = shifted.reduce((sum, part) => addTo(sum, part), Float64Array.of(this.intercept, ...this.shifts));
    return { ...day, ...banded(sums), shifted, sums, parts: shifted.map(([part]) => part), z: sums[0] };
  }

  // The probability and its band at each of a dial's stops, with the other dials where they are.
  along(dial, stops, position, now = this.at(position)) {
    const moved = dial.key === "spread" ? [...this.variables.keys()] : [dial.variable].filter((v) => v != null);
    const rest = moved.reduce((sum, v) => addTo(sum, now.shifted[v], -1), now.sums.slice());
    const curves = moved.map((v) => this.partAlong(v, dial, stops, position));
    const sums = rest.slice();
    return stops.map((_, k) => {
      sums.set(rest);
      for (const curve of curves) addTo(sums, curve[k]);
      return banded(sums);
    });
  }

  // A variable's part feels only its own dials and the spread, so it is kept until those move.
  partAlong(v, dial, stops, position) {
    const own = this.levels.filter((level) => level.variable === v);
    const keys = ["spread", ...own.map(({ key }) => key), ...(this.seasonal === v ? ["date"] : [])];
    const others = Object.fromEntries(keys.filter((key) => key !== dial.key && key in position).map((key) => [key, position[key]]));
    const [name, state] = [`${v} ${dial.key} ${stops.length}`, JSON.stringify(others)];
    if (this.kept.get(name)?.state !== state) {
      const partAt = (stop) => this.part(v, this.changed({ ...others, [dial.key]: stop }, v));
      this.kept.set(name, { state, curve: stops.map(partAt) });
    }
    return this.kept.get(name).curve;
  }

  steps({ parts, z, p }) {
    const steps = parts.map(() => 0);
    for (const usual of this.usual) {
      const slope = Math.abs(z - usual.z) > 1e-8 ? (p - usual.p) / (z - usual.z) : p * (1 - p);
      for (let v = 0; v < parts.length; v++) steps[v] += usual.share * slope * (parts[v] - usual.parts[v]);
    }
    return steps;
  }

  // Each moved dial with its step from the `issued` probability to that `now`, at `position`.
  dialSteps(position, issued, now) {
    const moved = this.dials.filter(({ key, reach }) => (position[key] ?? reach.own) !== reach.own);
    const pushes = moved.map(({ key }) => {
      const { [key]: value, ...others } = position;
      if (moved.length === 1) return now.z - issued.z;
      return (this.at({ [key]: value }).z - issued.z + (now.z - this.at(others).z)) / 2;
    });
    const [up, down] = [1, -1].map((sign) => total(pushes.filter((push) => Math.sign(push) === sign)));
    const swing = expit(issued.z + up) - expit(issued.z + down);
    const step = (push) => push && ((push / (push > 0 ? up : down)) * (now.p - issued.p + Math.sign(push) * swing)) / 2;
    return moved.map((dial, k) => ({ dial, step: step(pushes[k]) }));
  }

  // The names of the inputs that lie beyond the training days, by more than rounding.
  beyond(day) {
    const outside = ({ base, low, high }) => Math.abs(base(day) - (low + high) / 2) > 0.501 * (high - low);
    return this.inputs.filter((input) => input.sources.length && outside(input)).map((input) => input.group);
  }
}
