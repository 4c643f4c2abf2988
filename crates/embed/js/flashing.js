// Draws the screens of <perigee-flash>. The WebAssembly decides which comes next.
import { Flasher, chooser_refusal } from "./flasher.js";
import { adopt, make } from "./shadow.js";

export { initSync } from "./flasher.js";

const STYLES = `
ol,ul{margin:.6em 0;padding-left:1.4em}
li{margin:.3em 0}
code{display:block;font-size:.85em;overflow-wrap:anywhere}
.cautions{padding:.4em .8em .4em 1.8em;border-left:3px solid #d98a00;background:#d98a001f}
.cautions:empty,.result:empty,.help:empty{display:none}
.result svg{display:block;width:100%;max-width:26em;height:auto;margin:.6em 0}
.help strong{display:block;margin:.6em 0}
summary{cursor:pointer}
.controls{margin-top:.7em;outline:0}
button,select{margin:0 .5em .4em 0;font:inherit}
select{padding:.4em;border:1px solid #888;border-radius:6px;background:Canvas;color:CanvasText}
a{color:inherit}
progress{display:block;width:100%;margin:.6em 0}`;

/**
 * @param {Promise<SerialPort>} choosing
 * @param {Uint8Array} profile
 * @param {{ root: ShadowRoot, status: HTMLElement, panel: HTMLElement, removal: AbortSignal }} view
 * @returns {Promise<{ done: boolean, summary: string }>}
 */
export async function flash(choosing, profile, { root, status, panel, removal }) {
  adopt(root, STYLES);
  const port = await choosing.catch((/** @type {Error} */ error) => Promise.reject(chooser_refusal(error)));
  if (removal.aborted) return cancelled(false);

  const help = make("div", { class: "help" });
  const preview = make("div");
  const plan = make("ol", { part: "plan" });
  const details = make("div");
  const controls = make("div", { class: "controls", tabindex: "-1" });
  const progress = make("progress", { value: "0", "aria-label": "Writing" });
  /** @type {import("./flasher.js").Screen | undefined} */
  let screen;
  /** @type {(result: { done: boolean, summary: string }) => void} */
  let finish;
  /** @type {Promise<{ done: boolean, summary: string }>} */
  const finished = new Promise((resolve) => (finish = resolve));
  const flasher = new Flasher(port, profile, show, (/** @type {number} */ steps) => (progress.value = steps));

  /** @param {import("./flasher.js").Screen} next */
  function show(next) {
    screen = next;
    status.textContent = next.status;
    help.replaceChildren(...question(next));
    if (next.kind === "plan") showPlan(next);
    // After a success, the status says it all.
    if (next.kind === "failed") next.outcomes.forEach((outcome, index) => plan.children[index].prepend(make("em", {}, `${outcome}: `)));
    if (next.outcomes.length) preview.querySelector(".cautions")?.remove();
    if (next.kind === "done" || next.kind === "failed") return finish({ done: next.kind === "done", summary: next.status });

    progress.max = plan.children.length || 1;
    controls.replaceChildren(...(next.kind === "writing" ? [progress] : answers(next, flasher)), cancelButton(stop));
    // The focus goes to the question, not to its answer: a held Enter must not confirm.
    if (next.kind !== "busy") controls.focus();
  }

  /** @param {import("./flasher.js").Screen} screen */
  function showPlan({ steps, picture }) {
    const cautions = [...new Set(steps.flatMap((step) => step.caution ?? []))].map((words) => make("li", {}, words));
    const drawing = picture ? [new DOMParser().parseFromString(picture, "image/svg+xml").documentElement] : [];
    preview.replaceChildren(make("div", { class: "result", part: "picture" }, ...drawing), make("ul", { class: "cautions", "aria-label": "Cautions" }, ...cautions));
    plan.replaceChildren(...steps.map(({ words, is_change }) => make("li", is_change ? {} : { hidden: "" }, words)));
    const bytes = steps.map((step) => make("li", {}, step.words, make("code", {}, step.bytes)));
    const list = make("ol");
    const disclosure = make("details", {}, make("summary", {}, "Show the bytes"), list);
    disclosure.ontoggle = () => list.replaceChildren(...bytes);
    details.replaceChildren(disclosure);
  }

  /** Work in hand ends between two commands, and gives its own last screen. */
  function stop() {
    if (screen?.kind === "writing") return flasher.cancel();
    for (const part of [help, preview, plan, details]) part.replaceChildren();
    finish(cancelled(screen?.has_unlocked ?? false));
  }

  /** @param {BeforeUnloadEvent} event */
  const guardLeaving = (event) => screen?.kind === "writing" && event.preventDefault();

  panel.append(help, preview, plan, details, controls);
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

/** @param {import("./flasher.js").Screen} screen */
function question({ title, words, checks }) {
  const list = checks.length ? make("ul", {}, ...checks.map((it) => make("li", {}, it))) : "";
  return title ? [make("strong", {}, title), words, list] : [];
}

/**
 * @param {import("./flasher.js").Screen} screen
 * @param {Flasher} flasher
 */
function answers({ kind, buttons, models, aside }, flasher) {
  const picker = make("select", { "aria-label": "Model" }, ...models.map((name) => make("option", {}, name)));
  const all = buttons.map((label, index) => {
    const button = make("button", { class: index ? "" : "main", part: "button" }, kind === "plan" ? make("slot", { name: "confirm" }, label) : label);
    return Object.assign(button, { onclick: () => flasher.answer(index, picker.value) });
  });
  const last = aside ? [make("p", {}, aside), ...all.splice(-1)] : [];
  return [...(models.length ? [picker] : []), ...all, ...last];
}

/** @param {() => void} onclick */
function cancelButton(onclick) {
  return Object.assign(make("button", {}, "Cancel"), { onclick });
}
