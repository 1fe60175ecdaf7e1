// Parts that share a key light up together, and a click knocks their key out or brings it back.

import { clamp, make, setText } from "./dom.js";

const REACH_PX = { mouse: 7, finger: 14 };

// `out` is for a part whose keys are knocked out, and `inert` for one that only lights up.
export function tie(node, keys, { tip, out = false, inert = false } = {}) {
  node.tied = { keys, tip, out, inert };
  node.classList.add("lc-tied");
  node.classList.toggle("lc-struck", out);
  return node;
}

export class Highlighter {
  constructor(root, onPick) {
    Object.assign(this, { root, onPick, asked: new Map(), target: null });
    this.tip = make(root, "div", { class: "lc-tip", hidden: "" });
    root.classList.toggle("lc-picks", Boolean(onPick));
    root.onpointermove = (event) => event.buttons || this.point(this.under(event), event);
    root.onpointerdown = (event) => {
      this.byFinger = event.pointerType === "touch";
      const node = this.under(event);
      // A finger is too blunt to choose among lines, so its first tap only names one.
      this.aiming = this.byFinger && node?.matches("path") && node !== this.target;
      this.point(node, event);
    };
    root.onpointerleave = (event) => event.pointerType === "mouse" && this.point(null);
    root.onpointercancel = () => this.point(null);
    // The second click of a pair would hit whatever has moved under the pointer.
    root.onclick = (event) => {
      const node = this.byFinger && event.detail ? this.target : this.under(event);
      if (!this.aiming && (event.detail < 2 || this.byFinger)) this.pick(node);
      this.aiming = false;
    };
  }

  // For a part that the keyboard can reach.
  offer(node) {
    node.onfocus = () => node.matches(":focus-visible") && this.point(node);
    node.onblur = () => this.target === node && this.point(null);
    if (this.onPick) node.setAttribute("aria-label", `${node.tied.out ? "Bring back" : "Knock out"} ${node.tied.tip}`);
  }

  under({ target, clientX, clientY, pointerType }) {
    const named = target.closest(".lc-tied:not(path)");
    const reach = pointerType === "touch" ? REACH_PX.finger : REACH_PX.mouse;
    return named ?? target.closest(".lc-box")?.panel.lineNear?.(clientX, clientY, reach) ?? null;
  }

  point(node, event) {
    if (node !== this.target) this.light(node);
    this.tip.hidden = !(node?.tied.tip && event);
    if (this.tip.hidden) return;
    const { tip, out, inert } = node.tied;
    const how = this.aiming ? "Tap again" : "Click";
    const action = this.onPick && !inert ? `\n${how} to ${out ? "bring back" : "knock out"}` : "";
    setText(this.tip, tip + action);
    const frame = this.root.getBoundingClientRect();
    const x = clamp(event.clientX - frame.left + 14, 0, frame.width - this.tip.offsetWidth);
    const y = event.clientY - frame.top + (event.pointerType === "touch" ? -28 - this.tip.offsetHeight : 18);
    this.tip.style.transform = `translate(${x}px, ${y}px)`;
  }

  light(node) {
    this.target = node;
    const keys = new Set(node?.tied.keys);
    this.root.classList.toggle("lc-pointing", Boolean(node) && !node.tied.out);
    for (const part of this.parts()) part.classList.toggle("lc-lit", part.tied.keys.every((key) => keys.has(key)));
    const row = this.root.querySelector(".lc-bar-row.lc-lit");
    if (row && !node.matches(".lc-bar-row")) row.parentElement.panel.reveal(row);
  }

  // Clicks can outrun the server, so each report holds all that it has not answered.
  pick(node) {
    if (!this.onPick || !node || node.tied.inert) return;
    for (const key of node.tied.keys) this.asked.set(key, !node.tied.out);
    this.point(null);
    this.showAsked();
    const asked = (out) => [...this.asked.keys()].filter((key) => this.asked.get(key) === out);
    this.onPick({ out: asked(true), back: asked(false) });
  }

  answered() {
    this.asked.clear();
    this.showAsked();
  }

  showAsked() {
    for (const part of this.parts()) {
      part.classList.toggle("lc-struck", part.tied.keys.every((key) => this.asked.get(key) ?? part.tied.out));
    }
  }

  parts() {
    return this.root.querySelectorAll(".lc-tied");
  }
}
