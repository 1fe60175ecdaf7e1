// A document in a notebook's cell. It sizes its own frame, so the notebook needs no script of ours.

import { channels } from "../pictures/ink.js";

const ENLARGED = ":is(.lc-scene, .wi-board):popover-open, dialog[open]";
const LOOK_EVERY_MS = 400; // no event tells of a new theme in every kind of notebook
const SHARE_OF_SCREEN = 0.8;

export function fitCell() {
  const frame = window.frameElement;
  if (!frame?.parentElement.matches(".logitcore-cell")) return;
  frame.previousElementSibling.hidden = true;
  document.documentElement.classList.add("doc-cell");
  const follow = () => {
    followTheme(frame);
    followHeight(frame);
  };
  follow();
  window.setInterval(follow, LOOK_EVERY_MS);
  new ResizeObserver(() => requestAnimationFrame(follow)).observe(document.body);
  for (const name of ["toggle", "close"]) document.addEventListener(name, follow, true);
}

function followTheme(frame) {
  const { style } = document.documentElement;
  let behind = frame.parentElement;
  while (behind && channels(getComputedStyle(behind).backgroundColor)?.[3] !== 1) behind = behind.parentElement;
  const scheme = channels(getComputedStyle(frame).color)?.[1] > 150 ? "dark" : "light";
  style.setProperty("--st-background-color", behind ? getComputedStyle(behind).backgroundColor : "");
  if (style.colorScheme === scheme) return;
  style.colorScheme = scheme;
  document.dispatchEvent(new window.Event("themechange"));
}

// The frame is as high as its content. While a chart is enlarged, it fills the notebook's window.
function followHeight(frame) {
  // Some notebooks put each output in a frame of their own, whose height follows ours.
  const isNested = window.parent !== window.top;
  const room = isNested ? SHARE_OF_SCREEN * window.screen.availHeight : window.parent.innerHeight;
  document.documentElement.style.setProperty("--window-percent", `${room / 100}px`);
  const isEnlarged = Boolean(document.querySelector(ENLARGED));
  const isLifted = isEnlarged && !isNested;
  if (isLifted !== Boolean(frame.popover)) {
    frame.parentElement.style.minHeight = isLifted ? frame.style.height : ""; // so that the notebook keeps its scroll
    frame.popover = isLifted ? "manual" : null;
    Object.assign(frame.style, { padding: 0, margin: 0, maxWidth: "none", color: "inherit" });
    if (isLifted) frame.showPopover();
  }
  frame.style.height = `${isEnlarged ? room : document.body.offsetHeight}px`;
}
