// What is shipped, used from outside the checkout as the docs describe.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { build } from "vite";
import { dotsOn, launch, newPage } from "./support/chromium.js";
import { example } from "./support/docs.js";
import { serve } from "./support/server.js";
import { ROOT, TARGET, eventually, run, scratch, stateAfter, which } from "./support/tools.js";

const browser = await launch();
after(() => browser.close());

async function firstRowAt(t, url) {
  const page = await newPage(t, browser);
  await page.goto(url);
  return page.locator("perigee-display").evaluate(async (it) => {
    await customElements.whenDefined("perigee-display");
    await it.ready;
    return it.state.text[0].trim();
  });
}

test("the packed npm package works in a Vite page, with its types", async (t) => {
  const root = scratch({
    "package.json": '{ "type": "module" }',
    "index.html": '<perigee-display model="LK202-25"></perigee-display><script type="module" src="main.ts"></script>',
    "main.ts": example("main.ts"),
  });
  const packed = fs.readdirSync(path.join(TARGET, "npm")).find((name) => name.endsWith(".tgz"));
  run("npm", ["install", "--no-audit", path.join(TARGET, "npm", packed)], { cwd: root });
  run("node", [path.join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "preserve", "--target", "es2023", "main.ts"], { cwd: root });
  await build({ root, base: "./", logLevel: "error" });
  assert.equal(await firstRowAt(t, (await serve(path.join(root, "dist"))).url), "Hello");
});

test("a MkDocs site shows a live display", async (t) => {
  const cwd = scratch({ "mkdocs.yml": example("mkdocs.yml"), "docs/guide.md": example("page.md"), "docs/load-perigee.js": example("load-perigee.js") });
  fs.cpSync(path.join(ROOT, "dist"), path.join(cwd, "docs/perigee"), { recursive: true });
  // The stock theme would fetch its highlighter from another host.
  fs.appendFileSync(path.join(cwd, "mkdocs.yml"), "theme: { name: mkdocs, highlightjs: false }\n");
  run(which("mkdocs"), ["build", "--strict"], { cwd });
  assert.equal(await firstRowAt(t, `${(await serve(path.join(cwd, "site"))).url}guide/`), "Hello");
});

test("cargo install --git gives a perigee that runs a script", () => {
  // A repository of the files as they are now, committed or not.
  const [repository, root] = [scratch(), scratch()];
  for (const file of run("git", ["ls-files", "--cached", "--others", "--exclude-standard"], { cwd: ROOT }).trim().split("\n")) {
    if (fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), path.join(repository, file));
  }
  run("sh", ["-c", "git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm all"], { cwd: repository });
  run("cargo", ["install", "--debug", "--locked", "--git", `file://${repository}`, "--root", root, "--target-dir", path.join(TARGET, "installed"), "perigee"], { cwd: root });
  assert.match(run(path.join(root, "bin/perigee"), ["run", "--model", "LK202-25"], { input: 'clear\n"Installed"' }), /│Installed +│/);
});

test("the app and the embed draw the same dots in Firefox", async (t) => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: which("firefox-esr"), defaultViewport: { width: 1400, height: 900 } });
  t.after(() => firefox.close());
  const [site, page] = [await serve(), await firefox.newPage()];
  const shows = (canvas, model, script) => eventually(async () => assert.deepEqual(await (await canvas()).evaluate(dotsOn), stateAfter(model, script).dots));

  await page.goto(`${site.url}#v=1&model=LCD2041&script=clear%0A`);
  await (await page.waitForSelector("textarea")).click();
  await page.keyboard.type('"Firefox"\ngot');
  await page.keyboard.press("Tab");
  await page.keyboard.type(' 3 2\n"é"');
  await shows(() => page.$("canvas"), "LCD2041", 'clear\n"Firefox"\ngoto 3 2\n"é"');

  site.pages.set("plain.html", { body: example("plain.html").replaceAll("perigee/embed", "embed") });
  await page.goto(`${site.url}plain.html`);
  await shows(() => page.$("perigee-display >>> canvas"), "LK202-25", 'clear\n"Hello"');
});
