// Starts the app, and says so if it cannot start or if it stops.
import init from "./app.js";

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** In a release, a panic is a bare trap that reaches no hook. @param {unknown} error */
function watchForPanic(error) {
  const banner = byId("trouble");
  if (!(error instanceof WebAssembly.RuntimeError) || !banner.hidden) return;
  banner.append(error.stack ?? error.message);
  banner.hidden = false;
}

/** @param {unknown} error */
function showFailure(error) {
  byId("cause").textContent = `Its WebAssembly did not start (${error}).`;
  byId("failure").hidden = false;
}

if (globalThis.WebAssembly) {
  addEventListener("error", (event) => watchForPanic(event.error));
  addEventListener("unhandledrejection", (event) => watchForPanic(event.reason));
  init().catch(showFailure);
} else {
  showFailure("this browser has it turned off");
}
