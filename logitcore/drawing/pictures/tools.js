// The buttons of a chart that is drawn in the browser: CSV, SVG, PNG, and Enlarge.

import { downloadCsv, make } from "../live/dom.js";
import { saveSlide, sourceOf, staged } from "./slide.js";

// Nobody can drag or click a picture.
const withoutInstructions = (text) => text.replace(/(?<=^|\. )(Point at|Click|Drag|Tap) [^.]*\.\s*/g, "").trim();

// `node` is the chart, inside the `root` that also holds its controls. `key` finds it again when
// the root is filled anew. `rows()` gives its table, `answer()` the paragraphs under its title, and
// `layOut()` fits it to a new size.
export function addTools(parent, { title, key = title, root, node, rows, answer, layOut }) {
  const tools = make(parent, "div", { class: "pic-tools" });
  const button = (label, attributes) => make(tools, "button", { type: "button", ...attributes }, label);
  button("CSV", { "aria-label": `Download as CSV: ${title}` }).onclick = () => downloadCsv(title, rows());
  const stage = (width, height, use) => staged(node, width, height, use, layOut);
  for (const [format, tip] of [["svg", "Save as a picture that scales"], ["png", "Save as a picture of pixels"]]) {
    button(format.toUpperCase(), { title: tip }).onclick = () =>
      saveSlide({ title, answer: answer().map(withoutInstructions), source: sourceOf(root), stage }, format);
  }
  const opener = button("", { class: "pic-enlarge", title: "Enlarge", "aria-label": "Enlarge" });
  const closer = button("Close", { class: "pic-close", title: "Or press Escape" });
  opener.onclick = () => {
    enlarge(root, node, key);
    closer.focus();
  };
  closer.onclick = () => root.hidePopover();
  if (root.enlarged === key) choose(root, node);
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
  root.onbeforetoggle = ({ newState }) => {
    if (newState === "open") return;
    const chosen = root.querySelector(".pic-chosen");
    chosen?.classList.remove("pic-chosen");
    root.enlarged = null;
    requestAnimationFrame(() => {
      if (!root.enlarged) [root.popover, place.minHeight] = [null, ""];
      chosen?.querySelector(".pic-enlarge").focus({ preventScroll: true });
    });
  };
  choose(root, node);
  root.showPopover();
}

function choose(root, node) {
  node.classList.add("pic-chosen");
  root.dataset.source = sourceOf(root).join(" ");
}
