// The Streamlit side: it keeps a scene alive across reruns, and reports where the control is let go.

const hub = (window.logitcoreLive ??= { feeds: new Map(), scenes: new Map() });

export default function ({ data, parentElement, setStateValue }) {
  if (data.arrivals) {
    for (const arrival of data.arrivals) hub.feeds.set(arrival.name, { id: data.id, arrival });
    const shown = hub.scenes.get(data.key);
    if (shown?.id === data.id) shown.scene.receive(data.arrivals);
    return;
  }
  const root = parentElement.querySelector(".lc-scene") ?? make(parentElement, "div");
  let shown = hub.scenes.get(data.key);
  if (shown?.id !== data.id || shown.root !== root) {
    const hadFocus = root.contains(document.activeElement);
    shown?.scene.close();
    shown = { id: data.id, root, sent: new Set() };
    shown.scene = new Scene(root, JSON.parse(data.scene), (choice) => {
      shown.sent.add(shown.scene.controls[0].value);
      shown.report("released", { choice, time: Date.now() });
    });
    hub.scenes.set(data.key, shown);
    if (hadFocus) shown.scene.controls[0].input.focus();
    shown.scene.receive([...hub.feeds.values()].filter(({ id }) => id === data.id).map((feed) => feed.arrival));
  }
  shown.report = setStateValue;
  if (data.exact) {
    const [control] = shown.scene.controls;
    // An answer to an earlier release must not pull the control back.
    if (!control.busy && !shown.sent.has(data.exact.at)) control.show(data.exact.at);
    if (control.value === data.exact.at) shown.sent.clear();
    shown.scene.receive([{ name: "own", exact: data.exact }]);
  }
}
