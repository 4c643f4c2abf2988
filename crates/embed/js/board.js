// The panel under a display that runs a firmware: the board's inputs, what was found, and its consoles.
import { adopt, make, onPressAndRelease } from "./shadow.js";

/** @import { News } from "../../board/js/messages.js" */
/** @import { Sketch } from "./sketch.js" */

const STYLES = `
.board{overflow:auto;font:13px/1.4 system-ui,sans-serif}
.inputs{display:flex;flex-wrap:wrap;gap:6px;align-items:center;padding:2px}
.inputs span{display:contents}
.inputs button{padding:3px 12px;border:1px solid #888;border-radius:6px;background:none;color:inherit;font:inherit;cursor:pointer;touch-action:manipulation;user-select:none}
.inputs button:active{background:#8884}
.inputs label{display:flex;gap:6px;align-items:center;padding-left:6px}
.inputs output{width:4ch}
.board p{margin:6px 0 0}
.troubles p{padding-left:.6em;border-left:3px solid #d98a00}
.console{max-height:4.2em;display:flex;flex-direction:column-reverse;overflow:auto;font-family:ui-monospace,monospace;white-space:pre-wrap}`;

/**
 * @param {import("./body.js").Body} body
 * @param {Sketch} sketch
 * @param {AbortSignal} removal
 * @returns {(news?: News) => void} Brings the panel up to date.
 */
export function showBoard(body, sketch, removal) {
  adopt(body.root, STYLES);
  const pause = make("button");
  pause.onclick = () => sketch.setPlaying(!sketch.isPlaying);
  const reset = make("button", {}, "Reset");
  reset.onclick = () => sketch.send({ type: "reset" });
  const sliders = make("span");
  const buttons = make("span");
  const summary = make("p");
  const troubles = make("div", { class: "troubles", "aria-live": "polite" });
  const consoles = make("div");
  body.board.append(make("div", { class: "inputs" }, pause, reset, sliders, buttons), troubles, summary, consoles);
  removal.onabort = () => body.board.replaceChildren();

  return (news) => {
    setText(pause, sketch.isPlaying ? "Pause" : "Play");
    if (!news) return;
    setText(summary, news.summary);
    keepRows(sliders, news.sliders, (it) => it.name, (it) => slider(it, sketch));
    keepRows(buttons, news.buttons, (it) => it.name, (it) => pushButton(it, sketch));
    keepRows(troubles, news.problem ? [news.problem, ...news.warnings] : news.warnings, String, (it) => make("p", {}, it));
    keepRows(consoles, news.consoles, (it) => it.port, (it) => make("p", { class: "console", role: "log", "aria-label": it.port, tabindex: "0" }));
    news.consoles.forEach(({ port, text }, index) => setText(consoles.children[index], `${port}: ${text}`));
  };
}

/** @param {News["sliders"][number]} input @param {Sketch} sketch */
function slider({ channel, name, value }, sketch) {
  const range = make("input", { type: "range", max: "1023", value: `${value}`, "aria-label": name });
  const reading = make("output", { "aria-hidden": "true" }, range.value);
  range.oninput = () => {
    reading.value = range.value;
    sketch.send({ type: "analog", channel, value: range.valueAsNumber });
  };
  return make("label", {}, name, range, reading);
}

/** @param {News["buttons"][number]} input @param {Sketch} sketch */
function pushButton({ pin, name }, sketch) {
  const button = make("button", {}, name);
  onPressAndRelease(button, (isPressed) => sketch.send({ type: "button", pin, isPressed }));
  return button;
}

/**
 * Gives each item a child, and keeps those that are there, so that a drag or the focus is not lost.
 * @template Item
 * @param {HTMLElement} parent
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 * @param {(item: Item) => HTMLElement} create
 */
function keepRows(parent, items, keyOf, create) {
  const keys = items.map(keyOf);
  for (const child of [...parent.children]) {
    if (!keys.includes(child.getAttribute("data-key") ?? "")) child.remove();
  }
  items.forEach((item, index) => {
    const present = parent.children[index];
    if (present?.getAttribute("data-key") === keys[index]) return;
    const child = create(item);
    child.setAttribute("data-key", keys[index]);
    parent.insertBefore(child, present ?? null);
  });
}

/** Setting the same text again would end the reader's selection. @param {Element} element @param {string} text */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
