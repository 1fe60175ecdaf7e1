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
