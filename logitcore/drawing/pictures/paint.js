// Laid-out HTML and SVG, copied into plain SVG: shapes and text with attributes, and no style
// sheet or foreignObject, which slide programs cannot show.

import { make } from "../live/dom.js";
import { channels, inkFor } from "./ink.js";

const UNPAINTED = "style, title, .draglayer, .hoverlayer, [type=range]";
const GEOMETRY = /^(id|d|[cdr]?[xy][12]?|r|width|height|points|transform|viewBox|clipPathUnits)$/;
const STROKE = ["stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"];
const [HALO_OPACITY, HATCH_PIXELS] = [0.85, 8];
const round = (value) => +value.toFixed(2);

// Control characters would make the file unreadable as XML.
export const printable = (text) => text.replace(/\p{Cc}|[\ufffe\uffff]/gu, " ");

// Paints `node` into the SVG element `parent`, with its top left corner at 0, 0.
export function paint(parent, node) {
  new Painter(node).element(parent, node);
}

class Painter {
  constructor(node) {
    Object.assign(this, { origin: node.getBoundingClientRect(), ink: inkFor(node) });
  }

  place({ left, top, width, height }) {
    return { x: round(left - this.origin.left), y: round(top - this.origin.top), width: round(width), height: round(height) };
  }

  element(parent, node) {
    const style = getComputedStyle(node);
    if (!isPainted(node, style)) return;
    const layer = style.opacity < 1 ? make(parent, "g", { opacity: style.opacity }) : parent;
    const box = this.place(node.getBoundingClientRect());
    if (node.matches("[type=checkbox]")) return this.centred(layer, box, style, node.checked ? "on" : "off");
    this.box(layer, box, style);
    if (node.matches("input")) return this.centred(layer, box, style, node.value);
    if (node.matches("svg")) return this.drawing(layer, node, box);
    this.before(layer, box, getComputedStyle(node, "::before"));
    for (const child of node.childNodes) {
      if (child.nodeType === child.TEXT_NODE) this.text(layer, child, style);
      else if (child.nodeType === child.ELEMENT_NODE) this.element(layer, child);
    }
  }

  // HTML

  box(parent, box, style) {
    const { x, y, width, height } = box;
    const rect = (shape, colour) => {
      if (shape.width && shape.height && channels(colour)?.[3]) make(parent, "rect", { ...shape, ...this.ink("fill", colour) });
    };
    const radius = style.borderTopLeftRadius;
    const rx = Math.min(parseFloat(radius) * (radius.endsWith("%") ? width / 100 : 1), height / 2) || null;
    rect({ ...box, rx }, style.backgroundColor);
    // A gradient is hatching if it repeats, and else a line down the middle.
    if (style.backgroundImage.startsWith("repeating")) {
      make(parent, "path", { d: hatching(box), "stroke-width": 2, ...this.ink("stroke", style.backgroundImage) });
    } else rect({ ...box, x: x + width / 2 - 0.5, width: 1 }, style.backgroundImage);

    const line = (x1, y1, x2, y2, size, colour, more) =>
      make(parent, "line", { x1, y1, x2, y2, "stroke-width": size, ...this.ink("stroke", colour), ...more });
    const sides = { Top: [x, y, x + width, y], Bottom: [x, y + height, x + width, y + height], Left: [x, y, x, y + height], Right: [x + width, y, x + width, y + height] };
    const size = (side) => parseFloat(style[`border${side}Width`]);
    const bordered = Object.keys(sides).filter(size);
    if (bordered.length === 4) {
      const half = size("Top") / 2;
      const inside = { x: x + half, y: y + half, width: width - 2 * half, height: height - 2 * half, rx };
      make(parent, "rect", { ...inside, fill: "none", "stroke-width": 2 * half, ...this.ink("stroke", style.borderTopColor) });
    } else {
      for (const side of bordered) {
        const dashes = { dashed: "4 3", dotted: "2 2" }[style[`border${side}Style`]];
        line(...sides[side], size(side), style[`border${side}Color`], { "stroke-dasharray": dashes });
      }
    }
    // A shadow without blur is a rule along one side.
    for (const [, colour, dx, dy, inset] of style.boxShadow.matchAll(/(\w+\([^)]*\)) (\S+)px (\S+)px 0px 0px( inset)?/g)) {
      const isFar = +dx + +dy > 0 !== Boolean(inset);
      line(...sides[(+dx ? ["Left", "Right"] : ["Top", "Bottom"])[+isFar]], Math.abs(+dx + +dy), colour);
    }
  }

  // A ::before that is only a shape, such as a dial's knob.
  before(parent, { x, y }, style) {
    if (style.content !== '""' || style.position !== "absolute") return;
    const [left, top, width, height] = [style.left, style.top, style.width, style.height].map(parseFloat);
    this.box(parent, { x: x + left, y: y + top, width, height }, style);
  }

  // One SVG text for each line that the browser has set.
  text(parent, node, style) {
    const range = document.createRange();
    const lines = [];
    for (const { 0: letter, index } of node.data.matchAll(/\S\p{M}*/gu)) {
      range.setStart(node, index);
      range.setEnd(node, index + letter.length);
      const box = this.place([...range.getClientRects()].at(-1) ?? this.origin);
      const line = lines.at(-1);
      if (line && Math.abs(box.y - line.y) < box.height / 2) Object.assign(line, { x: Math.min(line.x, box.x), end: range.endOffset });
      else lines.push({ ...box, start: index, end: range.endOffset });
    }
    for (const line of lines) this.words(parent, line, style, node.data.slice(line.start, line.end));
  }

  centred(parent, box, style, words) {
    this.words(parent, { ...box, x: box.x + box.width / 2 }, style, words).setAttribute("text-anchor", "middle");
  }

  words(parent, { x, y, height }, style, words) {
    const baseline = round(y + height / 2 + 0.35 * parseFloat(style.fontSize));
    const struck = style.textDecorationLine === "line-through" ? "line-through" : null;
    const look = { ...fontOf(style), ...this.ink("fill", style.color), "text-decoration": struck };
    return make(parent, "text", { x, y: baseline, ...look }, printable(words));
  }

  // SVG

  drawing(parent, svg, box) {
    const layer = make(parent, "g", { transform: `translate(${box.x} ${box.y})` });
    for (const child of svg.children) this.shape(layer, child);
    if (svg.getAttribute("preserveAspectRatio") !== "none") return;
    // Stretch the points and not the pen: slide programs ignore `vector-effect`.
    const { width, height } = svg.viewBox.baseVal;
    const stretch = (_, x, y) => `${round((x * box.width) / width)},${round((y * box.height) / height)}`;
    for (const path of layer.querySelectorAll("[d]")) {
      path.setAttribute("d", path.getAttribute("d").replace(/([-\d.e]+)[ ,]([-\d.e]+)/g, stretch));
    }
  }

  shape(parent, node) {
    if (node.nodeType === node.TEXT_NODE) return parent.append(printable(node.data));
    const style = getComputedStyle(node);
    if (!isPainted(node, style) && !node.closest("defs")) return;
    const copy = parent.appendChild(node.cloneNode(false));
    for (const name of copy.getAttributeNames()) if (!GEOMETRY.test(name)) copy.removeAttribute(name);
    const clip = node.getAttribute("clip-path")?.match(/#[^)'"]+/);
    const isText = node.matches("text, tspan");
    const pen = {
      ...this.ink("stroke", style.stroke, style.strokeOpacity),
      ...Object.fromEntries(style.stroke === "none" ? [] : STROKE.map((name) => [name, style.getPropertyValue(name).replaceAll("px", "")])),
    };
    const fill = this.ink("fill", style.fill, style.fillOpacity);
    const struck = getComputedStyle(node.parentNode).textDecorationLine === "line-through" ? "line-through" : null;
    const lettering = { ...fill, ...fontOf(style), "text-anchor": style.textAnchor, "text-decoration": struck };
    setAttributes(copy, { "clip-path": clip && `url(${clip})`, opacity: style.opacity < 1 ? style.opacity : null });
    if (!node.matches("g, svg, defs, clipPath")) setAttributes(copy, isText ? lettering : { ...fill, ...pen });
    for (const child of node.childNodes) this.shape(copy, child);
    if (node.matches("g, defs") && !copy.hasChildNodes()) copy.remove();
    // The halo is a text of its own, since slide programs ignore `paint-order`.
    if (node.matches("text") && pen.stroke !== "none") {
      setAttributes(parent.insertBefore(copy.cloneNode(true), copy), { ...pen, opacity: HALO_OPACITY });
    }
  }
}

function hatching({ x, y, width, height }) {
  let path = "";
  for (let reach = HATCH_PIXELS; reach < width + height; reach += HATCH_PIXELS) {
    const [across, down] = [Math.min(reach, width), Math.min(reach, height)];
    path += `M${round(x + across)} ${round(y + reach - across)}L${round(x + reach - down)} ${round(y + down)}`;
  }
  return path;
}

function isPainted(node, style) {
  return !node.matches(UNPAINTED) && style.display !== "none" && style.visibility === "visible" && style.opacity > 0;
}

function fontOf({ fontSize, fontWeight, fontStyle }) {
  return {
    "font-size": round(parseFloat(fontSize)),
    "font-weight": fontWeight >= 600 ? "bold" : null,
    "font-style": fontStyle === "normal" ? null : fontStyle,
  };
}

function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) if (value != null) node.setAttribute(name, value);
}
