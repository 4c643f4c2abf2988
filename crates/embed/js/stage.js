// A simulator's clock, timer and canvas. When to wake, blink and renew the caption is the simulator's to say.
import { Simulator } from "./simulator.js";

/** Changes this close together fall in one frame. All times are milliseconds. */
const BURST = 8;
/** A delay that overflows 31 bits would fire at once. */
const MAX_DELAY = 1e9;

/** @type {MediaQueryList | undefined} */
let calm;

export function prefersReducedMotion() {
  return (calm ??= matchMedia("(prefers-reduced-motion: reduce)")).matches;
}

export class Stage {
  /** For looking at; whatever alters it goes through `change`. */
  simulator = new Simulator();
  /** The simulator's, as of the last change. */
  status = 0;
  #body;
  #memory;
  #onChange;
  #observer = new ResizeObserver(([entry]) => {
    this.#size = deviceSize(entry);
    this.#draw();
  });
  #size = [0, 0];
  #isVisible = false;
  #tickedAt = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #timerDue = Infinity;
  #isDrawDue = false;
  #drawnAt = 0;
  /** @type {CanvasRenderingContext2D | null} */
  #context = null;
  /** A view of the simulator's own pixels. @type {ImageData | undefined} */
  #image;

  /**
   * @param {import("./body.js").Body} body
   * @param {WebAssembly.Memory} memory Where the simulator paints.
   * @param {() => void} onChange Called whenever there may be news.
   */
  constructor(body, memory, onChange) {
    this.#body = body;
    this.#memory = memory;
    this.#onChange = onChange;
    // Safari has no such box.
    const isExact = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    this.#observer.observe(body.canvas, isExact ? { box: "device-pixel-content-box" } : {});
  }

  free() {
    this.#observer.disconnect();
    clearTimeout(this.#timer);
    this.#size = [0, 0];
    this.simulator.free();
  }

  /** Out of sight, nothing is drawn and a script stands still. @param {boolean} isVisible */
  setVisible(isVisible) {
    this.#isVisible = isVisible;
    this.change((simulator) => simulator.set_visible(isVisible));
  }

  state() {
    // Out of sight there was no timer to keep the display's time.
    if (!this.#isVisible) this.#catchUp();
    return this.simulator.state();
  }

  /** Acts on the simulator at the present time. @param {(simulator: Simulator) => void} [action] */
  change(action) {
    this.#catchUp();
    try {
      action?.(this.simulator);
    } finally {
      this.status = this.simulator.status();
      if (this.#isVisible) this.#drawSoon();
      const caption = this.simulator.take_caption();
      if (caption) this.#body.text.data = caption;
      this.#wakeAt(this.#tickedAt + this.simulator.next_wake());
      this.#onChange();
    }
  }

  /** A change after a pause is drawn in this very frame; a burst waits for the next. */
  #drawSoon() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    // A promise's reaction costs less than queueMicrotask, which goes through the browser.
    if (this.#tickedAt - this.#drawnAt > BURST) Promise.resolve().then(() => this.#draw());
    else requestAnimationFrame(() => this.#draw());
  }

  /** A timer that comes too early only sets the next, which is cheaper than moving it each time. @param {number} time */
  #wakeAt(time) {
    if (time >= this.#timerDue && time < Infinity) return;
    clearTimeout(this.#timer);
    this.#timerDue = time;
    const wake = () => this.change(() => (this.#timerDue = Infinity));
    if (time < Infinity) this.#timer = setTimeout(wake, Math.min(Math.ceil(time - this.#tickedAt), MAX_DELAY));
  }

  #catchUp() {
    this.#tickedAt = performance.now();
    this.simulator.catch_up(this.#tickedAt, prefersReducedMotion());
  }

  #draw() {
    this.#isDrawDue = false;
    this.#drawnAt = this.#tickedAt;
    if (!this.#size[0]) return;
    const address = this.simulator.paint(this.#size[0], this.#size[1]);
    if (!address) return;
    // An image also loses its address when the memory grows.
    if (address !== this.#image?.data.byteOffset) {
      const width = this.simulator.image_width();
      const height = this.simulator.image_height();
      this.#image = new ImageData(new Uint8ClampedArray(this.#memory.buffer, address, width * height * 4), width);
      // Chromium spends measurably less on a frame when the canvas is opaque.
      this.#context = Object.assign(this.#body.canvas, { width, height }).getContext("2d", { alpha: false });
    }
    this.#context?.putImageData(this.#image, 0, 0);
  }
}

/**
 * A width and a height, in device pixels.
 * @param {ResizeObserverEntry} entry
 * @returns {[number, number]}
 */
function deviceSize({ contentRect, devicePixelContentBoxSize }) {
  const width = contentRect.width * devicePixelRatio;
  const height = contentRect.height * devicePixelRatio;
  const exact = devicePixelContentBoxSize?.[0];
  // Under an emulated pixel ratio, the exact size is that of the real screen.
  return exact && Math.abs(exact.inlineSize - width) <= 1 ? [exact.inlineSize, exact.blockSize] : [Math.round(width), Math.round(height)];
}
