// A text broken into lines that fit.

// Breaks after a space or an underscore, and inside a word only if it fills a line by itself.
export function wrapped(text, fits) {
  const lines = [""];
  for (const word of text.match(/[^ _]+[ _]*|[ _]+/g) ?? []) {
    for (const piece of fits(word.trimEnd()) ? [word] : word) {
      if (lines.at(-1) && !fits((lines.at(-1) + piece).trimEnd())) lines.push("");
      lines[lines.length - 1] += piece;
    }
  }
  return lines.map((line) => line.trimEnd());
}
