// The app's closing check, and ports that hold no plain display.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture } from "../support/app.js";
import { loopback, ptyDisplay, usbDisplay } from "../support/pty.js";
import { chooseUnit, listTwin } from "../support/scripted-port.js";

const { open, openWithPort } = await fixture();

const SETTINGS = { baud: 9600, startup: { rows: ["Kept"] } };

async function writtenOverUsb(t) {
  const display = await usbDisplay(t, "LK162-12");
  const app = await openWithPort(t, display.link);
  await app.page.evaluate(listTwin);
  await app.openProfile(SETTINGS);
  await app.connect();
  await app.write();
  await display.unplug();
  await app.page.evaluate(() => (window.listing = "not at all"));
  await app.sees("Unplugged");
  await app.status(/^Done: 2 settings were written/);
  await display.plugIn();
  return app;
}

test("a port that goes with the power is taken up again when it is listed, and its twin is not", async (t) => {
  const app = await writtenOverUsb(t);
  await app.click("I have switched it off and on");
  await app.status(/^Looking for the display/);
  await app.page.evaluate(() => setTimeout(() => (window.listing = "anew"), 1000));
  await app.click("Yes, it looks like this");
  await app.proves("Startup screen", "Baud rate");
  assert.equal(await app.page.evaluate(() => window.twinOpenings), 0);
});

test("a port that is not listed again can be chosen, and the check goes on", async (t) => {
  const app = await writtenOverUsb(t);
  await app.click("I have switched it off and on");
  await app.sees("Its port has not come back");
  await app.click("Choose its port");
  await app.click("Yes, it looks like this");
  await app.proves("Startup screen", "Baud rate");
  assert.equal(await app.page.evaluate(() => window.twinOpenings), 0);
});

test("nothing is drawn during the check, and a no gives a remedy and a report", async (t) => {
  const display = await ptyDisplay(t, "LK162-12");
  const app = await openWithPort(t, display.device);
  await app.openProfile({ contrast: 3, startup: { rows: ["Faint"] } });
  await app.connect();
  await app.write();
  const started = await display.do("power-cycle");
  await app.click("I have switched it off and on");
  await app.sees("Does it look like this?");
  await app.glass.getByText("Faint").waitFor({ state: "attached" });
  await app.glass.click();
  await app.page.keyboard.type("xyz");
  await app.click("No, it is blank or hard to read");
  await app.status(/^Failed in the check.*Try a contrast near 128/);
  assert.deepEqual((await display.do()).dots, started.dots);
  const report = String(await app.download("Save a bug report"));
  assert.match(report, /^perigee-write\/1\nDisplay: LK162-12.*\nOutcome: Failed in the check.*sent: Contrast: 3.*open at 19200 baud/s);
});

test("the demo display is really switched off and on, and its keys are pressed on the module", async (t) => {
  const app = await open(t, { fragment: "#/configure/keys" });
  await app.choose("Model", "LK202-25");
  await app.openProfile(SETTINGS);
  await app.click("Phone");
  await app.click("Try a demo display");
  await app.write();
  await app.sees("Check that it lasts");
  assert.equal(await app.page.getByText("is set up").count(), 0);
  await app.click("Switch the demo off and on");
  await app.sees("Does it look like this?");
  assert.equal(await app.page.locator(".glass").count(), 1);
  await app.click("Yes, it looks like this");
  await app.shows("Kept");
  for (const left of ["There are 3", "There are 2", "It is the last"]) {
    await app.sees(left);
    await app.page.locator(".key.asked").click();
  }
  await app.proves("Startup screen", "Keymap", "Baud rate");
});

test("one click skips the check, and nothing is then called stored or proved", async (t) => {
  const app = await open(t, { fragment: "#/configure" });
  await app.openProfile({ contrast: 99 });
  await app.click("Try a demo display");
  await app.write();
  await app.click("Skip the check");
  await app.sees("Your display is set up");
  await app.status(/^Done: 1 setting was written\.$/);
  assert.doesNotMatch(await app.page.getByRole("tabpanel").textContent(), /stored|proved/i);
});

test("a loopback port is named, and is offered no model and no remedy", async (t) => {
  const app = await openWithPort(t, await loopback(t));
  await app.connect(/^Failed\. This port sends back whatever it is sent/);
  const panel = app.page.getByRole("tabpanel");
  assert.equal(await panel.getByRole("combobox").count(), 0);
  assert.deepEqual(await panel.getByRole("button").allTextContents(), ["Close port", "Save log", "Choose a port"]);
});

test("a type byte that two models share is asked about", async (t) => {
  const app = await open(t, { fragment: "#/configure" });
  await app.page.evaluate(chooseUnit, { 0x35: [0xff, 0xff], 0x36: [0x21], 0x37: [0x03] });
  await app.connect(/^Failed\. This is either the .* or the LCD2021/);
  await app.click("LCD2021");
  await app.status(/^Found LCD2021/);
});

test("a display that does not tell its generation can be written unverified", async (t) => {
  const app = await open(t, { fragment: "#/configure" });
  await app.page.evaluate(chooseUnit, { 0x36: [0x21], 0x37: [0x08] });
  await app.openProfile({ contrast: 99 });
  await app.connect(/does not tell its generation/);
  assert.equal(await app.button("Write to display").count(), 0);
  await app.choose("Its firmware", "Older firmware");
  await app.status(/with older firmware/);
  await app.click("Go on unverified");
  await app.status(/^Assuming LK202-25 with older firmware/);
  await app.write(/^Done, unverified/);
});

test("a bay insert is offered no baud rate, and its demo no trouble", async (t) => {
  const app = await open(t, { fragment: "#v=1&model=LK204-24-USB&script=clear" });
  await app.tab("Configure");
  await app.sees("has no baud rate to set");
  await app.go("More settings");
  await app.sees("It can be set only once");
  assert.equal(await app.page.getByRole("combobox", { name: "State of the demo display" }).count(), 0);
  await app.click("Try a demo display");
  await app.status(/^Found LK204-24-USB/);
});
