// A dial's two boxes: its value, and its change from the day's own value. Either can be typed in.

import { make } from "../live/dom.js";
import { written } from "./dial_scale.js";

const TYPED = /^([=+\-×x*]?)(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)$/;
const asTyped = (text) => text.replace(/[−–]/g, "-").replace(/\s/g, "").toLowerCase();
const cleaned = (value) => +value.toPrecision(14);

// Why the dial cannot take this value, if so: `check_setting` of logitcore/studies/what_if.
function faultOf({ key, non_negative }, value) {
  if (Number.isNaN(value)) return "needs a number such as 2.5, or a change such as +5, −10 or ×2";
  if (Math.abs(value) > 1e15) return `cannot be as large as ${written(value)}`;
  return value < 0 && (non_negative || key === "spread") ? `cannot be negative (${written(value)})` : null;
}

export class Boxes {
  constructor(head, dial, board, taken) {
    Object.assign(this, { dial, board, taken, own: +asTyped(dial.own) });
    this.signed = dial.reach.low < 0 || dial.unit.startsWith("°");
    const box = (what, title) => make(head, "input", { type: "text", autocomplete: "off", "aria-label": `${dial.label}: type a ${what}`, title });
    this.value = box("value", `A new value, or a change such as +5${this.signed ? "" : ", −10"} or ×2`);
    make(head, "span", {}, dial.unit);
    this.change = box("change", `A change from ${dial.own}, such as −10, +5 or ×2`);
    this.change.placeholder = "± change";
    this.value.onchange = () => this.take(this.value.value, false);
    this.change.onchange = () => this.take(this.change.value.trim() || "0", true);
  }

  // Among values, a minus sign means a change only on a dial that has no negative values.
  take(text, isChange) {
    const { dial, board } = this;
    const [, sign, digits] = TYPED.exec(asTyped(text)) ?? [];
    const number = sign === "-" ? -digits : +digits;
    const negativeValue = sign === "-" && this.signed && !isChange;
    let value = number;
    if (["×", "x", "*"].includes(sign)) value = number === 1 ? dial.reach.own : cleaned(number * dial.reach.own);
    else if (sign !== "=" && !negativeValue && (sign || isChange)) value = number === 0 ? dial.reach.own : cleaned(this.own + number);
    const fault = faultOf(dial, value);
    if (fault) board.tell(`${dial.label} ${fault}, so it stays as it was.`);
    else board.move(dial, value);
    if (!fault && negativeValue) board.tell(`${dial.label} is set to ${written(value)}. To lower it by ${digits}, use the box beside it.`, false);
    this.taken();
    board.release();
  }

  show(value, text) {
    const { own } = this.dial.reach;
    const [factor, gap] = [+(value / own).toPrecision(3), +(value - this.own).toPrecision(6)];
    const multiplied = this.dial.non_negative && factor > 0 && Math.abs(factor * own - value) < 1e-12 * value;
    this.value.value = text;
    this.change.value = value === own ? "" : multiplied ? `×${factor}` : `${gap > 0 ? "+" : ""}${written(gap)}`;
  }
}
