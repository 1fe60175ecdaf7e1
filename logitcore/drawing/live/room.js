// Room for a sentence's tallest form, so that the control below never moves under the hand.

import { format, make } from "./dom.js";

// Each form is laid out unseen beneath the sentence. Its words are attributes, which lesson.css
// shows, so that they are no part of the sentence's text.
export function reserveRoom(node, { sentence, tables }, values) {
  const forms = new Map();
  for (const position of tables[0].at) {
    values.moveTo(position);
    const form = sentence.map((piece) => {
      if (typeof piece === "string") return ["span", piece];
      const text = format(piece.format, values.read(piece.value));
      return piece.format === "text" ? ["span", text] : ["b", text.replace(/\d/g, "0")]; // digits are equally wide
    });
    forms.set(String(form), form);
  }
  for (const form of forms.values()) {
    const room = make(node, "span", { class: "lc-room", "aria-hidden": true });
    for (const [tag, words] of form) make(room, tag, { "data-words": words });
  }
}

const LONG = { sig: [0.00123], gain: [0] }; // what the values between a table's rows can be

// The same for a sentence whose numbers come later: it is measured with each slot at its longest.
export function keepRoom(node, slots, values) {
  const shown = slots.map((slot) => slot.node.textContent);
  for (const { node, value, format: kind } of slots) {
    const exact = [...values.exact.values()].map((one) => one.values[value.name]).filter((one) => one != null);
    const rows = [...values.tables.values()].flatMap(({ linear, held }) => linear[value.name] ?? held[value.name] ?? []);
    const texts = [...rows, ...exact, ...(LONG[kind] ?? [])].map((one) => format(kind, one));
    node.textContent = texts.reduce((a, b) => (b.length > a.length ? b : a), node.textContent);
  }
  node.style.minHeight = "";
  node.style.minHeight = `${node.getBoundingClientRect().height}px`;
  slots.forEach((slot, i) => (slot.node.textContent = shown[i]));
}
