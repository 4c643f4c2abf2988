// The two chips, as avr8js is to be told of them, and the pins of the boards around them.
import * as avr from "avr8js";

/**
 * @typedef {object} ChipKind
 * @property {string} boards
 * @property {number} ramBytes Those past the first 256 addresses.
 * @property {Record<string, avr.AVRPortConfig>} ports
 * @property {string[]} pins Each Arduino pin's port and bit, such as "B5" for pin 13.
 * @property {number} firstAnalogPin
 * @property {Record<number, number>} interruptPins The pin of each external interrupt.
 * @property {avr.AVRTimerConfig[]} timers
 * @property {(typeof avr.usart0Config)[]} serials
 * @property {typeof avr.twiConfig} twi
 * @property {avr.SPIConfig} spi
 * @property {avr.AVREEPROMConfig} eeprom
 * @property {avr.ADCConfig} adc
 */

/** @type {ChipKind} */
export const UNO = {
  boards: "An Uno or a Nano",
  ramBytes: 0x800,
  ports: { B: avr.portBConfig, C: avr.portCConfig, D: avr.portDConfig },
  pins: "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5".split(" "),
  firstAnalogPin: 14,
  interruptPins: { 0: 2, 1: 3 },
  timers: [avr.timer0Config, avr.timer1Config, avr.timer2Config],
  serials: [avr.usart0Config],
  twi: avr.twiConfig,
  spi: avr.spiConfig,
  eeprom: avr.eepromConfig,
  adc: avr.adcConfig,
};

// The rest is the ATmega2560, which avr8js does not describe. The addresses are from its data sheet.

/** @param {number} index */
function external(index) {
  return { ...avr.INT0, EICR: index < 4 ? 0x69 : 0x6a, index, iscOffset: (index % 4) * 2, interrupt: 2 + index * 2 };
}

/** A timer whose outputs drive no pin: nothing here looks at them. */
const UNWIRED = { compPortA: 0, compPortB: 0, compPortC: 0, externalClockPort: 0 };

/** @param {avr.AVRTimerConfig} timer @param {number} first The vector of its first compare match. */
function shortTimer(timer, first) {
  return { ...timer, ...UNWIRED, compAInterrupt: first, compBInterrupt: first + 2, ovfInterrupt: first + 4 };
}

/** @param {number} number @param {number} registers @param {number} first The vector of its capture. */
function longTimer(number, registers, first) {
  return {
    ...avr.timer1Config,
    ...UNWIRED,
    captureInterrupt: first,
    compAInterrupt: first + 2,
    compBInterrupt: first + 4,
    ovfInterrupt: first + 8,
    TIFR: 0x35 + number,
    TIMSK: 0x6e + number,
    TCCRA: registers,
    TCCRB: registers + 1,
    TCCRC: registers + 2,
    TCNT: registers + 4,
    ICR: registers + 6,
    OCRA: registers + 8,
    OCRB: registers + 10,
  };
}

/** @param {number} registers @param {number} first The vector of its receiver. */
function serial(registers, first) {
  return {
    rxCompleteInterrupt: first,
    dataRegisterEmptyInterrupt: first + 2,
    txCompleteInterrupt: first + 4,
    UCSRA: registers,
    UCSRB: registers + 1,
    UCSRC: registers + 2,
    UBRRL: registers + 4,
    UBRRH: registers + 5,
    UDR: registers + 6,
  };
}

/** @type {avr.ADCConfig["muxChannels"]} */
const MEGA_CHANNELS = {};
for (let channel = 0; channel < 16; channel++) {
  MEGA_CHANNELS[channel < 8 ? channel : 0x20 + channel - 8] = { type: avr.ADCMuxInputType.SingleEnded, channel };
}

/** @type {ChipKind} */
export const MEGA = {
  boards: "A Mega",
  ramBytes: 0x2100,
  ports: {
    A: avr.portAConfig,
    B: { ...avr.portBConfig, pinChange: { ...avr.PCINT0, pinChangeInterrupt: 0x12 } },
    C: { ...avr.portCConfig, pinChange: undefined },
    D: { ...avr.portDConfig, pinChange: undefined, externalInterrupts: [0, 1, 2, 3].map(external) },
    E: { ...avr.portEConfig, externalInterrupts: [null, null, null, null, external(4), external(5)] },
    F: avr.portFConfig,
    G: avr.portGConfig,
    H: avr.portHConfig,
    J: { ...avr.portJConfig, pinChange: { ...avr.PCINT1, pinChangeInterrupt: 0x14, mask: 0x7f, offset: 1 } },
    K: { ...avr.portKConfig, pinChange: { ...avr.PCINT2, pinChangeInterrupt: 0x16 } },
    L: avr.portLConfig,
  },
  pins: `E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0
    A0 A1 A2 A3 A4 A5 A6 A7 C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0
    F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7`.split(/\s+/),
  firstAnalogPin: 54,
  interruptPins: { 0: 21, 1: 20, 2: 19, 3: 18, 4: 2, 5: 3 },
  timers: [
    shortTimer(avr.timer0Config, 0x2a),
    longTimer(1, 0x80, 0x20),
    shortTimer(avr.timer2Config, 0x1a),
    longTimer(3, 0x90, 0x3e),
    longTimer(4, 0xa0, 0x52),
    longTimer(5, 0x120, 0x5c),
  ],
  serials: [serial(0xc0, 0x32), serial(0xc8, 0x48), serial(0xd0, 0x66), serial(0x130, 0x6c)],
  twi: { ...avr.twiConfig, twiInterrupt: 0x4e },
  spi: { ...avr.spiConfig, spiInterrupt: 0x30 },
  eeprom: { ...avr.eepromConfig, eepromReadyInterrupt: 0x3c },
  adc: { ...avr.adcConfig, adcInterrupt: 0x3a, numChannels: 16, muxInputMask: 0x3f, muxChannels: MEGA_CHANNELS },
};
