// Leaves the visitor's secret with their browser, which sends it on each new connection.

export default function ({ data }) {
  const secure = window.location.protocol === "https:" ? "; Secure" : "";
  const terms = `Max-Age=${data.seconds}; Path=/; SameSite=Strict${secure}`;
  document.cookie = `${data.name}=${data.secret}; ${terms}`;
}
