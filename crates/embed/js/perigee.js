// Defines <perigee-display> and <perigee-flash>. On a server it does nothing.
import { PerigeeDisplay } from "./display.js";
import { showButton } from "./flash.js";
import { Base, adopt } from "./shadow.js";

class PerigeeFlash extends Base {
  #root = this.attachShadow({ mode: "open" });
  #stop = showButton(this, this.#root);

  adoptedCallback() {
    adopt(this.#root);
  }

  /** A port stays open until it is closed. An element that is only being moved is back by then. */
  disconnectedCallback() {
    queueMicrotask(() => {
      if (!this.isConnected) this.#stop();
    });
  }
}

for (const [name, element] of Object.entries({ "perigee-display": PerigeeDisplay, "perigee-flash": PerigeeFlash })) {
  if (globalThis.customElements && !customElements.get(name)) customElements.define(name, element);
}

export { PerigeeDisplay, PerigeeFlash };
