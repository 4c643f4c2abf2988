// Draws the screens of <perigee-flash>. The WebAssembly decides which comes next.
import { Flasher, chooser_refusal, initSync } from "./flasher.js";
import { download, instantiate } from "./load.js";
import { adopt, make } from "./shadow.js";

const STYLES = `
li{margin:.4em 0}
li :is(b,code){display:block;font-size:.85em;overflow-wrap:anywhere}
button,select{margin-right:.5em;font:inherit}
progress{display:block;width:100%;margin:.6em 0}`;

/** @type {Promise<unknown> | undefined} */
let loading;

/**
 * @param {Promise<SerialPort>} choosing
 * @param {string | null} profileUrl
 * @param {{ root: ShadowRoot, status: HTMLElement, panel: HTMLElement, removal: AbortSignal }} view
 * @returns {Promise<{ done: boolean, summary: string }>}
 */
export async function flash(choosing, profileUrl, { root, status, panel, removal }) {
  adopt(root, STYLES);
  if (!profileUrl) throw new Error("This page gives no profile attribute.");
  loading ??= instantiate(initSync, new URL("./flasher_bg.wasm", import.meta.url)).catch((error) => {
    loading = undefined;
    throw error;
  });
  const [profile] = await Promise.all([download(profileUrl).then((it) => it.arrayBuffer()), loading]);
  const port = await choosing.catch((/** @type {Error} */ error) => Promise.reject(chooser_refusal(error)));
  if (removal.aborted) return cancelled(false);

  const [plan, controls] = [make("ol", { part: "plan" }), make("p", { tabindex: "-1" })];
  const progress = make("progress", { value: "0", "aria-label": "Writing" });
  /** @type {import("./flasher.js").Screen | undefined} */
  let screen;
  /** @type {(result: { done: boolean, summary: string }) => void} */
  let finish;
  /** @type {Promise<{ done: boolean, summary: string }>} */
  const finished = new Promise((resolve) => (finish = resolve));
  const flasher = new Flasher(port, new Uint8Array(profile), show, (/** @type {number} */ steps) => (progress.value = steps));

  /** @param {import("./flasher.js").Screen} next */
  function show(next) {
    screen = next;
    status.textContent = next.status;
    if (next.kind === "plan") plan.replaceChildren(...next.steps.map(stepItem));
    next.outcomes.forEach((outcome, index) => plan.children[index].prepend(make("em", {}, `${outcome}: `)));
    if (next.kind === "done" || next.kind === "failed") return finish({ done: next.kind === "done", summary: next.status });

    progress.max = plan.children.length || 1;
    controls.replaceChildren(...(next.kind === "writing" ? [progress] : answers(next, flasher)), cancelButton(stop));
    // The focus goes to the question, not to its answer: a held Enter must not confirm.
    if (next.kind !== "busy") controls.focus();
  }

  /** Work in hand ends between two commands, and gives its own last screen. */
  function stop() {
    if (screen?.kind === "writing") return flasher.cancel();
    plan.replaceChildren();
    finish(cancelled(screen?.has_unlocked ?? false));
  }

  /** @param {BeforeUnloadEvent} event */
  const guardLeaving = (event) => screen?.kind === "writing" && event.preventDefault();

  panel.append(plan, controls);
  addEventListener("beforeunload", guardLeaving);
  removal.addEventListener("abort", stop);
  const result = await finished;
  const log = await new Promise((resolve) => flasher.close(resolve));
  removeEventListener("beforeunload", guardLeaving);
  removal.removeEventListener("abort", stop);
  flasher.free();
  controls.replaceChildren(make("a", { href: `data:text/plain,${encodeURIComponent(log)}`, download: "perigee-log.txt" }, "Save the log"));
  return result;
}

/** @param {boolean} hasUnlocked */
function cancelled(hasUnlocked) {
  return { done: false, summary: hasUnlocked ? "Cancelled. Only the unlock was sent." : "Cancelled. Nothing was written." };
}

/** @param {import("./flasher.js").Step} step */
function stepItem({ words, bytes, caution }) {
  return make("li", {}, words, caution ? make("b", {}, `Caution: ${caution}`) : "", make("code", {}, bytes));
}

/**
 * @param {import("./flasher.js").Screen} screen
 * @param {Flasher} flasher
 */
function answers({ kind, button, models }, flasher) {
  if (kind === "busy") return [];
  const main = make("button", { class: "main", part: "button" }, button ?? make("slot", { name: "confirm" }, "Confirm"));
  const picker = make("select", { "aria-label": "Model" }, ...models.map((name) => make("option", {}, name)));
  main.onclick = () => (models.length ? flasher.name_model(picker.value) : flasher.accept());
  return models.length ? [picker, main] : [main];
}

/** @param {() => void} onclick */
function cancelButton(onclick) {
  return Object.assign(make("button", {}, "Cancel"), { onclick });
}
