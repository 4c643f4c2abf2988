// The worker that runs a firmware at the pace of the real clock. `messages.d.ts` has what it is told, and tells.
import init from "./bench.js";
import { Inputs } from "./pins.js";
import { Rig } from "./rig.js";

/** @import { Load, Order, Report } from "./messages.js" */

// For running a firmware in simulated time, without a worker.
export { Rig, init };

/** The board is run this much at a time, or a multiple of it. */
const TURN_MILLIS = 10;
const NEWS_MILLIS = 33;
/** Time that was lost beyond this is not made up for. */
const MAX_LAG_MILLIS = 100;
const SPEED_MILLIS = 1000;

class Runner {
  #inputs = new Inputs();
  /** @type {Rig | undefined} */
  #rig;
  #isRunning = true;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** The real time that the board has been brought up to. */
  #reached = 0;
  #toldAt = 0;
  #lastNews = "";
  #pace = { since: 0, simulated: 0, speed: 1 };

  /** @param {Order} order */
  async obey(order) {
    if (order.type === "load") await this.#load(order);
    if (order.type === "reset" && this.#rig) await this.#load(this.#rig.load);
    if (order.type === "run") this.#setRunning(order.isRunning);
    if (order.type === "key") this.#rig?.bench.key(order.row, order.column, order.isDown);
    if (order.type === "analog") this.#inputs.sliders.set(order.channel, Math.min(1023, Math.max(0, order.value | 0)));
    if (order.type === "button") this.#rig?.setButton(order.pin, order.isPressed);
    if (!this.#isRunning) this.#tellNews();
  }

  /** @param {Load} load */
  async #load(load) {
    const isReset = load === this.#rig?.load;
    try {
      await init({ module_or_path: load.wasm });
    } catch (error) {
      return tell({ type: "failed", message: `The board's WebAssembly did not load: ${error}` });
    }
    try {
      const rig = new Rig(load, this.#inputs);
      this.#rig?.stop();
      this.#rig = rig;
    } catch (message) {
      return tell({ type: "refused", message: String(message) });
    }
    this.#lastNews = "";
    this.#tellNews({ answersLoad: !isReset });
    this.#setRunning(this.#isRunning);
  }

  /** While it is not running, it has no timer. @param {boolean} isRunning */
  #setRunning(isRunning) {
    this.#isRunning = isRunning;
    clearTimeout(this.#timer);
    this.#reached = performance.now();
    this.#pace = { ...this.#pace, since: this.#reached, simulated: 0 };
    if (isRunning && this.#rig) this.#takeTurn(this.#rig);
  }

  /** @param {Rig} rig */
  #takeTurn(rig) {
    const now = performance.now();
    this.#reached = Math.max(this.#reached, now - MAX_LAG_MILLIS);
    // A timer takes some milliseconds however short it is, so a turn makes up for all that is due.
    const due = Math.floor((now - this.#reached) / TURN_MILLIS) * TURN_MILLIS;
    rig.run(due);
    this.#reached += due;
    this.#measure(due, now);
    if (now - this.#toldAt >= NEWS_MILLIS) this.#tellNews();
    this.#timer = setTimeout(() => this.#takeTurn(rig), this.#reached + TURN_MILLIS - performance.now());
  }

  /** @param {number} simulated @param {number} now */
  #measure(simulated, now) {
    const pace = this.#pace;
    pace.simulated += simulated;
    if (now - pace.since < SPEED_MILLIS) return;
    const speed = Math.min(1, Math.round((10 * pace.simulated) / (now - pace.since)) / 10);
    this.#pace = { since: now, simulated: 0, speed };
  }

  #tellNews({ answersLoad = false } = {}) {
    if (!this.#rig) return;
    this.#toldAt = performance.now();
    const news = this.#rig.takeNews();
    const text = JSON.stringify({ type: "news", speed: this.#pace.speed, answersLoad, ...news });
    if (text !== this.#lastNews || news.bytes.length > 0) postMessage(text);
    this.#lastNews = text;
  }
}

/** @param {Report} report */
function tell(report) {
  postMessage(JSON.stringify(report));
}

if ("WorkerGlobalScope" in globalThis) {
  const runner = new Runner();
  // In turn, since a load waits for its download.
  let done = Promise.resolve();
  addEventListener("message", ({ data }) => {
    done = done.then(() => runner.obey(JSON.parse(data))).catch(reportError);
  });
}
