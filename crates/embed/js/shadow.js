// Building shadow DOM without markup or inline styles, both of which a security policy may forbid.

/** What the elements extend. A server has no HTMLElement. */
export const Base = /** @type {typeof HTMLElement} */ (globalThis.HTMLElement ?? class {});

/** How an error looks. It has its own background, since the page behind may be of any colour. */
export const ERROR_STYLE = "padding:.5em;background:#16181b;color:#ffd9d5;font:13px/1.4 monospace";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Node[]} children
 */
export function makeSvg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** A sheet belongs to one document. @type {WeakMap<Document, Map<string, CSSStyleSheet>>} */
const sheets = new WeakMap();
/** Each root keeps its styles here, since the flasher, which is loaded later, has its own copy of this module. */
const STYLES = Symbol.for("perigee styles");

/**
 * Adds styles, parsed once for the whole page. Call it again when the root has moved to another document.
 * @param {ShadowRoot & { [STYLES]?: Set<string> }} root
 * @param {string} [css]
 */
export function adopt(root, css = "") {
  const page = root.ownerDocument;
  const parsed = sheets.get(page) ?? new Map();
  sheets.set(page, parsed);
  root[STYLES] ??= new Set();
  root[STYLES].add(css);
  const all = [...root[STYLES]];
  if (!page.defaultView) return;
  for (const text of all) {
    if (parsed.has(text)) continue;
    const sheet = new page.defaultView.CSSStyleSheet();
    sheet.replaceSync(text);
    parsed.set(text, sheet);
  }
  root.adoptedStyleSheets = all.map((text) => parsed.get(text));
}

/**
 * @param {HTMLElement} element
 * @param {string} type
 * @param {unknown} detail
 */
export function emit(element, type, detail) {
  element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
}

/** @param {HTMLElement} key @param {(down: boolean) => void} onKey */
export function onPressAndRelease(key, onKey) {
  key.onpointerdown = () => onKey(true);
  key.onpointerup = key.onpointerleave = () => onKey(false);
  // The keyboard and assistive technology click without pressing.
  key.onclick = (event) => {
    if (event.detail) return;
    onKey(true);
    onKey(false);
  };
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
