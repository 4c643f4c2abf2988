// <perigee-display>. Its public members are described in perigee.d.ts.
import { Body } from "./body.js";
import { showControls } from "./controls.js";
import { showEditor } from "./editor.js";
import { showFace } from "./face.js";
import { showListing } from "./listing.js";
import { DownloadError, downloadBytes, failureAlert, imported, instantiate, reloadError } from "./load.js";
import { DEFAULT_MODEL, MODELS } from "./models.js";
import { likelyModel } from "./room.js";
import { Base, adopt, emit, messageOf } from "./shadow.js";
import { Status, colour_in, initSync, model_in, text_in } from "./simulator.js";
import { Stage, prefersReducedMotion } from "./stage.js";
import { DECLARATION, Values, entriesOf, valuesOf } from "./values.js";

/** @typedef {import("./simulator.js").Simulator} Simulator */

/** Keeps a part up to date after each change. @typedef {(stage: Stage) => void} Follower */

const PICTURE = ":scope > :is(svg, img, picture)";

const FIRMWARE_ATTRIBUTES = ["firmware", "port", "receive-pin", "baud", "address"];

/** Chromium then looks ten times a second, not in every frame. Other browsers ignore it. @type {object} */
const UNHURRIED = { delay: 100 };

/** @type {IntersectionObserver | undefined} */
let viewport;

export class PerigeeDisplay extends Base {
  static observedAttributes = ["model", "colour", "color", "bezel", "keypad", "autoplay", "loop", "editable", "listing", "controls", "src", "app", ...FIRMWARE_ATTRIBUTES];

  #body = new Body(this);
  #textWatcher = new MutationObserver(() => this.hasAttribute("src") || this.hasAttribute("firmware") || this.#load());
  /** @type {Stage | undefined} */
  #stage;
  /** What runs in place of a script, if there is a firmware. @type {import("./sketch.js").Sketch | undefined} */
  #sketch;
  #values = new Values();
  #script = "";
  /** The one that the simulator has, which `play()` can make another. */
  #played = "";
  /** @type {{ face?: Follower, listing?: Follower, controls?: Follower }} */
  #followers = {};
  /** It stays true while the element is only being moved. */
  #isInPage = false;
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

  get values() {
    return this.#isLive && this.#stage ? Object.fromEntries(valuesOf(this.#stage.simulator).map((it) => [it.name, it.datum])) : null;
  }

  /** @param {Record<string, number | string | null>} values */
  set(values) {
    const entries = entriesOf(values);
    return this.#call((simulator) => this.#values.set(simulator, entries));
  }

  /** @param {ArrayLike<number> | ArrayBuffer} bytes */
  write(bytes) {
    // The caller may reuse its array before a call that has to wait is made.
    const own = this.#isLive && bytes instanceof Uint8Array ? bytes : copyOf(bytes);
    return this.#call((simulator) => simulator.write(own));
  }

  /** @param {string} script */
  run(script) {
    const text = String(script);
    // A script with values is kept, so that they can be set.
    return this.#call((it) => this.#raise(text.match(DECLARATION) ? this.#start(it, text, false) : it.run(text)));
  }

  /** @param {string} [script] */
  play(script) {
    return this.#call((it) => (script === undefined ? this.#setPlaying(it, true) : this.#raise(this.#start(it, String(script), true))));
  }

  pause() {
    return this.#call((simulator) => this.#setPlaying(simulator, false));
  }

  /** @param {number} row @param {number} column */
  press(row, column) {
    return this.#key(row, column, true);
  }

  /** @param {number} row @param {number} column */
  release(row, column) {
    return this.#key(row, column, false);
  }

  powerCycle({ override = false } = {}) {
    if (!this.#sketch) return this.#call((simulator) => simulator.power_cycle(override));
    this.#load();
    return this.ready;
  }

  connectedCallback() {
    this.#isInPage = true;
    viewport ??= new IntersectionObserver(PerigeeDisplay.#followViewport, UNHURRIED);
    viewport.observe(this);
    this.#textWatcher.observe(this, { childList: true, characterData: true, subtree: true });
    this.#body.pause.onclick = () => (this.#isPlaying ? this.pause() : this.play());
    this.#dress();
    if (!this.#isLive) this.#load();
  }

  adoptedCallback() {
    adopt(this.#body.root);
  }

  disconnectedCallback() {
    // An element that is only being moved is back by then, and keeps its state.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#isInPage = false;
      viewport?.unobserve(this);
      this.#textWatcher.disconnect();
      this.#endSketch();
      this.#values.keepTime();
      this.#stage?.free();
      this.#stage = undefined;
      this.#isLive = false;
      this.#body.glass.onpointermove = this.#body.glass.onpointerdown = this.#body.glass.onpointerleave = null;
      this.#followers = { face: this.#followers.face };
      this.#starts++;
    });
  }

  /** @param {string} name @param {string | null} before @param {string | null} value */
  attributeChangedCallback(name, before, value) {
    if (before === value || !this.#isInPage) return;
    this.#dress();
    const isForFirmware = this.hasAttribute("firmware") && (name === "model" || FIRMWARE_ATTRIBUTES.includes(name));
    if (name === "src" || name === "firmware" || isForFirmware) this.#load();
    else if (!this.#isLive) return;
    else if (name === "model") this.#begin();
    else if (name === "listing" || name === "controls") this.#followScript();
    else if (name === "autoplay") this.#stage?.change((it) => it.set_playback(value !== null, this.hasAttribute("loop")));
    else if (name === "loop") this.#stage?.change((it) => it.set_playback(this.#isPlaying, value !== null));
    else this.#stage?.change((it) => it.set_colour(this.#colour));
  }

  get #partNumber() {
    return this.getAttribute("model")?.trim() || DEFAULT_MODEL;
  }

  /** Empty if it is unknown, as every model is until the WebAssembly has loaded. */
  get #model() {
    return this.#stage ? model_in(this.#partNumber) : "";
  }

  get #isPlaying() {
    return Boolean((this.#stage?.status ?? 0) & Status.IsPlaying);
  }

  get #colour() {
    return this.getAttribute("colour") ?? this.getAttribute("color") ?? (this.#stage ? colour_in(this.#partNumber) : "");
  }

  /** All that follows from the attributes alone. */
  #dress() {
    const model = likelyModel(this.#partNumber);
    const hasBezel = this.#body.shapeFor(model, MODELS[model], (name) => this.hasAttribute(name));
    /** @type {import("./face.js").OnKey} */
    const onKey = (row, column, down) => void (down ? this.press(row, column) : this.release(row, column));
    if (hasBezel || !this.#body.keys.hidden || this.#followers.face) {
      this.#followers.face = showFace(this.#body, model, hasBezel, this.hasAttribute("keypad") ? onKey : null);
    }
    this.#describe();
    this.#report();
  }

  /** The parts that depend on which script has been played. */
  #followScript() {
    if (!this.#stage) return;
    if (!this.#body.listing.hidden) this.#followers.listing = showListing(this.#body, this.#played, this.#stage);
    if (!this.#body.values.hidden) this.#followers.controls = showControls(this.#body, this.#stage, (values) => this.set(values));
    this.#keepTime();
    this.#report();
  }

  #keepTime() {
    this.#values.keepTime(this.#isVisible ? this.#stage : undefined);
  }

  /** The room for the controls, the link to the app, the name for screen readers, and the editor. */
  #describe() {
    // The app is beside this file, which a release makes part of perigee.js, unless it was copied elsewhere.
    const app = this.getAttribute("app") ?? import.meta.url.match(/^(.*\/)embed\/(display|perigee)\.js/)?.[1] ?? "";
    const model = this.#model || likelyModel(this.#partNumber);
    const fields = new URLSearchParams({ v: "1", model, ...(this.#colour && { colour: this.#colour }), script: this.#script });
    this.#body.values.style.setProperty("--count", `${this.#script.match(DECLARATION)?.length ?? 0}`);
    this.#body.link.href = `${app}#${fields}`;
    this.#body.link.hidden = !app || this.hasAttribute("firmware") || !/^https?:/.test(this.#body.link.href);
    this.#body.glass.ariaLabel = `${this.#model || this.#partNumber} display`;
    if (!this.#body.editor.hidden) showEditor(this.#body, this.#script, (script) => this.#edit(script));
  }

  async #load() {
    const start = ++this.#starts;
    const firmware = this.getAttribute("firmware");
    const src = firmware || this.getAttribute("src");
    const picture = this.querySelector(PICTURE);
    this.#isLive = false;
    this.#failure = undefined;
    this.#body.showFailure(null);
    this.#body.showPicture(picture, false);
    try {
      this.#script = src ? "" : ownText(this);
      this.#describe();
      const starting = instantiate(initSync, new URL("./simulator_bg.wasm", import.meta.url));
      const importing = firmware ? imported(import("./sketch.js"), "what runs a firmware could not be downloaded") : null;
      const [{ memory }, file, board] = await Promise.all([starting, src ? downloadBytes(src) : null, importing]);
      if (start !== this.#starts) return;
      if (!firmware) this.#script = file ? text_in(file) : ownText(this);
      this.#stage ??= new Stage(this.#body, memory, () => this.#report());
      this.#stage.setVisible(this.#isVisible);
      if (file && board && this.#model) await this.#startSketch(board.Sketch, file);
      else this.#endSketch();
      if (start !== this.#starts) return;
      this.#isLive = true;
      if (!this.#sketch) this.#begin();
      this.#body.showPicture(picture, true);
    } catch (error) {
      if (start !== this.#starts) return;
      this.#failure = error;
      this.#endSketch();
      this.#tellOfFailure(error, picture);
    }
    this.#describe();
    for (const call of this.#waiting.splice(0)) call();
  }

  /**
   * The worker is kept from one firmware to the next, and with it the sliders.
   * @param {typeof import("./sketch.js").Sketch} Sketch
   * @param {Uint8Array} file
   */
  async #startSketch(Sketch, file) {
    this.#sketch ??= new Sketch(this, this.#body, { restart: () => this.#begin(), write: (bytes) => this.#stage?.change((it) => it.write(bytes)) });
    this.#sketch.setVisible(this.#isVisible);
    const report = await this.#sketch.load(file, this.#model);
    if (report.type === "news") return;
    const message = report.message.replace(/\.$/, "");
    throw report.type === "refused" ? new Error(message) : await reloadError(message);
  }

  #endSketch() {
    this.#sketch?.free();
    this.#sketch = undefined;
  }

  /** @param {Simulator} simulator @param {boolean} isPlaying */
  #setPlaying(simulator, isPlaying) {
    if (this.#sketch) this.#sketch.setPlaying(isPlaying);
    else simulator.set_playback(isPlaying, this.hasAttribute("loop"));
  }

  /** @param {number} row @param {number} column @param {boolean} isDown */
  #key(row, column, isDown) {
    return this.#call((simulator) => {
      simulator.key(row, column, isDown);
      this.#sketch?.send({ type: "key", row, column, isDown });
    });
  }

  /** @param {unknown} error @param {Element | null} picture Without one, the reader gets the script. */
  #tellOfFailure(error, picture) {
    const script = picture ? "" : this.#script;
    const words = `This display cannot be shown: ${messageOf(error)}.\n\n${script}`.trim();
    if (error instanceof DownloadError) this.#body.showFailure(failureAlert(error, words, () => this.#load()));
    else this.#body.showError(words);
  }

  /** Runs the element's script on a new display. */
  #begin() {
    const running = this.hasAttribute("autoplay") && !prefersReducedMotion();
    this.#stage?.change((simulator) => {
      simulator.reset(this.#model);
      simulator.set_colour(this.#colour);
      const unknown = `unknown model; use one of ${Object.keys(MODELS).join(", ")}`;
      this.#body.showError(this.#model ? this.#start(simulator, this.#script, running) : unknown);
    });
  }

  /**
   * @param {Simulator} simulator
   * @param {string} script
   * @param {boolean} running
   * @returns {string} The script's error, if it has one.
   */
  #start(simulator, script, running) {
    this.#played = script;
    // The listing has bytes only if the script has no error, which the caller is yet to show.
    queueMicrotask(() => this.#followScript());
    const error = simulator.play(script, running, this.hasAttribute("loop"));
    this.#values.restore(simulator);
    return error;
  }

  /** A half-typed line leaves the display as it was. @param {string} script */
  #edit(script) {
    this.#script = script;
    this.#describe();
    const error = this.#stage?.simulator.check(script);
    if (!error) this.#begin();
    return error;
  }

  /** Shows a script's error in place, and throws it too. @param {string} error Empty if there is none. */
  #raise(error) {
    this.#body.showError(error);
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
    this.#body.showStatus(status);
    for (const follow of Object.values(this.#followers)) follow?.(this.#stage);
    if (!(status & Status.HasNews)) return;
    const { replies, warnings } = JSON.parse(simulator.news());
    if (replies.length) emit(this, "reply", Uint8Array.from(replies));
    // A firmware's own display is in its worker, and knows of the line's faults too.
    if (this.#sketch) return;
    for (const warning of warnings) emit(this, "warning", warning);
  }

  /** A closure would keep the first element alive. @param {IntersectionObserverEntry[]} entries */
  static #followViewport(entries) {
    for (const { target, isIntersecting } of entries) {
      const display = /** @type {PerigeeDisplay} */ (target);
      display.#isVisible = isIntersecting;
      display.#stage?.setVisible(isIntersecting);
      display.#sketch?.setVisible(isIntersecting);
      display.#keepTime();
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

/** The text between the tags, without a picture's, and without the markup's own indentation. @param {HTMLElement} element */
function ownText(element) {
  const picture = element.querySelector(PICTURE);
  const text = [...element.childNodes].map((node) => (node === picture || node instanceof Comment ? "" : node.textContent)).join("").trim();
  return element.querySelector("pre") ? text : text.replace(/^[ \t]+/gm, "");
}
