// Turns a page's `perigee` code blocks into displays, for generators that leave them as code.
import "./perigee.js";
import { make } from "./shadow.js";

/** How Markdown converters, Jekyll, Sphinx and GitHub's own converter mark a block's language. */
const BLOCKS = "pre:has(> code.language-perigee), pre.language-perigee, .language-perigee pre, .highlight-perigee pre, pre[lang=perigee]";

/** @param {ParentNode} [within] For a site that changes pages without loading them, call this again. */
export function upgrade(within = document) {
  // The switches are the address's query, as in fences.js?bezel&autoplay.
  const switches = Object.fromEntries(new URL(import.meta.url).searchParams);
  for (const block of within.querySelectorAll(BLOCKS)) {
    if (block.closest("perigee-display")) continue;
    const script = /** @type {HTMLElement} */ (block.querySelector("code") ?? block).innerText;
    const model = script.match(/^\s*model\s+(\S+)/im)?.[1];
    block.replaceWith(make("perigee-display", { ...switches, ...(model && { model }) }, make("pre", { hidden: "" }, script)));
  }
}

if (globalThis.document?.readyState === "loading") addEventListener("DOMContentLoaded", () => upgrade());
else if (globalThis.document) upgrade();
