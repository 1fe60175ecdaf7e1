// The Streamlit side: it keeps a scene alive across reruns, and reports where the control is let go.

import { make } from "./basics.js";
import { Scene } from "./scene.js";

const hub = (window.logitcoreLive ??= { feeds: new Map(), scenes: new Map() });

export default function ({ data, parentElement, setStateValue }) {
  let shown = hub.scenes.get(data.key);
  if (data.arrivals) {
    for (const arrival of data.arrivals) hub.feeds.set(arrival.name, { id: data.id, arrival });
    if (shown?.id === data.id) shown.scene.receive(data.arrivals);
    return;
  }
  const root = parentElement.querySelector(".lc-scene") ?? make(parentElement, "div");
  if (shown?.id !== data.id || shown.root !== root) {
    shown?.scene.close();
    shown = { id: data.id, root };
    shown.scene = new Scene(root, JSON.parse(data.scene), (choice) => {
      if (data.reports) shown.report("released", { choice, time: Date.now() });
    });
    hub.scenes.set(data.key, shown);
    const early = [...hub.feeds.values()].filter(({ id }) => id === data.id);
    shown.scene.receive(early.map(({ arrival }) => arrival));
  }
  shown.report = setStateValue;
}
