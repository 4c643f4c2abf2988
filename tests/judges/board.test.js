// Compiled sketches on the site's board, in simulated time.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compileSketch, rigFor, rowsOn } from "../support/arduino.js";
import { WIRINGS, WITH_INPUTS, onWire } from "../support/sketches.js";
import { ROOT, run, scratch } from "../support/tools.js";

const MODEL = "LK202-25";

const topRow = (rig) => rowsOn(rig)[0];

async function after(millis, source, { wiring, ...options } = {}) {
  const rig = await rigFor(compileSketch(source, options), MODEL, wiring);
  rig.runFor(millis);
  return rig;
}

const once = (body, before = "") => `${before}\nvoid setup() { ${body} }\nvoid loop() {}`;
const SOFT = "#include <SoftwareSerial.h>\nSoftwareSerial lcd(4, 5);";

for (const { source, found, ...options } of WIRINGS) {
  test(`it finds the wiring in both directions: ${found}`, async () => {
    const rig = await after(100, source, options);
    rig.tap(1, 2);
    assert.deepEqual([rig.news.summary, topRow(rig), rig.news.warnings, rig.news.buttons], [found, "Key:B", [], []]);
  });
}

test("another port's text is a console, even if it comes first", async () => {
  const rig = await after(3500, once('Serial.begin(9600); Serial.println("Hi"); delay(3200); lcd.begin(19200); lcd.print("\\xFEXLate");', SOFT));
  assert.deepEqual([rig.news.port, topRow(rig), rig.news.consoles], ["pin 5", "Late", [{ port: "Serial", text: "Hi\n" }]]);
});

test("a sketch that sends only text, and only after a key, is found too", async () => {
  const rig = await after(10, "void setup() { Serial.begin(19200); }\nvoid loop() { if (Serial.available()) Serial.write(Serial.read()); }");
  rig.tap(1, 1);
  rig.runFor(3100);
  assert.deepEqual([rig.news.port, rig.heard], ["Serial", [65]]);
});

test("SoftwareSerial's rate is measured, and a display at another gets garbage until it is set", async () => {
  for (const baud of [2400, 9600, 38400, 57600, 115200]) {
    const source = once(`lcd.begin(${baud}); lcd.print("\\xFEXHello, world");`, SOFT);
    const wrong = await after(120, source);
    assert.equal(wrong.news.wantedBaud, baud);
    assert.match(wrong.news.warnings[0], new RegExp(`sends at ${baud} baud and the display listens at 19200`));
    assert.notEqual(topRow(wrong), "Hello, world");
    assert.equal(topRow(await after(120, source, { wiring: { baud } })), "Hello, world");
  }
});

test("a sketch that changes the display's rate is followed", async () => {
  const rig = await after(200, once('lcd.begin(19200); lcd.print("\\xFEX\\xFE\\x39\\x67"); delay(30); lcd.begin(9600); lcd.print("\\xFEXSlower");', SOFT));
  assert.deepEqual([topRow(rig), rig.news.baud, rig.news.warnings], ["Slower", 9600, []]);
});

test("saving without a pause overruns the buffer", async () => {
  const rig = await after(500, once('Serial.begin(19200); for (int i = 0; i < 4; i++) { Serial.print("\\xFE@"); for (int j = 0; j < 40; j++) Serial.write(46); }'));
  assert.match(rig.news.warnings.join(), /input buffer overflowed/);
});

test("a wrong I2C address is named, and the display can be given it", async () => {
  assert.match((await after(50, onWire("0x50"))).news.problem, /0x50, which is the display's in 8 bits.*give it 0x28/);
  const wrong = await after(50, onWire("0x2E"));
  assert.deepEqual([wrong.news.wantedAddress, wrong.heard], [0x2e, []]);
  assert.equal(topRow(await after(50, onWire("0x2E"), { wiring: { address: 0x2e } })), "Key:");
});

test("the owner can overrule the port and the listening pin", async () => {
  const { source } = WIRINGS[1];
  const elsewhere = await after(100, source, { wiring: { port: "Serial", baud: 9600 } });
  assert.deepEqual([topRow(elsewhere).slice(0, 8), elsewhere.news.ports], ["Starting", ["Serial", "pin 3"]]);
  const deaf = await after(100, source, { wiring: { receivePin: 9 } });
  deaf.tap(1, 1);
  assert.equal(topRow(deaf), "Key:");
  await assert.rejects(after(0, source, { wiring: { port: "COM3" } }), /“COM3” is no port/);
});

for (const board of ["uno", "mega"]) {
  test(`the inputs that a sketch reads get sliders and buttons, on the ${board}`, async () => {
    const rig = await after(30, WITH_INPUTS, { board });
    assert.deepEqual([rig.news.sliders, rig.news.buttons.map((it) => it.name)], [[{ channel: 1, name: "A1", value: 512 }], ["Pin 7", "Pin 8"]]);
    assert.equal(topRow(rig), "512 1 0");
    rig.inputs.sliders.set(1, 1023);
    for (const pin of [7, 8]) rig.setButton(pin, true);
    rig.runFor(50);
    assert.equal(topRow(rig), "1023 0 1");
  });
}

test("firmware that sends nothing is told of, and PWM is not taken for a port", async () => {
  const rig = await after(5100, "void setup() { analogWrite(9, 100); pinMode(13, OUTPUT); }\nvoid loop() { digitalWrite(13, !digitalRead(13)); delay(1); }");
  assert.match(rig.news.problem, /has sent nothing/);
});

test("the example's firmware sends what its source does, when that is built as it says", async () => {
  const read = (name) => fs.readFileSync(path.join(ROOT, "crates/board/example", name), "utf8");
  const cwd = scratch({ "tank.c": read("tank.c") });
  for (const [, line] of read("tank.c").matchAll(/^\/\/ +(avr-.*)$/gm)) run("sh", ["-c", line], { cwd });
  const heard = [];
  for (const hex of [read("tank.hex"), fs.readFileSync(path.join(cwd, "tank.hex"), "utf8")]) {
    const rig = await rigFor(hex, MODEL);
    rig.runFor(50);
    assert.deepEqual([topRow(rig), rig.news.buttons.map((it) => it.pin)], [" 50%   Pump off", [2]]);
    rig.inputs.sliders.set(0, 1023);
    rig.tap(1, 1);
    assert.deepEqual([topRow(rig), rig.news.warnings], ["100%   Pump on", []]);
    heard.push(rig.heard);
  }
  assert.deepEqual(...heard);
});
