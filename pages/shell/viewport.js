// Tells the server when the window is narrow, so that charts can be laid out for it.

// On a phone the menu is in the sidebar, which would go on covering the page just chosen.
function closeMenu(event) {
  if (!event.target.closest?.('[data-testid="stSidebarNavLink"]')) return;
  const header = document.querySelector('[data-testid="stSidebarHeader"]');
  window.setTimeout(() => header?.querySelector("button")?.click());
}

export default function ({ data, setStateValue }) {
  const query = window.matchMedia(`(max-width: ${data.limit}px)`);
  const tell = () => {
    document.body.dataset.widthKnown = query.matches === data.narrow;
    if (query.matches !== data.narrow) setStateValue("narrow", query.matches);
  };
  tell();
  query.onchange = tell;
  document.addEventListener("click", closeMenu);
  return () => {
    query.onchange = null;
    document.removeEventListener("click", closeMenu);
  };
}
