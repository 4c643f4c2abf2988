// Starts the app. It is a file of its own because the security policy allows no inline script.
import init from "./app.js";
import { prefetch } from "./later.js";

/** @param {string} message */
function showTrouble(message) {
  const banner = document.getElementById("trouble");
  if (banner?.hidden) Object.assign(banner, { textContent: message, hidden: false });
}

/** In a release, a panic is a bare trap that reaches no hook. @param {unknown} error */
function watchForPanic(error) {
  if (error instanceof WebAssembly.RuntimeError || (error instanceof DOMException && error.name === "NetworkError")) showTrouble(`${document.getElementById("trouble")?.textContent} ${error.stack ?? error}`);
}

addEventListener("error", (event) => watchForPanic(event.error));
addEventListener("unhandledrejection", (event) => watchForPanic(event.reason));

// The later part is downloaded at the first sign of a person, so that it is there by their first click.
for (const sign of ["pointermove", "pointerdown", "keydown", "dragenter"]) addEventListener(sign, prefetch, { once: true });
// A service worker has it at hand, and offline a blocking request would not reach it.
if (/^#\/(?!script)/.test(location.hash) || navigator.serviceWorker?.controller) await prefetch();

init().catch((/** @type {unknown} */ error) => {
  showTrouble(`Perigee could not start. It needs WebAssembly, and a web server rather than a file: address. ${error}`);
});
