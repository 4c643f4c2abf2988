// Runs the firmware of a <perigee-display> in a worker. It is downloaded only by a page that has one.
import { showBoard } from "./board.js";
import { emit } from "./shadow.js";

/** @import { News, Order, Report, Wiring } from "../../board/js/messages.js" */

export class Sketch {
  #host;
  #glass;
  #worker = startWorker();
  #showNews;
  #isPlaying = true;
  #isVisible = false;
  #warningsTold = 0;
  /** The loads that wait for their answers, which come in order. @type {((report: Report) => void)[]} */
  #waiting = [];
  #removal = new AbortController();
  /** Kept, since a worker that did not start tells of it once and then never answers. @type {Promise<Report>} */
  #lost = new Promise((resolve) => {
    this.#worker.onerror = () => resolve({ type: "failed", message: "the board's script did not start: check the network, CORS and worker-src" });
  });

  /**
   * @param {HTMLElement} host
   * @param {import("./body.js").Body} body
   * @param {{ restart(): void, write(bytes: Uint8Array): void }} glass
   */
  constructor(host, body, glass) {
    this.#host = host;
    this.#glass = glass;
    this.#showNews = showBoard(body, this, this.#removal.signal);
    this.#worker.onmessage = ({ data }) => this.#hear(JSON.parse(data));
    host.ownerDocument.addEventListener("visibilitychange", () => this.#pace(), { signal: this.#removal.signal });
  }

  get isPlaying() {
    return this.#isPlaying;
  }

  /**
   * @param {Uint8Array} file
   * @param {string} model
   * @returns {Promise<Report>} The first news, or why there will be none.
   */
  load(file, model) {
    // A bundler copies this file along only if it finds the address here, and not in the worker.
    const wasm = new URL("./bench_bg.wasm", import.meta.url).href;
    this.send({ type: "load", file: [...file], model, wiring: wiringOf(this.#host), wasm });
    return Promise.race([this.#lost, new Promise((resolve) => this.#waiting.push(resolve))]);
  }

  /** @param {Order} order */
  send(order) {
    this.#worker.postMessage(JSON.stringify(order));
  }

  /** @param {boolean} isPlaying */
  setPlaying(isPlaying) {
    this.#isPlaying = isPlaying;
    this.#showNews();
    this.#pace();
  }

  /** @param {boolean} isVisible */
  setVisible(isVisible) {
    this.#isVisible = isVisible;
    this.#pace();
  }

  free() {
    this.#worker.terminate();
    this.#removal.abort();
  }

  #pace() {
    this.send({ type: "run", isRunning: this.#isPlaying && this.#isVisible && !this.#host.ownerDocument.hidden });
  }

  /** @param {Report} report */
  #hear(report) {
    if (report.type !== "news" || report.answersLoad) this.#waiting.shift()?.(report);
    if (report.type === "news") this.#follow(report);
  }

  /** @param {News} news */
  #follow(news) {
    if (news.isRestarted) {
      this.#glass.restart();
      this.#warningsTold = 0;
    }
    if (news.bytes.length) this.#glass.write(Uint8Array.from(news.bytes));
    const warnings = news.warnings.map((message, index) => ({ offset: news.warningOffsets[index], message }));
    for (const warning of warnings.slice(this.#warningsTold)) emit(this.#host, "warning", warning);
    this.#warningsTold = news.warnings.length;
    this.#showNews(news);
  }
}

function startWorker() {
  const address = new URL("./firmware.js", import.meta.url);
  if (address.origin === location.origin) return new Worker(address, { type: "module" });
  // A worker must come from the page's own origin, but may import from another.
  const importer = new Blob([`import ${JSON.stringify(address)}`], { type: "text/javascript" });
  return new Worker(URL.createObjectURL(importer), { type: "module" });
}

/** @param {HTMLElement} host @returns {Wiring} */
function wiringOf(host) {
  /** @param {string} name @param {number} most */
  function number(name, most) {
    const text = host.getAttribute(name)?.trim();
    if (!text) return undefined;
    if (/^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= most) return Number(text);
    throw new Error(`${name}="${text}" is not a number from 0 to ${most}`);
  }
  return {
    port: host.getAttribute("port")?.trim() || undefined,
    receivePin: number("receive-pin", 69),
    baud: number("baud", 115200),
    address: number("address", 127),
  };
}
