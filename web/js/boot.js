// Starts the app. It is a file of its own because the security policy allows no inline script.
import init from "./app.js";

/** @param {string} message */
function showTrouble(message) {
  const banner = document.getElementById("trouble");
  if (banner?.hidden) Object.assign(banner, { textContent: message, hidden: false });
}

/** In a release, a panic is a bare trap that reaches no hook. @param {unknown} error */
function watchForPanic(error) {
  if (error instanceof WebAssembly.RuntimeError) showTrouble(`${document.getElementById("trouble")?.textContent} ${error.stack ?? error}`);
}

addEventListener("error", (event) => watchForPanic(event.error));
addEventListener("unhandledrejection", (event) => watchForPanic(event.reason));

init().catch((/** @type {unknown} */ error) => {
  showTrouble(`Perigee could not start. It needs WebAssembly, and a web server rather than a file: address. ${error}`);
});
