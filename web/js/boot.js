// Starts the app. It is a file of its own because the security policy allows no inline script.
import init from "./app.js";

init().catch((/** @type {unknown} */ error) => {
  const banner = document.getElementById("trouble");
  // A panic has already put its own message there.
  if (banner?.hidden) {
    banner.textContent = `Perigee could not start. It needs WebAssembly, and a web server rather than a file: address. ${error}`;
    banner.hidden = false;
  }
});
