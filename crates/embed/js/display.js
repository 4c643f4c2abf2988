// <perigee-display>. Its public members are described in perigee.d.ts.
import { Face } from "./face.js";
import { downloadText, instantiate } from "./load.js";
import { DEFAULT_MODEL, MODELS } from "./models.js";
import { readPartNumber } from "./part-number.js";
import { Base, emit, messageOf } from "./shadow.js";
import { Status, initSync } from "./simulator.js";
import { Stage, prefersReducedMotion } from "./stage.js";

/** @typedef {import("./simulator.js").Simulator} Simulator */

/** Chromium then looks ten times a second, not in every frame. Other browsers ignore it. @type {object} */
const UNHURRIED = { delay: 100 };

/** One instance serves the page. @type {Promise<{ memory: WebAssembly.Memory }> | undefined} */
let loading;
/** @type {IntersectionObserver | undefined} */
let viewport;

function load() {
  loading ??= instantiate(initSync, new URL("./simulator_bg.wasm", import.meta.url)).catch((error) => {
    console.error(`Perigee: ${messageOf(error)}`);
    throw error;
  });
  return loading;
}

export class PerigeeDisplay extends Base {
  static observedAttributes = ["model", "colour", "color", "keypad", "autoplay", "loop", "editable", "src", "app"];

  #face = new Face(this);
  #textWatcher = new MutationObserver(() => this.hasAttribute("src") || this.#start());
  /** @type {Stage | undefined} */
  #stage;
  #script = "";
  #isLive = false;
  #isVisible = false;
  /** Counts starts, so that one that was overtaken can stand down. */
  #starts = 0;
  /** Calls that wait for the display to be live. @type {(() => void)[]} */
  #waiting = [];
  /** Why the last start failed, for calls that come after it. @type {unknown} */
  #failure;

  get ready() {
    return this.#call(() => {});
  }

  get state() {
    return this.#isLive && this.#stage ? JSON.parse(this.#stage.state()) : null;
  }

  /** @param {ArrayLike<number> | ArrayBuffer} bytes */
  write(bytes) {
    // The caller may reuse its array before a call that has to wait is made.
    const own = this.#isLive && bytes instanceof Uint8Array ? bytes : copyOf(bytes);
    return this.#call((simulator) => simulator.write(own));
  }

  /** @param {string} script */
  run(script) {
    return this.#call((simulator) => this.#raise(simulator.run(String(script))));
  }

  /** @param {string} [script] */
  play(script) {
    const loop = this.hasAttribute("loop");
    return this.#call((it) => (script === undefined ? it.set_playback(true, loop) : this.#raise(it.play(String(script), true, loop))));
  }

  pause() {
    return this.#call((simulator) => simulator.set_playback(false, this.hasAttribute("loop")));
  }

  /** @param {number} row @param {number} column */
  press(row, column) {
    return this.#call((simulator) => simulator.key(row, column, true));
  }

  /** @param {number} row @param {number} column */
  release(row, column) {
    return this.#call((simulator) => simulator.key(row, column, false));
  }

  powerCycle({ override = false } = {}) {
    return this.#call((simulator) => simulator.power_cycle(override));
  }

  connectedCallback() {
    viewport ??= new IntersectionObserver(PerigeeDisplay.#followViewport, UNHURRIED);
    viewport.observe(this);
    this.#textWatcher.observe(this, { childList: true, characterData: true, subtree: true });
    this.#face.pause.onclick = () => (this.#isPlaying ? this.pause() : this.play());
    this.#dress();
    if (!this.#isLive) this.#start();
  }

  disconnectedCallback() {
    // An element that is only being moved is back by then, and keeps its state.
    queueMicrotask(() => {
      if (this.isConnected) return;
      viewport?.unobserve(this);
      this.#textWatcher.disconnect();
      this.#stage?.free();
      [this.#stage, this.#isLive] = [undefined, false];
      this.#starts++;
    });
  }

  /** @param {string} name @param {string | null} before @param {string | null} value */
  attributeChangedCallback(name, before, value) {
    if (before === value || !this.isConnected || !this.#starts) return;
    this.#dress();
    if (name === "src") this.#start();
    else if (!this.#isLive) return;
    else if (name === "model") this.#begin();
    else if (name === "autoplay") this.#stage?.change((it) => it.set_playback(value !== null, this.hasAttribute("loop")));
    else if (name === "loop") this.#stage?.change((it) => it.set_playback(this.#isPlaying, value !== null));
    else this.#stage?.change((it) => it.set_colour(this.#colour));
  }

  get #model() {
    return this.#part.model;
  }

  get #part() {
    return readPartNumber(this.getAttribute("model")?.trim() || DEFAULT_MODEL);
  }

  get #isPlaying() {
    return Boolean((this.#stage?.status ?? 0) & Status.IsPlaying);
  }

  get #colour() {
    return this.getAttribute("colour") ?? this.getAttribute("color") ?? this.#part.colour;
  }

  /** All that follows from the attributes alone. */
  #dress() {
    const face = this.#face;
    /** @type {(row: number, column: number, down: boolean) => void} */
    const onKey = (row, column, down) => void (down ? this.press(row, column) : this.release(row, column));
    face.shapeFor(this.#model, MODELS[this.#model] ?? MODELS[DEFAULT_MODEL], this.hasAttribute("keypad") ? onKey : null);
    face.editor.hidden = !this.hasAttribute("editable");
    this.#showScript();
    this.#report();
  }

  #showScript() {
    // The app is beside this file, which a release makes part of perigee.js, unless it was copied elsewhere.
    const app = this.getAttribute("app") ?? import.meta.url.match(/^(.*\/)embed\/(display|perigee)\.js/)?.[1] ?? "";
    const fields = new URLSearchParams({ v: "1", model: this.#model, ...(this.#colour && { colour: this.#colour }), script: this.#script });
    this.#face.link.href = `${app}#${fields}`;
    this.#face.link.hidden = !app || !/^https?:/.test(this.#face.link.href);
    if (this.#face.editor.hidden) return;
    import("./editor.js").then(({ showEditor }) => showEditor(this.#face, this.#script, (script) => this.#edit(script)));
  }

  async #start() {
    const start = ++this.#starts;
    const src = this.getAttribute("src");
    [this.#isLive, this.#failure] = [false, undefined];
    try {
      this.#script = src ? "" : ownText(this);
      const [script, { memory }] = await Promise.all([src ? downloadText(src) : null, load()]);
      if (start !== this.#starts) return;
      this.#script = script ?? ownText(this);
      this.#stage ??= new Stage(this.#face, memory, () => this.#report());
      this.#stage.setVisible(this.#isVisible);
      this.#isLive = true;
      this.#begin();
    } catch (error) {
      if (start !== this.#starts) return;
      this.#failure = error;
      this.#face.showError(`This display cannot be shown: ${messageOf(error)}.\n\n${this.#script}`);
    }
    this.#showScript();
    for (const call of this.#waiting.splice(0)) call();
  }

  /** Runs the element's script on a new display. */
  #begin() {
    const running = this.hasAttribute("autoplay") && !prefersReducedMotion();
    this.#stage?.change((simulator) => {
      simulator.reset(this.#model);
      simulator.set_colour(this.#colour);
      const unknown = `unknown model; use one of ${Object.keys(MODELS).join(", ")}`;
      this.#face.showError(MODELS[this.#model] ? simulator.play(this.#script, running, this.hasAttribute("loop")) : unknown);
    });
  }

  /** A half-typed line leaves the display as it was. @param {string} script */
  #edit(script) {
    this.#script = script;
    this.#showScript();
    const error = this.#stage?.simulator.check(script);
    if (!error) this.#begin();
    return error;
  }

  /** Shows a script's error in place, and throws it too. @param {string} error Empty if there is none. */
  #raise(error) {
    this.#face.showError(error);
    if (error) throw new SyntaxError(error);
  }

  /**
   * Acts now if the display is live, and otherwise as soon as it is, in order.
   * @param {(simulator: Simulator) => void} action
   * @returns {Promise<void>}
   */
  #call(action) {
    const call = async () => {
      if (this.#failure || !this.#stage) throw this.#failure;
      this.#stage.change(action);
    };
    const called = this.#isLive || this.#failure ? call() : new Promise((resolve) => this.#waiting.push(() => resolve(call())));
    // The failure is on the page already; a caller need not handle it too.
    called.catch(() => {});
    return called;
  }

  #report() {
    if (!this.#stage) return;
    const { simulator, status } = this.#stage;
    this.#face.showStatus(status);
    if (!(status & Status.HasNews)) return;
    const { replies, warnings } = JSON.parse(simulator.news());
    if (replies.length) emit(this, "reply", Uint8Array.from(replies));
    for (const warning of warnings) emit(this, "warning", warning);
  }

  /** A closure would keep the first element alive. @param {IntersectionObserverEntry[]} entries */
  static #followViewport(entries) {
    for (const { target, isIntersecting } of entries) {
      const display = /** @type {PerigeeDisplay} */ (target);
      display.#isVisible = isIntersecting;
      display.#stage?.setVisible(isIntersecting);
    }
  }
}

/** @param {ArrayLike<number> | ArrayBuffer} bytes */
function copyOf(bytes) {
  const list = bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes;
  const isBytes = typeof list === "object" && list?.length >= 0 && Array.from(list).every((it) => it === (it & 255));
  if (!isBytes) throw new TypeError("write() takes bytes, each 0 to 255; for text, use run()");
  return Uint8Array.from(list);
}

/** The text between the tags, without the markup's own indentation. @param {HTMLElement} element */
function ownText(element) {
  return (element.textContent ?? "").trim().replace(/^[ \t]+/gm, "");
}
