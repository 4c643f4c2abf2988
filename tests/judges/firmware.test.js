// Compiled sketches in the app, on every wiring.
import { test } from "node:test";
import { fixture } from "../support/app.js";
import { compileSketch } from "../support/arduino.js";
import { WIRINGS, onWire } from "../support/sketches.js";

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
