// The buttons of the charts that the server draws: Plotly figures, stills, and charts in plain HTML.

import { make } from "../live/dom.js";
import { SLIDE_FONT, saveSlide, slideOf, sourceOf, staged } from "./slide.js";

const LEAST_HEIGHT = 0.9; // of a figure's own: below it, the names of its lines would collide
const WIDER_TYPE = 1.2; // the slide's font beside the page's

// Plotly draws a copy out of sight, so that the page's own figure stays as it is.
async function stagePlotly(plot, width, height, use) {
  const copy = make(document.body, "div", { class: "pic-offstage" });
  copy.style.color = getComputedStyle(plot.closest('[data-testid="stMain"]')).color;
  const layout = JSON.parse(JSON.stringify(plot.layout, (name, value) => (name === "family" ? SLIDE_FONT : value)));
  Object.assign(layout, { width, height: Math.max(height, LEAST_HEIGHT * layout.height), autosize: false });
  layout.margin.r *= WIDER_TYPE;
  try {
    await window.Plotly.newPlot(copy, plot.data.map((trace) => ({ ...trace })), layout, { staticPlot: true });
    use(copy);
  } finally {
    window.Plotly.purge(copy);
    copy.remove();
  }
}

async function showLarge(chart) {
  const svg = await slideOf(chart);
  const view = make(document.body, "dialog", { class: "pic-view", "aria-label": chart.title });
  make(view, "button", { type: "button", title: "Or press Escape" }, "Close").onclick = () => view.close();
  view.classList.toggle("pic-tall", svg.height.baseVal.value > 0.75 * svg.width.baseVal.value);
  view.append(svg);
  view.onclose = () => view.remove();
  view.showModal();
}

function pressed({ target }) {
  const button = target.closest?.(".pic-served button");
  const whole = button?.closest('[class*="st-key-figure-"]');
  const node = whole?.querySelector('.js-plotly-plot, .lc-still, [role="table"]');
  if (!node) return;
  const [title, answer] = [...button.parentElement.querySelectorAll("span")].map((span) => span.textContent);
  const stage = (...size) => (node.matches(".js-plotly-plot") ? stagePlotly : staged)(node, ...size, node.layOut);
  const chart = { title, answer: [answer], source: sourceOf(whole), stage };
  if (button.dataset.does === "enlarge") showLarge(chart);
  else saveSlide(chart, button.dataset.does);
}

export default function () {
  document.addEventListener("click", pressed);
  return () => document.removeEventListener("click", pressed);
}
