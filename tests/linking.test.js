// The script, its bytes and the glass as one view; drawing; the editor's keys.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fixture } from "./support/app.js";
import { eventually } from "./support/tools.js";

const { open } = await fixture();

/** Gives the point in a cell, counted from 1. Cells are whole pixels wide, so two outlined ones are measured. */
async function cellsOf(app) {
  await app.editor.fill('clear\n"a\\n b"');
  const marks = app.glass.getByRole("img", { name: "Cells that this line wrote: 3" });
  const outline = await marks.locator("path").first().getAttribute("d");
  const [[left, top, width, height], , [nextLeft, nextTop]] = outline.split("z").map((it) => it.match(/\d+/g)?.map(Number));
  const scale = await marks.evaluate((it) => it.getScreenCTM().a);
  const along = (first, next, size, count) => (first + (next - first) * (count - 1) + size / 2) * scale;
  return (column, row) => ({ position: { x: along(left, nextLeft, width, column), y: along(top, nextTop, height, row) } });
}

test("a line, its bytes and its cells light each other, by pointer and by keyboard", async (t) => {
  const app = await open(t);
  const cell = await cellsOf(app);
  const { page } = app;
  const lit = (bytes, cells) => eventually(async () => {
    assert.equal(await page.locator(".line.lit .sent").textContent(), bytes);
    assert.equal(await app.glass.getByRole("img").getAttribute("aria-label"), `Cells that this line wrote: ${cells}`);
  });
  await app.editor.fill('clear\n"Hi"\ngoto 1 2\n"you"');
  await lit("79 6F 75", 3);
  await app.editor.hover({ position: { x: 9, y: 33 } });
  await lit("48 69", 2);
  await app.glass.hover(cell(2, 2));
  await lit("79 6F 75", 3);

  await page.mouse.move(0, 0);
  await app.glass.getByRole("textbox").press("ArrowRight");
  await lit("48 69", 2);
  await page.keyboard.press("Control+Enter");
  await eventually(async () => assert.deepEqual(await app.editor.evaluate((it) => [it.matches(":focus"), it.selectionStart]), [true, 6]));
  await page.locator(".sent").nth(2).click();
  await eventually(async () => assert.equal(await app.editor.evaluate((it) => it.selectionStart), 11));
});

test("what is drawn on the glass becomes lines, each one step of undo", async (t) => {
  const app = await open(t);
  const cell = await cellsOf(app);
  const { keyboard } = app.page;
  await app.editor.fill("clear");
  await app.glass.click(cell(3, 2));
  await keyboard.type("Fuel ");
  await app.pick("Add", "Bar");
  const withBar = 'clear\ninit hbars\ngoto 3 2\n"Fuel"\nhbar 8 2 right 39';
  await app.holds(withBar);
  await app.glass.click(cell(1, 1));
  await app.pick("Add", "Icon");
  await app.click("Battery");
  await app.shows("⑦");
  await app.click("Details");
  await app.button("Glyph 7, line 3").waitFor();
  await app.editor.press("Control+z");
  await app.holds(withBar);

  const png = await app.page.evaluate(async () => {
    const context = new OffscreenCanvas(40, 40).getContext("2d");
    context.arc(20, 20, 18, 0, 7);
    context.fill();
    return [...new Uint8Array(await (await context.canvas.convertToBlob()).arrayBuffer())];
  });
  const [chooser] = await Promise.all([app.page.waitForEvent("filechooser"), app.pick("Add", "Logo from a picture")]);
  await chooser.setFiles({ name: "disc.png", mimeType: "image/png", buffer: Buffer.from(png) });
  await app.button(/^Glyph 7, line/).waitFor();
});

test("a bar is dragged, pushed, replaced and deleted whole, after a reload too", async (t) => {
  const app = await open(t);
  const cell = await cellsOf(app);
  const { keyboard } = app.page;
  await app.editor.fill("clear\ninit hbars\nhbar 1 1 right 20");
  await app.shows("④④④④");
  await app.page.reload();
  const pad = app.glass.getByRole("textbox");
  await pad.dragTo(pad, { sourcePosition: cell(2, 1).position, targetPosition: cell(6, 3).position });
  await app.holds("clear\ninit hbars\nhbar 5 3 right 20");
  await keyboard.press("Shift+ArrowUp");
  await app.sees("Bar, selected, at column 5, row 2");
  await app.pick("Replace", "Medium digit");
  await app.holds("clear\ninit medium-digits\nmedium-digit 2 5 8");
  await keyboard.press("Delete");
  await keyboard.type("Status\nSettings");
  await app.shows("", "    Status", "Settings");
  await app.pick("Add", "Another screen");
  await keyboard.type("Next");
  await app.shows("Next", "", "");
});

test("the editor completes, comments, moves lines, finds problems and fixes them", async (t) => {
  const app = await open(t);
  const press = async (...keys) => {
    for (const key of keys) await app.page.keyboard.press(key);
  };
  await app.editor.fill("vbar 1 9\n");
  await press("Control+Space", "Enter");
  await app.holds("vbar 1 9\nclear");
  await press("Alt+ArrowUp", "Control+/");
  await app.holds("# clear\nvbar 1 9");
  await press("Control+z", "F8");
  await eventually(async () => assert.equal(await app.editor.evaluate((it) => it.selectionStart), 6));
  await app.click("Add init vbars");
  await app.holds("clear\ninit vbars\nvbar 1 9");
  await app.pick("Examples", "Welcome");
  await app.editor.press("Control+z");
  await app.holds("clear\ninit vbars\nvbar 1 9");
});

test("a key that comes during a slow frame finds the caret in its place", async (t) => {
  const app = await open(t);
  await app.editor.fill("home\nclear");
  await app.shows("");
  await app.editor.evaluate(async (editor) => {
    // Yew lets events in, before its effects, once this clock says that a frame has passed.
    let now = Date.now();
    Date.now = () => (now += 20);
    const press = (keys) => editor.dispatchEvent(new KeyboardEvent("keydown", { ...keys, bubbles: true }));
    const changed = new Promise((done) => new MutationObserver(() => editor.value.startsWith("clear") && done()).observe(editor.parentNode, { subtree: true, childList: true, characterData: true }));
    press({ key: "ArrowUp", altKey: true });
    await changed;
    press({ key: "/", ctrlKey: true });
  });
  await app.holds("# clear\nhome");
});

for (const delay of [80, 0]) {
  test(`a long script on a slow computer loses no key, typed ${delay} ms apart`, async (t) => {
    const app = await open(t);
    const lines = 'clear\n"Line"\n'.repeat(250);
    await app.editor.fill(lines);
    await app.shows("Line");
    const devtools = await app.page.context().newCDPSession(app.page);
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    // Like a person, this does not wait for the page to take one key before pressing the next.
    const pressed = [];
    for (const key of ["g", "o", "t", "Tab", "Space", "3"]) {
      pressed.push(app.page.keyboard.press(key));
      await sleep(delay);
    }
    await Promise.all(pressed);
    await app.holds(`${lines}goto 3`);
  });
}

/** Presses all the keys before the page can be drawn again. A single letter is typed. */
function pressAtOnce(target, ...keys) {
  return target.evaluate((element, keys) => {
    element.focus();
    for (const key of keys) {
      const pressed = typeof key === "string" ? { key } : key;
      if (key.length === 1) document.execCommand("insertText", false, key);
      else element.dispatchEvent(new KeyboardEvent("keydown", { ...pressed, bubbles: true }));
    }
  }, keys);
}

test("keys that come before the page is drawn again build on each other", async (t) => {
  const app = await open(t);
  await app.editor.fill("clear\nhome\n");
  await pressAtOnce(app.editor, ..."got", "Tab", ..." 3 2", { key: "ArrowUp", altKey: true }, { key: "/", ctrlKey: true }, "!");
  await app.holds("clear\n# goto 3 2!\nhome");

  await pressAtOnce(app.page.getByLabel("Draw on the glass"), ..."ab", "ArrowLeft");
  await app.shows("ab");
  await eventually(async () => assert.equal(await app.page.locator(".line.lit .words").textContent(), '"ab"'));

  await app.tab("Inspector");
  await pressAtOnce(app.page.getByRole("listbox", { name: "Commands" }), "Home", "ArrowDown", "ArrowDown");
  await app.sees(/^3 of /);

  await app.tab("Glyphs");
  await pressAtOnce(app.page.getByRole("application", { name: "Glyph 7" }), "Enter", "Enter", "ArrowRight", "Enter");
  await app.sees("08 00 00 00 00 00 00 00");
});

test("a menu takes keys that come before it is drawn", async (t) => {
  const app = await open(t);
  await app.editor.fill("clear");
  await pressAtOnce(app.button("Examples"), "ArrowDown", "ArrowDown");
  await app.page.getByRole("menuitem").nth(1).and(app.page.locator(":focus")).waitFor();
  await pressAtOnce(app.page.locator(":focus"), "ArrowDown", "ArrowUp", "ArrowUp");
  await app.page.keyboard.press("Enter");
  await app.shows("Hello from Perigee ⑦");
});

test("a menu of two screens is built without its syntax", async (t) => {
  const app = await open(t);
  await app.editor.fill('clear\n"Status"');
  const answer = (key, name) => app.page.getByRole("group", { name: `${key} leads to` }).getByRole("button", { name }).click();
  await app.click("Down key");
  await answer("Down key", "A new screen");
  await app.shows("");
  await app.page.locator("#pad:focus").waitFor();
  await app.page.keyboard.type("Settings");
  await app.click("Up key");
  await answer("Up key", "main");
  await app.page.setViewportSize({ width: 360, height: 640 });
  await app.click("Left key");
  await app.page.getByRole("group", { name: "Left key leads to" }).waitFor();
  await app.page.setViewportSize({ width: 1366, height: 768 });
  for (const [key, shown] of [["Up key", "Status"], ["Down key", "Settings"]]) {
    await app.click(key);
    await app.shows(shown);
  }
  const name = app.page.getByRole("textbox", { name: "Screen's name" });
  assert.equal(await name.inputValue(), "screen2");
  await name.fill("settings");
  await app.page.keyboard.press("Enter");
  assert.match(await app.editor.inputValue(), /on key "H" show settings/);
});
