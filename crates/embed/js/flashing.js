// Draws the screens of <perigee-flash>. The WebAssembly decides which comes next.
import { Flasher, chooser_refusal } from "./flasher.js";
import { adopt, make } from "./shadow.js";

export { initSync } from "./flasher.js";

/** @typedef {{ done: boolean, summary: string }} Result */

const STYLES = `
ol,ul{margin:.6em 0;padding-left:1.4em}
li{margin:.3em 0}
code{display:block;font-size:.85em;overflow-wrap:anywhere}
.cautions{padding:.4em .8em .4em 1.8em;border-left:3px solid #d98a00;background:#d98a001f}
.cautions:empty,.result:empty,.help:empty{display:none}
.result svg{display:block;width:100%;max-width:26em;height:auto;margin:.6em 0}
.help strong{display:block;margin:.6em 0}
.key{font-size:1.25em}
summary{cursor:pointer}
.controls{margin-top:.7em;outline:0}
button,select{margin:0 .5em .4em 0;font:inherit}
select{padding:.4em;border:1px solid #888;border-radius:6px;background:Canvas;color:CanvasText}
a{margin-right:1em;color:inherit}
progress{display:block;width:100%;margin:.6em 0}`;

/**
 * Settles when the write has ended. If the closing check follows it, `check` settles when that has.
 * @param {Promise<SerialPort>} choosing
 * @param {Uint8Array} profile
 * @param {{ root: ShadowRoot, status: HTMLElement, panel: HTMLElement, removal: AbortSignal }} view
 * @returns {Promise<{ result: Result, check?: Promise<Result> }>}
 */
export async function flash(choosing, profile, { root, status, panel, removal }) {
  adopt(root, STYLES);
  let port;
  try {
    port = await choosing;
  } catch (error) {
    // Leaving the chooser is no failure.
    if (error instanceof DOMException && error.name === "NotFoundError") return { result: { done: false, summary: chooser_refusal(error) } };
    throw new Error(chooser_refusal(error), { cause: error });
  }
  if (removal.aborted) return { result: cancelled(false) };

  const help = make("div", { class: "help" });
  const preview = make("div");
  const plan = make("ol", { part: "plan" });
  const details = make("div");
  const controls = make("div", { class: "controls", tabindex: "-1" });
  const progress = make("progress", { value: "0", "aria-label": "Writing" });
  /** @type {import("./flasher.js").Screen | undefined} */
  let screen;
  /** What the closing check has shown so far, once it has begun. @type {Result | undefined} */
  let checked;
  let isOver = false;
  const checkBegun = awaited();
  const finished = awaited();
  const flasher = new Flasher(port, profile, show, (/** @type {number} */ steps) => (progress.value = steps));

  /** @param {import("./flasher.js").Screen} next */
  function show(next) {
    if (isOver) return;
    // Another display's port was chosen during the check, and nobody has asked to write that one.
    if (checked && !next.outcomes.length) return stop();
    screen = next;
    status.textContent = next.status;
    help.replaceChildren(...question(next));
    if (next.kind === "plan") showPlan(next);
    if (next.is_checking) return showCheck(next);
    if (next.kind === "done" || next.kind === "failed") return showEnding(next);

    progress.max = plan.children.length || 1;
    controls.replaceChildren(...(next.kind === "writing" ? [progress] : answers(next, flasher)), cancelButton(stop));
    // The focus goes to the question, not to its answer: a held Enter must not confirm.
    if (next.kind !== "busy") controls.focus();
  }

  /** The check takes the plan's place. @param {import("./flasher.js").Screen} screen */
  function showCheck(screen) {
    for (const part of [preview, plan, details]) part.hidden = true;
    const chooser = screen.is_away ? [portButton(flasher)] : [];
    controls.replaceChildren(...answers(screen, flasher), ...chooser);
    controls.focus();
    // Without a question, the status tells of a search and not of the outcome.
    if (!screen.title) return;
    checked = resultOf(screen);
    checkBegun.settle(checked);
  }

  /** @param {import("./flasher.js").Screen} screen */
  function showEnding(screen) {
    for (const part of [preview, plan, details]) part.hidden = false;
    // After a success, the status says it all.
    if (screen.kind === "failed") screen.outcomes.forEach((outcome, index) => plan.children[index].prepend(make("em", {}, `${outcome}: `)));
    if (screen.outcomes.length) for (const part of details.querySelectorAll(".cautions, small")) part.remove();
    finish(resultOf(screen));
  }

  /** @param {Result} result */
  function finish(result) {
    isOver = true;
    finished.settle(result);
  }

  /** @param {import("./flasher.js").Screen} screen */
  function showPlan({ steps, picture }) {
    const cautions = [...new Set(steps.flatMap((step) => step.caution ?? []))].map((words) => make("li", {}, words));
    const remarks = steps.flatMap((step) => step.remark ?? []).join(" ");
    preview.replaceChildren(drawing(picture));
    plan.replaceChildren(...steps.map(({ words, is_change }) => make("li", is_change ? {} : { hidden: "" }, words)));
    const bytes = steps.map((step) => make("li", {}, step.words, make("code", {}, step.bytes)));
    const list = make("ol");
    const disclosure = make("details", {}, make("summary", {}, "Show the bytes"), list);
    disclosure.ontoggle = () => list.replaceChildren(...bytes);
    details.replaceChildren(make("ul", { class: "cautions", "aria-label": "Cautions" }, ...cautions), make("small", {}, remarks), disclosure);
  }

  /** Work in hand ends between two commands, and gives its own last screen. */
  function stop() {
    if (screen?.kind === "writing") return flasher.cancel();
    for (const part of [help, preview, plan, details]) part.replaceChildren();
    finish(checked ?? cancelled(screen?.has_unlocked ?? false));
  }

  /** @param {BeforeUnloadEvent} event */
  const guardLeaving = (event) => screen?.kind === "writing" && event.preventDefault();

  /** Lets go of the port, and offers what was said on it. @param {Result} result */
  async function release(result) {
    const log = await new Promise((resolve) => flasher.close(resolve));
    removeEventListener("beforeunload", guardLeaving);
    removal.removeEventListener("abort", stop);
    flasher.free();
    const report = screen?.bug_report ? [download("Save a bug report", "perigee-report.txt", screen.bug_report + log)] : [];
    controls.replaceChildren(...report, download("Save the log", "perigee-log.txt", log));
    return result;
  }

  panel.append(help, preview, plan, details, controls);
  addEventListener("beforeunload", guardLeaving);
  removal.addEventListener("abort", stop);
  const released = finished.promise.then(release);
  return Promise.race([checkBegun.promise.then((result) => ({ result, check: released })), released.then((result) => ({ result }))]);
}

/** A result that is still to come, and the means to give it. */
function awaited() {
  /** @type {(result: Result) => void} */
  let settle = () => {};
  /** @type {Promise<Result>} */
  const promise = new Promise((resolve) => (settle = resolve));
  return { promise, settle };
}

/** @param {import("./flasher.js").Screen} screen */
function resultOf({ kind, status }) {
  return { done: kind === "done", summary: status };
}

/** @param {boolean} hasUnlocked */
function cancelled(hasUnlocked) {
  return { done: false, summary: hasUnlocked ? "Cancelled. Only the unlock was sent." : "Cancelled. Nothing was written." };
}

/** @param {import("./flasher.js").Screen} screen */
function question({ title, words, checks, picture, key }) {
  const list = checks.length ? make("ul", {}, ...checks.map((it) => make("li", {}, it))) : "";
  const keyName = key ? make("strong", { class: "key", "aria-live": "polite" }, key) : "";
  return title ? [make("strong", {}, title), drawing(picture), keyName, words, list] : [];
}

/** @param {string | undefined} picture An SVG document. */
function drawing(picture) {
  const parsed = picture ? [new DOMParser().parseFromString(picture, "image/svg+xml").documentElement] : [];
  return make("div", { class: "result", part: "picture" }, ...parsed);
}

/**
 * @param {string} label
 * @param {string} name
 * @param {string} text
 */
function download(label, name, text) {
  return make("a", { href: `data:text/plain;charset=utf-8,${encodeURIComponent(text)}`, download: name }, label);
}

/** For a display whose port the browser will not give back unasked. @param {Flasher} flasher */
function portButton(flasher) {
  const button = make("button", { part: "button" }, "Choose its port");
  button.onclick = async () => {
    const port = await navigator.serial.requestPort().catch(() => undefined);
    // The check may have ended while the chooser was open.
    if (port && button.isConnected) flasher.connect(port);
  };
  return button;
}

/**
 * @param {import("./flasher.js").Screen} screen
 * @param {Flasher} flasher
 */
function answers({ kind, buttons, models, aside, key }, flasher) {
  const picker = make("select", { "aria-label": "Model" }, ...models.map((name) => make("option", {}, name)));
  const all = buttons.map((label, index) => {
    // While a key is awaited, pressing it is the main answer.
    const button = make("button", { class: index || key ? "" : "main", part: "button" }, kind === "plan" ? make("slot", { name: "confirm" }, label) : label);
    return Object.assign(button, { onclick: () => flasher.answer(index, picker.value) });
  });
  const last = aside ? [make("p", {}, aside), ...all.splice(-1)] : [];
  return [...(models.length ? [picker] : []), ...all, ...last];
}

/** @param {() => void} onclick */
function cancelButton(onclick) {
  return Object.assign(make("button", {}, "Cancel"), { onclick });
}
