// One slider, with notches, jumps, arrow keys and a play button.

import { clamp, format, make, setText } from "./dom.js";
import { tie } from "./highlight.js";
import { makeScale } from "./scale.js";

const KEY_PAUSE_MS = 200;

export class Control {
  constructor(parent, spec, onMove, onRelease) {
    Object.assign(this, { spec, onMove, onRelease, value: spec.value, busy: false, released: new Set() });
    this.scale = makeScale(spec, spec.range, 0, 1);
    const box = make(parent, "div", { class: "lc-control" });
    const name = make(box, "div", { class: "lc-name", title: spec.tip });
    make(name, "span", {}, spec.label);
    this.readout = make(name, "b");
    const rail = make(box, "div", { class: "lc-rail" });
    this.input = make(rail, "input", {
      type: "range", min: 0, max: 1, step: "any",
      "aria-label": spec.label, "data-testid": spec.testid,
    });
    this.strip = make(rail, "div", { class: "lc-marks" });
    this.addButtons(make(box, "div", { class: "lc-buttons" }));
    this.listen();
    this.show(spec.value);
  }

  drawMarks(isShown) {
    const { strip } = this;
    strip.replaceChildren();
    const place = (node, value) => (node.style.left = `${100 * this.scale(value)}%`);
    for (const notch of this.spec.notches.filter(isShown)) {
      const node = make(strip, "i", { title: notch.key ? null : notch.tip });
      if (notch.key) tie(node, [notch.key], { tip: notch.tip, inert: true });
      node.style.background = notch.colour;
      node.classList.toggle("lc-minor", notch.minor);
      place(node, notch.at);
    }
    const ticks = this.scale.ticks(0.11).filter(([value]) => this.snap(value) === +value.toFixed(9));
    for (const [value, words] of ticks) place(make(strip, "span", {}, words), value);
  }

  addButtons(row) {
    if (this.spec.play) {
      this.player = make(row, "button", { type: "button" }, `▶ ${this.spec.play.label}`);
      this.player.onclick = () => (this.playing ? this.release() : this.play());
    }
    for (const jump of this.spec.jumps) {
      make(row, "button", { type: "button", title: jump.tip }, jump.label).onclick = () => {
        this.move(jump.at);
        this.release(jump.name);
      };
    }
  }

  listen() {
    const { input } = this;
    input.oninput = () => {
      this.stop();
      this.busy = true;
      const share = +input.value;
      this.move(share === 0 || share === 1 ? this.spec.range[share] : this.snap(this.scale.invert(share)));
    };
    input.onchange = input.onpointerup = () => this.busy && this.release();
    input.onkeydown = (event) => {
      const sign = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!sign) return;
      event.preventDefault();
      this.stop();
      this.busy = true;
      const { step } = this.spec;
      const nudged = this.scale.invert(this.scale(this.value) + sign * (event.shiftKey ? 0.05 : 0.01));
      this.move(this.snap(step ? this.value + sign * step : nudged));
      this.pause = setTimeout(() => this.release(), KEY_PAUSE_MS);
    };
  }

  // Three digits, so that the number shown is the very number used.
  snap(value) {
    const { step } = this.spec;
    return step ? +(Math.round(value / step) * step).toFixed(9) : +value.toPrecision(3);
  }

  show(value) {
    this.value = clamp(value, ...this.spec.range);
    const words = format("sig", this.value) + this.spec.unit;
    this.input.value = this.scale(this.value);
    this.input.setAttribute("aria-valuetext", words);
    setText(this.readout, words);
  }

  // Go where the server says, unless that is only its answer to an earlier release.
  follow(value) {
    if (!this.busy && !this.released.has(value)) this.show(value);
    if (this.value === value) this.released.clear();
  }

  move(value) {
    this.show(value);
    this.onMove();
  }

  play() {
    const goal = this.spec.play.up ? 1 : 0;
    const here = this.scale(this.value);
    const from = Math.abs(here - goal) < 0.02 ? 1 - goal : here;
    const started = performance.now();
    const frame = () => {
      const travelled = (performance.now() - started) / 1000 / this.spec.play.seconds;
      const share = clamp(from + (goal ? travelled : -travelled), 0, 1);
      this.move(share === goal ? this.spec.range[goal] : this.snap(this.scale.invert(share)));
      if (share === goal) this.release();
      else this.playing = requestAnimationFrame(frame);
    };
    this.busy = true;
    setText(this.player, "❚❚ Pause");
    frame();
  }

  stop() {
    clearTimeout(this.pause);
    cancelAnimationFrame(this.playing);
    this.playing = null;
    if (this.player) setText(this.player, `▶ ${this.spec.play.label}`);
  }

  release(name = null) {
    this.stop();
    this.busy = false;
    this.released.add(this.value);
    this.onRelease(name ?? this.value);
  }
}
