import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/", "fuzz/"] },
  js.configs.recommended,
  { files: ["crates/board/**", "crates/embed/js/**", "web/js/**"], languageOptions: { globals: globals.browser } },
  // Tests run in Node, and pass functions to the page.
  { files: ["tests/**", "crates/xtask/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
