// Defines <perigee-display> and <perigee-flash>. On a server it does nothing.
import { PerigeeDisplay } from "./display.js";
import { Base } from "./shadow.js";

/** Only a page that has one downloads its button. */
class PerigeeFlash extends Base {
  constructor() {
    super();
    import("./flash.js").then(({ showButton }) => showButton(this));
  }
}

for (const [name, element] of Object.entries({ "perigee-display": PerigeeDisplay, "perigee-flash": PerigeeFlash })) {
  if (globalThis.customElements && !customElements.get(name)) customElements.define(name, element);
}

export { PerigeeDisplay, PerigeeFlash };
