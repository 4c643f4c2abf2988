// Defines <perigee-display> and <perigee-flash>. On a server it does nothing.
import { PerigeeDisplay } from "./display.js";
import { Base, adopt } from "./shadow.js";

/** Only a page that has one downloads its button. */
class PerigeeFlash extends Base {
  /** It hides the slots' texts from the start. */
  #root = this.attachShadow({ mode: "open" });
  #stop = import("./flash.js").then(({ showButton }) => showButton(this, this.#root));

  adoptedCallback() {
    adopt(this.#root);
  }

  /** A port stays open until it is closed. An element that is only being moved is back by then. */
  disconnectedCallback() {
    this.#stop.then((stop) => this.isConnected || stop());
  }
}

for (const [name, element] of Object.entries({ "perigee-display": PerigeeDisplay, "perigee-flash": PerigeeFlash })) {
  if (globalThis.customElements && !customElements.get(name)) customElements.define(name, element);
}

export { PerigeeDisplay, PerigeeFlash };
