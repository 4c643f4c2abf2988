// Sketches, compiled with the real Arduino core and run on avr8js's ATmega328P.
import fs from "node:fs";
import path from "node:path";
import { AVRTWI, AVRTimer, AVRUSART, CPU, avrInstruction, timer0Config, twiConfig, usart0Config } from "avr8js";
import { run, scratch } from "./tools.js";

const AVR = "/usr/share/arduino/hardware/arduino/avr";
const HERTZ = 16e6;
const DATA_REGISTER_EMPTY = 0x20;
const FLAGS = ["-mmcu=atmega328p", `-DF_CPU=${HERTZ}L`, "-DARDUINO=10819", "-Os", "-ffunction-sections", "-fdata-sections",
  ...["cores/arduino", "variants/standard", "libraries/Wire/src"].flatMap((folder) => ["-I", path.join(AVR, folder)])];
const CORE = ["main.cpp", "abi.cpp", "hooks.c", "wiring.c", "wiring_digital.c", "Print.cpp", "HardwareSerial.cpp", "HardwareSerial0.cpp"];

let library;

function compileCore() {
  const cwd = scratch();
  const wire = ["Wire.cpp", "utility/twi.c"].map((name) => path.join(AVR, "libraries/Wire/src", name));
  for (const file of [...CORE.map((name) => path.join(AVR, "cores/arduino", name)), ...wire]) {
    run("avr-gcc", [...FLAGS, file.endsWith(".c") ? "-std=gnu11" : "-std=gnu++11", "-w", "-c", file], { cwd });
  }
  run("avr-ar", ["rcs", "core.a", ...fs.readdirSync(cwd)], { cwd });
  return path.join(cwd, "core.a");
}

/** The contents of an Uno's flash. A warning fails it. */
export function compileSketch(source) {
  const cwd = scratch({ "sketch.cpp": `#include <Arduino.h>\n${source}` });
  run("avr-gcc", [...FLAGS, "-std=gnu++11", "-Wall", "-Wextra", "-Werror", "-Wl,--gc-sections", "sketch.cpp", (library ??= compileCore())], { cwd });
  run("avr-objcopy", ["-O", "binary", "a.out", "flash"], { cwd });
  return fs.readFileSync(path.join(cwd, "flash"));
}

export class Uno {
  /** In microseconds. */
  shortestI2cPause = Infinity;
  /** What the board has done since the display was last told, as lines of a script. */
  #steps = [];
  #isReading = false;
  #repliesTaken = 0;

  constructor(flash) {
    const program = new Uint16Array(0x4000);
    new Uint8Array(program.buffer).set(flash);
    this.cpu = new CPU(program);
    this.timer = new AVRTimer(this.cpu, timer0Config);
    this.usart = new AVRUSART(this.cpu, usart0Config, HERTZ);
    // On the chip this flag is read-only. avr8js lets a second `begin` clear it for good.
    const { UCSRA } = usart0Config;
    const writeStatus = this.cpu.writeHooks[UCSRA];
    this.cpu.writeHooks[UCSRA] = (value, before, ...rest) => {
      writeStatus(value, before, ...rest);
      this.cpu.data[UCSRA] |= before & DATA_REGISTER_EMPTY;
      return true;
    };
    this.usart.onByteTransmit = (byte) => this.#steps.push(`hex ${byte.toString(16)}`);
    this.twi = new AVRTWI(this.cpu, twiConfig, HERTZ);
    let [address, writtenAt] = [0, -Infinity];
    this.twi.eventHandler = {
      start: () => this.twi.completeStart(),
      stop: () => this.twi.completeStop(),
      connectToSlave: (own) => ((address = own * 2), this.twi.completeConnect(true)),
      writeByte: (byte) => {
        this.shortestI2cPause = Math.min(this.shortestI2cPause, ((this.cpu.cycles - writtenAt) / HERTZ) * 1e6);
        writtenAt = this.cpu.cycles;
        this.#steps.push(`i2c-write ${address} hex ${byte.toString(16)}`);
        this.twi.completeWrite(true);
      },
      readByte: () => (this.#steps.push(`i2c-read ${address} 1`), (this.#isReading = true)),
    };
  }

  /** For that long, or until it waits for an I2C read. */
  run(millis) {
    for (const end = this.cpu.cycles + (millis * HERTZ) / 1000; this.cpu.cycles < end && !this.#isReading; this.cpu.tick()) avrInstruction(this.cpu);
  }

  /** Runs wired to a `ptyDisplay`, and gives that display's state. */
  async runWith(display, millis) {
    for (const end = this.cpu.cycles + (millis * HERTZ) / 1000; ; ) {
      this.run(((end - this.cpu.cycles) * 1000) / HERTZ);
      const state = await display.do(this.#steps.splice(0).join("\n"));
      if (this.#repliesTaken < state.replies.length && this.usart.writeByte(state.replies[this.#repliesTaken])) this.#repliesTaken++;
      if (!this.#isReading) return state;
      this.#isReading = false;
      this.twi.completeRead(state.i2c_reads.at(-1));
    }
  }
}
