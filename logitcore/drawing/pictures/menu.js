// A chart's menu: its table as CSV, and its picture as SVG or PNG.

import { download, make } from "../live/dom.js";
import { saveSlide } from "./slide.js";

const FILES = { CSV: "Its numbers, for a spreadsheet", SVG: "A picture that scales", PNG: "A picture of pixels" };
const MENU_ROOM = 150; // pixels under the button, or it opens upwards

// The same button as that of `tools_html`.
export function addSaveButton(parent, title, chartNow) {
  const button = make(parent, "button", {
    type: "button", class: "pic-save", "data-testid": "save-chart", "aria-haspopup": "menu",
    title: "Save as CSV, SVG or PNG", "aria-label": `Save chart: ${title}`,
  });
  button.onclick = () => attachMenu(button, chartNow);
}

// Call within a click on `button`. `chartNow()` gives what `slideOf` takes, and the text `csv`.
// The menu is a popover, so nothing clips it, and the browser opens and dismisses it.
export function attachMenu(button, chartNow) {
  if (button.popoverTargetElement) return;
  const menu = make(button.parentElement, "div", { class: "pic-menu", popover: "auto", role: "menu" });
  const close = () => {
    button.focus({ preventScroll: true });
    menu.hidePopover();
  };
  const items = Object.entries(FILES).map(([label, tip]) => {
    const item = make(menu, "button", { type: "button", role: "menuitem", tabindex: -1, title: tip }, label);
    item.onclick = () => {
      close();
      saveChart(chartNow(), label.toLowerCase());
    };
    return item;
  });
  items[0].autofocus = true;
  menu.onkeydown = (event) => {
    const at = items.indexOf(event.target);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next != null) items.at(next % items.length).focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else return;
    if (event.key !== "Tab") event.preventDefault(); // or Escape would close an enlarged chart too
  };
  const follow = () => placeMenu(menu, button.getBoundingClientRect());
  menu.onbeforetoggle = ({ newState }) => {
    const listen = newState === "open" ? "addEventListener" : "removeEventListener";
    for (const change of ["scroll", "resize"]) window[listen](change, follow, true);
    follow();
  };
  button.popoverTargetElement = menu;
}

function placeMenu(menu, { top, right, bottom }) {
  const isAbove = bottom + MENU_ROOM > window.innerHeight && top > MENU_ROOM;
  Object.assign(menu.style, { top: `${isAbove ? top : bottom}px`, left: `max(${right}px, var(--width))`, translate: isAbove ? "-100% -100%" : "-100% 0" });
}

// Without the byte-order mark, Excel misreads μ.
function saveChart(chart, format) {
  if (format === "csv") download(chart.title, format, new Blob([`\ufeff${chart.csv}`], { type: "text/csv" }));
  else if (chart.stage) saveSlide(chart, format);
}
