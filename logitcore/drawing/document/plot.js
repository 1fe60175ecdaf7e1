// A Plotly figure in the document's theme, drawn again when the theme or the width changes.

import { make } from "../live/dom.js";
import { plotly } from "../pictures/plotly.js";

const NARROW_PIXELS = 640;
const [GRID, CLEAR] = ["rgba(136, 136, 136, 0.22)", "rgba(0, 0, 0, 0)"];

function plotTheme(host) {
  const { color, fontFamily } = getComputedStyle(host);
  const axis = { gridcolor: GRID, zerolinecolor: GRID, linecolor: GRID, tickcolor: GRID, automargin: true, ticklabelstandoff: 4, title: { standoff: 10 } };
  return {
    font: { color, family: fontFamily, size: 13 },
    hoverlabel: { bgcolor: getComputedStyle(document.documentElement).backgroundColor, bordercolor: GRID, font: { color } },
    paper_bgcolor: CLEAR,
    plot_bgcolor: CLEAR,
    xaxis: { ...axis, showgrid: false },
    yaxis: axis,
  };
}

export function drawPlot(host, wide, narrow) {
  const plot = make(host, "div");
  let drawn;
  const draw = () => {
    const [width, theme] = [host.clientWidth, plotTheme(host)];
    const look = `${width} ${theme.font.color}`;
    if (!width || look === drawn) return;
    drawn = look;
    const { data, layout } = window.structuredClone(width < NARROW_PIXELS ? narrow : wide);
    plotly().react(plot, data, { ...layout, width, template: { layout: theme } }, { displayModeBar: false });
  };
  draw();
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(host);
  window.matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
  document.addEventListener("themechange", draw);
}
