// <perigee-display> and <perigee-flash>, loaded from a second origin.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { countWakeups, dotsOn, launch, newPage, wakeupsInASecond } from "./support/chromium.js";
import { serve } from "./support/server.js";
import { PERIGEE, SITE, eventually, run, scratch, stateAfter } from "./support/tools.js";

const [cdn, docs, browser] = await Promise.all([serve(), serve(scratch()), launch()]);
after(() => browser.close());

const TAG = `<script type="module" src="${cdn.url}embed/perigee.js"></script>`;
const SIMULATOR = fs.readdirSync(path.join(SITE, "embed")).find((name) => name.startsWith("simulator_bg"));
const HELLO = `<perigee-display model="LK202-25">\n  clear\n  "Hello"\n</perigee-display>`;

async function show(page, body, headers) {
  docs.pages.set("index.html", { body: `<!doctype html><meta charset="utf-8">${body}`, headers });
  await page.goto(docs.url);
  return page.locator("perigee-display").first();
}

const textOf = (display) => display.evaluate(async (it) => (await it.ready, it.state.text.map((row) => row.trimEnd())));

test("draws its own text exactly, under a strict policy, at any pixel ratio", async (t) => {
  const policy = `default-src 'none'; script-src ${cdn.origin} 'wasm-unsafe-eval'; connect-src ${cdn.origin}`;
  const expected = stateAfter("LK202-25", 'clear\n"Hello"');
  for (const deviceScaleFactor of [1, 1.5]) {
    const page = await newPage(t, browser, { deviceScaleFactor, viewport: { width: 816, height: 600 } });
    const display = await show(page, TAG + HELLO, { "content-security-policy": policy });
    await eventually(async () => assert.deepEqual(await display.locator("canvas").evaluate(dotsOn), expected.dots));
    assert.equal(await display.locator("canvas").evaluate((it) => it.width), 800 * deviceScaleFactor);
    assert.deepEqual(await display.evaluate((it) => it.state), expected);
    await eventually(async () => assert.match(await display.ariaSnapshot(), /group "LK202-25 display"[^]*Hello/));
  }
});

test("keeps early calls in order, and reports replies and warnings", async (t) => {
  const page = await newPage(t, browser);
  await show(page, TAG);
  const result = await page.evaluate(async () => {
    const display = Object.assign(document.createElement("perigee-display"), { textContent: 'clear\n"a"' });
    const events = [];
    display.addEventListener("reply", (event) => events.push([...event.detail]));
    display.addEventListener("warning", (event) => events.push(event.detail.offset));
    display.write([98]);
    display.run('"c"\nread type');
    display.press(1, 2);
    display.release(1, 2);
    display.write(new Uint8Array([0xfe, 0x89]));
    const early = display.state;
    document.body.append(display);
    await display.ready;
    const text = display.state.text[0].trim();
    await display.run('save startup "Boot"');
    await display.powerCycle();
    const error = await display.run("clear\nclaer").catch((it) => it.message);
    return { early, text, events, boot: display.state.text[0].trim(), error };
  });
  assert.match(result.error, /^line 2, column 1: unknown command/);
  assert.deepEqual({ ...result, error: null }, { early: null, text: "abc", events: [[0x2b], [0x42], 7], boot: "Boot", error: null });
});

test("refuses to write what is no bytes, and sends none of it", async (t) => {
  const display = await show(await newPage(t, browser), TAG + HELLO);
  await textOf(display);
  for (const wrong of ["text", [65, 256], [65, -1], [65.5], ["A"], 65, {}, null]) {
    await assert.rejects(display.evaluate((it, bytes) => it.write(bytes), wrong), /TypeError: write\(\) takes bytes/);
  }
  await display.evaluate((it) => it.write(Uint8Array.of(33).buffer));
  assert.equal((await textOf(display))[0], "Hello!");
});

test("gives a screen reader the last text of a racing stream, and then rests", async (t) => {
  const page = await newPage(t, browser);
  await page.addInitScript(countWakeups);
  const display = await show(page, TAG + HELLO);
  await display.evaluate(async (it) => {
    for (let count = 1; count <= 50; count++) await it.run(`clear\n"Count ${count}"`);
  });
  await eventually(async () => assert.match(await display.ariaSnapshot(), /Count 50/));
  assert.equal(await wakeupsInASecond(page), 0);
});

test("gives a screen reader the whole of an update that comes in pieces", async (t) => {
  const page = await newPage(t, browser);
  await page.clock.install({ time: 0 });
  const display = await show(page, TAG + HELLO);
  await textOf(display);
  await page.clock.pauseAt(3_600_000);
  for (let second = 1; second <= 10; second++) {
    await page.clock.runFor(1000);
    await display.evaluate((it, text) => (it.run("clear"), it.run(`"${text}"`)), `Second ${second}`);
    assert.match(await display.ariaSnapshot(), RegExp(`Second ${second}`));
  }
});

test("follows its attributes and its text while live", async (t) => {
  const page = await newPage(t, browser);
  docs.pages.set("utf16.perigee", { body: Buffer.from('\uFEFFclear\r\n"Kühl"', "utf16le") });
  const display = await show(page, TAG + HELLO);
  const set = (name, value = "") => display.evaluate((it, pair) => it.setAttribute(...pair), [name, value]);
  await set("model", "lk204-7t-1u");
  assert.deepEqual(await textOf(display), ["Hello", "", "", ""]);
  await set("colour", "WB");
  await eventually(async () => assert.ok(await display.locator("canvas").evaluate((it) => it.getContext("2d").getImageData(0, 0, 1, 1).data[2] > 200)));
  await set("keypad");
  await set("bezel");
  await page.getByRole("button", { name: "Up" }).click();
  await page.getByRole("button", { name: "Down" }).press("Enter");
  assert.deepEqual(await display.evaluate((it) => it.state.replies), [0x42, 0x48]);
  await display.evaluate((it) => (it.textContent = 'clear\ngpo on 2\n"<img src=x>"'));
  await page.getByRole("img", { name: "LED 1: red" }).waitFor();
  assert.equal((await textOf(display))[0], "<img src=x>");
  await set("src", "utf16.perigee");
  assert.equal((await textOf(display))[0], "Kühl");
  await set("model", "LK204-25");
  await page.getByText("inferred").waitFor();
  await set("model", "LK999");
  await page.getByRole("alert").getByText("unknown model").waitFor();
});

test("has the app's keys, says what one sends, and its screens answer without autoplay", async (t) => {
  const page = await newPage(t, browser);
  const menu = 'screen a\nclear\n"One"\non key "Y" show b\nend\nscreen b\nclear\n"Two"\nwait 200ms\n"!"\nend\nshow a';
  const display = await show(page, `${TAG}<perigee-display model="LK202-25" keypad>${menu}</perigee-display>`);
  await page.getByRole("button", { name: "Y, Key at row 5, column 5" }).click();
  await page.getByText("sends “Y”, 0x59").waitFor();
  await eventually(async () => assert.equal((await textOf(display))[0], "Two!"));
});

test("a listing and the glass light each other, and it steps", async (t) => {
  const page = await newPage(t, browser);
  const display = await show(page, TAG + HELLO.replace(">", " listing>"));
  const lit = (name) => page.getByRole("option", { name, selected: true }).waitFor();
  await page.getByRole("option", { name: /Hello/ }).hover();
  assert.equal((await page.locator(".marks path").getAttribute("d")).match(/M/g).length, 5);
  await page.getByRole("option").first().hover();
  await page.getByRole("group", { name: "LK202-25 display" }).hover({ position: { x: 40, y: 30 } });
  await lit("48 65 6C 6C 6F");
  await page.getByRole("button", { name: "Step" }).click();
  await lit("clear FE 58");
  assert.equal((await textOf(display))[0], "");
});

test("a listing is coloured, draws the slots, and neither wraps a line nor cuts its bytes", async (t) => {
  const page = await newPage(t, browser, { viewport: { width: 320, height: 640 } });
  const lines = ["goto 1 2 # 🙂 a comment that is wider than a phone's page", '"⓪ Twenty characters"'];
  await show(page, `${TAG}<perigee-display model="LK202-25" listing>${lines.join("\n")}</perigee-display>`);
  await page.getByRole("option", { name: "FE 47 01 02" }).waitFor();
  assert.deepEqual(await page.locator(".source").allTextContents(), lines);
  const colours = await page.locator(".source > *").evaluateAll((all) => all.map((it) => [it.textContent, getComputedStyle(it).color]));
  const colourOf = (start) => colours.find(([text]) => text.startsWith(start))[1];
  assert.equal(new Set(["goto", "1", "#", '"'].map(colourOf)).size, 4);
  assert.match(await page.locator("[data-slot]").evaluate((it) => getComputedStyle(it, "::before").content), /^"0"/);
  for (const source of await page.locator(".source").all()) assert.ok((await source.boundingBox()).height < 30);
  const bytes = await page.locator(".bytes").last().evaluate((it) => [it.scrollWidth - it.clientWidth, it.getBoundingClientRect().right <= innerWidth]);
  assert.deepEqual(bytes, [0, true]);
});

test("keeps its styles in another document", async (t) => {
  const page = await newPage(t, browser);
  await textOf(await show(page, `${TAG}${HELLO.replace(">", " bezel>")}<iframe></iframe>`));
  const positions = await page.evaluate(() => {
    const [display, frame] = [document.querySelector("perigee-display"), document.querySelector("iframe")];
    frame.contentDocument.body.append(display);
    return [".glass", ".plate"].map((it) => frame.contentWindow.getComputedStyle(display.shadowRoot.querySelector(it)).position);
  });
  assert.deepEqual(positions, ["absolute", "absolute"]);
});

test("shows a script's error in place, with its line", async (t) => {
  const page = await newPage(t, browser);
  await show(page, TAG + HELLO.replace('"Hello"', "goto 99 1"));
  await page.getByRole("alert").getByText("line 2, column 6: expected column (1 to 20)").waitFor();
});

test("loads only what it uses, and links to the app", async (t) => {
  const page = await newPage(t, browser);
  const loaded = [];
  page.on("request", (request) => loaded.push(path.basename(request.url())));
  const display = await show(page, TAG + HELLO + HELLO);
  await textOf(display);
  assert.deepEqual(loaded.filter((name) => /\.(js|wasm)$/.test(name)), ["perigee.js", SIMULATOR]);
  assert.match(SIMULATOR, /^simulator_bg\.[0-9a-f]{8}\.wasm$/);

  await display.evaluate((it) => it.setAttribute("editable", ""));
  await page.getByRole("textbox").fill('clear\n"Edited & é"');
  await page.getByRole("textbox").fill('clear\n"Half');
  await page.getByText("no closing quote").waitFor();
  assert.equal((await textOf(display))[0], "Edited & é");
  await page.getByRole("textbox").fill('clear\n"Edited & é"');
  const [app] = await Promise.all([page.context().waitForEvent("page"), display.getByRole("link", { name: "Open in Perigee" }).click()]);
  assert.equal(await app.getByRole("textbox", { name: "Script" }).inputValue(), 'clear\n"Edited & é"');
});

test("has its final size from the first paint, and the right size after a hidden tab", async (t) => {
  const page = await newPage(t, browser, { viewport: { width: 616, height: 900 } });
  await page.addInitScript(() => {
    window.shift = 0;
    new PerformanceObserver((list) => list.getEntries().forEach((it) => (window.shift += it.value))).observe({ type: "layout-shift" });
  });
  await page.route(/\.(js|wasm)$/, (route) => setTimeout(() => route.continue(), 200));
  const styles = `<link rel="stylesheet" href="${cdn.url}embed/perigee.css">`;
  await textOf(await show(page, `${styles}${TAG}${HELLO}<p>Below</p><div hidden>${HELLO}</div>`));
  assert.equal(await page.evaluate(() => window.shift), 0);
  await page.evaluate(() => (document.querySelector("div").hidden = false));
  await eventually(async () => assert.deepEqual(await page.locator("canvas").last().evaluate(dotsOn), stateAfter("LK202-25", 'clear\n"Hello"').dots));
});

test("plays and loops, and does nothing when unchanged, off screen or removed", async (t) => {
  const page = await newPage(t, browser);
  await page.addInitScript(countWakeups);
  const looping = `<perigee-display autoplay loop>clear\nblock on\n"a"\nwait 300ms\n"b"\nwait 300ms</perigee-display>`;
  await show(page, `${TAG}${HELLO.repeat(100)}${looping}`);
  const display = page.locator("perigee-display").last();
  assert.equal((await textOf(display))[0], "a");
  assert.equal(await wakeupsInASecond(page), 0);

  await display.scrollIntoViewIfNeeded();
  for (const text of ["ab", "a"]) await eventually(async () => assert.equal((await textOf(display))[0], text));
  await page.evaluate(() => {
    window.gone = [...document.querySelectorAll("perigee-display")].map((it) => (it.remove(), new WeakRef(it.shadowRoot.querySelector("canvas"))));
  });
  assert.equal(await wakeupsInASecond(page), 0);
  await eventually(async () => {
    await page.requestGC();
    assert.deepEqual(await page.evaluate(() => window.gone.slice(0, 100).flatMap((it, index) => (it.deref() ? index : []))), []);
  });
});

test("says why when WebAssembly is blocked or has the wrong type", async (t) => {
  const page = await newPage(t, browser);
  const logged = [];
  page.on("console", (message) => logged.push(message.text()));
  const display = await show(page, TAG + HELLO, { "content-security-policy": `script-src ${cdn.origin}` });
  await page.getByRole("alert").getByText(/cannot be shown[^]*"Hello"/).waitFor();
  assert.match(await display.evaluate((it) => it.ready.catch((error) => error.message)), /wasm-unsafe-eval/);
  assert.match(logged.join(), /Perigee: .*wasm-unsafe-eval/);
  page.faults.length = 0;

  const body = fs.readFileSync(path.join(SITE, "embed", SIMULATOR));
  cdn.pages.set(`embed/${SIMULATOR}`, { body, headers: { "content-type": "text/plain" } });
  t.after(() => cdn.pages.clear());
  assert.equal((await textOf(await show(page, TAG + HELLO)))[0], "Hello");
  assert.match(logged.join(), /MIME type text\/plain/);
});

test("the iframe refuses an address that is cut short or of another version", async (t) => {
  const page = await newPage(t, browser);
  for (const fields of ["script=clear", "v=2&script=clear", "v=1&length=9&script=clear"]) {
    await page.goto(`${cdn.url}embed/frame.html#v=1&length=5&script=clear`);
    await page.locator("perigee-display").waitFor();
    await page.goto(`${cdn.url}embed/frame.html#${fields}`);
    await page.getByRole("alert").getByText(/lacks v=1 or is cut short.*Copy the whole iframe again/).waitFor();
  }
});

test("can be imported on a server", async () => {
  const module = await import(pathToFileURL(path.join(SITE, "embed/perigee.js")));
  assert.deepEqual(Object.keys(module), ["PerigeeDisplay", "PerigeeFlash"]);
});

const FLASH = `<perigee-flash profile="p.json">Set it up<span slot="unsupported" hidden>Ask us</span></perigee-flash>`;

test("<perigee-flash> has a slot for browsers without Web Serial", async (t) => {
  const page = await newPage(t, browser);
  await page.addInitScript(() => delete Navigator.prototype.serial);
  await show(page, TAG + FLASH);
  await page.getByText("Ask us").waitFor();
  await eventually(async () => assert.equal(await page.locator("perigee-flash").ariaSnapshot(), "- text: Ask us"));
});

test("the model may be a whole part number", async (t) => {
  const page = await newPage(t, browser);
  const parts = ["lk204-25-wb-e", "LK202-25-WB-USB", "LK204-25-XYZ"];
  await show(page, TAG + parts.map((it) => `<perigee-display model="${it}">clear</perigee-display>`).join(""));
  for (const name of ["LK204-25 display", "LK202-25-USB display"]) await page.getByRole("group", { name }).waitFor();
  await page.getByText("unknown model").waitFor();
  assert.match(await page.getByRole("link").first().getAttribute("href"), /colour=WB/);
});

test("every part number is given its model's room before the WebAssembly has read it", async (t) => {
  const page = await newPage(t, browser);
  const names = String(run(PERIGEE, ["models"])).match(/^\S+(?= .* \d+x\d )/gm);
  assert.ok(names.includes("LK202-24-USB"));
  const parts = names.map((name) => name.replace(/(-USB|-422)?$/, "-WB$1-e"));
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/\.wasm$/, (route) => held.then(() => route.continue()));
  await show(page, TAG + parts.map((it) => `<perigee-display model="${it}" keypad></perigee-display>`).join(""));
  const displays = page.locator("perigee-display:defined");
  const linkedModels = () => displays.evaluateAll((all) => all.map((it) => new URLSearchParams(it.shadowRoot.querySelector("a").hash).get("model")));
  await eventually(async () => assert.deepEqual(await linkedModels(), names));
  release();
  assert.deepEqual(await displays.evaluateAll((all) => Promise.all(all.map((it) => it.ready.then(() => it.state.model)))), names);
});

const TANK = 'value level 0..100 = 58\nvalue name = "Pump 1"\nclear\nf"{name:8}{level:>4}%"\ngauge level 1 2 20';

test("set() and the controls change the values, and the glass equals a fresh drawing", async (t) => {
  const page = await newPage(t, browser);
  const display = await show(page, `${TAG}<perigee-display model="LK202-25" controls listing>${TANK}</perigee-display>`);
  const fresh = (level, name) => stateAfter("LK202-25", TANK.replace("58", level).replace("Pump 1", name)).dots;
  const shows = (level, name) => eventually(async () => assert.deepEqual(await display.locator("canvas").evaluate(dotsOn), fresh(level, name)));
  await shows(58, "Pump 1");
  await display.evaluate((it) => it.set({ level: 70, NAME: "<b>Well" }));
  await shows(70, "<b>Well");
  assert.equal(await display.getByRole("textbox", { name: "name" }).inputValue(), "<b>Well");
  await display.getByRole("slider", { name: "level" }).press("ArrowRight");
  await display.getByRole("textbox", { name: "name" }).fill("Sump");
  await shows(71, "Sump");

  const refusal = (values) => display.evaluate(async (it, given) => Promise.try(() => it.set(given)).catch(String), values);
  assert.equal(await refusal({ name: "Lost", levle: 1 }), "RangeError: the script has no value `levle`; it has level, name");
  assert.match(await refusal({ level: NaN }), /RangeError: `level` takes a number/);
  assert.match(await refusal([70]), /TypeError/);
  await display.evaluate((it) => it.setAttribute("model", "LK204-25"));
  assert.deepEqual(await display.evaluate((it) => it.values), { level: 71, name: "Sump" });
  await display.evaluate((it) => it.set({ level: null }));
  assert.deepEqual((await textOf(display)).slice(0, 2), ["Sump      --%", "-".repeat(20)]);
  await display.evaluate((it) => it.run('value other = "a"\ngoto 1 4\nf"{other:2}"').then(() => it.set({ other: "b" })));
  assert.deepEqual(await textOf(display), ["Sump      --%", "-".repeat(20), "", "b"]);
});

test("set() goes on working after run() and between writes, and leaves the cursor alone", async (t) => {
  const page = await newPage(t, browser);
  const display = await show(page, `${TAG}<perigee-display model="LK204-25">${TANK}</perigee-display>`);
  await display.evaluate(async (it) => {
    await it.run('goto 1 4\n"Op"');
    await it.set({ level: 70 });
    await it.write(new TextEncoder().encode("en"));
  });
  const rows = await textOf(display);
  assert.deepEqual([rows[0], rows[3]], ["Pump 1    70%", "Open"]);
});

test("values from the clock follow it until they are set", async (t) => {
  const page = await newPage(t, browser, { timezoneId: "UTC" });
  await page.clock.install({ time: "2027-03-28T14:05:00Z" });
  const script = 'value now = "00:00" from time\nvalue day = "Mon" from weekday\nclear\nf"{day} {now}"';
  const display = await show(page, `${TAG}<perigee-display model="LK202-25">${script}</perigee-display>`);
  assert.equal((await textOf(display))[0], "Sun 14:05");
  await display.evaluate((it) => it.set({ day: "Fri" }));
  await page.clock.fastForward("02:00");
  await eventually(async () => assert.equal((await textOf(display))[0], "Fri 14:07"));
});
