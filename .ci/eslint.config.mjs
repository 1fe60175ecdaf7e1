import js from "@eslint/js";

// Only those in use: the window's `top`, `name` and so on would hide a missing variable.
const browser = [
  "Blob", "ResizeObserver", "URL", "cancelAnimationFrame", "clearTimeout", "document",
  "getComputedStyle", "performance", "requestAnimationFrame", "setTimeout", "window",
];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: Object.fromEntries(browser.map((name) => [name, "readonly"])) },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
