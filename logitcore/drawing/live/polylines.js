// The geometry of drawn lines: lists of [x, y] in pixels, with null for a break.

import { clamp } from "./dom.js";

const GLIDE = { duration: 350, easing: "ease-out" };

// Hundreds of long lines draw faster without the points that share a pixel column.
export function thinned(pixels) {
  const column = (i) => Math.floor(pixels[i]?.[0] / 2);
  return pixels.filter((_, i) => column(i) !== column(i + 1));
}

// With a `stamp`, which is a piece of path, each point stands alone.
export function trace(pixels, stamp) {
  let [path, penDown] = ["", false];
  for (const pixel of pixels) {
    if (pixel) {
      const [x, y] = pixel.map((value) => clamp(value, -1e4, 1e4).toFixed(1));
      path += stamp ? `M${x} ${y}${stamp}` : `${penDown ? "L" : "M"}${x} ${y}`;
    }
    penDown = Boolean(pixel);
  }
  return path;
}

// From a point to a line that runs from left to right. Beyond `reach` it may be too large.
export function distance(pixels, x, y, reach) {
  let least = Infinity;
  for (let i = 1; i < pixels.length; i++) {
    const [a, b] = [pixels[i - 1], pixels[i]];
    if (!a || !b || b[0] < x - reach || a[0] > x + reach) continue;
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const share = clamp(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(a[0] + share * dx - x, a[1] + share * dy - y));
  }
  return least;
}

// A line moves from its earlier shape into its own, so that the eye can follow it.
export function glide(node, earlier, pixels) {
  if (window.matchMedia("(prefers-reduced-motion: reduce)").matches || [...earlier, ...pixels].includes(null)) return;
  const from = pixels.map(([x]) => [x, heightAt(earlier, x)]);
  node.animate({ d: [from, pixels].map((shape) => `path("${trace(shape)}")`) }, GLIDE);
}

function heightAt(pixels, x) {
  const next = pixels.findIndex((pixel) => pixel[0] >= x);
  if (next < 1) return pixels.at(next)[1];
  const [a, b] = [pixels[next - 1], pixels[next]];
  return a[1] + ((x - a[0]) / (b[0] - a[0])) * (b[1] - a[1]);
}
