// Compiled sketches in the app, on every wiring.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { fixture } from "../support/app.js";
import { compileSketch } from "../support/arduino.js";
import { example } from "../support/docs.js";
import { WIRINGS, onWire } from "../support/sketches.js";
import { PERIGEE, ROOT, run } from "../support/tools.js";

const { open } = await fixture();

async function running(t, source, options) {
  const hex = compileSketch(source, options);
  const app = await open(t);
  await app.choose("Model", "LK202-25");
  await app.open("Open file", "sketch.ino.hex", hex);
  return app;
}

const pressB = (app) => app.page.getByRole("button", { name: /^B, / }).click();

for (const { source, found, ...options } of WIRINGS) {
  test(`the app runs a sketch, which reads a key back: ${found}`, async (t) => {
    const app = await running(t, source, options);
    await app.sees(found);
    await app.shows("Key:");
    await pressB(app);
    await app.shows("Key:B");
  });
}

test("Serial is a console beside a display on SoftwareSerial, whose listening pin can be overruled", async (t) => {
  const app = await running(t, WIRINGS[1].source);
  await app.page.getByRole("region", { name: "Console on Serial" }).getByText("Starting").waitFor();
  await app.choose("SoftwareSerial listens on", "pin 9");
  await app.sees("sends on pin 3 and listens on pin 9");
});

test("a wrong I2C address is named, and one click gives it to the display", async (t) => {
  const app = await running(t, onWire("0x2E"));
  await app.sees("calls I2C address 0x2E, where nothing answers");
  await app.click("Set the display to address 0x2E");
  await app.shows("Key:");
  await pressB(app);
  await app.shows("Key:B");
});

test("the exported tank, with the manual's edit, follows the slider of A0", async (t) => {
  const exported = run(PERIGEE, ["export", "--model", "LK204-7T-1U", "--to", "arduino", path.join(ROOT, "web/examples/tank.perigee")]);
  const source = exported.replace(/^void readValues[^}]*}\n/m, example("readValues"));
  assert.notEqual(source, exported);
  const app = await open(t);
  await app.choose("Model", "LK204-7T-1U");
  await app.open("Open file", "tank.ino.hex", compileSketch(source));
  for (const [reading, level] of [["1023", "100"], ["256", " 25"], ["0", "  0"]]) {
    await app.page.getByRole("slider", { name: "A0" }).fill(reading);
    await app.shows(`Pump 1          ${level}%`);
  }
});
