// <perigee-flash>, through Chromium's own serial stack.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import { pageWithPort } from "../support/chromium.js";
import { loopback, ptyDisplay, usbDisplay } from "../support/pty.js";
import { chooseUnit, listTwin } from "../support/scripted-port.js";
import { serve } from "../support/server.js";
import { eventually, rowsOf, scratch } from "../support/tools.js";

const [cdn, docs] = await Promise.all([serve(), serve(scratch())]);

const TAG = `<script type="module" src="${cdn.url}embed/perigee.js"></script>`;
const FLASH = `<perigee-flash profile="p.json">Set it up<span slot="unsupported" hidden>Ask us</span></perigee-flash>`;

async function show(page, body) {
  docs.pages.set("index.html", { body: `<!doctype html><meta charset="utf-8">${body}` });
  await page.goto(docs.url);
}

test("<perigee-flash> unlocks, plans, writes and reports", async (t) => {
  const display = await ptyDisplay(t, "LK162-12", { setup: "save lock commands" });
  const page = await pageWithPort(t, display.device, docs.origin);
  const profile = { format: "perigee-profile/1", model: "LK162-12", baud: 9600, startup: { rows: ["<b>Acme</b>"] }, lock: [] };
  await show(page, TAG + FLASH.replace(' profile="p.json">', `><script type="application/json" slot="profile">${JSON.stringify(profile)}</script>`));
  for (const name of ["Set it up", "That is the one", "No"]) await page.getByRole("button", { name, exact: true }).click();
  await page.getByText("A floppy drive's power cable").waitFor();
  await page.getByText("the unlock is stored").waitFor();
  await page.getByRole("button", { name: "Unlock and look again" }).click();
  await page.getByText("Startup screen: “<b>Acme</b>").waitFor();
  await page.getByRole("img", { name: "LK162-12 display: <b>Acme</b>" }).waitFor();
  await page.getByText("Show the bytes").click();
  await page.getByText(/FE 40 3C 62/).waitFor();
  assert.equal((await display.do()).writes, 1);

  await page.getByRole("button", { name: "Confirm" }).click();
  await page.getByRole("status").getByText(/^Done/).waitFor();
  const state = await display.do("power-cycle");
  assert.deepEqual([state.baud, state.lock, rowsOf(state)[0]], [9600, 0, "<b>Acme</b>"]);

  docs.pages.set("p.json", { body: JSON.stringify({ ...profile, model: "LK404-55" }) });
  await page.locator("perigee-flash").evaluate((it) => it.setAttribute("profile", "p.json"));
  await page.getByRole("button", { name: "Set it up" }).click();
  await page.getByRole("status").getByText(/^Failed.*made for the LK404-55/).waitFor();
});

test("<perigee-flash> says what was sent before a Cancel", async (t) => {
  const display = await ptyDisplay(t, "LK162-12", { setup: "save lock commands" });
  const page = await pageWithPort(t, display.device, docs.origin);
  docs.pages.set("p.json", { body: JSON.stringify({ format: "perigee-profile/1", contrast: 9 }) });
  await show(page, TAG + FLASH);
  const click = (name) => page.getByRole("button", { name }).click();
  const { lock, writes } = await display.do();

  await click("Set it up");
  await page.getByText("Nothing answered").waitFor();
  await click("Cancel");
  await page.getByRole("status").getByText("Cancelled. Nothing was written.").waitFor();
  assert.equal((await display.do()).lock, lock);

  await click("Set it up");
  await click("Unlock and look again");
  await page.getByText("This will be written").waitFor();
  await click("Cancel");
  await page.getByRole("status").getByText("Cancelled. Only the unlock was sent.").waitFor();
  const after = await display.do();
  assert.deepEqual([after.lock, after.writes], [0, writes]);
});

test("<perigee-flash> guards a write, lets go of its port when removed, and remembers being cut short", async (t) => {
  const display = await ptyDisplay(t, "LCD2041");
  const page = await pageWithPort(t, display.device, docs.origin);
  const glyphs = Array.from({ length: 40 }, (_, index) => ({ bank: index >> 3, slot: index & 7, rows: Array(8).fill(index % 32) }));
  docs.pages.set("p.json", { body: JSON.stringify({ format: "perigee-profile/1", glyphs }) });
  const click = (name) => page.getByRole("button", { name }).click();
  const startWriting = async () => {
    await show(page, TAG + FLASH);
    await click("Set it up");
    await click("Confirm");
    await page.getByRole("progressbar").waitFor();
  };

  await startWriting();
  await page.locator("perigee-flash").evaluate((it) => it.remove());
  await eventually(async () => assert.equal(await page.evaluate(async () => (await navigator.serial.getPorts())[0].readable), null));
  assert.equal((await display.do()).pending, 0);

  await startWriting();
  const asked = [];
  page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.accept()));
  await show(page, TAG + FLASH);
  assert.deepEqual(asked, ["beforeunload"]);
  await click("Set it up");
  await page.getByText("A write was cut short").waitFor();
  await display.do("power-cycle");
  await click("I have switched it off and on");
  await page.getByText("This will be written").waitFor();
});

/** Shows the element with a profile, and keeps its events in `window.events`. */
async function offer(page, settings) {
  docs.pages.set("p.json", { body: JSON.stringify({ format: "perigee-profile/1", ...settings }) });
  await show(page, TAG + FLASH);
  await page.locator("perigee-flash").evaluate((element) => {
    window.events = [];
    for (const type of ["finish", "check"]) element.addEventListener(type, ({ detail }) => window.events.push(`${type} ${detail.done}`));
  });
  return {
    click: (name) => page.getByRole("button", { name, exact: true }).click(),
    status: (pattern) => page.getByRole("status").getByText(pattern).waitFor(),
    events: (...expected) => eventually(async () => assert.deepEqual(await page.evaluate(() => window.events), expected)),
  };
}

test("<perigee-flash> finishes at the write's end, then checks the glass and the keys", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const page = await pageWithPort(t, display.device, docs.origin);
  const down = Array.from({ length: 25 }, (_, index) => 0x21 + index);
  const { click, status, events } = await offer(page, { startup: { rows: ["Acme"] }, keymap: { down, up: down.map((code) => code + 0x40) } });
  await click("Set it up");
  await click("Confirm");
  await status(/^Done: 2 settings were written/);
  await events("finish true");

  await display.do("power-cycle");
  await click("I have switched it off and on");
  await page.getByText("Does it look like this?").waitFor();
  await page.getByRole("img", { name: "LK202-25 display: Acme" }).waitFor();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/embed-check.png` });
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => window.axe.run("perigee-flash"))).violations, []);
  await click("Yes, it looks like this");
  for (const column of [1, 2, 3]) {
    await page.getByText(`Key at row 1, column ${column}`).waitFor();
    await display.tap(1, column);
  }
  await status(/^Done.*Proved by a power cycle: startup screen, keymap/);
  await events("finish true", "check true");
  assert.equal(await page.evaluate(async () => (await navigator.serial.getPorts())[0].readable), null);
});

test("<perigee-flash> has a lost port chosen again, and offers a report after a no", async (t) => {
  const display = await usbDisplay(t, "LK162-12");
  const page = await pageWithPort(t, display.link, docs.origin);
  const { click, status, events } = await offer(page, { contrast: 3 });
  await page.evaluate(listTwin);
  await click("Set it up");
  await click("Confirm");
  await status(/^Done/);
  await display.unplug();
  await display.plugIn();
  await click("Choose its port");
  await click("No, it is blank or hard to read");
  await status(/^Failed in the check.*Try a contrast near 128/);
  await events("finish true", "check false");
  const [report] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Save a bug report" }).click()]);
  assert.match(fs.readFileSync(await report.path(), "utf8"), /^perigee-write\/1\n.*sent: Contrast: 3.*open at 19200 baud/s);
});

test("<perigee-flash> names an echo, asks which of two models, and writes an unknown generation unverified", async (t) => {
  const page = await pageWithPort(t, await loopback(t), docs.origin);
  const { click, status, events } = await offer(page, { scroll: false });
  await click("Set it up");
  await status(/^Failed\. This port sends back whatever it is sent/);
  await events("finish false");
  assert.equal(await page.getByRole("button").count(), 1);

  await page.evaluate(chooseUnit, { 0x35: Array(16).fill(0x20), 0x36: [0x50], 0x37: [0x03] });
  await click("Set it up");
  await click("LCD2021");
  await status(/^Found LCD2021.*This will be written/);
  await click("Cancel");

  await page.evaluate(chooseUnit, { 0x36: [0x21], 0x37: [0x08] });
  await click("Set it up");
  await status(/does not tell its generation/);
  await click("Go on unverified");
  await click("Confirm");
  await status(/^Done, unverified/);
});

test("<perigee-flash> takes a cancelled chooser for no failure, and a forbidden one for a failure", async (t) => {
  const page = await pageWithPort(t, await loopback(t), docs.origin);
  docs.pages.set("p.json", { body: JSON.stringify({ format: "perigee-profile/1", contrast: 99 }) });
  await show(page, TAG + FLASH);
  for (const [name, words] of [["NotFoundError", /^No port was chosen/], ["SecurityError", /^Failed\. (?!No port)/]]) {
    await page.evaluate((name) => void (navigator.serial.requestPort = () => Promise.reject(new DOMException("", name))), name);
    await page.getByRole("button", { name: "Set it up" }).click();
    await eventually(async () => assert.match(await page.getByRole("status").textContent(), words));
  }
});
