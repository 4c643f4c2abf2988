// <perigee-display firmware="…">, with the example that is shipped.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { launch, newPage } from "./support/chromium.js";
import { serve } from "./support/server.js";
import { SITE, eventually, scratch } from "./support/tools.js";

const [cdn, docs, browser] = await Promise.all([serve(), serve(scratch()), launch()]);
after(() => browser.close());

const TANK = fs.readFileSync("crates/board/example/tank.hex", "utf8");
const released = (stem) => `embed/${fs.readdirSync(path.join(SITE, "embed")).find((name) => name.startsWith(stem))}`;

async function show(t, attributes, { site = docs, headers, before = "" } = {}) {
  const page = await newPage(t, browser);
  const body = `<!doctype html><meta charset="utf-8"><script type="module" src="${cdn.url}embed/perigee.js"></script>
    ${before}<perigee-display model="LK202-25" firmware="tank.hex" ${attributes}></perigee-display>`;
  site.pages.set("page.html", { body, headers }).set("tank.hex", { body: TANK });
  await page.goto(`${site.url}page.html`);
  return { page, display: page.locator("perigee-display") };
}

const firstRow = (display) => display.evaluate(async (it) => (await it.ready, it.state.text[0].trim()));
const shows = (display, pattern) => eventually(async () => assert.match(await firstRow(display), pattern));

test("a firmware drives the glass and answers a key, a button and a slider, under a strict policy", async (t) => {
  const policy = `default-src 'none'; script-src ${cdn.origin} 'wasm-unsafe-eval'; connect-src 'self' ${cdn.origin}; worker-src blob: ${cdn.origin}`;
  const { display } = await show(t, "keypad", { headers: { "content-security-policy": policy } });
  await display.getByText("The display is on Serial at 19200 baud.").waitFor();
  await shows(display, /Pump off$/);
  await display.getByRole("group", { name: "Keypad" }).getByRole("button").first().click();
  await shows(display, /Pump on$/);
  await display.getByRole("button", { name: "Pin 2" }).click();
  await shows(display, /Pump off$/);
  await display.getByRole("slider", { name: "A0" }).fill("1023");
  await shows(display, /^100%/);
  assert.equal(await display.getByRole("link").count(), 0);
});

test("it pauses and resets, and a newer file keeps the slider", async (t) => {
  const { page, display } = await show(t, "", { site: cdn });
  const slider = display.getByRole("slider", { name: "A0" });
  await slider.fill("1023");
  await display.evaluate((it) => (it.press(1, 1), it.release(1, 1)));
  await shows(display, /^100% +Pump on$/);

  await display.getByRole("button", { name: "Pause" }).click();
  await slider.fill("0");
  await page.waitForTimeout(300);
  assert.match(await firstRow(display), /^100%/);
  await display.evaluate((it) => it.play());
  await shows(display, /^0% +Pump on$/);
  await display.getByRole("button", { name: "Reset" }).click();
  await shows(display, /^0% +Pump off$/);

  await slider.fill("1023");
  await display.getByRole("button", { name: "Pin 2" }).click();
  await shows(display, /^100% +Pump on$/);
  await display.evaluate((it) => it.setAttribute("firmware", "tank.hex?newer"));
  await shows(display, /^100% +Pump off$/);

  await display.evaluate((it) => (it.removeAttribute("firmware"), it.append('clear\n"Script"')));
  await shows(display, /^Script$/);
  await eventually(() => assert.equal(page.workers().length, 0));
});

test("new children leave it running, a power cycle starts it again, and a change during a move counts", async (t) => {
  const { display } = await show(t, "");
  await display.getByRole("button", { name: "Pin 2" }).click();
  await shows(display, /Pump on$/);
  await display.evaluate((it) => it.append("A caption"));
  assert.match(await firstRow(display), /Pump on$/);
  assert.doesNotMatch(await display.evaluate(async (it) => (await it.powerCycle(), it.state.text[0])), /Pump on/);
  await shows(display, /Pump off$/);

  await display.evaluate((it) => (it.remove(), it.setAttribute("model", "LK162-12"), document.body.append(it)));
  assert.equal(await display.evaluate(async (it) => (await it.ready, it.state.model)), "LK162-12");
});

test("it rests until it is in view", async (t) => {
  const { page, display } = await show(t, "", { before: '<hr style="height:300vh">' });
  await firstRow(display);
  await page.waitForTimeout(300);
  assert.doesNotMatch(await firstRow(display), /Pump/);
  await display.scrollIntoViewIfNeeded();
  await shows(display, /Pump off$/);
});

test("a display at another rate shows garbage, and names the cause in the page and in an event", async (t) => {
  const listener = '<script>warnings = []; addEventListener("warning", (event) => warnings.push(event.detail.message))</script>';
  const { page, display } = await show(t, 'baud="9600"', { before: listener });
  // A 16 MHz chip cannot make 19200 exactly.
  const cause = /sends at 19230 baud and the display listens at 9600/;
  await display.getByText(cause).waitFor();
  assert.match((await page.evaluate("warnings")).join(), cause);
  assert.doesNotMatch(await firstRow(display), /Pump/);
  await display.evaluate((it) => it.removeAttribute("baud"));
  await shows(display, /Pump off$/);
});

test("a faulty file or attribute is refused in words", async (t) => {
  docs.pages.set("damaged.hex", { body: TANK.replace(/^:10000000../, ":10000000AA") });
  const { display } = await show(t, "");
  for (const [name, value, words] of [["baud", "fast", /baud="fast" is not a number/], ["port", "USB", /“USB” is no port/], ["firmware", "damaged.hex", /checksum/]]) {
    await display.evaluate((it, pair) => it.setAttribute(...pair), [name, value]);
    await display.getByRole("alert").getByText(words).waitFor();
    await assert.rejects(firstRow(display), words);
    await display.evaluate((it, wrong) => it.removeAttribute(wrong), name);
  }
});

for (const stem of ["sketch.", "firmware.", "bench_bg."]) {
  test(`it says when ${stem}* is unavailable, and a reload mends it`, async (t) => {
    cdn.pages.set(released(stem), { status: 503, body: "" });
    t.after(() => cdn.pages.delete(released(stem)));
    const { page, display } = await show(t, "");
    const reload = display.getByRole("alert").getByRole("button", { name: "Reload the page" });
    await reload.waitFor();
    cdn.pages.delete(released(stem));
    await Promise.all([page.waitForEvent("load"), reload.click()]);
    await shows(display, /Pump off$/);
  });
}
