// The Streamlit side: it keeps a scene alive across reruns, and reports releases and clicks.

import { make } from "./dom.js";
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
    const earlier = shown?.root === root ? shown.scene : null;
    shown?.scene.close();
    shown = { id: data.id, root };
    shown.scene = new Scene(root, JSON.parse(data.scene), {
      earlier,
      onRelease: (choice) => data.reports && shown.report("released", { choice, time: Date.now() }),
      onPick: data.picks ? (asked) => shown.report("picked", { ...asked, time: (shown.picked = Date.now()) }) : null,
    });
    hub.scenes.set(data.key, shown);
    const early = [...hub.feeds.values()].filter(({ id }) => id === data.id);
    shown.scene.receive(early.map(({ arrival }) => arrival));
  }
  shown.report = setStateValue;
  if (data.answered && data.answered === shown.picked) shown.scene.pointing.answered(); // it was refused
}
