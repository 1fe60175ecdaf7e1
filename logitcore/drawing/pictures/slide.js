// A chart as a slide: its title and answer above, its caption below, on white. And the two files.

import { download, make } from "../live/dom.js";
import { wrapped } from "../live/wrap.js";
import { paint, printable } from "./paint.js";

export const SLIDE_FONT = "Arial, Helvetica, sans-serif"; // as in pictures.css
const SLIDE = { width: 960, height: 540, margin: 28 };
const TYPE = {
  title: { "font-size": 22, "font-weight": "bold", fill: "#1b1e24" },
  answer: { "font-size": 15, fill: "#31333f" },
  caption: { "font-size": 10.5, fill: "#5b606b" },
};
const [LEADING, AROUND_CHART] = [1.3, 12];
const PNG_SCALE = 3;
const PNG_MOST_PIXELS = 16e6; // a phone refuses a larger canvas

// `stage(width, height, use)` lays the chart out at about that size, and calls `use` with its node.
// A chart that needs more room makes the slide larger.
export async function slideOf({ title, answer, caption, stage }) {
  const { margin } = SLIDE;
  const svg = make(document.createDocumentFragment(), "svg", { "font-family": SLIDE_FONT, role: "img" });
  make(svg, "title", {}, printable(title));
  const paper = make(svg, "rect", { fill: "#ffffff" });
  const top = write(svg, answer, TYPE.answer, write(svg, [title], TYPE.title, margin / 2) + 3) + AROUND_CHART;
  const foot = make(svg, "g");
  const below = AROUND_CHART / 2 + write(foot, caption.split("\n"), TYPE.caption, 0) + margin / 2;
  let { width, height } = SLIDE;
  await stage(width - 2 * margin, height - top - below, (node) => {
    paint(make(svg, "g", { transform: `translate(${margin} ${top})` }), node);
    const spills = getComputedStyle(node).overflowX !== "visible";
    width = Math.max(width, (spills ? node.scrollWidth : 0) + 2 * margin);
    height = Math.max(height, Math.round(top + node.offsetHeight + below));
  });
  foot.setAttribute("transform", `translate(0 ${height - below + AROUND_CHART / 2})`);
  for (const node of [svg, paper]) Object.entries({ width, height }).forEach((size) => node.setAttribute(...size));
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return svg;
}

// Calls `use` while `node` has the slide's size and font. No frame is drawn in between.
export function staged(node, width, height, use, layOut = () => {}) {
  node.style.setProperty("--pic-width", `${width}px`);
  node.style.setProperty("--pic-height", `${height}px`);
  node.classList.add("pic-staged");
  try {
    layOut();
    use(node);
  } finally {
    node.classList.remove("pic-staged");
    layOut();
  }
}

// `format` is "svg" or "png".
export async function saveSlide(chart, format) {
  const svg = await slideOf(chart);
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${new window.XMLSerializer().serializeToString(svg)}`;
  download(chart.title, format, format === "svg" ? new Blob([text], { type: "image/svg+xml" }) : await pngOf(text));
}

async function pngOf(text) {
  const image = document.createElement("img");
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text.toWellFormed())}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, Math.sqrt(PNG_MOST_PIXELS / (image.width * image.height)));
  const canvas = Object.assign(document.createElement("canvas"), { width: scale * image.width, height: scale * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((done) => canvas.toBlob(done));
}

// Writes paragraphs from `y` downwards, and returns where they end.
function write(parent, paragraphs, type, y) {
  const ruler = document.createElement("canvas").getContext("2d");
  const size = type["font-size"];
  ruler.font = `${type["font-weight"] ?? ""} ${size}px ${SLIDE_FONT}`;
  const fits = (text) => ruler.measureText(text).width <= SLIDE.width - 2 * SLIDE.margin;
  for (const paragraph of paragraphs.filter(Boolean)) {
    for (const line of wrapped(printable(paragraph).replaceAll(" %", "\u00a0%"), fits)) {
      y += LEADING * size;
      make(parent, "text", { x: SLIDE.margin, y: (y - 0.3 * size).toFixed(1), ...type }, line.replaceAll("\u00a0", " "));
    }
  }
  return y;
}
