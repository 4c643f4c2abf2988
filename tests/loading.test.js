// The first picture, and every download of the app and the embed, each made to fail.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { App, fixture } from "./support/app.js";
import { newPage } from "./support/chromium.js";
import { serve } from "./support/server.js";
import { SITE, eventually } from "./support/tools.js";

const { browser } = await fixture();
const MINE = 'clear\n"Mine"';
const WELCOME = /^LK204-7T-1U display: Hello from Perigee/;

/** The name that the build gave a file. */
function released(name) {
  const { dir, name: stem, ext } = path.parse(name);
  const found = fs.readdirSync(path.join(SITE, dir)).find((it) => RegExp(`^${stem}\\.[0-9a-f]{8}\\${ext}$`).test(it));
  assert.ok(found, `${name} is not named for its release`);
  return path.join(dir, found);
}

/** A page with a site of its own, which the test may break. No service worker stands between them. */
async function visitor(t, options) {
  const site = await serve();
  t.after(site.close);
  const page = await newPage(t, browser, options);
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  return { site, page };
}

/** Keeps the app's script and WebAssembly back until the returned function is called. */
async function holdApp(page) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/\.(js|wasm)$/, (route) => held.then(() => route.continue()));
  return release;
}

const UNAVAILABLE = { status: 503 };
const cutShort = (name) => ({ body: fs.readFileSync(path.join(SITE, name)).subarray(0, 5000) });

test("every file of the app is named for its release, and a visit asks for each once", async (t) => {
  const unnamed = fs.readdirSync(SITE).filter((name) => !/\.[0-9a-f]{8}\./.test(name));
  assert.deepEqual(unnamed.sort(), ["embed", "index.html", "manual", "worker.js"]);

  const { site, page } = await visitor(t);
  const asked = [];
  page.on("request", (request) => asked.push(path.basename(request.url())));
  await page.goto(site.url);
  const app = new App(page);
  await app.editor.fill('void setup() { Serial.begin(19200); Serial.write(254); Serial.write(88); Serial.print("Pasted"); }');
  await app.shows("Pasted");
  await app.tab("Configure");
  await app.button("Save profile").waitFor();
  await app.tab("Reference");
  await page.getByRole("searchbox").waitFor();
  assert.deepEqual(asked.filter((name) => /\.(js|wasm|css)$/.test(name)).sort(), ["app.css", "app_bg.wasm", "boot.js"].map(released));
});

for (const [width, height] of [[1920, 1080], [1366, 768], [800, 400], [360, 640]]) {
  test(`the page shows the module before any script, and comes alive in place, at ${width} by ${height}`, async (t) => {
    const { site, page } = await visitor(t, { viewport: { width, height } });
    const release = await holdApp(page);
    await page.goto(site.url, { waitUntil: "commit" });
    await page.getByRole("img", { name: WELCOME }).waitFor();
    await eventually(async () => assert.equal(await page.evaluate(() => document.styleSheets.length), 1));
    const parts = [".brand", ".manual", ".face", ".desk"];
    const boxes = () => Promise.all(parts.map((part) => page.locator(part).filter({ visible: true }).boundingBox()));
    const before = await boxes();

    release();
    await new App(page).shows("Hello from Perigee ⑦");
    for (const [index, after] of (await boxes()).entries()) {
      for (const side of ["x", "y", "width", "height"]) {
        assert.ok(Math.abs(after[side] - before[index][side]) < 1, `${side} of ${parts[index]} went from ${before[index][side]} to ${after[side]}`);
      }
    }
  });
}

for (const [who, fragment] of [["a returning visitor", ""], ["one who opens a link", "#v=1&script=clear%0A%22Mine%22"]]) {
  test(`${who} waits at a blank glass, and not at the welcome`, async (t) => {
    const { site, page } = await visitor(t);
    const app = new App(page);
    if (!fragment) {
      await page.goto(site.url);
      await app.editor.fill(MINE);
      await app.shows("Mine");
    }
    const release = await holdApp(page);
    await page.goto(site.url + fragment, { waitUntil: "commit" });
    await app.sees("Opening your script");
    await page.getByRole("img", { name: "display: blank" }).waitFor();
    await page.getByRole("img", { name: WELCOME }).waitFor({ state: "hidden" });
    release();
    await app.holds(MINE);
  });
}

const APP_FAILURES = {
  "its script is unavailable": () => [["boot.js", UNAVAILABLE]],
  "its styles are unavailable": () => [["app.css", UNAVAILABLE]],
  "its WebAssembly is unavailable": () => [["app_bg.wasm", UNAVAILABLE]],
  "its WebAssembly is cut short": () => [["app_bg.wasm", cutShort(released("app_bg.wasm"))]],
  "its whole release has gone": () => ["boot.js", "app.css", "app_bg.wasm"].map((name) => [name, { status: 404 }]),
};

for (const [what, answers] of Object.entries(APP_FAILURES)) {
  test(`the app says when ${what}, and trying again opens the link`, async (t) => {
    const { site, page } = await visitor(t);
    for (const [name, answer] of answers()) site.pages.set(released(name), answer);
    await page.goto(`${site.url}#v=1&script=clear%0A%22Mine%22`);
    const alert = page.getByRole("alert").filter({ hasText: "could not load" });
    await alert.waitFor();

    site.pages.clear();
    await Promise.all([page.waitForEvent("load"), alert.getByRole("button", { name: "Try again" }).click()]);
    await new App(page).shows("Mine");
    assert.equal(await alert.count(), 0);
  });
}

const BOARD_FAILURES = {
  "script is unavailable": () => ["embed/firmware.js", UNAVAILABLE],
  "WebAssembly is unavailable": () => ["embed/bench_bg.wasm", UNAVAILABLE],
  "WebAssembly is cut short": () => ["embed/bench_bg.wasm", cutShort(released("embed/bench_bg.wasm"))],
};

for (const [what, failure] of Object.entries(BOARD_FAILURES)) {
  test(`the app says when the board's ${what}, and trying again runs the sketch`, async (t) => {
    const { site, page } = await visitor(t);
    const [name, answer] = failure();
    site.pages.set(released(name), answer);
    await page.goto(site.url);
    const app = new App(page);
    await app.pick("Examples", "Compiled sketch: tank level");
    const alert = page.getByRole("alert").filter({ hasText: "could not load" });
    await alert.waitFor();

    site.pages.clear();
    await alert.getByRole("button", { name: "Try again" }).click();
    await app.shows(" 50%   Pump off");
    assert.equal(await alert.count(), 0);
  });
}

test("the app needs neither its font nor its icon", async (t) => {
  const { site, page } = await visitor(t);
  for (const name of ["slots.woff2", "icon.svg"]) site.pages.set(released(name), UNAVAILABLE);
  await page.goto(site.url);
  await new App(page).shows("Hello from Perigee ⑦");
  assert.equal(await page.getByText("could not load").isVisible(), false);
});

const HARDWARE_FAILURES = {
  "is unavailable": (route) => route.fulfill({ status: 503, contentType: "text/html", body: "<h1>Unavailable</h1>" }),
  "loses its connection": (route) => route.abort(),
};

for (const [what, fail] of Object.entries(HARDWARE_FAILURES)) {
  test(`the Reference says when a hardware page ${what}, and can try again`, async (t) => {
    const { site, page } = await visitor(t);
    await page.route(/\.bare\.html$/, fail, { times: 2 });
    await page.goto(site.url);
    const app = new App(page);
    await app.tab("Reference");
    await app.go("Hardware");
    const alert = page.getByRole("alert").filter({ hasText: "could not be downloaded" });
    await alert.waitFor();
    await Promise.all([page.waitForRequest(/\.bare\.html$/), app.click("Try again")]);
    await alert.waitFor();

    await app.click("Try again");
    await page.frameLocator("iframe").getByText("What destroys one").first().waitFor();
    assert.equal(await alert.count(), 0);
  });
}

test("the app works on when its offline copy cannot be made, and the next visit makes it", async (t) => {
  const site = await serve();
  t.after(site.close);
  const page = await newPage(t, browser);
  await page.addInitScript(() => {
    const { register } = ServiceWorkerContainer.prototype;
    ServiceWorkerContainer.prototype.register = async function (address) {
      const registration = await register.call(this, address);
      window.installing = registration.installing;
      return registration;
    };
  });
  site.pages.set("manual/index.html", UNAVAILABLE);
  await page.goto(site.url);
  await eventually(async () => assert.equal(await page.evaluate(() => window.installing?.state), "redundant"));
  await new App(page).shows("Hello from Perigee ⑦");

  site.pages.clear();
  await page.reload();
  await eventually(async () => assert.ok(await page.evaluate(() => navigator.serviceWorker.controller !== null)));
});

/** Opens a page that holds `markup` and loads the embed. */
async function embed({ site, page }, markup, headers) {
  site.pages.set("host.html", { body: `<!doctype html><script type="module" src="embed/perigee.js"></script>${markup}`, headers });
  await page.goto(`${site.url}host.html`);
}

const firstRow = (page) => page.locator("perigee-display").last().evaluate(async (it) => (await it.ready, it.state.text[0].trim()));
const SIMULATOR = released("embed/simulator_bg.wasm");
const HELLO = '<perigee-display>clear\n"Hello"</perigee-display>';
const PICTURED = '<perigee-display><svg viewBox="0 0 4 1"></svg><pre hidden>clear\n"Hello"</pre></perigee-display>';

const DISPLAY_FAILURES = {
  "its WebAssembly is unavailable": [HELLO, SIMULATOR, UNAVAILABLE, "Try again"],
  "its WebAssembly is cut short": [HELLO, SIMULATOR, cutShort(SIMULATOR), "Try again"],
  "its WebAssembly has gone with its release": [HELLO, SIMULATOR, { status: 404 }, "Reload the page"],
  "only its picture can be shown": [PICTURED, SIMULATOR, UNAVAILABLE, "Try again"],
  "its src is unavailable": ['<perigee-display src="hello.perigee"></perigee-display>', "hello.perigee", UNAVAILABLE, "Try again"],
};

for (const [what, [markup, file, answer, remedy]] of Object.entries(DISPLAY_FAILURES)) {
  test(`a display says when ${what}, and “${remedy}” mends it`, async (t) => {
    const { site, page } = await visitor(t);
    site.pages.set(file, answer);
    await embed({ site, page }, markup);
    await page.getByRole("alert").getByText(file).waitFor();
    await assert.rejects(firstRow(page), RegExp(file));

    site.pages.delete(file);
    site.pages.set("hello.perigee", { body: 'clear\n"Hello"' });
    await page.getByRole("button", { name: remedy }).click();
    await eventually(async () => assert.equal(await firstRow(page), "Hello"));
    assert.equal(await page.getByRole("alert").count(), 0);
  });
}

test("a display whose connection drops says so, and can try again", async (t) => {
  const { site, page } = await visitor(t);
  await page.route(/\.wasm$/, (route) => route.abort(), { times: 1 });
  await embed({ site, page }, HELLO);
  await page.getByRole("alert").getByText(/could not be fetched[^]*"Hello"/).waitFor();
  await page.getByRole("button", { name: "Try again" }).click();
  assert.equal(await firstRow(page), "Hello");
});

test("without the embed's script and styles, the reader still has the display's text", async (t) => {
  const { site, page } = await visitor(t);
  for (const file of ["embed/perigee.js", "embed/perigee.css"]) site.pages.set(file, UNAVAILABLE);
  await embed({ site, page }, `<link rel="stylesheet" href="embed/perigee.css">${HELLO}`);
  await page.locator("perigee-display:not(:defined)").getByText('"Hello"').waitFor();
});

test("an open display needs nothing more, so it outlives its release and a ban on blocking requests", async (t) => {
  const { site, page } = await visitor(t);
  await embed({ site, page }, HELLO, { "permissions-policy": "sync-xhr=()" });
  await firstRow(page);
  site.close();
  const asked = [];
  page.on("request", (request) => request.resourceType() === "other" || asked.push(request.url()));

  const error = await page.locator("perigee-display").evaluate((it) => it.run("claer").catch((error) => error.message));
  assert.match(error, /did you mean `clear`/);
  const menu = 'screen a\nclear\n"One"\non key "B" show b\nend\nscreen b\nclear\nhex 54 77 6F\nend\nshow a';
  await page.evaluate((markup) => (document.body.innerHTML = markup), `<perigee-display bezel keypad listing editable>${menu}</perigee-display>`);
  assert.equal(await firstRow(page), "One");
  await page.getByRole("button", { name: "Up key" }).click();
  await eventually(async () => assert.equal(await firstRow(page), "Two"));
  await page.getByRole("option", { name: /54 77 6F/ }).waitFor();
  assert.equal(await page.getByRole("textbox", { name: "Script" }).inputValue(), menu);
  assert.deepEqual(asked, []);
});

for (const file of ["embed/frame.js", "embed/perigee.js"]) {
  test(`the iframe says when ${file} is unavailable, and can try again`, async (t) => {
    const { site, page } = await visitor(t);
    site.pages.set(file, UNAVAILABLE);
    await page.goto(`${site.url}embed/frame.html#v=1&script=clear%0A%22Hello%22`);
    await page.getByRole("alert").getByText("could not be downloaded").waitFor();
    site.pages.clear();
    await page.getByRole("button", { name: "Try again" }).click();
    assert.equal(await firstRow(page), "Hello");
  });
}

const FLASH_FAILURES = [
  [released("embed/flashing.js"), "Reload the page"],
  [released("embed/flasher_bg.wasm"), "Try again"],
  ["profile.json", "Try again"],
];

for (const [file, remedy] of FLASH_FAILURES) {
  test(`<perigee-flash> says when ${file} is unavailable, and “${remedy}” mends it`, async (t) => {
    const { site, page } = await visitor(t);
    // The profile is faulty, and only a flasher that has loaded can say so.
    const profile = { body: "{" };
    await page.addInitScript(() => (navigator.serial.requestPort = async () => ({})));
    site.pages.set("profile.json", profile).set(file, UNAVAILABLE);
    await embed({ site, page }, '<perigee-flash profile="profile.json">Set it up</perigee-flash>');
    const setUp = page.getByRole("button", { name: "Set it up" });
    await setUp.click();
    await page.getByRole("alert").getByText("A download failed").waitFor();
    await page.getByRole("status").getByText(/^Failed/).waitFor();

    site.pages.delete(file);
    site.pages.set("profile.json", profile);
    await page.getByRole("button", { name: remedy }).click();
    await page.getByRole("alert").waitFor({ state: "detached" });
    if (remedy === "Reload the page") await setUp.click();
    await page.getByRole("status").getByText("profile is faulty").waitFor();
  });
}
