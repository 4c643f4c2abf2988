// The module and the editor.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fixture } from "./support/app.js";
import { countWakeups, wakeupsInASecond } from "./support/chromium.js";
import { ROOT, eventually, stateAfter } from "./support/tools.js";

const { open, site } = await fixture();

test("opens on a working example, from no other origin, and then rests", async (t) => {
  const app = await open(t, { init: countWakeups });
  const expected = stateAfter("LK204-7T-1U", fs.readFileSync(path.join(ROOT, "web/examples/welcome.perigee")));
  await eventually(async () => assert.deepEqual(await app.dots(), expected.dots));
  assert.equal(await wakeupsInASecond(app.page), 0);
  const fetched = await app.page.evaluate(() => performance.getEntriesByType("resource").map((it) => it.name));
  assert.deepEqual(fetched.filter((url) => !url.startsWith(site.url)), []);
  assert.match(await app.page.locator("meta[http-equiv]").getAttribute("content"), /^default-src 'none'/);
});

test("the canvas has exactly the expected dots, for both ROMs and at any pixel ratio", async (t) => {
  for (const [model, deviceScaleFactor, first] of [["LCD2041", 1, 0x20], ["LK404-55", 2, 0x5c], ["LK162-12", 1.25, 0xb0]]) {
    const app = await open(t, { deviceScaleFactor });
    const count = stateAfter(model, "").cells.flat().length - 1;
    const script = `clear\nhex ${Buffer.from(Array.from({ length: count }, (_, index) => first + index)).toString("hex")}`;
    await app.choose("Model", model);
    await app.editor.fill(script);
    await eventually(async () => assert.deepEqual(await app.dots(), stateAfter(model, script).dots));
    const [width, shown] = await app.glass.locator("canvas").evaluate((it) => [it.width, it.getBoundingClientRect().width * devicePixelRatio]);
    assert.ok(Math.abs(width - shown) <= 1);
  }
});

test("every colour that a model is sold in looks different", async (t) => {
  const app = await open(t);
  await app.choose("Model", "LK202-25");
  const seen = new Set();
  for (const label of await app.page.getByRole("combobox", { name: "Colour" }).getByRole("option").allTextContents()) {
    await app.choose("Colour", label);
    await eventually(async () => {
      await app.page.evaluate(() => new Promise(requestAnimationFrame));
      const picture = await app.glass.locator("canvas").evaluate((it) => it.toDataURL());
      assert.ok(!seen.has(picture), label);
      seen.add(picture);
    });
  }
  assert.equal(seen.size, 9);
});

test("keys work by pointer and keyboard, and LEDs and lamps follow the outputs", async (t) => {
  const app = await open(t);
  await app.editor.fill("gpo on 1\ngpo on 4");
  for (const name of ["LED 1: green", "LED 2: red", "LED 3: yellow", "GPO 4: on"]) await app.page.getByRole("img", { name }).waitFor();
  await app.click("Up key");
  await app.page.keyboard.press("ArrowLeft");
  await app.button("Centre key").press("Space");
  await app.replies(/^42 44 45$/);

  await app.choose("Model", "LK162-12");
  await app.editor.fill("repeat up-down");
  await app.button("A, Key at row 1, column 1").press("ArrowDown");
  await app.page.keyboard.press("Enter");
  await app.replies(/^45 65$/);
});

test("a power cycle shows what was saved, and the override brings a lost display back", async (t) => {
  const app = await open(t);
  await app.editor.fill('clear\n"now"\nsave startup "Later"\nhex FE 39 0F');
  await app.shows("now");
  await app.click("Power cycle");
  await app.shows("Later");
  await app.page.getByText("unknown", { exact: true }).waitFor();
  await app.click("Manual override");
  await app.page.getByText("19200 baud", { exact: true }).waitFor();
});

test("the editor highlights, completes, hints and underlines, and keeps the last good state", async (t) => {
  const app = await open(t);
  const { page, editor } = app;
  const offered = page.getByRole("listbox").getByRole("option");
  await editor.fill("");
  await editor.pressSequentially('clear\n"Hi"\ngot');
  await offered.getByText("goto").waitFor();
  await editor.press("Tab");
  await editor.pressSequentially(" 3 ");
  await app.holds('clear\n"Hi"\ngoto 3 ');
  assert.equal(await page.locator(".parameter.active").textContent(), "row: 1 to 4");
  assert.deepEqual(await page.locator(".paint .command").allTextContents(), ["clear", "goto"]);
  // The error waits for the line, and the other lines keep their bytes meanwhile.
  assert.equal(await page.locator(".problem, .stale, .underline").count(), 0);
  assert.deepEqual(await page.locator(".sent").allTextContents(), ["FE 58", "48 69", ""]);
  await editor.blur();
  await app.sees("missing row (1 to 4)");
  await app.sees("An older script");
  await app.shows("Hi");

  await editor.fill("contrst 3");
  await app.sees("did you mean contrast?");
  assert.equal(await page.locator(".underline u").textContent(), "contrst");
  await editor.fill("init l");
  await offered.getByText("init large-digits").waitFor();
  await app.choose("Model", "LK202-25");
  await editor.fill("init ");
  await eventually(async () => assert.equal(await offered.count(), 4));
});

test("arrow keys move in a menu, and only Enter chooses", async (t) => {
  const app = await open(t);
  await app.editor.fill("clear");
  await app.button("Examples").focus();
  const item = (index) => app.page.getByRole("menuitem").nth(index);
  for (const [key, focused] of [["ArrowDown", item(0)], ["ArrowDown", item(1)], ["Escape", app.button("Examples")], ["ArrowDown", item(0)]]) {
    await app.page.keyboard.press(key);
    await focused.and(app.page.locator(":focus")).waitFor();
    if (key === "Escape") await app.page.getByRole("menu").waitFor({ state: "detached" });
  }
  assert.equal(await app.editor.inputValue(), "clear");
  await app.page.keyboard.press("Enter");
  await app.shows("Hello from Perigee ⑦");
});

test("each place has an address, for links, Back and reload", async (t) => {
  const app = await open(t, { fragment: "#/reference/goto" });
  await app.sees("FE 47 [column] [row]");
  await app.tab("Configure");
  await app.go("More settings");
  await app.page.reload();
  await app.button("Restore factory settings").waitFor();
  for (const words of ["Centre the rows", "FE 47 [column] [row]"]) {
    await app.page.goBack();
    await app.sees(words);
  }
});

test("a part number chooses the model and its colour, and the slots' characters have a font", async (t) => {
  const app = await open(t);
  await app.click("Part no.");
  await app.page.getByRole("textbox", { name: "Part number" }).fill("lk204-25-wb-e");
  await app.sees("That is the LK204-25");
  assert.equal(await app.page.getByRole("combobox", { name: "Colour" }).inputValue(), "White on blue");
  assert.deepEqual(await app.page.evaluate(async () => (await document.fonts.load("1em Slots", "⓪")).map((it) => it.status)), ["loaded"]);
});

test("the palette inserts a command from a form", async (t) => {
  const app = await open(t);
  await app.editor.fill("clear");
  await app.pick("Commands", "goto");
  await app.page.getByRole("textbox", { name: "column" }).fill("99");
  assert.ok(await app.button("Insert").isDisabled());
  await app.page.getByRole("textbox", { name: "column" }).fill("7");
  await app.click("Insert");
  await app.holds("clear\ngoto 7 1");
});

test("scripts with waits play, pause and loop, but not unasked under reduced motion", async (t) => {
  const script = 'clear\n"a"\nwait 700ms\n"b"\nwait 700ms';
  const app = await open(t, { reducedMotion: "reduce", init: countWakeups });
  await app.editor.fill(`block on\n${script}`);
  await app.shows("ab");
  assert.equal(await wakeupsInASecond(app.page), 0);
  await app.tick("Loop");
  await app.click("Play");
  for (const text of ["a", "ab", "a"]) await app.shows(text);
  await app.click("Pause");
  assert.equal(await wakeupsInASecond(app.page), 0);
});

test("warnings teach, beside their line", async (t) => {
  const app = await open(t);
  await app.pick("Examples", "Common mistakes");
  for (const words of [/Line 6, byte 4.*UTF-8/, /init hbars/, /the digit “1”/, /inverted P/, /unfinished/]) await app.sees(words);
  await app.editor.fill(`hex FE 6E\nhex FE 56 FE 58\ngoto 20 2\n"x"\n${"save contrast 1\n".repeat(10)}hex FE 39 0F`);
  for (const words of [/exists on LK204-7T-1U/, /That is FE/, /last cell scrolls/, /again and again/, /other firmware family/]) await app.sees(words);
});

test("pasted bytes are recognised, and doubt is asked about", async (t) => {
  const app = await open(t);
  for (const [form, text, shown] of [
    ["hex bytes", "FE 58 41", "A"],
    ["decimal bytes", "254 88 66", "B"],
    ["the vendor tool's notation", "/254/ /88/ /67/", "C"],
    ["the manuals' notation", '254 "X" “D”', "D"],
    ["escaped bytes", "\\xFE\\x58E", "E"],
    ["source code", "uint8_t a[] = {0xFE, 0x58, 'F'};", "F"],
    ["a hex dump", "00000000: fe58 47   .XG", "G"],
  ]) {
    await app.editor.fill(text);
    await app.sees(`Read as ${form}`);
    await app.shows(shown);
  }
  await app.editor.fill("12 72 73");
  await app.sees("could be hex or decimal");
  await app.shows("G");
  await app.click("Read as decimal");
  await app.shows("HI");
  await app.click("Rewrite as a script");
  await app.holds('"\\x0CHI"\n');
});

test("a whole sketch is read, with its port named and its mistakes at their lines", async (t) => {
  const app = await open(t);
  await app.editor.fill('void setup() {\n  Serial1.begin(9600);\n  Serial1.print("\\376XHi");\n  for (int i = 0; i < 9; i++) Serial1.print("\\376\\211");\n}');
  await app.shows("Hi");
  for (const words of ["the display is taken to be Serial1", /Line 3, byte 0.*9600 baud/, /Line 4, byte 4 \(9 times\)/]) await app.sees(words);
});

test("a program that cannot be followed shows its first part, and the way to run it", async (t) => {
  const app = await open(t);
  await app.editor.fill('void setup() {\n  Serial.begin(19200);\n  Serial.print("\\376XLevel");\n  Serial.print(analogRead(0));\n}');
  await app.shows("Level");
  for (const words of ["Only a part of the program", /Line 4.*Export Compiled Binary/]) await app.sees(words);
  await app.editor.fill('Serial.print("Hi");');
  await app.sees("landed on the startup screen");
});

test("files are opened and dropped, however they were saved", async (t) => {
  const app = await open(t);
  await app.open("Open file", "<img src=x>.txt", Buffer.from("\uFEFFCLEAR\r\n“Kühl” ", "utf16le"));
  await app.shows("Kühl");
  await app.open("Open file", "ansi.txt", Buffer.from('clear\r\n"Größe"'.replace("ß", "ss"), "latin1"));
  await app.shows("Grösse");
  await app.sees("read as Windows-1252");
  const dataTransfer = await app.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array([254, 88, 33])], "<b>x</b>.bin"));
    return transfer;
  });
  await app.glass.dispatchEvent("drop", { dataTransfer });
  await app.holds('# Read as binary: 3 bytes.\nclear\n"!"\n');
  await app.sees("Opened <b>x</b>.bin.");
});
