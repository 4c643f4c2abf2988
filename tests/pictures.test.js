// SVG pictures, judged by a browser, and `perigee markdown`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { fixture } from "./support/app.js";
import { dotsOn, newPage } from "./support/chromium.js";
import { example } from "./support/docs.js";
import { PERIGEE, ROOT, eventually, run, scratch, stateAfter } from "./support/tools.js";

const { browser, site, open } = await fixture();
const svgOf = (model, input, ...flags) => run(PERIGEE, ["run", "--model", model, "--output", "svg", ...flags], { input });
const TAG = '<script type="module" src="embed/perigee.js"></script>';

async function pageWith(t, body, options) {
  const page = await newPage(t, browser, options);
  site.pages.set("picture.html", { body: `<!doctype html><meta charset="utf-8">${body}` });
  await page.goto(`${site.url}picture.html`);
  return page;
}

/** The dots in a picture, as the browser draws it. */
async function dotsIn(page, type, bytes) {
  const canvas = await page.evaluateHandle(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const copy = new OffscreenCanvas(image.width, image.height);
    copy.getContext("2d").drawImage(image, 0, 0);
    return copy;
  }, `data:${type};base64,${Buffer.from(bytes).toString("base64")}`);
  return canvas.evaluate(dotsOn);
}

test("a picture has exactly the emulator's dots, and a full 20x4 is under 4 kB gzip", async (t) => {
  const page = await pageWith(t, "");
  for (const [model, first] of [["LCD2041", 0x21], ["LCD2041", 0xa0], ["LK404-55", 0x5c], ["LK162-12", 0xb0]]) {
    const count = stateAfter(model, "").cells.flat().length;
    const script = `clear\nscroll off\nhex ${Buffer.from(Array.from({ length: count }, (_, index) => first + index)).toString("hex")}`;
    const svg = svgOf(model, script);
    assert.deepEqual(await dotsIn(page, "image/svg+xml", svg), stateAfter(model, script).dots);
    if (count === 80) assert.ok(gzipSync(svgOf(model, script, "--bezel")).length <= 4000);
  }
});

test("an animated picture plays in an img, and its text stays text", async (t) => {
  const frames = ['clear\n"<b>&\\""', 'clear\n"Two"'];
  const svg = svgOf("LK202-25", frames.join("\nwait 700ms\n"), "--animate");
  site.pages.set("film.svg", { body: svg, headers: { "content-type": "image/svg+xml" } });
  const page = await pageWith(t, `<body style="margin:0"><img src="film.svg">${svgOf("LK202-25", frames[0], "--bezel", "--keypad")}`);
  await page.getByRole("img", { name: 'LK202-25 display: <b>&"' }).waitFor();
  for (const frame of [...frames, frames[0]]) {
    const { dots } = stateAfter("LK202-25", frame);
    await eventually(async () => assert.deepEqual(await dotsIn(page, "image/png", await page.locator("img").screenshot()), dots));
  }
});

test("an animated picture prints its end when it is an object or inline", async (t) => {
  const animated = svgOf("LK202-25", 'clear\n"First"\nwait 600s\nclear\n"Last"', "--animate");
  site.pages.set("animated.svg", { body: animated, headers: { "content-type": "image/svg+xml" } });
  const page = await pageWith(t, `<body style="margin:0;display:grid;justify-items:start">${example("printed.html")}${animated}`);
  for (const [media, text] of [["screen", "First"], ["print", "Last"]]) {
    await page.emulateMedia({ media });
    const { dots } = stateAfter("LK202-25", `clear\n"${text}"`);
    for (const tag of ["object", "svg"]) {
      await eventually(async () => assert.deepEqual(await dotsIn(page, "image/png", await page.locator(tag).first().screenshot()), dots));
    }
  }
});

test("an element's picture shows without JavaScript, before the WebAssembly and in print", async (t) => {
  const element = run(PERIGEE, ["markdown", "--to", "elements"], { input: example("block.md") });
  const picture = (page) => page.getByRole("img", { name: "LK202-25 display: Hello" });
  const bare = await pageWith(t, `${TAG}${element}<perigee-flash>Set up<span slot="confirm" hidden>Write it</span></perigee-flash>`, { javaScriptEnabled: false });
  assert.deepEqual([await picture(bare).isVisible(), await bare.locator("body").innerText()], [true, "Set up"]);

  const page = await newPage(t, browser);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/\.wasm$/, (route) => held.then(() => route.continue()));
  await page.goto(`${site.url}picture.html`);
  await page.locator("perigee-display:defined").waitFor();
  const before = await picture(page).boundingBox();
  release();
  await picture(page).waitFor({ state: "hidden" });
  assert.equal(await page.locator("perigee-display").evaluate((it) => it.state.text[0].trim()), "Hello");
  await page.emulateMedia({ media: "print" });
  assert.deepEqual(await picture(page).boundingBox(), before);
});

test("markdown writes pictures beside a page, again and again, and names the line of an error", () => {
  const cwd = scratch({ "docs/a.md": `# A\n\n${example("block.md")}`, "bad.md": `# A\n\n${example("block.md").replace("clear", "claer")}` });
  const read = (name) => fs.readFileSync(path.join(cwd, "docs", name), "utf8");
  run(PERIGEE, ["markdown", "--in-place", "docs/a.md"], { cwd });
  fs.writeFileSync(path.join(cwd, "docs/a.md"), read("a.md").replace('"Hello"', '"Again"'));
  run(PERIGEE, ["markdown", "--in-place", "docs/a.md"], { cwd });
  assert.match(read("a.md"), /-->\n!\[LK202-25 display: Again\]\(displays\/a-1.svg\)\n$/);
  assert.equal(read("displays/a-1.svg"), `${svgOf("LK202-25", 'clear\n"Again"', "--bezel")}<!-- perigee-picture/1 ../a.md -->\n`);
  const { status, stderr } = spawnSync(PERIGEE, ["markdown", "--check", "docs/a.md", "bad.md"], { cwd, encoding: "utf8" });
  assert.deepEqual([status, stderr], [1, "error: bad.md:4: unknown command `claer`; did you mean `clear`?\n"]);
});

test("a full disk leaves a page whole, wherever the writing stops", () => {
  const page = `${"A line of the author's.\n".repeat(3000)}\n${example("block.md")}`;
  for (const blocks of [1, 64]) {
    const cwd = scratch({ "a.md": page });
    const { status, stderr } = spawnSync("sh", ["-c", `trap "" XFSZ; ulimit -f ${blocks}; exec "$0" markdown --in-place a.md`, PERIGEE], { cwd, encoding: "utf8" });
    assert.deepEqual([status, /^error: cannot write/.test(stderr)], [1, true]);
    assert.equal(fs.readFileSync(path.join(cwd, "a.md"), "utf8"), page);
    assert.deepEqual(fs.readdirSync(cwd, { recursive: true }).sort(), ["a.md", "displays"]);
  }
});

test("the README's picture is up to date", () => {
  const files = ["README.md", "docs/displays/README-1.svg"];
  const cwd = scratch({ "README.md": fs.readFileSync(path.join(ROOT, "README.md")) });
  run(PERIGEE, [...example("markdown").trim().split(" ").slice(1), "--pictures", "docs/displays"], { cwd });
  for (const file of files) assert.equal(fs.readFileSync(path.join(cwd, file), "utf8"), fs.readFileSync(path.join(ROOT, file), "utf8"));
});

test("each snippet of the Embed dialog works, on a phone's page too", async (t) => {
  const app = await open(t);
  const snippet = () => app.page.getByRole("region", { name: "Embed snippet" }).textContent();
  await app.pick("Examples", "Menu");
  await app.click("Embed");
  await app.page.frameLocator("dialog iframe").getByRole("button", { name: "Down key" }).click();
  await app.page.frameLocator("dialog iframe").getByRole("group").getByText("▶ Fan").first().waitFor({ state: "attached" });
  await app.tick("Listing");

  const element = await snippet();
  await app.click("Iframe");
  const page = await pageWith(t, element + (await snippet()), { viewport: { width: 360, height: 640 } });
  for (const frame of [page, page.frameLocator("iframe")]) await frame.getByRole("option", { name: /clear FE 58/ }).first().waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

  await app.click("Markdown");
  assert.match(run(PERIGEE, ["markdown", "--to", "elements"], { input: await snippet() }), /bezel keypad autoplay listing>/);
  await app.click("Picture");
  assert.match(String(await app.download("Download SVG")), /^<svg .*Greenhouse/);
  await app.page.keyboard.press("Escape");
  await app.tab("Configure");
  await app.click("Embed");
  await app.page.frameLocator("dialog iframe").locator("perigee-flash[inert] button").waitFor();
  assert.match(await snippet(), /<perigee-flash>[^]*"format": "perigee-profile\/1"/);
});
