// A board, a display and the wires between them, in simulated time.
import { Bench, Firmware } from "./bench.js";
import { Chip, HERTZ } from "./chip.js";
import { MEGA, UNO } from "./chips.js";
import { Inputs } from "./pins.js";

/** @import { BenchNews, Load, News } from "./messages.js" */

/** How often the chip and the display hear from each other. A byte at 19200 baud takes as long. */
const SLICE_MICROS = 500;
/** A click is quicker than a finger, and a sketch may look at a button only now and then. */
const SHORTEST_PRESS_MICROS = 150_000;

export class Rig {
  /** When each button that has been let go comes up. @type {Map<number, number>} */
  #releases = new Map();
  /** @type {Map<number, number>} */
  #pressedAt = new Map();

  /** Throws a message for the owner, if the file or the wiring is refused. @param {Load} load */
  constructor(load, inputs = new Inputs()) {
    const { wiring = {} } = load;
    const firmware = new Firmware(Uint8Array.from(load.file));
    this.kind = firmware.is_for_mega ? MEGA : UNO;
    const { flash } = firmware;
    firmware.free();

    this.load = load;
    this.inputs = inputs;
    this.bench = new Bench(load.model, load.isOlder ?? false, wiring.port, wiring.baud, wiring.address);
    this.chip = new Chip(this.kind, flash, this.bench, inputs);
  }

  /** @param {number} millis */
  run(millis) {
    const { bench, chip } = this;
    for (const end = chip.micros + millis * 1000; chip.micros < end; ) {
      chip.run(SLICE_MICROS);
      for (const byte of bench.advance(chip.micros)) this.#passBack(byte);
      for (const [pin, due] of this.#releases) {
        if (due <= chip.micros) this.#release(pin);
      }
    }
  }

  /** @param {number} pin @param {boolean} isPressed */
  setButton(pin, isPressed) {
    if (!isPressed) {
      this.#releases.set(pin, (this.#pressedAt.get(pin) ?? 0) + SHORTEST_PRESS_MICROS);
      return;
    }
    this.#releases.delete(pin);
    this.#pressedAt.set(pin, this.chip.micros);
    this.inputs.pressed.add(pin);
    this.chip.pins.settle(pin);
  }

  /** Ends it. Buttons that were on their way up are up for the next. */
  stop() {
    for (const pin of this.#releases.keys()) this.#release(pin);
    this.bench.free();
  }

  /** @returns {News} */
  takeNews() {
    /** @type {BenchNews} */
    const news = JSON.parse(this.bench.take_news());
    const receivePin = news.port?.startsWith("pin") ? (this.#receivePins()[0] ?? null) : null;
    const sliders = [...this.inputs.sliders].sort(([one], [other]) => one - other);
    const buttons = this.chip.pins.buttons().filter((pin) => pin !== receivePin);
    return {
      ...news,
      receivePin,
      summary: `${this.kind.boards}. ${wiringInWords(news, receivePin)}`,
      sliders: sliders.map(([channel, value]) => ({ channel, name: `A${channel}`, value })),
      buttons: buttons.map((pin) => ({ pin, name: this.#nameOf(pin), isPressed: this.inputs.pressed.has(pin) })),
    };
  }

  /** @param {number} pin */
  #release(pin) {
    this.#releases.delete(pin);
    this.inputs.pressed.delete(pin);
    this.chip.pins.settle(pin);
  }

  /** Until the port is found, every port hears the display: a sketch may send nothing before a key. @param {number} byte */
  #passBack(byte) {
    const port = this.bench.port();
    for (const [number, serial] of this.chip.serials.entries()) {
      if (!port || port === `Serial${number || ""}`) serial.receive(byte);
    }
    if (!port || port.startsWith("pin")) this.chip.pins.receive(this.#receivePins(), byte, HERTZ / this.bench.baud());
  }

  /** Of several that are listened on, the nearest to the sending pin is likeliest. */
  #receivePins() {
    const chosen = this.load.wiring?.receivePin;
    if (chosen !== undefined) return [chosen];
    const listening = this.chip.pins.listening();
    const sending = this.bench.port()?.match(/^pin (\d+)/)?.[1];
    if (!sending) return listening;
    const distance = (/** @type {number} */ pin) => Math.abs(pin - Number(sending));
    return listening.toSorted((one, other) => distance(one) - distance(other)).slice(0, 1);
  }

  /** @param {number} pin */
  #nameOf(pin) {
    const { firstAnalogPin } = this.kind;
    return pin < firstAnalogPin ? `Pin ${pin}` : `Pin A${pin - firstAnalogPin}`;
  }
}

/** @param {BenchNews} news @param {number | null} receivePin */
function wiringInWords({ port, baud, address }, receivePin) {
  if (!port) return "The display has not been found on any port yet.";
  if (port === "Wire") return `The display is on Wire, at address 0x${address.toString(16).toUpperCase().padStart(2, "0")}.`;
  const rate = baud ? ` at ${baud} baud` : "";
  if (!port.startsWith("pin")) return `The display is on ${port}${rate}.`;
  const listens = receivePin === null ? "listens on none" : `listens on pin ${receivePin}`;
  return `The display is on SoftwareSerial${rate}, which sends on ${port} and ${listens}.`;
}
