// <perigee-flash>: only the button. The rest is downloaded on its first click.
import { DownloadError, downloadBytes, failureAlert, imported, instantiate } from "./load.js";
import { adopt, emit, make, messageOf } from "./shadow.js";

const STYLES = `
:host{display:block}
:host([hidden]),[hidden]{display:none!important}
button{padding:.45em 1em;border:1px solid #888;border-radius:6px;background:none;color:inherit;font:inherit;cursor:pointer}
button:disabled{opacity:.5}
.main{border-color:transparent;background:var(--perigee-accent,light-dark(#9c4400,#b85200));color:#fff}
::slotted([hidden]){display:contents!important}
p{margin:.6em 0}
.failure button{margin-right:.6em}`;

/**
 * @param {HTMLElement} host
 * @param {ShadowRoot} root
 * @returns {() => void} Stops any work in hand, and releases the port.
 */
export function showButton(host, root) {
  let work = new AbortController();
  /** The closing check of the last write, which keeps the port until it ends. @type {Promise<import("./flashing.js").Result> | undefined} */
  let check;
  const button = make("button", { class: "main", part: "button" }, make("slot", {}, "Configure my display"));
  const status = make("p", { role: "status", part: "status" });
  const panel = make("div", { part: "panel" });
  const why = isSecureContext
    ? "This browser has no Web Serial. To configure the display, use Chrome, Edge or Firefox 151 or later on a computer."
    : "To configure the display, open this page over https.";
  adopt(root, STYLES);
  root.append(...("serial" in navigator ? [button, status, panel] : [make("slot", { name: "unsupported" }, why)]));

  button.onclick = async () => {
    // First of all: waiting for a download would use up the click that allows a chooser.
    const choosing = navigator.serial.requestPort();
    choosing.catch(() => {});
    button.disabled = true;
    status.textContent = "";
    panel.replaceChildren();
    work.abort();
    work = new AbortController();
    const removal = work.signal;
    await check;
    check = undefined;
    let result;
    try {
      const [profile, flash] = await Promise.all([profileOf(host), loadFlasher()]);
      ({ result, check } = await flash(choosing, profile, { root, status, panel, removal }));
    } catch (error) {
      result = { done: false, summary: `Failed. ${messageOf(error)}` };
      if (error instanceof DownloadError) panel.append(failureAlert(error, "A download failed, so nothing was written.", () => button.click()));
    }
    status.textContent = result.summary;
    button.disabled = false;
    check?.then((checked) => emit(host, "check", checked));
    emit(host, "finish", result);
  };
  return () => work.abort();
}

async function loadFlasher() {
  const { flash, initSync } = await imported(import("./flashing.js"), "The flasher could not be downloaded.");
  await instantiate(initSync, new URL("./flasher_bg.wasm", import.meta.url));
  return flash;
}

/** The file that the element names, or else its own JSON. @param {HTMLElement} host */
async function profileOf(host) {
  const url = host.getAttribute("profile");
  if (url) return downloadBytes(url);
  const json = host.querySelector('script[type="application/json"]')?.textContent;
  if (json) return new TextEncoder().encode(json);
  throw new Error("This page gives no profile attribute.");
}
