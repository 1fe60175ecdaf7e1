// Draws every figure of a document, each when it is first shown.

import { Board } from "../dials/board.js";
import { make } from "../live/dom.js";
import { Scene } from "../live/scene.js";
import drawStill from "../live/still.js";
import { serveCharts } from "../pictures/served.js";
import { fitCell } from "./cell.js";
import { drawPlot } from "./plot.js";

const FIGURES = {
  scene: (host, spec, arrivals, caption) => new Scene(make(host, "div"), spec, { caption }).receive(arrivals),
  board: (host, data, position, caption) => new Board(make(host, "div", { class: "wi-board" }), data, position, () => {}, caption),
  still: (host, data) => drawStill({ data, parentElement: host }),
  plot: drawPlot,
};

const unseen = new ResizeObserver((changes) => requestAnimationFrame(() => changes.forEach(({ target }) => drawIfShown(target))));

function drawIfShown(host) {
  const data = host.querySelector("script");
  if (!data || !host.offsetWidth) return;
  unseen.unobserve(host);
  data.remove();
  FIGURES[host.dataset.figure](host, ...JSON.parse(data.textContent));
}

fitCell();
serveCharts();
// A credit's site would open inside a frame, in place of the charts.
if (window.parent !== window) for (const link of document.querySelectorAll('a[href^="http"]')) link.target = "_blank";
for (const host of document.querySelectorAll("[data-figure]")) {
  unseen.observe(host);
  drawIfShown(host);
}
