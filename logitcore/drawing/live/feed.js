// A feed: later numbers for a scene, or the scene that replaces a sketch. It is small, since every
// mounted component brings its own copy of its script and styles.

import { hub } from "./hub.js";

export default function ({ data }) {
  const shown = hub.scenes.get(data.key);
  if (data.scene) {
    hub.refined.set(data.key, data);
    shown?.redraw();
    return;
  }
  for (const arrival of data.arrivals) hub.feeds.set(arrival.name, { id: data.id, arrival });
  if (shown?.id === data.id) shown.scene.receive(data.arrivals);
}
