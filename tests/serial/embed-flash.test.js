// <perigee-flash>, through Chromium's own serial stack.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pageWithPort } from "../support/chromium.js";
import { ptyDisplay } from "../support/pty.js";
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
