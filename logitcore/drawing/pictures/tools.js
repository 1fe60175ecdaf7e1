// The buttons of a chart that follows a control: its menu, and Enlarge.

import { csvOf, make } from "../live/dom.js";
import { keepTabIn } from "./focus.js";
import { addSaveButton } from "./menu.js";
import { staged } from "./slide.js";

// Nobody can drag or click a picture.
const withoutInstructions = (text) => text.replace(/(?<=^|\. )(Point at|Click|Drag|Tap) [^.]*\.\s*/g, "").trim();

// `node` is the chart, inside the `root` that also holds its controls and, as `data-caption`, its
// caption. `key` finds it again when the root is filled anew. `rows()` gives its table, `answer()`
// the paragraphs under its title, and `layOut()` fits it to a new size.
export function addTools(parent, { title, key = title, root, node, rows, answer, layOut }) {
  const tools = make(parent, "div", { class: "pic-tools" });
  const button = (label, attributes) => make(tools, "button", { type: "button", ...attributes }, label);
  addSaveButton(tools, title, () => ({
    title,
    answer: answer().map(withoutInstructions),
    caption: root.dataset.caption,
    csv: csvOf(rows()),
    stage: (width, height, use) => staged(node, width, height, use, layOut),
  }));
  const opener = button("", { class: "pic-enlarge", title: "Enlarge", "aria-label": "Enlarge" });
  const closer = button("Close", { class: "pic-close", title: "Or press Escape" });
  opener.onclick = () => {
    enlarge(root, node, key);
    closer.focus();
  };
  closer.onclick = () => root.hidePopover();
  if (root.enlarged === key) node.classList.add("pic-chosen");
}

// Call when `root` has been filled anew: the enlarged chart may no longer exist.
export function closeIfGone(root) {
  if (root.enlarged && !root.querySelector(".pic-chosen")) root.hidePopover();
}

// The root itself fills the window, so its controls and listeners go on working.
function enlarge(root, node, key) {
  const place = root.parentElement.style;
  place.minHeight = `${root.parentElement.offsetHeight}px`; // so that the page keeps its scroll
  Object.assign(root, { popover: "auto", enlarged: key });
  const freeTab = keepTabIn(root);
  root.onbeforetoggle = ({ newState }) => {
    if (newState === "open") return;
    freeTab();
    const chosen = root.querySelector(".pic-chosen");
    chosen?.classList.remove("pic-chosen");
    root.enlarged = null;
    requestAnimationFrame(() => {
      if (!root.enlarged) [root.popover, place.minHeight] = [null, ""];
      chosen?.querySelector(".pic-enlarge").focus({ preventScroll: true });
    });
  };
  node.classList.add("pic-chosen");
  root.showPopover();
}
