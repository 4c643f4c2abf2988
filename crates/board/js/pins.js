// The board's pins: which of them the sketch drives, reads and listens on.
import * as avr from "avr8js";

/** @import { ChipKind } from "./chips.js" */

const MIDDLE_OF_SLIDER = 512;
/** A start bit, eight data bits and a stop bit. */
const FRAME_BITS = 10;

/** The owner's sliders and buttons, which outlast a reset and a new build. */
export class Inputs {
  /** By channel. @type {Map<number, number>} */
  sliders = new Map();
  /** The pins whose buttons are pressed. @type {Set<number>} */
  pressed = new Set();

  /** A slider appears when the sketch first reads it. @param {number} channel */
  readSlider(channel) {
    const value = this.sliders.get(channel) ?? MIDDLE_OF_SLIDER;
    this.sliders.set(channel, value);
    return value;
  }
}

export class Pins {
  /** Those that the sketch has read. @type {Set<number>} */
  #read = new Set();
  /** Those that a serial byte is holding low. @type {Set<number>} */
  #heldLow = new Set();
  /** When the last of those bytes ends, in cycles. */
  #idleAt = 0;
  /** Those that SoftwareSerial has listened on, the latest last. @type {number[]} */
  #listened = [];

  /**
   * @param {avr.CPU} cpu
   * @param {ChipKind} kind
   * @param {Inputs} inputs
   * @param {(pin: number, isHigh: boolean) => void} onOutput
   */
  constructor(cpu, kind, inputs, onOutput) {
    this.cpu = cpu;
    this.kind = kind;
    this.inputs = inputs;
    const ports = Object.entries(kind.ports).map(([letter, config]) => [letter, this.#fitPort(letter, config, onOutput)]);
    /** @type {Record<string, avr.AVRIOPort>} */
    const byLetter = Object.fromEntries(ports);
    this.places = kind.pins.map(([letter, bit]) => ({ port: byLetter[letter], bit: Number(bit) }));
  }

  /** The inputs that the sketch has read, or has an interrupt on. */
  buttons() {
    const enabled = Object.entries(this.kind.interruptPins).filter(([index]) => this.cpu.data[avr.INT0.EIMSK] & (1 << Number(index)));
    const used = new Set([...this.#read, ...enabled.map(([, pin]) => pin)]);
    return [...used].filter((pin) => this.#state(pin) >= avr.PinState.Input).sort((one, other) => one - other);
  }

  /** SoftwareSerial listens by a pin change interrupt, on a pin that it pulls up. It turns that off while it reads. */
  listening() {
    const now = this.places.flatMap(({ port, bit }, pin) => {
      const change = port.portConfig.pinChange;
      const isEnabled = change && this.cpu.data[change.PCMSK] & (1 << (bit + change.offset));
      return isEnabled && this.#state(pin) === avr.PinState.InputPullUp ? [pin] : [];
    });
    if (now.length > 0) this.#listened = now;
    return this.#listened;
  }

  /** Gives an input its level. A button pulls against the sketch's pull-up, or else pulls up. @param {number} pin */
  settle(pin) {
    if (!this.places[pin]) return;
    const restsHigh = this.#state(pin) === avr.PinState.InputPullUp;
    const isHigh = restsHigh !== this.inputs.pressed.has(pin) && !this.#heldLow.has(pin);
    this.places[pin].port.setPin(this.places[pin].bit, isHigh);
  }

  /**
   * Plays a byte on some pins, after any that is still playing.
   * @param {number[]} pins
   * @param {number} byte
   * @param {number} cyclesPerBit
   */
  receive(pins, byte, cyclesPerBit) {
    const delay = Math.max(0, this.#idleAt - this.cpu.cycles);
    const levels = (byte << 1) | (1 << (FRAME_BITS - 1));
    for (let bit = 0; bit < FRAME_BITS; bit++) {
      const play = () => {
        for (const pin of pins) {
          if ((levels >> bit) & 1) this.#heldLow.delete(pin);
          else this.#heldLow.add(pin);
          this.settle(pin);
        }
      };
      this.cpu.addClockEvent(play, delay + bit * cyclesPerBit);
    }
    this.#idleAt = this.cpu.cycles + delay + FRAME_BITS * cyclesPerBit;
  }

  /** @param {number} pin */
  #state(pin) {
    return this.places[pin].port.pinState(this.places[pin].bit);
  }

  /**
   * @param {string} letter
   * @param {avr.AVRPortConfig} config
   * @param {(pin: number, isHigh: boolean) => void} onOutput
   */
  #fitPort(letter, config, onOutput) {
    const { cpu } = this;
    const port = new avr.AVRIOPort(cpu, config);
    const pinOfBit = Array.from({ length: 8 }, (_, bit) => this.kind.pins.indexOf(`${letter}${bit}`));
    /** @param {number} mask @param {(pin: number, bit: number) => void} act */
    const forPins = (mask, act) => {
      for (let bit = 0; mask >> bit; bit++) {
        if ((mask >> bit) & 1 && pinOfBit[bit] >= 0) act(pinOfBit[bit], bit);
      }
    };

    // The registers are compared, since the listener also hears of a timer's PWM.
    let levels = 0;
    let outputs = 0;
    port.addListener(() => {
      const changed = (levels ^ cpu.data[config.PORT]) | (outputs ^ cpu.data[config.DDR]);
      levels = cpu.data[config.PORT];
      outputs = cpu.data[config.DDR];
      forPins(changed & outputs, (pin, bit) => onOutput(pin, ((levels >> bit) & 1) === 1));
      forPins(changed & ~outputs, (pin) => this.settle(pin));
    });

    let everRead = 0;
    cpu.readHooks[config.PIN] = () => {
      const newlyRead = bitsBeingRead(cpu) & ~everRead;
      everRead |= newlyRead;
      forPins(newlyRead, (pin) => {
        this.#read.add(pin);
        this.settle(pin);
      });
      return cpu.data[config.PIN];
    };
    return port;
  }
}

/**
 * A sketch reads a port's eight pins at once. The instructions that follow tell which it wants.
 * @param {avr.CPU} cpu
 */
function bitsBeingRead(cpu) {
  const reading = cpu.progMem[cpu.pc];
  const isSkipOnPin = (reading & 0xfd00) === 0x9900;
  if (isSkipOnPin) return 1 << (reading & 7);

  const loaded = (reading >> 4) & 0x1f;
  for (const word of cpu.progMem.subarray(cpu.pc + 1, cpu.pc + 5)) {
    const register = (word >> 4) & 0x1f;
    const source = (word & 0x0f) | ((word >> 5) & 0x10);
    const isAnd = (word & 0xfc00) === 0x2000;
    const isAndWithNumber = (word & 0xf000) === 0x7000;
    const isSkipOnBit = (word & 0xfc08) === 0xfc00;
    if (isAnd && register === loaded) return cpu.data[source];
    if (isAnd && source === loaded) return cpu.data[register];
    if (isAndWithNumber && (register | 0x10) === loaded) return (word & 0x0f) | ((word >> 4) & 0xf0);
    if (isSkipOnBit && register === loaded) return 1 << (word & 7);
  }
  return 0;
}
