// One entry in the browser's history for each thing that the visitor does, so that Back undoes it.
// Streamlit adds one at each step: when it clears the address, changes the page, and fills it again.

export default function () {
  const { history } = window;
  if (Object.hasOwn(history, "pushState")) return;
  const push = history.pushState;
  let acted = false;
  for (const kind of ["pointerup", "keydown", "click", "change"]) {
    window.addEventListener(kind, ({ isTrusted }) => (acted ||= isTrusted || kind === "change"), true);
  }
  history.pushState = (...entry) => {
    (acted ? push : history.replaceState).apply(history, entry);
    acted = false;
  };
}
