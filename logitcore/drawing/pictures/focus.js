// Tab inside an enlarged chart. It would leave a popover for the hidden page, and a dialog for the browser's bar.

const TAB_STOPS = "a[href], button, input, select, summary, [tabindex]";

// Returns the function that lets Tab go again.
export function keepTabIn(view) {
  const pressed = (event) => {
    if (event.key !== "Tab") return;
    const stops = [...view.querySelectorAll(TAB_STOPS)].filter(
      (node) => node.tabIndex >= 0 && !node.disabled && node.checkVisibility({ visibilityProperty: true }),
    );
    if (event.shiftKey) stops.reverse();
    const from = document.activeElement;
    const ahead = event.shiftKey ? from.DOCUMENT_POSITION_PRECEDING : from.DOCUMENT_POSITION_FOLLOWING;
    if (view.contains(from) && stops.some((node) => from.compareDocumentPosition(node) & ahead)) return;
    if (!stops.length) return; // the view has left the page
    event.preventDefault();
    stops[0].focus();
  };
  document.addEventListener("keydown", pressed);
  return () => document.removeEventListener("keydown", pressed);
}
