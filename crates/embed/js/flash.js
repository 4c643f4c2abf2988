// <perigee-flash>: only the button. The rest is downloaded on its first click.
import { Base, adopt, emit, make, messageOf } from "./shadow.js";

const STYLES = `
:host{display:block}
:host([hidden]),[hidden]{display:none!important}
button{padding:.45em 1em;border:1px solid #888;border-radius:6px;background:none;color:inherit;font:inherit;cursor:pointer}
button:disabled{opacity:.5}
.main{border-color:transparent;background:var(--perigee-accent,#9c4400);color:#fff}
p{margin:.6em 0}`;

export class PerigeeFlash extends Base {
  #button = make("button", { class: "main", part: "button" }, make("slot", {}, "Configure my display"));
  #status = make("p", { role: "status", part: "status" });
  #panel = make("div", { part: "panel" });

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    adopt(root, STYLES);
    const why = isSecureContext
      ? "This browser has no Web Serial. To configure the display, use Chrome, Edge or Firefox 151 or later on a computer."
      : "To configure the display, open this page over https.";
    const supported = [this.#button, this.#status, this.#panel];
    root.append(...("serial" in navigator ? supported : [make("slot", { name: "unsupported" }, why)]));
    this.#button.onclick = () => this.#flash(root);
  }

  /** @param {ShadowRoot} root */
  async #flash(root) {
    // First of all: waiting for a download would use up the click that allows a chooser.
    const choosing = navigator.serial.requestPort();
    choosing.catch(() => {});
    this.#button.disabled = true;
    this.#status.textContent = "";
    this.#panel.replaceChildren();
    let result;
    try {
      const { flash } = await import("./flashing.js");
      result = await flash(choosing, this.getAttribute("profile"), root, this.#status, this.#panel);
    } catch (error) {
      result = { done: false, summary: `Failed. ${messageOf(error)}` };
    }
    this.#status.textContent = result.summary;
    this.#button.disabled = false;
    emit(this, "finish", result);
  }
}
