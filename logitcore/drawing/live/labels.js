// The names at the ends of lines: whole, wrapped if need be, and never on top of each other.

import { clamp, make } from "./dom.js";
import { tie } from "./highlight.js";
import { wrapped } from "./wrap.js";

const LINE_EM = 1.2;
const LEADER_EM = 1.3;
const SLACK = 1.04; // a canvas measures digits narrower than the page sets them

export class EndLabels {
  // Where there is no room for all, the last marks keep theirs, as they lie on top.
  constructor(box, marks, widest, tallest) {
    const { fontSize, fontFamily } = getComputedStyle(box);
    const ruler = document.createElement("canvas").getContext("2d");
    ruler.font = `${fontSize} ${fontFamily}`;
    const widthOf = (text) => SLACK * ruler.measureText(text).width;
    this.em = parseFloat(fontSize);
    this.labels = [];
    const leader = LEADER_EM * this.em;
    for (const mark of [...marks].reverse()) {
      const lines = wrapped(mark.label.text, (text) => widthOf(text) <= widest - leader);
      const height = (lines.length * LINE_EM + (lines.length > 1 ? 0.25 : 0)) * this.em;
      if (height > tallest) continue;
      tallest -= height;
      this.labels.push({ mark, lines, height });
    }
    this.width = Math.max(0, ...this.labels.flatMap(({ lines }) => lines.map((line) => leader + widthOf(line) + 2)));
  }

  draw(svg, left, top, bottom, endOf) {
    const { em } = this;
    const labels = this.labels.map((label) => ({ ...label, end: endOf(label.mark) })).sort((a, b) => a.end - b.end);
    const x = left + LEADER_EM * em;
    stacked(labels, top, bottom).forEach((middle, i) => {
      const { mark, lines, end } = labels[i];
      const node = make(svg, "g", { class: "lc-end", fill: mark.colour });
      const leader = make(svg, "path", { class: "lc-leader", d: `M${left + 2} ${end}L${x - 3} ${middle}`, stroke: mark.colour });
      lines.forEach((line, row) => {
        const y = middle + ((row - (lines.length - 1) / 2) * LINE_EM + 0.35) * em;
        make(node, "text", { x, y }, line);
      });
      if (mark.key) for (const part of [node, leader]) tie(part, [mark.key], { tip: mark.tip });
      else make(node, "title", {}, mark.tip ?? mark.label.text);
    });
  }
}

// The middle of each label. Those that collide form a block, centred on their lines' ends.
function stacked(labels, top, bottom) {
  const blocks = [];
  const start = ({ wishes, count, height }) => clamp(wishes / count, top, bottom - height);
  for (const { end, height } of labels) {
    let block = { wishes: end - height / 2, count: 1, height };
    while (blocks.length && start(blocks.at(-1)) + blocks.at(-1).height > start(block)) {
      const above = blocks.pop();
      const wishes = above.wishes + block.wishes - block.count * above.height;
      block = { wishes, count: above.count + block.count, height: above.height + block.height };
    }
    blocks.push(block);
  }
  const middles = [];
  for (const block of blocks) {
    let y = start(block);
    for (const { height } of labels.slice(middles.length, middles.length + block.count)) {
      middles.push(y + height / 2);
      y += height;
    }
  }
  return middles;
}
