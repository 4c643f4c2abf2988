// The Inspector, Glyphs, Share and Reference tabs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture } from "./support/app.js";
import { dotsOn } from "./support/chromium.js";
import { bytesOf, eventually, stateAfter } from "./support/tools.js";

const { open, site } = await fixture();

test("the inspector lists, steps, scrubs and plays", async (t) => {
  const app = await open(t);
  const { page } = app;
  await app.editor.fill('clear\n"abc"\nsave contrast 99\ncontrast 140\nread type\nhex FE 89\nwait 300ms\n"d"');
  await app.tab("Inspector");
  const rows = page.getByRole("listbox", { name: "Commands" }).getByRole("option");
  assert.deepEqual(await rows.nth(4).locator("span").allTextContents(), ["11", "FE 37", "read type", "2B", ""]);
  assert.match(await page.getByRole("row", { name: /^Contrast/ }).innerText(), /140\s+99/);
  assert.match(await page.locator(".memory dl").innerText(), /Writes\s+1/i);

  await rows.nth(1).click();
  await app.shows("abc");
  await page.getByRole("img", { name: "Changed cells: 3" }).waitFor();
  await page.keyboard.press("ArrowUp");
  await app.shows("");
  await app.click("Next warning (1)");
  await page.locator(".card").getByText("not a command on any model").waitFor();
  await page.getByRole("slider", { name: "Position" }).fill("2");
  await app.click("Step");
  await app.sees("3 of 8");
  await app.click("Play at line speed");
  await app.shows("abcd");
  await app.button("Play at line speed").waitFor();
});

test("the inspector reaches any row of a 10 MB capture", async (t) => {
  const app = await open(t);
  const frames = Array.from({ length: 1_000_000 }, (_, index) => `\xFE\x58${String(index).padStart(8, "0")}`);
  await app.open("Open file", "long.bin", Buffer.from(frames.join(""), "latin1"));
  await app.shows("00999999");
  await app.page.getByRole("slider", { name: "Position" }).fill("1000000");
  await app.shows("00499999");
  const list = app.page.getByRole("listbox", { name: "Commands" });
  await list.evaluate((it) => it.scrollTo(0, 0));
  await list.getByRole("option", { name: /00000001/ }).click();
  await app.shows("00000001");
  assert.equal(await list.getByRole("option").count(), 12);
});

test("glyphs are painted, transformed, imported and used", async (t) => {
  const app = await open(t);
  const { page } = app;
  const is = (slot, rows) => app.sees(`Glyph ${slot} is ${rows}.`);
  await app.editor.fill("clear");
  await app.tab("Glyphs");
  const box = await page.getByRole("application", { name: "Glyph 4" }).boundingBox();
  await page.mouse.move(box.x + 3, box.y + 3);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * 0.5, box.y + 3, { steps: 6 });
  await page.mouse.up();
  await is(4, "1C 00 00 00 00 00 00 00");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Space");
  await is(4, "1C 04 00 00 00 00 00 00");
  for (const [tool, rows] of [
    ["Mirror", "07 04 00 00 00 00 00 00"],
    ["Shift right", "13 02 00 00 00 00 00 00"],
    ["Shift up", "02 00 00 00 00 00 00 13"],
    ["Flip", "13 00 00 00 00 00 00 02"],
    ["Invert", "0C 1F 1F 1F 1F 1F 1F 1D"],
    ["Undo", "13 00 00 00 00 00 00 02"],
    ["Bell", "04 0E 0E 0E 1F 00 04 00"],
  ]) {
    await app.click(tool);
    await is(4, rows);
  }
  await app.click("3 Medium digits");
  await page.getByLabel("Array to import").fill("byte a[8] = { B00001, 2, 3, 4, 5, 6, 7, 0x08 };");
  await app.click("Import");
  await is(4, "01 02 03 04 05 06 07 08");
  await app.click("Add all eight");
  await app.click("04 ④");
  await app.click("DE Ω");
  await app.tab("Script");
  assert.match(await app.editor.inputValue(), /^clear\n[^]*glyph 4 1 2 3 4 5 6 7 8\n[^]*\n"④Ω"$/);
  await app.shows("④Ω");
});

test("the script leaves as code, bytes and a picture", async (t) => {
  const app = await open(t);
  const script = 'clear\n"Say \\"hi\\" \\\\ é"';
  await app.editor.fill(script);
  await app.tab("Export");
  await app.click("Python");
  assert.match(await app.page.getByRole("region", { name: "Code" }).textContent(), /import serial[^]*Say \\"hi/);
  assert.match(String(await app.download("Download code")), /^# For the Matrix Orbital LK204-7T-1U/);
  assert.deepEqual(await app.download("Download bytes"), bytesOf("LK204-7T-1U", script));

  const canvas = await app.page.evaluateHandle(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const copy = new OffscreenCanvas(image.width, image.height);
    copy.getContext("2d").drawImage(image, 0, 0);
    return copy;
  }, [...(await app.download("Download PNG"))]);
  assert.deepEqual(await canvas.evaluate(dotsOn), stateAfter("LK204-7T-1U", script).dots);
});

test("a script that the new model cannot run is not exported as an empty one", async (t) => {
  const app = await open(t);
  await app.editor.fill("goto 18 2");
  await app.choose("Model", "LK162-12");
  await app.tab("Export");
  await app.sees("errors for this model");
  assert.equal(await app.button("Copy code").count(), 0);
});

test("the snippet and the iframe show the example, and hostile text stays text", async (t) => {
  const app = await open(t, { permissions: ["clipboard-read", "clipboard-write"] });
  const hostile = "</perigee-display><img src=x onerror=alert(1)>&lt;";
  await app.choose("Model", "LK404-55");
  await app.editor.fill(`clear\n# ${hostile}\n"${hostile.slice(18)}"`);
  await app.click("Embed");
  const snippet = await app.page.getByRole("region", { name: "Embed snippet" }).textContent();
  await app.click("Iframe");
  await app.click("Copy snippet");
  await app.sees("Copied.");
  const iframe = await app.page.evaluate(() => navigator.clipboard.readText());

  site.pages.set("pasted.html", { body: snippet + iframe });
  await app.page.goto(`${site.url}pasted.html`);
  for (const frame of [app.page, app.page.frameLocator("iframe")]) {
    assert.equal(await frame.locator("perigee-display").evaluate(async (it) => (await it.ready, it.state.text[0].trim())), hostile.slice(18));
    assert.equal(await frame.locator("img").count(), 0);
  }
});

test("the reference is searchable, and shows syntax, basis and a live example", async (t) => {
  const app = await open(t);
  await app.choose("Model", "LK202-25");
  await app.tab("Reference");
  await app.page.getByRole("searchbox").fill("fe 23");
  await eventually(async () => assert.equal(await app.page.locator(".entry").count(), 1));
  await app.page.getByRole("button", { name: /^large-digit/ }).click();
  const details = await app.page.locator(".details").innerText();
  for (const words of ["FE 23 [column] [digit]", "254 35", '254 "#"', "1 to 18", "never", "LK204-25,", "manual", "LK202-25 lacks"]) {
    assert.ok(details.includes(words), words);
  }
  const expected = stateAfter("LK204-7T-1U", await app.page.getByRole("region", { name: "Example" }).textContent());
  await eventually(async () => assert.deepEqual(await app.page.locator(".details canvas").evaluate(dotsOn), expected.dots));
  await app.page.getByRole("searchbox").fill("goto");
  await app.page.getByRole("button", { name: /^goto/ }).click();
  await app.sees("assumption");
});
