// Charts with no control, one above the other on one x axis.

import { Chart } from "./chart.js";
import { make } from "./dom.js";
import { Values } from "./values.js";

export default function drawStill({ data, parentElement }) {
  parentElement.querySelector(".lc-still")?.remove();
  const root = make(parentElement, "div", { class: "lc-still" });
  root.style.height = `${data.heights.reduce((sum, height) => sum + height)}px`;
  const [first, ...others] = data.charts.map((spec, i) => {
    const box = make(root, "div", { class: "lc-box", style: `flex: ${data.heights[i]}` });
    return new Chart(box, spec, new Values([]));
  });
  const foot = make(root, "div", { class: "lc-foot" });
  const names = make(foot, "div");
  for (const name of data.categories) make(names, "span", {}, name);
  foot.append(data.x_label);

  // The first chart's margins are those of all.
  root.layOut = () => {
    foot.style.margin = `0 1em 0 ${data.charts[0].y.margin}em`;
    first.layOut();
    if (!first.area) return;
    const right = root.clientWidth - first.area.right;
    foot.style.marginRight = `${right}px`;
    for (const chart of others) {
      chart.box.style.marginRight = `${right - first.em}px`;
      chart.layOut();
    }
  };
  const watcher = new ResizeObserver(root.layOut);
  watcher.observe(root);
  return () => watcher.disconnect();
}
