// Looks after the page until the app has started. It is inline, so that it runs when no download does.
{
  const parsed = new Promise((resolve) => document.addEventListener("readystatechange", resolve, { once: true }));
  const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

  const hasStoredScript = () => {
    try {
      return localStorage.getItem("perigee/1/script") !== null;
    } catch {
      // The app tells of blocked storage itself.
      return false;
    }
  };
  if (hasStoredScript() || location.hash.includes("script=")) document.documentElement.classList.add("has-script");

  // A reload keeps a link's script, and gets the newest release if this page's files have gone.
  parsed.then(() => (byId("retry").onclick = () => location.reload()));

  /** @param {Event} event */
  const tellOfDownload = async ({ target }) => {
    if (!(target instanceof Element && target.matches("script, link[rel=stylesheet]"))) return;
    await parsed;
    byId("cause").textContent = `${target.getAttribute("src") ?? target.getAttribute("href")} did not arrive.`;
    byId("failure").hidden = false;
  };
  addEventListener("error", tellOfDownload, { capture: true });
}
