// The one way to Plotly, and a figure of its laid out for a picture.

import { make } from "../live/dom.js";
import { SLIDE_FONT } from "./slide.js";

const LEAST_HEIGHT = 0.9; // of a figure's own: below it, the names of its lines would collide
const WIDER_TYPE = 1.2; // the slide's font beside the page's

// A document loads Plotly itself. Streamlit leaves its own here too, but does not promise to.
export const plotly = () => window.Plotly;

// Plotly draws a copy out of sight, so that the page's own figure stays as it is.
export async function stagePlotly(plot, width, height, use) {
  const copy = make(document.body, "div", { class: "pic-offstage" });
  copy.style.color = getComputedStyle(plot).color;
  const layout = JSON.parse(JSON.stringify(plot.layout, (name, value) => (name === "family" ? SLIDE_FONT : value)));
  Object.assign(layout, { width, height: Math.max(height, LEAST_HEIGHT * plot.offsetHeight), autosize: false });
  if (layout.margin?.r) layout.margin.r *= WIDER_TYPE;
  try {
    await plotly().newPlot(copy, plot.data.map((trace) => ({ ...trace })), layout, { staticPlot: true });
    use(copy);
  } finally {
    plotly().purge(copy);
    copy.remove();
  }
}
