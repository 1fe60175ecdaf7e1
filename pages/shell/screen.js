// Tells the server when the window is narrow, so that charts can be laid out for it.

export default function ({ data, setStateValue }) {
  const query = window.matchMedia(`(max-width: ${data.limit}px)`);
  const tell = () => {
    if (query.matches !== data.narrow) setStateValue("narrow", query.matches);
  };
  tell();
  query.onchange = tell;
  return () => {
    query.onchange = null;
  };
}
