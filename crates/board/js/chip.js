// A running chip, with its serial ports and its I2C joined to the bench.
import * as avr from "avr8js";
import { Pins } from "./pins.js";

/** @import { Bench } from "./bench.js" */
/** @import { ChipKind } from "./chips.js" */
/** @import { Inputs } from "./pins.js" */

export const HERTZ = 16e6;
const DATA_REGISTER_EMPTY = 0x20;
const EEPROM_BYTES = 4096;

export class Chip {
  /**
   * @param {ChipKind} kind
   * @param {Uint8Array} flash
   * @param {Bench} bench
   * @param {Inputs} inputs
   */
  constructor(kind, flash, bench, inputs) {
    this.cpu = new avr.CPU(new Uint16Array(flash.slice().buffer), kind.ramBytes);
    this.pins = new Pins(this.cpu, kind, inputs, (pin, isHigh) => bench.pin(pin, isHigh, this.micros));
    this.serials = kind.serials.map((config, number) => this.#fitSerial(config, number, bench));
    this.#fitI2c(kind, bench);
    this.#fitConverter(kind, inputs);
    // These only have to be there, or a sketch that uses them would wait for ever.
    for (const config of kind.timers) new avr.AVRTimer(this.cpu, config);
    new avr.AVRSPI(this.cpu, kind.spi, HERTZ);
    new avr.AVREEPROM(this.cpu, new avr.EEPROMMemoryBackend(EEPROM_BYTES), kind.eeprom);
  }

  get micros() {
    return this.cpu.cycles / (HERTZ / 1e6);
  }

  /** @param {number} micros */
  run(micros) {
    const { cpu } = this;
    const end = cpu.cycles + micros * (HERTZ / 1e6);
    while (cpu.cycles < end) {
      avr.avrInstruction(cpu);
      cpu.tick();
    }
  }

  /**
   * @param {typeof avr.usart0Config} config
   * @param {number} number
   * @param {Bench} bench
   */
  #fitSerial(config, number, bench) {
    const { cpu } = this;
    const usart = new avr.AVRUSART(cpu, config, HERTZ);
    usart.onByteTransmit = (byte) => {
      if (usart.txEnable) bench.serial(number, byte, usart.baudRate, this.micros);
    };
    // On the chip this flag is read-only. avr8js lets a second `begin` clear it for good.
    const writeStatus = cpu.writeHooks[config.UCSRA];
    cpu.writeHooks[config.UCSRA] = (value, before, address, mask) => {
      writeStatus(value, before, address, mask);
      cpu.data[config.UCSRA] |= before & DATA_REGISTER_EMPTY;
      return true;
    };

    /** @type {number[]} */
    const waiting = [];
    usart.onRxComplete = () => {
      const byte = waiting.shift();
      if (byte !== undefined) usart.writeByte(byte);
    };
    return {
      /** A port that has not been begun hears nothing. @param {number} byte */
      receive(byte) {
        if (usart.rxBusy) waiting.push(byte);
        else usart.writeByte(byte);
      },
    };
  }

  /** @param {ChipKind} kind @param {Bench} bench */
  #fitI2c(kind, bench) {
    const twi = new avr.AVRTWI(this.cpu, kind.twi, HERTZ);
    /** avr8js takes no time on the bus, where a byte takes nine clocks. @param {() => void} finish */
    const afterByte = (finish) => this.cpu.addClockEvent(finish, (9 * HERTZ) / twi.sclFrequency);
    twi.eventHandler = {
      start: () => twi.completeStart(),
      stop: () => twi.completeStop(),
      connectToSlave: (address) => afterByte(() => twi.completeConnect(bench.i2c_call(address))),
      writeByte: (byte) => {
        bench.i2c_write(byte, this.micros);
        afterByte(() => twi.completeWrite(true));
      },
      readByte: () => afterByte(() => twi.completeRead(bench.i2c_read())),
    };
  }

  /** @param {ChipKind} kind @param {Inputs} inputs */
  #fitConverter(kind, inputs) {
    const converter = new avr.AVRADC(this.cpu, kind.adc);
    const readVoltage = converter.onADCRead;
    converter.onADCRead = (input) => {
      if (input.type !== avr.ADCMuxInputType.SingleEnded) return readVoltage(input);
      const value = inputs.readSlider(input.channel);
      this.cpu.addClockEvent(() => converter.completeADCRead(value), converter.sampleCycles);
    };
  }
}
