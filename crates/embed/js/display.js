// <perigee-display>. Its public members are described in perigee.d.ts.
import { Face } from "./face.js";
import { downloadText, instantiate } from "./load.js";
import { DEFAULT_MODEL, MODELS } from "./models.js";
import { Base, emit, messageOf } from "./shadow.js";
import init, { Simulator } from "./simulator.js";

/** One instance serves the page. @type {Promise<void> | undefined} */
let loading;
/** @type {IntersectionObserver | undefined} */
let viewport;

function load() {
  loading ??= instantiate(init, new URL("./simulator_bg.wasm", import.meta.url)).catch((error) => {
    console.error(`Perigee: ${messageOf(error)}`);
    throw error;
  });
  return loading;
}

export class PerigeeDisplay extends Base {
  static observedAttributes = ["model", "colour", "color", "keypad", "autoplay", "loop", "editable", "src", "app"];

  #face = new Face(this);
  #textWatcher = new MutationObserver(() => this.hasAttribute("src") || this.#start());
  /** @type {Simulator | undefined} */
  #simulator;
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
    return this.#isLive && this.#simulator ? JSON.parse(this.#simulator.state()) : null;
  }

  /** @param {ArrayLike<number> | ArrayBuffer} bytes */
  write(bytes) {
    if (typeof bytes !== "object") throw new TypeError("write() takes bytes; for text, use run('\"text\"')");
    const copy = new Uint8Array(bytes).slice();
    return this.#call((simulator) => simulator.write(copy));
  }

  /** @param {string} script */
  run(script) {
    return this.#call((simulator) => this.#attempt(() => simulator.run(String(script))));
  }

  /** @param {string} [script] */
  play(script) {
    const loop = this.hasAttribute("loop");
    return this.#call((it) => (script === undefined ? it.set_playback(true, loop) : this.#attempt(() => it.play(String(script), true, loop))));
  }

  pause() {
    return this.#call((simulator) => simulator.set_playback(false, this.hasAttribute("loop")));
  }

  /** @param {number} row @param {number} column */
  press(row, column) {
    return this.#call((simulator) => simulator.press(row, column));
  }

  /** @param {number} row @param {number} column */
  release(row, column) {
    return this.#call((simulator) => simulator.release(row, column));
  }

  powerCycle({ override = false } = {}) {
    return this.#call((simulator) => simulator.power_cycle(override));
  }

  connectedCallback() {
    viewport ??= new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) /** @type {PerigeeDisplay} */ (target).#setVisible(isIntersecting);
    });
    viewport.observe(this);
    this.#textWatcher.observe(this, { childList: true, characterData: true, subtree: true });
    this.#face.pause.onclick = () => (this.#simulator?.is_playing() ? this.pause() : this.play());
    this.#dress();
    if (!this.#isLive) this.#start();
  }

  disconnectedCallback() {
    // An element that is only being moved is back by then, and keeps its state.
    queueMicrotask(() => {
      if (this.isConnected) return;
      viewport?.unobserve(this);
      this.#textWatcher.disconnect();
      this.#simulator?.free();
      [this.#simulator, this.#isLive] = [undefined, false];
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
    else if (name === "autoplay") this.#simulator?.set_playback(value !== null, this.hasAttribute("loop"));
    else if (name === "loop") this.#simulator?.set_playback(this.#simulator.is_playing(), value !== null);
    else this.#simulator?.set_colour(this.#colour);
  }

  get #model() {
    return this.getAttribute("model")?.trim().toUpperCase() || DEFAULT_MODEL;
  }

  get #colour() {
    return this.getAttribute("colour") ?? this.getAttribute("color") ?? "";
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
    // The app is beside this file, unless this file was bundled or copied elsewhere.
    const app = this.getAttribute("app") ?? import.meta.url.match(/^(.*\/)embed\/display\.js/)?.[1] ?? "";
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
      const [script] = await Promise.all([src ? downloadText(src) : null, load()]);
      if (start !== this.#starts) return;
      this.#script = script ?? ownText(this);
      if (!this.#simulator) {
        this.#simulator = new Simulator(() => queueMicrotask(() => this.#report()));
        this.#simulator.set_visible(this.#isVisible);
        this.#simulator.attach(this.#face.canvas, this.#face.text);
      }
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
    const running = this.hasAttribute("autoplay") && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#simulator?.reset(this.#model);
    this.#simulator?.set_colour(this.#colour);
    try {
      if (!MODELS[this.#model]) throw `unknown model; use one of ${Object.keys(MODELS).join(", ")}`;
      this.#simulator?.play(this.#script, running, this.hasAttribute("loop"));
      this.#face.showError("");
    } catch (error) {
      this.#face.showError(messageOf(error));
    }
  }

  /** A half-typed line leaves the display as it was. @param {string} script */
  #edit(script) {
    this.#script = script;
    this.#showScript();
    const error = this.#simulator?.check(script);
    if (!error) this.#begin();
    return error;
  }

  /** Shows a script's error in place, and throws it too. @param {() => void} action */
  #attempt(action) {
    try {
      action();
      this.#face.showError("");
    } catch (error) {
      this.#face.showError(messageOf(error));
      throw new SyntaxError(messageOf(error), { cause: error });
    }
  }

  /**
   * Acts now if the display is live, and otherwise as soon as it is, in order.
   * @param {(simulator: Simulator) => void} action
   * @returns {Promise<void>}
   */
  #call(action) {
    const called = new Promise((resolve, reject) => {
      const call = () => {
        try {
          if (this.#failure || !this.#simulator) throw this.#failure;
          resolve(action(this.#simulator));
          this.#report();
        } catch (error) {
          reject(error);
        }
      };
      if (this.#isLive || this.#failure) call();
      else this.#waiting.push(call);
    });
    // The failure is on the page already; a caller need not handle it too.
    called.catch(() => {});
    return called;
  }

  #report() {
    const simulator = this.#simulator;
    if (!simulator) return;
    const { pause, bar } = this.#face;
    const label = simulator.is_playing() ? "Pause" : "Play";
    pause.hidden = !simulator.has_waits();
    bar.classList.toggle("paused", !pause.hidden && label === "Play");
    if (pause.textContent !== label) pause.textContent = label;
    this.#face.showLeds(() => simulator.leds());

    const { replies = [], warnings = [] } = JSON.parse(simulator.news() ?? "{}");
    if (replies.length) emit(this, "reply", Uint8Array.from(replies));
    for (const warning of warnings) emit(this, "warning", warning);
  }

  /** @param {boolean} isVisible */
  #setVisible(isVisible) {
    this.#isVisible = isVisible;
    this.#simulator?.set_visible(isVisible);
  }
}

/** The text between the tags, without the markup's own indentation. @param {HTMLElement} element */
function ownText(element) {
  return (element.textContent ?? "").trim().replace(/^[ \t]+/gm, "");
}
