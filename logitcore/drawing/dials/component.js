// The Streamlit side: it keeps the board alive across reruns, and reports where a dial is let go.

import { make } from "../live/dom.js";
import { Board } from "./board.js";

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".wi-board") ?? make(parentElement, "div", { class: "wi-board" });
  let shown = window.logitcoreDials;
  if (shown?.id !== data.id || shown.root !== root) {
    shown?.board.close();
    shown = window.logitcoreDials = { id: data.id, root };
    shown.board = new Board(root, JSON.parse(data.board), data.position, (position) => {
      shown.said = Date.now();
      shown.report("released", { position, time: shown.said });
    });
  } else if (!shown.said || shown.said === data.heard) {
    shown.board.follow(data.position); // An answer to an earlier release would pull the dials back.
  }
  shown.report = setStateValue;
  root.dataset.caption = data.caption;
}
