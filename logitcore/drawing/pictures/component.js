// The Streamlit side: the buttons of every chart with no control.

import { serveCharts } from "./served.js";

export default function () {
  serveCharts();
}
