// The buttons of the charts that the server draws: Plotly figures, stills, and charts in plain HTML.

import { make } from "../live/dom.js";
import { keepTabIn } from "./focus.js";
import { addSaveButton, attachMenu } from "./menu.js";
import { stagePlotly } from "./plotly.js";
import { slideOf, staged } from "./slide.js";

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
