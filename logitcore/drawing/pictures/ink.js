// A theme's colours, as they should be on white paper.

const GREY_CHROMA = 40; // of 255: a colour with less counts as a grey
const [DARK_PAPER, DARK_INK, LIGHT_INK] = [28, 250, 40];

// A computed colour as [red, green, blue, alpha], or null if it is none.
export function channels(colour) {
  const [, notation, numbers] = colour.match(/(rgba?\(|color\(srgb )([^)]*)/) ?? [];
  if (!notation) return null;
  const [red, green, blue, alpha = 1] = numbers.split(/[ ,/]+/).map(Number);
  return [...[red, green, blue].map((part) => (notation.startsWith("rgb") ? part : 255 * part)), alpha];
}

// Returns a function from a computed colour to the SVG attributes `name` and `name`-opacity.
// Under a dark theme, greys are turned over: its paper becomes white and its text nearly black.
export function inkFor(node) {
  const isDark = channels(getComputedStyle(node).color)[1] > 150;
  return (name, colour, opacity = 1) => {
    const found = channels(colour);
    if (!found?.[3]) return { [name]: "none" };
    let rgb = found.slice(0, 3);
    if (isDark && Math.max(...rgb) - Math.min(...rgb) < GREY_CHROMA) {
      const share = Math.max(0, (rgb[1] - DARK_PAPER) / (DARK_INK - DARK_PAPER));
      rgb = rgb.map(() => 255 - share * (255 - LIGHT_INK));
    }
    const hex = rgb.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("");
    const alpha = +(found[3] * opacity).toFixed(3);
    return { [name]: `#${hex}`, [`${name}-opacity`]: alpha < 1 ? alpha : null };
  };
}
