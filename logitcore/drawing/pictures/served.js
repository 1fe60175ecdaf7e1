// The buttons of the charts that the server draws: Plotly figures, stills, and charts in plain HTML.

import { make } from "../live/dom.js";
import { keepTabIn } from "./focus.js";
import { addSaveButton, attachMenu } from "./menu.js";
import { SLIDE_FONT, slideOf, staged } from "./slide.js";

const LEAST_HEIGHT = 0.9; // of a figure's own: below it, the names of its lines would collide
const WIDER_TYPE = 1.2; // the slide's font beside the page's

// Plotly draws a copy out of sight, so that the page's own figure stays as it is.
async function stagePlotly(plot, width, height, use) {
  const { Plotly } = window;
  const copy = make(document.body, "div", { class: "pic-offstage" });
  copy.style.color = getComputedStyle(plot).color;
  const layout = JSON.parse(JSON.stringify(plot.layout, (name, value) => (name === "family" ? SLIDE_FONT : value)));
  Object.assign(layout, { width, height: Math.max(height, LEAST_HEIGHT * plot.offsetHeight), autosize: false });
  if (layout.margin?.r) layout.margin.r *= WIDER_TYPE;
  try {
    await Plotly.newPlot(copy, plot.data.map((trace) => ({ ...trace })), layout, { staticPlot: true });
    use(copy);
  } finally {
    Plotly.purge(copy);
    copy.remove();
  }
}

async function showLarge(chart, opener) {
  const svg = await slideOf(chart);
  const view = make(document.body, "dialog", { class: "pic-view", "aria-label": chart.title });
  const tools = make(view, "div", { class: "pic-tools" });
  addSaveButton(tools, chart.title, () => chart);
  make(tools, "button", { type: "button", class: "pic-close", title: "Or press Escape", autofocus: "" }, "Close").onclick = () => view.close();
  view.classList.toggle("pic-tall", svg.height.baseVal.value > 0.75 * svg.width.baseVal.value);
  view.append(svg);
  const freeTab = keepTabIn(view);
  view.onclose = () => {
    freeTab();
    view.remove();
    opener.focus({ preventScroll: true });
  };
  view.showModal();
}

// Streamlit's containers take no class, but a key.
function servedChart(button) {
  const node = button.closest('.pic-figure, [class*="st-key-figure-"]').querySelector('.js-plotly-plot, .lc-still, [role="table"]');
  const stage = (...size) => (node.matches(".js-plotly-plot") ? stagePlotly : staged)(node, ...size, node.layOut);
  return { ...JSON.parse(button.parentElement.querySelector("[hidden]").textContent), stage: node && stage };
}

function pressedServed({ target }) {
  if (target.matches(".pic-served > .pic-save")) attachMenu(target, () => servedChart(target));
  if (!target.matches(".pic-served > .pic-enlarge")) return;
  const chart = servedChart(target);
  if (chart.stage) showLarge(chart, target); // unless it is not drawn yet
}

// One listener serves the whole document, however many copies of this script it holds.
export function serveCharts() {
  document.addEventListener("click", (window.logitcorePictures ??= pressedServed));
}
