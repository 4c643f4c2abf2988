// What is inside <perigee-display>. It has its final size before anything else has loaded.
import { ERROR_STYLE, adopt, make } from "./shadow.js";
import { Status } from "./simulator.js";

// The text and the bar wait behind the canvas, where they need no layer of their own.
const STYLES = `
:host{display:block;container-type:inline-size;print-color-adjust:exact}
:host([hidden]),[hidden]{display:none!important}
.whole,.module{position:relative}
.module{min-height:0;container-type:inline-size}
.glass{position:absolute;inset:0;z-index:0;container-type:inline-size;background:#16181b}
canvas{display:block;width:100%;height:100%;contain:size;pointer-events:none}
pre,::slotted(*){position:absolute;inset:0;margin:0;overflow:hidden}
::slotted(*){width:100%!important;height:100%!important}
.pictured>div{visibility:hidden}
@media screen{.live>slot{display:none}.live>div{visibility:visible}}
.text{contain:strict;display:grid;place-content:center;color:transparent;font:calc(156cqw/var(--columns))/1 monospace;line-height:calc(152cqw/var(--columns))}
.error{${ERROR_STYLE};overflow:auto;white-space:pre-wrap}
.failure{${ERROR_STYLE};position:absolute;inset:auto 0 0;z-index:1;box-sizing:border-box;max-height:100%;margin:0;overflow:auto;overflow-wrap:anywhere;white-space:pre-wrap}
.failure button{float:right;margin-left:1em}
.bar{position:absolute;right:0;bottom:0;display:flex}
.text,.bar{z-index:-1}
.glass:hover>*,.bar:focus-within,:host(:not([autoplay],[listing])) .paused{z-index:0}
.glass:not(:hover,:focus-within) .paused a{position:absolute;opacity:0}
.bar>*{padding:4px 8px;border:0;background:#16181b;color:#fff;font:12px/16px system-ui,sans-serif;cursor:pointer}
@media print{.bar,.pictured>.failure{display:none}}
.keys{margin:2cqw auto 0}
.note{height:20px;margin:0;font:12px/20px system-ui,sans-serif;text-align:center}
.board,.editor,.listing{height:9em;margin-top:8px}
.listing{height:13em}
.values{height:calc(var(--count)*32px);margin-top:8px}`;

export class Body {
  canvas = make("canvas", { "aria-hidden": "true" });
  /** Unseen, for screen readers and for copying. */
  text = new Text();
  error = make("pre", { class: "error", role: "alert", tabindex: "0", hidden: "" });
  pause = make("button", { hidden: "" });
  link = make("a", { target: "_blank", rel: "noopener", part: "link" }, "Open in Perigee");
  #bar = make("div", { class: "bar" }, this.pause, this.link);
  glass = make("div", { class: "glass", role: "group", part: "glass" }, this.canvas, make("pre", { class: "text" }, this.text), this.error, this.#bar);
  module = make("div", { class: "module", part: "bezel" }, this.glass);
  keys = make("div", { class: "keys", part: "keypad" });
  #picture = make("slot");
  #whole = make("div", { class: "whole" }, this.module, this.keys, this.#picture);
  lastKey = make("p", { class: "note", "aria-live": "polite" });
  #inferred = make("p", { class: "note" });
  values = make("div", { class: "values", part: "controls" });
  editor = make("div", { class: "editor" });
  listing = make("div", { class: "listing", part: "listing" });
  board = make("div", { class: "board", part: "board" });
  #status = -1;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.root = host.attachShadow({ mode: "open", slotAssignment: "manual" });
    adopt(this.root, STYLES);
    this.root.append(make("div", { class: "layout" }, make("div", {}, this.#whole, this.lastKey, this.#inferred, this.values), this.listing), this.editor, this.board);
  }

  /**
   * Takes the room that the attributes ask for.
   * @param {string} name
   * @param {import("./models.js").Shape} shape
   * @param {(attribute: string) => boolean} has
   * @returns {boolean} Whether there is a bezel.
   */
  shapeFor(name, [columns, bareHeight, height, keys, inferred], has) {
    const hasBezel = has("bezel") || (has("keypad") && keys === "panel");
    this.module.style.aspectRatio = `1000/${hasBezel ? height : bareHeight}`;
    this.glass.style.cssText = `--columns:${columns}`;
    this.keys.hidden = !has("keypad") || !Array.isArray(keys);
    if (Array.isArray(keys)) this.keys.style.cssText = `width:${keys[0] / 10}%;aspect-ratio:${keys[0]}/${keys[1]}`;
    this.lastKey.hidden = !has("keypad") || !keys;
    this.#inferred.hidden = !inferred;
    this.#inferred.textContent = inferred ? `${name}: inferred from its siblings' manuals` : "";
    this.board.hidden = !has("firmware");
    this.values.hidden = !has("controls") || has("firmware");
    this.editor.hidden = !has("editable") || has("firmware");
    this.listing.hidden = !has("listing") || has("firmware");
    return hasBezel;
  }

  /** A picture stands in until the display is live, and in print. @param {Element | null} picture @param {boolean} isLive */
  showPicture(picture, isLive) {
    this.#picture.assign(...(picture ? [picture] : []));
    this.#whole.className = `whole${picture ? " pictured" : ""}${isLive ? " live" : ""}`;
  }

  /** Sets the pause button. @param {number} status As the simulator gives it. */
  showStatus(status) {
    // Even setting an attribute to what it is costs a pass over the styles.
    if (this.#status === status) return;
    this.#status = status;
    const isPlaying = status & Status.IsPlaying;
    const hasWaits = status & Status.HasWaits;
    this.pause.textContent = isPlaying ? "Pause" : "Play";
    this.pause.hidden = !hasWaits;
    this.#bar.classList.toggle("paused", Boolean(hasWaits && !isPlaying));
  }

  /** It lies over the picture too, and takes no room. @param {HTMLElement | null} alert */
  showFailure(alert) {
    this.#whole.querySelector(":scope > .failure")?.remove();
    if (alert) this.#whole.append(alert);
  }

  /** @param {string} message */
  showError(message) {
    this.error.hidden = !message;
    this.error.textContent = message;
  }
}
