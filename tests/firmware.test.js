// Compiled sketches in the app, with the example's firmware. Those that need a compiler are in judges/.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture } from "./support/app.js";
import { BAD_FILES, SILENT, TANK, tankWith } from "./support/firmware.js";
import { eventually } from "./support/tools.js";

const { open } = await fixture();
const MINE = 'clear\n"Mine"';

const slider = (app) => app.page.getByRole("slider", { name: "A0" });
const alertOf = (app, hasText) => app.page.getByRole("alert").filter({ hasText }).waitFor();
const workers = (app, count) => eventually(() => assert.equal(app.page.workers().length, count));

async function drop(app, name, text) {
  const dataTransfer = await app.page.evaluateHandle(([name, text]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], name));
    return transfer;
  }, [name, text]);
  await app.glass.dispatchEvent("drop", { dataTransfer });
}

async function withTank(t) {
  const app = await open(t);
  await app.editor.fill(MINE);
  await drop(app, "tank.hex", TANK);
  await app.shows(" 50%   Pump off");
  return app;
}

/** The worker answers the button after the slider, so by then a running board would have sent the new level. */
async function assertResting(app) {
  await app.page.workers()[0].evaluate(() => {
    const post = globalThis.postMessage;
    globalThis.sent = [];
    globalThis.postMessage = (text) => {
      globalThis.sent.push(...JSON.parse(text).bytes);
      post(text);
    };
  });
  await slider(app).fill("1023");
  await app.tick("Hold Pin 2");
  await app.button("Pin 2").and(app.page.locator(".down")).waitFor();
  const sent = await app.page.workers()[0].evaluate(() => String.fromCharCode(...globalThis.sent));
  assert.doesNotMatch(sent, /100%/);
  await app.shows(" 50%   Pump off");
}

test("a dropped sketch drives the glass, and one click brings the script back", async (t) => {
  const app = await open(t);
  await app.editor.fill(MINE);
  await workers(app, 0);
  await drop(app, "<img src=x>.hex", TANK);
  await app.shows(" 50%   Pump off");
  await app.page.getByRole("heading", { name: "<img src=x>.hex" }).waitFor();
  await app.sees("An Uno or a Nano. The display is on Serial at 19200 baud.");
  await workers(app, 1);

  await app.click("Back to my script");
  await app.holds(MINE);
  await app.shows("Mine");
  await app.editor.and(app.page.locator(":focus")).waitFor();
  await workers(app, 0);
});

test("its slider, its button and the module's keys reach it, by pointer and by keyboard", async (t) => {
  const app = await withTank(t);
  await slider(app).fill("1023");
  await app.shows("100%   Pump off");
  await slider(app).press("Home");
  await app.shows("  0%   Pump off");

  const button = app.button("Pin 2");
  const key = app.page.getByRole("button", { name: "Centre key" });
  const presses = [() => button.click(), () => button.press("Space"), () => button.dispatchEvent("click"), () => key.click(), () => key.press("Enter")];
  for (const [index, press] of presses.entries()) {
    await press();
    await app.shows(index % 2 ? "  0%   Pump off" : "  0%   Pump on");
    await app.page.locator(".down").waitFor({ state: "detached" });
  }
  await app.click("Reset");
  await app.shows("  0%   Pump off");
});

test("it rests while it is paused", async (t) => {
  const app = await withTank(t);
  await app.click("Pause");
  await assertResting(app);
  await app.click("Resume");
  await app.shows("100%   Pump on");
});

test("it rests while the page is hidden", async (t) => {
  const app = await withTank(t);
  const setHidden = (value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  };
  await app.page.evaluate(setHidden, true);
  await assertResting(app);
  await app.page.evaluate(setHidden, false);
  await app.shows("100%   Pump on");
});

test("a newer build keeps the slider, a held button and the wiring", async (t) => {
  const app = await withTank(t);
  await app.choose("Port", "Serial");
  await slider(app).fill("1023");
  await app.tick("Hold Pin 2");
  await app.shows("100%   Pump on");
  await drop(app, "newer.hex", tankWith("Pump on ", "Flow on "));
  await app.shows("100%   Flow on");
  assert.equal(await slider(app).inputValue(), "1023");
  assert.equal(await app.page.getByRole("checkbox", { name: "Hold Pin 2" }).isChecked(), true);
  assert.equal(await app.page.getByRole("combobox", { name: "Port" }).inputValue(), "Serial");
});

test("another model runs it again, with its own keys", async (t) => {
  const app = await withTank(t);
  await app.click("Pin 2");
  await app.shows(" 50%   Pump on");
  await app.choose("Model", "LK202-25");
  await app.shows(" 50%   Pump off");
  await app.page.getByRole("button", { name: /^Y, / }).click();
  await app.shows(" 50%   Pump on");
});

test("a display at another rate is named, and is set right with a click", async (t) => {
  const app = await withTank(t);
  await app.choose("Display's rate", "9600 baud");
  await app.sees(/sends at 192\d\d baud and the display listens at 9600/);
  await app.click("Set the display to 19200 baud");
  await app.button("Set the display to 19200 baud").waitFor({ state: "detached" });
  await app.shows(" 50%   Pump off");
  assert.equal(await app.page.getByRole("combobox", { name: "Display's rate" }).inputValue(), "19200 baud");
});

test("with the display on another port, the sketch's text is a console", async (t) => {
  const app = await withTank(t);
  await app.choose("Port", "Wire");
  await app.page.getByRole("region", { name: "Console on Serial" }).getByText("Pump off").waitFor();
  await app.choose("Port", "As found");
  await app.shows(" 50%   Pump off");
});

test("the Inspector has its bytes, and the script's again afterwards", async (t) => {
  const app = await withTank(t);
  await app.click("Inspect");
  await app.sees("What the display has heard from tank.hex");
  await app.page.getByRole("option", { name: /Pump off/ }).first().waitFor();
  await app.shows(" 50%   Pump off");
  await app.tab("Script");
  await app.click("Back to my script");
  await app.tab("Inspector");
  await app.shows("Mine");
});

test("the example is in the menu", async (t) => {
  const app = await open(t);
  await app.pick("Examples", "Compiled sketch: tank level");
  await app.shows(" 50%   Pump off");
});

test("each kind of bad file gets its remedy, and the script stays", async (t) => {
  const app = await open(t);
  await app.editor.fill(MINE);
  for (const [file, message] of BAD_FILES) {
    await app.open("Open file", "bad.hex", file);
    await alertOf(app, message);
    await app.holds(MINE);
    await app.shows("Mine");
  }
  await workers(app, 0);
});

test("a sketch goes on through each kind of bad file", async (t) => {
  const app = await withTank(t);
  for (const [file, message] of BAD_FILES) {
    await app.open("Open file", "bad.hex", file);
    await alertOf(app, message);
  }
  await slider(app).fill("1023");
  await app.shows("100%   Pump off");
  await app.page.getByRole("heading", { name: "tank.hex" }).waitFor();
});

test("firmware that sends nothing is told of", async (t) => {
  const app = await open(t);
  await app.open("Open file", "silent.hex", SILENT);
  await app.sees("The sketch has sent nothing on any serial port");
});

test("a board that falls behind says so", async (t) => {
  const app = await withTank(t);
  // To the worker, a hundred times as much time now passes.
  await app.page.workers()[0].evaluate(() => {
    const now = performance.now.bind(performance);
    performance.now = () => 100 * now();
  });
  await app.sees("Slower than real time");
});

test("a dump of bytes that is named .hex opens in the editor, even over a sketch", async (t) => {
  const app = await withTank(t);
  await drop(app, "dump.hex", "FE 58 48 69");
  await app.holds("FE 58 48 69");
  await app.shows("Hi");
  await workers(app, 0);
});
