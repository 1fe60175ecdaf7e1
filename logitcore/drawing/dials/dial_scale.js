// A dial's scale from 0 to 1, its ticks, and its numbers as they are read and typed.

import { clamp, minus } from "../live/dom.js";
import { makeScale } from "../live/scale.js";
import { DAYS_A_YEAR, total } from "./model.js";

const DAY = 86_400_000;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const evenly = (count) => Array.from({ length: count + 1 }, (_, k) => k / count);

// A number that was computed, as by ×2, and not typed, gets fewer digits.
export function written(value) {
  const digits = +value.toPrecision(8) === value ? 8 : Math.max(4, String(Math.trunc(Math.abs(value))).length + 1);
  return minus(String(+value.toPrecision(Math.min(digits, 8))));
}

// Like `percent` of logitcore/drawing/text.py, it never rounds to certainty.
export const chance = (p) => (p < 0.005 ? "< 1 %" : p >= 0.995 ? "> 99 %" : `${Math.round(100 * p)} %`);
export const signed = (points) => (points > 0 ? `+${points}` : minus(String(points)));

const dayText = (day) => {
  const date = new Date(Math.round(day) * DAY);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
};

// Such as "Pressure 1012 → 990 hPa", as in logitcore/answers/what_if/board.py.
export function howFar({ key, label, own, unit, is_switch }, value) {
  const state = is_switch ? ["off", "on"][value] : null;
  return `${label} ${own} → ${key === "date" ? dayText(value) : (state ?? written(value))} ${unit}`.trim();
}

// Where the probability changes within a small part of the dial, that part is stretched.
function stretch({ reach: { low, high }, non_negative }, probabilities) {
  const stops = evenly(400).map((u) => low + (high - low) * u * u);
  const p = probabilities(stops);
  // A square of rain may turn the curve back in a downpour, which must not draw the scale there.
  const way = non_negative ? Math.sign(p[100] - p[0]) : 0;
  const moves = p.slice(1).map((next, k) => (way ? Math.max(way * (next - p[k]), 0) : Math.abs(next - p[k])));
  const whole = total(moves);
  const after = (share) => {
    let sum = 0;
    return stops[moves.findIndex((move) => (sum += move) >= share * whole) + 1];
  };
  const [first, middle, last] = [0.1, 0.5, 0.9].map(after);
  if (whole < 0.005 || last - first > 0.35 * (high - low)) return { centre: 0 };
  const warp = Math.max((last - first) / 4, (high - low) / 300);
  return { centre: low === 0 && first < warp ? 0 : middle, warp };
}

export class NumberScale {
  constructor(dial, probabilities) {
    const { low, high, whole } = dial.reach;
    Object.assign(this, { low, high, whole }, dial.columns ? stretch(dial, probabilities) : { centre: 0 });
    this.scale = makeScale({ warp: this.warp }, [low - this.centre, high - this.centre], 0, 1);
  }

  place(value) {
    return clamp(this.scale(value - this.centre), 0, 1);
  }

  value(place) {
    return clamp(this.scale.invert(place) + this.centre, this.low, this.high);
  }

  // To no more digits than a hand can set.
  rounded(value) {
    const place = clamp(this.place(value), 0.01, 0.99);
    const nudge = this.value(place + 0.005) - this.value(place - 0.005);
    const step = Math.max(10 ** Math.floor(Math.log10(nudge)), this.whole ? 1 : 0);
    return +(Math.round(value / step) * step).toPrecision(12);
  }

  text(value) {
    return written(this.rounded(value));
  }

  ticks(width) {
    const digits = Math.max(...[this.low, this.high].map((end) => this.text(end).length));
    const gap = 26 + 6 * digits;
    const values = this.centre
      ? this.roundest(gap / width)
      : makeScale({ warp: this.warp }, [this.low, this.high], 0, width).ticks(gap).map(([value]) => value);
    return values.filter((value) => !this.whole || Number.isInteger(value)).map((value) => [value, written(+value.toPrecision(8))]);
  }

  roundest(gap) {
    const [kept, top] = [[], Math.ceil(Math.log10(this.high - this.low))];
    const near = evenly(60).map((place) => this.value(place));
    for (const step of [0, 1, 2, 3, 4].flatMap((k) => [1, 0.5, 0.2].map((factor) => factor * 10 ** (top - k)))) {
      for (const value of near.map((stop) => Math.round(stop / step) * step)) {
        const clear = kept.every((other) => Math.abs(this.place(other) - this.place(value)) >= gap);
        if (clear && value >= this.low && value <= this.high) kept.push(value);
      }
    }
    return kept;
  }
}

// Its values are days since 1970. A link may name a day of another year.
export class DateScale extends NumberScale {
  place(day) {
    const years = Math.floor((day - this.low + 0.5) / DAYS_A_YEAR);
    return super.place(day >= this.low && day <= this.high ? day : day - years * DAYS_A_YEAR);
  }

  text(day) {
    return dayText(day);
  }

  ticks(width) {
    const year = new Date(this.low * DAY).getUTCFullYear();
    const months = MONTHS.map((name, month) => [Date.UTC(year, month) / DAY, name]);
    return months.filter((_, month) => width > 400 || month % 2 === 0);
  }
}
