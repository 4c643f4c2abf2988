// Defines <perigee-display> and <perigee-flash>. On a server it does nothing.
import { PerigeeDisplay } from "./display.js";
import { PerigeeFlash } from "./flash.js";

for (const [name, element] of Object.entries({ "perigee-display": PerigeeDisplay, "perigee-flash": PerigeeFlash })) {
  if (globalThis.customElements && !customElements.get(name)) customElements.define(name, element);
}

export { PerigeeDisplay, PerigeeFlash };
