// Nothing is lost: reloads, links, storage, other tabs, being offline, and panics.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { App, fixture } from "./support/app.js";
import { newPage } from "./support/chromium.js";
import { serve } from "./support/server.js";
import { ROOT, SITE, eventually } from "./support/tools.js";

const { open, visit, site, browser } = await fixture();
const readFixture = (name) => fs.readFileSync(path.join(ROOT, "tests/fixtures", name), "utf8");
const MINE = 'clear\n"Mine"';

test("work, and each model's memory, survive a reload", async (t) => {
  const app = await open(t);
  await app.choose("Model", "LK162-12");
  await app.choose("Colour", "White on blue");
  await app.editor.fill('save startup "Kept"');
  await app.click("Power cycle");
  await app.editor.fill("# half typed\ngoto 1");
  await app.tab("Configure");
  await app.page.getByRole("spinbutton", { name: "Contrast" }).fill("77");
  await app.page.reload();
  await app.tab("Script");
  await app.holds("# half typed\ngoto 1");
  await app.shows("Kept");
  assert.equal(await app.page.getByRole("combobox", { name: "Colour" }).inputValue(), "White on blue");
  await app.choose("Model", "LK202-25");
  await app.shows("   Matrix Orbital");
  await app.tab("Configure");
  assert.equal(JSON.parse(await app.download("Save profile")).contrast, 77);
});

test("the first version of the storage and of links still opens", async (t) => {
  const app = await open(t);
  await app.page.evaluate((entries) => Object.assign(localStorage, entries), JSON.parse(readFixture("storage-1.json")));
  await app.page.reload();
  await app.shows("Hipt", "in version 1");
  await app.pick("Earlier work", 'LK202-25: "older"');
  await app.holds('"older"');
  await app.tab("Glyphs");
  await app.sees("Glyph 0 is 01 02 03 04 05 06 07 08");
  await app.tab("Configure");
  assert.equal(JSON.parse(await app.download("Save profile")).contrast, 140);
  await visit(app.page, `#${readFixture("link-1.txt").trim()}`);
  await app.shows("21°C & rising");
});

test("a link brings script, model and colour, touches no port, and leaves a way back", async (t) => {
  const sender = await open(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await sender.choose("Model", "LK202-25");
  await sender.choose("Colour", "Amber on black");
  await sender.editor.fill('clear\n"Theirs & é"');
  await sender.tab("Export");
  await sender.click("Copy link");
  await sender.sees("is on the clipboard");
  const link = await sender.page.evaluate(() => navigator.clipboard.readText());

  const init = () => {
    const touched = () => reportError(new Error("touched a port"));
    Object.assign(navigator.serial ?? {}, { requestPort: touched, getPorts: touched });
  };
  const app = await open(t, { init });
  await app.editor.fill(MINE);
  await app.page.goto(link);
  await app.shows("Theirs & é");
  assert.equal(await app.page.getByRole("combobox", { name: "Colour" }).inputValue(), "Amber on black");
  await app.click("Bring mine back");
  await app.holds(MINE);

  await app.page.goto("about:blank");
  await app.page.goto(link);
  await app.shows("Theirs & é");
  await app.page.reload();
  await app.pick("Earlier work", "LK204-7T-1U: clear");
  await app.holds(MINE);
  await app.page.goto(link.slice(0, -4));
  await app.sees("This link cannot be opened");
  await app.holds(MINE);
});

test("blocked, full and damaged storage each get a message", async (t) => {
  const blocked = await open(t, { init: () => Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("", "SecurityError"); } }) });
  await blocked.sees("storage is blocked");
  await blocked.editor.fill(MINE);
  await blocked.shows("Mine");

  const app = await open(t);
  await app.page.evaluate(() => {
    localStorage["perigee/1/script"] = "garbage";
  });
  await app.page.reload();
  await app.sees("could not be read");
  await app.click("Dismiss");
  assert.equal(await app.page.evaluate(() => localStorage["perigee/1/unreadable/script"]), "garbage");
  await app.page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size >= 1; ) {
      try {
        localStorage[count++] = "x".repeat(size);
      } catch {
        size >>= 1;
      }
    }
  });
  await app.editor.fill(MINE);
  await app.sees("storage is full");
});

test("two tabs are told of each other, and neither overwrites the other unasked", async (t) => {
  const first = await open(t);
  const second = await visit(await first.page.context().newPage());
  await second.sees("open in another tab");
  await second.editor.fill('clear\n"Second"');
  await first.sees("Another tab has changed");
  await first.editor.fill(MINE);
  assert.match(await first.page.evaluate(() => localStorage["perigee/1/script"]), /Second/);
  await first.click("Load that tab's work");
  await first.shows("Second");
  await first.click("Bring mine back");
  await first.holds(MINE);
});

test("every tab takes an update when asked, and the site works offline, on a host that redirects", async (t) => {
  const own = await serve();
  own.pages.set(new URL("index.html", own.url).pathname, { status: 308, headers: { location: "./" } });
  const app = new App(await newPage(t, browser));
  await app.page.goto(own.url);
  await app.editor.fill(MINE);
  await eventually(async () => assert.ok(await app.page.evaluate(() => navigator.serviceWorker.controller !== null)));

  const built = (name) => fs.readFileSync(path.join(SITE, name), "utf8");
  own.pages.set("worker.js", { body: built("worker.js").replace('"version":"', '"version":"next') });
  own.pages.set("index.html", { body: built("index.html").replace("<title>Perigee", "<title>Next") });
  await app.page.reload();
  await app.page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
  const second = new App(await app.page.context().newPage());
  await second.page.goto(own.url);
  for (const tab of [app, second]) await tab.sees("A new version");
  assert.equal(await app.page.title(), "Perigee");
  for (const tab of [app, second]) {
    await tab.click("Reload");
    await eventually(async () => assert.equal(await tab.page.title(), "Next"));
  }

  own.close();
  await app.page.reload();
  await app.shows("Mine");
  await app.tab("Configure");
  await app.button("Save profile").waitFor();
  assert.equal((await app.page.evaluate(() => caches.keys())).length, 1);
  await app.page.goto(`${own.url}manual/`);
  await app.page.getByRole("navigation").getByText("Design a screen").click();
  await app.page.getByRole("group", { name: /display$/ }).getByText("Hello").first().waitFor();
});

test("an older release is dropped even if activation was cut short, and a newer one is kept", async (t) => {
  const own = await serve();
  t.after(own.close);
  const skipActivation = 'addEventListener("activate", (event) => event.stopImmediatePropagation());';
  own.pages.set("worker.js", { body: skipActivation + fs.readFileSync(path.join(SITE, "worker.js"), "utf8") });
  const page = await newPage(t, browser);
  const addCache = (version) => page.evaluate(async (name) => void (await caches.open(name)), `perigee ${own.url} ${version}`);
  const versions = async () => (await page.evaluate(() => caches.keys())).map((name) => name.split(" ").at(-1));

  await page.goto(`${own.origin}/blank.html`);
  await addCache("older");
  await page.goto(own.url);
  await page.evaluate(async () => void (await navigator.serviceWorker.ready));
  await addCache("newer");
  const [oldest, present] = await versions();
  assert.equal(oldest, "older");

  await page.reload();
  await eventually(async () => assert.deepEqual(await versions(), [present, "newer"]));
});

test("a panic shows a message, and the work is there after a reload", async (t) => {
  const app = await open(t);
  await app.editor.fill(MINE);
  // No input is known to panic, so a trap is raised from under the app's own call.
  await app.page.evaluate(() => {
    const trap = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 8, 1, 0, 10, 5, 1, 3, 0, 0, 11]);
    performance.now = () => new WebAssembly.Instance(new WebAssembly.Module(trap));
  });
  await app.click("Run again");
  await app.sees("stopped on a fault of its own");
  await app.page.reload();
  await app.shows("Mine");
  assert.deepEqual([...new Set(app.page.faults.splice(0))], ["unreachable"]);
});

test("input past a limit is refused, and the work stays", async (t) => {
  const app = await open(t);
  await app.editor.fill(MINE);
  await app.page.getByLabel("Open file").evaluate((input) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(65 << 20)], "huge.bin"));
    input.files = transfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  await app.sees("larger than 64 MB");
  await app.page.goto(`${site.url}#v=1&script=${"a".repeat(300_000)}`);
  await app.sees("longer than 256 kB");
  await app.holds(MINE);
});

test("older firmware and a backpack's USB port are chosen by the part number, and kept", async (t) => {
  const app = await open(t);
  const chosen = (name) => app.page.getByRole("combobox", { name, exact: true }).locator("option:checked").textContent();
  assert.equal(await app.page.getByRole("combobox", { name: "Firmware" }).count(), 0);
  await app.choose("Model", "LK202-25");
  await app.click("Part no.");
  await app.choose("Firmware", "Older firmware");
  await app.page.reload();
  assert.equal(await chosen("Firmware"), "Older firmware");

  await app.choose("Model", "Adafruit-16x2");
  await app.editor.fill('host-baud 115200\nclear\n"Any rate"');
  const warning = app.page.locator(".problem").getByText(/115200/);
  await warning.waitFor();
  await app.choose("Connection", "On USB");
  await warning.waitFor({ state: "detached" });
  await app.page.reload();
  assert.equal(await chosen("Connection"), "On USB");
  await app.shows("Any rate");
  assert.equal(await warning.count(), 0);
});
