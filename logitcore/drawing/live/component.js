// The Streamlit side: it keeps a scene alive across reruns, and reports releases and clicks.

import { make } from "./dom.js";
import { hub } from "./hub.js";
import { Scene } from "./scene.js";

const RETRY_MS = 100;

class Shown {
  constructor(root) {
    this.root = root;
  }

  // Draws the scene that the server last sent, unless that is there already.
  redraw() {
    const refined = hub.refined.get(this.data.key);
    const { id, scene, sketch, caption } = refined?.replaces === this.data.id ? refined : this.data;
    clearTimeout(this.retry);
    if (id === this.id) {
      this.root.dataset.caption = caption;
      return;
    }
    if (this.sketch && this.scene.isHeld()) {
      this.retry = setTimeout(() => this.redraw(), RETRY_MS); // a new scene would end the drag
      return;
    }
    const earlier = this.scene;
    const focused = earlier?.controls[0].input.matches(":focus");
    earlier?.close();
    this.scene = new Scene(this.root, JSON.parse(scene), {
      caption,
      earlier,
      onRelease: (choice) => this.release(choice),
      onSwitch: (choice) => this.data.switches && this.report("switched", { choice, time: Date.now() }),
      onPick: this.data.picks ? (asked) => this.report("picked", { ...asked, time: (this.picked = Date.now()) }) : null,
    });
    if (this.sketch) this.scene.controls[0].move(earlier.controls[0].value); // until the server says
    if (focused) this.scene.controls[0].input.focus({ preventScroll: true });
    Object.assign(this, { id, sketch });
    const early = [...hub.feeds.values()].filter((feed) => feed.id === id);
    this.scene.receive(early.map(({ arrival }) => arrival));
  }

  release(choice) {
    if (!this.data.reports) return;
    // The scene that waits behind a sketch must not start where the control stood before.
    for (const [name, { id, arrival }] of hub.feeds) if (arrival.moves_control && id !== this.id) hub.feeds.delete(name);
    this.report("released", { choice, time: Date.now() });
  }
}

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".lc-scene") ?? make(parentElement, "div");
  let shown = hub.scenes.get(data.key);
  if (shown?.root !== root) {
    shown?.scene?.close();
    hub.scenes.set(data.key, (shown = new Shown(root)));
  }
  Object.assign(shown, { data, report: setStateValue }).redraw();
  if (data.answered && data.answered === shown.picked) shown.scene.pointing.answered(); // it was refused
}
