// The Configure tab: through Chromium's own serial stack to `perigee pty`, and on the demo display.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fixture } from "../support/app.js";
import { ptyDisplay } from "../support/pty.js";
import { ROOT, eventually, rowsOf, scratch } from "../support/tools.js";

const { open, openWithPort } = await fixture();

/** A picture of a ring, as a file. */
async function logo(page) {
  const bytes = await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(60, 60);
    const pen = Object.assign(canvas.getContext("2d"), { lineWidth: 12 });
    pen.arc(30, 30, 23, 0, 7);
    pen.stroke();
    return [...new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())];
  });
  return { name: "ring.png", mimeType: "image/png", buffer: Buffer.from(bytes) };
}

test("rate, contrast, a startup screen with a logo and a keymap take 8 clicks, their check 2, and no scrolling", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const app = await openWithPort(t, display.device, "Script");
  const { page } = app;
  await page.evaluate(() => {
    window.effort = { pointerdown: 0, scroll: 0 };
    for (const kind in window.effort) addEventListener(kind, () => window.effort[kind]++, true);
  });
  await app.connect(/^Found LK202-25 at 19200 baud, firmware 5\.7/);
  assert.ok(await page.getByRole("combobox", { name: "Model" }).isDisabled());
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByLabel("Logo from a picture").click()]);
  await chooser.setFiles(await logo(page));
  await page.getByRole("group", { name: "Logo" }).waitFor();
  const glass = page.getByRole("textbox", { name: "Startup screen" });
  await glass.click({ position: { x: (await glass.boundingBox()).width / 2 + 5, y: 25 } });
  await page.keyboard.type("Kühlraum");
  await page.getByRole("spinbutton", { name: "Contrast" }).click();
  await page.keyboard.type("140");
  await app.click("Phone");
  await app.click("57600");
  await app.click("Write to display");
  await app.button("Confirm").waitFor();
  const ticks = page.locator(".review .ticked");
  assert.deepEqual([await ticks.count(), await page.getByRole("list", { name: "Cautions" }).getByRole("listitem").count(), await page.locator(".glass").count()], [0, 1, 1]);
  const before = await display.do();
  assert.deepEqual([before.contrast, before.writes, before.text[0].includes("Kühlraum")], [140, 0, true]);
  await app.click("Confirm");
  await ticks.first().waitFor();
  assert.ok((await ticks.count()) < 5);
  await app.status(/^Done: 5 settings were written/);
  assert.equal(await ticks.count(), 5);
  const effort = () => page.evaluate(() => window.effort);
  assert.deepEqual(await effort(), { pointerdown: 8, scroll: 0 });
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Check that it lasts");
  assert.deepEqual((await display.do()).dots, before.dots);

  await display.do("power-cycle");
  await app.click("I have switched it off and on");
  await app.glass.getByText("Kühlraum").waitFor({ state: "attached" });
  await app.click("Yes, it looks like this");
  for (const column of [1, 2, 3]) {
    await app.sees(`Key at row 1, column ${column}`);
    await display.tap(1, column);
  }
  await app.proves("Custom characters", "Startup screen", "Keymap", "Baud rate");
  await app.sees("looks right");
  await app.status(/^Done: 5 settings were written\.$/);
  assert.deepEqual(await effort(), { pointerdown: 10, scroll: 0 });
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Your display is set up");

  await app.click("Back to the settings");
  await app.click("Test the keys");
  await eventually(async () => {
    await display.tap(1, 2);
    assert.ok(await page.getByText("Key at row 1, column 2 sent “2” (hex 32).").isVisible());
  });
  assert.match(String(await app.download("Save log")), /open at 57600 baud/);
  const state = await display.do("power-cycle");
  assert.deepEqual([state.baud, state.contrast, state.dots], [57600, 140, before.dots]);
  assert.match(state.text[0], /^[⓪①-⑦]+ +Kühlraum/);
});

test("a key is picked on the module, characters from the chart, and a change can be put back", async (t) => {
  const app = await open(t, { fragment: "#/configure" });
  await app.choose("Model", "LK202-25");
  await app.click("Blank it");
  await app.pick("Add", "Other characters");
  await app.click("DE Ω");
  await app.shows("Ω");
  await app.click("H, Key at row 2, column 3");
  await app.page.getByRole("textbox", { name: "Press sends" }).fill("?");
  await app.button("?, Key at row 2, column 3").waitFor();
  await app.click("Put back: Startup screen");
  assert.deepEqual(Object.keys(JSON.parse(await app.download("Save profile"))), ["format", "model", "keymap"]);
});

test("finds a display at an unknown rate, and writes the first version of a profile", async (t) => {
  const display = await ptyDisplay(t, "LK162-12", { setup: "baud 2400" });
  const app = await openWithPort(t, display.device);
  await app.open("Open profile", "p.json", fs.readFileSync(path.join(ROOT, "tests/fixtures/profile-1.json")));
  await app.connect(/^Found LK162-12 at 2400 baud/);
  assert.equal((await display.do()).writes, 1);
  await app.write();
  const state = await display.do("power-cycle");
  assert.deepEqual([state.baud, state.contrast, state.lock, rowsOf(state)], [9600, 140, 0x08, ["Kühlraum 2 ⓪", "ready"]]);
});

test("the LK404-55 gets its own baud code and all 160 cells", async (t) => {
  const display = await ptyDisplay(t, "LK404-55");
  const app = await openWithPort(t, display.device);
  const rows = ["a", "b", "c", "d"].map((letter) => letter.repeat(40));
  await app.openProfile({ model: "LK202-25", baud: 9600, brightness: 9, startup: { rows }, serial_number: 7 });
  await app.connect();
  await app.sees("made for the LK202-25");
  await app.sees("Brightness: the LK404-55 cannot store this");
  assert.ok(await app.button("Write to display").isDisabled());
  await app.click("Leave out what does not fit");
  await app.click("Write to display");
  await app.sees("A serial number can never be changed");
  await app.click("Confirm");
  await app.status(/^Done: 3 settings were written/);
  const state = await display.do("power-cycle");
  assert.deepEqual([state.baud, state.text], [9600, rows]);
});

test("a cable pulled in mid-write is a failure that loses nothing", async (t) => {
  const args = ["--memory", path.join(scratch(), "memory")];
  const display = await ptyDisplay(t, "LCD2041", { args });
  const app = await openWithPort(t, display.device);
  const glyphs = Array.from({ length: 40 }, (_, index) => ({ bank: index >> 3, slot: index & 7, rows: Array(8).fill(index % 32) }));
  await app.openProfile({ contrast: 99, glyphs, startup: { rows: ["Whole"] } });
  await app.connect();
  await app.click("Write to display");
  await app.click("Confirm");
  await eventually(async () => assert.ok((await display.do()).writes > 2));
  await display.unplug();
  await app.status(/^Failed after \d of 8 steps\. The cable was unplugged/);
  await app.sees("not sent");
  await app.click("Go on");
  assert.ok(await app.button("Write to display").isDisabled());
  const profile = await app.download("Save profile");

  const replugged = await ptyDisplay(t, "LCD2041", { args });
  const again = await openWithPort(t, replugged.device);
  await again.open("Open profile", "p.json", profile);
  await again.connect();
  // Each of the 320 rows of the glyphs is waited out, twice.
  await again.write(/^Done/, 90);
  const state = await replugged.do("power-cycle");
  assert.deepEqual([state.contrast, rowsOf(state)[0]], [99, "Whole"]);
});

test("older firmware is offered only what it has, and the model can be overruled", async (t) => {
  const display = await ptyDisplay(t, "LK202-25", { args: ["--older-firmware"] });
  const app = await openWithPort(t, display.device);
  await app.connect(/^Found LK202-25 with older firmware/);
  await app.go("More settings");
  await app.choose("Treat it as", "LK162-12");
  assert.equal(await app.page.getByText("Lock", { exact: true }).count(), 0);
  await app.status(/^Found LK162-12 with older firmware/);
  await app.go("Back to the main settings");
  await app.click("2400");
  await app.write();
  assert.equal((await display.do("power-cycle")).baud, 2400);
});

test("a display that never answers can be written unverified", async (t) => {
  const display = await ptyDisplay(t, "LK204-7T-1U", { setup: "remember on\nreplies i2c" });
  const app = await openWithPort(t, display.device);
  await app.openProfile({ contrast: 55 });
  await app.connect(/^Failed\. Nothing answered.*I2C/);
  await app.page.getByText("If it has no way to answer").click();
  await app.sees("Nothing then checks");
  await app.click("Go on unverified: LK204-7T-1U at 19200 baud");
  await app.write(/^Done, unverified/);
  assert.equal((await display.do("power-cycle")).contrast, 55);
});

test("the chooser, a busy port and a missing Web Serial are each explained", async (t) => {
  const app = await open(t, { userAgent: "Mozilla/5.0 (Windows NT 10.0)" });
  await app.tab("Configure");
  await app.page.evaluate(() => void (navigator.serial.requestPort = () => Promise.reject(new DOMException("", "NotFoundError"))));
  await app.connect(/^No port was chosen/);
  await app.page.evaluate(() => void (navigator.serial.requestPort = async () => ({ open: () => Promise.reject(new DOMException("", "NetworkError")) })));
  await app.connect(/^Failed\. The port would not open.*LCD Smartie/);

  const bare = await open(t, { init: () => delete Navigator.prototype.serial });
  await bare.shows("Hello from Perigee ⑦");
  await bare.tab("Configure");
  await bare.sees(/no Web Serial.*Firefox 151/);
  assert.ok(await bare.button("Connect").isDisabled());
});

test("the preview follows the model, and keeps the settings that still fit", async (t) => {
  const app = await open(t);
  await app.tab("Configure");
  await app.openProfile({ brightness: 9, startup: { rows: ["Still here"] } });
  await app.shows("Still here", "", "", "");
  await app.choose("Model", "LK404-55");
  await eventually(async () => assert.equal((await app.glass.locator("pre").textContent()).split("\n")[0], "Still here".padEnd(40)));
});

test("a faulty profile is named, and the present one stays", async (t) => {
  const app = await open(t);
  await app.tab("Configure");
  await app.open("Open profile", "p.json", Buffer.from("\uFEFF{“Format”: “perigee-profile/1”,\r\n“Baud”: 13500}", "utf16le"));
  await app.sees("really 13514, 0.10% off");
  await app.openProfile({ "<img src=x>": 1 });
  await app.sees("In line 1: unknown key `<img src=x>`".replaceAll("`", ""));
  assert.equal(JSON.parse(await app.download("Save profile")).baud, 13500);
});

const DIALOGUES = {
  Locked: [["Lift the lock"], "It was locked"],
  "Lost to a wrong baud code": [["That is the one", "Yes", "Stray characters", "I don't know", "Use the manual override"], "a wrong baud code"],
};

for (const [trouble, [answers, cause]] of Object.entries(DIALOGUES)) {
  test(`the dialogue after silence brings back a demo display, for good: ${trouble}`, async (t) => {
    const app = await open(t, { fragment: "#/configure" });
    await app.choose("State of the demo display", trouble);
    await app.click("Try a demo display");
    await app.status(/^Failed\. Nothing answered/);
    for (const answer of answers.slice(0, -1)) {
      await app.click(answer);
      await app.status(/^No answer yet/);
    }
    await app.click(answers.at(-1));
    await app.status(/^Found/);
    await app.sees(cause);
    await app.click("Change its settings");
    await app.sees("So that the rescue lasts");
    await app.write();
    await app.click("Switch the demo off and on");
    await app.proves("Replies go to", "Baud rate");
    if (trouble !== "Locked") {
      await app.button("No, a change that I chose is missing").waitFor();
      await app.click("Yes, it looks like this");
    }
    await app.sees("so what silenced it is gone");
    assert.equal(await app.page.getByText("Number the units").count(), 0);
    await app.glass.getByText("Matrix Orbital").waitFor({ state: "attached" });
    await app.sees("Demo display");
  });
}

test("a number out of range leaves none of its digits behind", async (t) => {
  const app = await open(t);
  await app.tab("Configure");
  const contrast = app.page.getByRole("spinbutton", { name: "Contrast" });
  await contrast.fill("140");
  await contrast.blur();
  await contrast.clear();
  await contrast.pressSequentially("300");
  await contrast.blur();
  await eventually(async () => assert.equal(await contrast.inputValue(), "140"));
  assert.equal(JSON.parse(await app.download("Save profile")).contrast, 140);
});

test("a batch counts its units; a write can be cancelled; the factory profile is a plan like any other", async (t) => {
  const app = await open(t);
  await app.tab("Configure");
  await app.openProfile({ customer_data: "SN-###" });
  await app.go("More settings");
  await app.tick("Number the units");
  await app.click("Try a demo display");
  await app.write();
  await app.click("Set up another display");
  await app.sees("Customer data: “SN-002”");
  await app.sees("Unit 2 · 1 done, 0 failed");
  await app.click("Confirm");
  await app.click("Skip the check");
  await app.sees("Unit 2 · 2 done, 0 failed");
  await app.page.getByText("Each write so far").click();
  await app.sees("number 2. Done");
  await app.tick("Number the units");
  await app.click("Back to the settings");

  await app.sees("shapes are unknown to us");
  await app.click("Restore factory settings");
  await app.button("Confirm").waitFor();
  assert.doesNotMatch(await app.page.locator(".review").textContent(), /Custom characters/);
  await app.click("Go back");
  await app.tick("Also write Perigee's bar and digit shapes");
  await app.click("Restore factory settings");
  await app.click("Confirm");
  await app.page.getByRole("progressbar").waitFor();
  await app.click("Cancel");
  await app.status(/^Failed after \d+ of \d+ steps\. Cancelled between commands/);
  await app.sees("Unit 2 · 1 done, 1 failed");
});

test("the finish and the first plan offer numbering, and a closed batch stays out of a later rescue", async (t) => {
  const app = await open(t, { fragment: "#/configure" });
  await app.openProfile({ contrast: 99 });
  await app.click("Try a demo display");
  await app.write();
  await app.click("Skip the check");
  await app.tick("Number the units");
  await app.page.getByRole("textbox", { name: "Pattern" }).pressSequentially("A#");
  await app.sees(/“A2”.*Unit 1 has no number/);
  await app.page.getByRole("spinbutton", { name: "Next number" }).fill("1");
  await app.click("Back to the settings");
  await app.click("Write to display");
  await app.page.getByRole("textbox", { name: "Pattern" }).clear();
  await app.page.keyboard.type("SN-###");
  await app.sees("Customer data: “SN-001”");
  const next = app.page.getByRole("spinbutton", { name: "Next number" });
  await next.clear();
  await app.page.keyboard.type("14");
  await app.sees("Customer data: “SN-014”");
  await app.tick("Number the units");
  await app.sees("written with its # signs");
  await app.tick("Number the units");
  await app.sees("Customer data: “SN-001”");
  await app.click("Confirm");
  await app.click("Skip the check");
  await app.sees("Unit 1 is set up, as “SN-001”");
  await app.sees("The next unit gets the customer data “SN-002”");
  await app.click("Set up another display");
  await app.sees("Unit 2 · 1 done");
  await app.click("Close port");
  await app.choose("State of the demo display", "Locked");
  await app.click("Try a demo display");
  await app.click("Lift the lock");
  await app.click("Store only the cure");
  await app.button("Confirm").waitFor();
  assert.doesNotMatch(await app.page.locator(".review").textContent(), /Customer data/);
  assert.equal(await app.page.locator(".tally").textContent(), "");
});

test("on a phone the pages' links stay still, and a caution is in view with Confirm", async (t) => {
  const app = await open(t, { fragment: "#/configure", viewport: { width: 360, height: 640 } });
  await app.choose("Model", "LK202-25");
  await app.openProfile({ contrast: 99, brightness: 99, wrap: true, scroll: true, baud: 9600, startup: { rows: ["Hi"] } });
  await app.click("Try a demo display");
  await app.status(/^Found/);
  const links = app.page.getByRole("navigation", { name: "Settings" });
  const place = await links.boundingBox();
  for (const name of ["Keys", "Baud rate", "More"]) {
    await app.go(name);
    await links.locator("[aria-current]", { hasText: name }).waitFor();
    assert.deepEqual(await links.boundingBox(), place);
  }
  await app.click("Write to display");
  const { y, height } = await app.page.getByRole("list", { name: "Cautions" }).boundingBox();
  assert.ok(y + height < (await app.button("Confirm").boundingBox()).y);
});

test("on a slow line, the last letter and the last contrast both reach the display", async (t) => {
  const display = await ptyDisplay(t, "LK202-25", { setup: "baud 4800" });
  const app = await openWithPort(t, display.device, "Configure");
  await app.connect(/^Found LK202-25 at 4800/);
  const glass = app.page.getByRole("textbox", { name: "Startup screen" });
  await glass.click({ position: { x: 25, y: 25 } });
  await app.click("Blank it");
  await glass.press("Home");
  await app.page.keyboard.type("A long line of words that takes a while");
  await app.page.getByRole("spinbutton", { name: "Contrast" }).fill("180");
  await eventually(async () => {
    const state = await display.do();
    assert.match(state.text.join(""), /takes a while/);
    assert.equal(state.contrast, 180);
  });
});

test("a backpack is known by its USB id, and stores nothing until its plan is confirmed", async (t) => {
  const display = await ptyDisplay(t, "Adafruit-20x4", { setup: "size 16 2" });
  const app = await openWithPort(t, display.device, "Configure", "239a:0001");
  const { page } = app;
  await app.click("Connect");
  await app.click("20x4");
  await page.getByRole("textbox", { name: "Startup screen" }).click({ position: { x: 25, y: 25 } });
  await app.click("Blank it");
  await page.getByRole("textbox", { name: "Startup screen" }).press("Home");
  await page.keyboard.type("Greenhouse");
  await page.getByLabel("Backlight colour", { exact: true }).fill("#20fe40");
  await page.getByRole("spinbutton", { name: "Contrast" }).fill("180");
  await app.click("57600");
  await app.click("Write to display");
  await app.sees("Startup screen: “Greenhouse”");
  assert.doesNotMatch(await page.getByRole("main").innerText(), /glyph|Click a key/i);
  assert.equal((await display.do()).writes, 1);
  await app.click("Confirm");
  await app.status(/^Done/);
  await app.sees("Does it look like this?");

  const written = await display.do();
  assert.deepEqual([rowsOf(written), written.pending], [["Greenhouse", "", "", ""], 0]);
  await display.do("power-cycle");
  await eventually(async () => assert.equal(rowsOf(await display.do())[0], "57600 baud 20x4"));
  const state = await eventually(async () => {
    const now = await display.do();
    assert.equal(rowsOf(now)[0], "Greenhouse");
    return now;
  });
  assert.deepEqual([state.contrast, state.colour], [180, [0x20, 0xfe, 0x40]]);
  await app.click("Yes, it looks like this");
  await app.status(/^Done: \d settings were sent\.$/);
  await app.proves("Startup screen");
});
