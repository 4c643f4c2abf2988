// The dialogue behind <perigee-flash>: identify, show the plan, confirm, write, report.
import { Flasher, chooser_refusal, initSync } from "./flasher.js";
import { download, instantiate } from "./load.js";
import { adopt, make } from "./shadow.js";

const STYLES = `
li{margin:.4em 0}
li :is(b,code){display:block;font-size:.85em;overflow-wrap:anywhere}
button{margin-right:.5em}
progress{display:block;width:100%;margin:.6em 0}`;

const UNLOCK_QUESTION = `Nothing answered. The display may be locked, or keep its replies for I2C.
Undo both until its next power-up, and look again? If a program left remember on, the unlock is stored.
Cancel if the display runs at a non-standard rate, where it could mishear this as a setting.`;

/** @param {boolean} triedUnlocking */
const cancelled = (triedUnlocking) => ({
  done: false,
  summary: triedUnlocking ? "Cancelled. Only the unlock was sent." : "Cancelled. Nothing was written.",
});

/** @type {Promise<unknown> | undefined} */
let loading;

/**
 * @param {Promise<SerialPort>} choosing
 * @param {string | null} profileUrl
 * @param {ShadowRoot} root
 * @param {HTMLElement} status
 * @param {HTMLElement} panel
 */
export async function flash(choosing, profileUrl, root, status, panel) {
  adopt(root, STYLES);
  if (!profileUrl) throw new Error("This page gives no profile attribute.");
  loading ??= instantiate(initSync, new URL("./flasher_bg.wasm", import.meta.url)).catch((error) => {
    loading = undefined;
    throw error;
  });
  const [profile] = await Promise.all([download(profileUrl).then((it) => it.arrayBuffer()), loading]);
  const port = await choosing.catch((/** @type {Error} */ error) => Promise.reject(chooser_refusal(error)));
  const flasher = new Flasher(port, new Uint8Array(profile));
  try {
    return await converse(flasher, status, panel);
  } finally {
    const log = `data:text/plain,${encodeURIComponent(await flasher.close())}`;
    flasher.free();
    panel.append(make("a", { href: log, download: "perigee-log.txt" }, "Save the log"));
  }
}

/**
 * @param {Flasher} flasher
 * @param {HTMLElement} status
 * @param {HTMLElement} panel
 */
async function converse(flasher, status, panel) {
  status.textContent = "Looking for the display…";
  let display = await flasher.identify(false);
  const wasSilent = !display;
  if (wasSilent) {
    status.textContent = UNLOCK_QUESTION;
    if (!(await ask(panel, "Unlock and look again"))) return cancelled(false);
    status.textContent = "Looking for the display…";
    display = await flasher.identify(true);
  }

  status.textContent = `Found ${display}. This will be written:`;
  const steps = flasher.steps().map(({ words, bytes, caution }) => {
    return make("li", {}, words, caution ? make("b", {}, `Hard to undo. ${caution}`) : "", make("code", {}, bytes));
  });
  panel.append(make("ol", { part: "plan" }, ...steps));
  if (!(await ask(panel, make("slot", { name: "confirm" }, "Confirm")))) {
    panel.replaceChildren();
    return cancelled(wasSilent);
  }

  status.textContent = "Writing. Leave the cable in.";
  const progress = make("progress", { max: `${steps.length}`, value: "0", "aria-label": "Writing" });
  const cancel = make("button", {}, "Cancel");
  cancel.onclick = () => (cancel.disabled = true);
  panel.append(progress, cancel);
  const { done, summary, outcomes } = await flasher.write((/** @type {number} */ finished) => {
    progress.value = finished;
    return cancel.disabled;
  });
  progress.remove();
  cancel.remove();
  steps.forEach((step, index) => step.prepend(make("em", {}, `${outcomes[index]}: `)));
  return { done, summary };
}

/**
 * @param {HTMLElement} panel
 * @param {Node | string} label
 * @returns {Promise<boolean>}
 */
function ask(panel, label) {
  const [yes, no] = [make("button", { class: "main", part: "button" }, label), make("button", {}, "Cancel")];
  // The focus goes to the question, not to its answer: a held Enter must not confirm.
  const question = make("p", { tabindex: "-1" }, yes, no);
  panel.append(question);
  question.focus();
  return new Promise((resolve) => {
    yes.onclick = no.onclick = (event) => {
      question.remove();
      resolve(event.currentTarget === yes);
    };
  });
}
