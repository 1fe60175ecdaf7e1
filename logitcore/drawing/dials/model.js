// The fitted model on one day: `perturbed_day`, `probability_attributions` and `dial_steps` of
// logitcore/studies/what_if, and `base_values` of logitcore/inputs/features.py.
// A missing value is NaN.

export const DAYS_A_YEAR = 365.2425;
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

function shift(values, { columns, non_negative }, level) {
  const now = meanOf(values, columns);
  const shrinks = non_negative && level >= 0 && level < now;
  for (const column of columns) {
    const moved = shrinks ? (values[column] * level) / now : values[column] + level - now;
    values[column] = non_negative ? tidy(moved) : moved;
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

function termOf({ base, transform, centre, mean, weight }) {
  if (transform === "squared") return (day) => weight * ((base(day) - centre) ** 2 - mean);
  return (day) => weight * (base(day) - mean);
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
    this.levels = dials.filter((dial) => dial.columns);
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

  part(v, day) {
    let sum = 0;
    for (const term of this.terms[v]) sum += term(day);
    return sum;
  }

  at(position) {
    const day = this.changed(position);
    const parts = this.variables.map((_, v) => this.part(v, day));
    const z = this.intercept + total(parts);
    return { ...day, parts, z, p: expit(z) };
  }

  // The probability at each of a dial's stops, with the other dials where they are.
  along(dial, stops, position, now = this.at(position)) {
    const moved = dial.key === "spread" ? [...this.variables.keys()] : [dial.variable].filter((v) => v != null);
    const rest = now.z - total(moved.map((v) => now.parts[v]));
    const curves = moved.map((v) => this.partAlong(v, dial, stops, position));
    return stops.map((_, k) => expit(curves.reduce((z, curve) => z + curve[k], rest)));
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
