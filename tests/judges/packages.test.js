// What is shipped, used from outside the checkout as the docs describe.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { build, createServer } from "vite";
import { createServer as createServer7 } from "vite-7";
import { App } from "../support/app.js";
import { dotsOn, launch, newPage } from "../support/chromium.js";
import { example } from "../support/docs.js";
import { serve } from "../support/server.js";
import { ROOT, TARGET, eventually, run, scratch, start, stateAfter, which } from "../support/tools.js";
import { firstRowAt, packedPackage } from "./shipped.js";

const browser = await launch();
after(() => browser.close());

/** A project that has installed the packed npm package. */
function npmProject(files) {
  const root = scratch({ "package.json": '{ "type": "module" }', ...files });
  run("npm", ["install", "--no-audit", packedPackage()], { cwd: root });
  return root;
}

function typeCheck(cwd, ...words) {
  run("node", [path.join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "preserve", "--target", "es2023", ...words], { cwd });
}

async function servedByVite(root) {
  await build({ root, base: "./", logLevel: "error" });
  return (await serve(path.join(root, "dist"))).url;
}

const vitePage = () => ({
  "index.html": '<perigee-display model="LK202-25"></perigee-display><script type="module" src="main.ts"></script>',
  "main.ts": example("main.ts"),
});

test("the packed npm package works in a Vite page, with its types", async (t) => {
  const root = npmProject(vitePage());
  typeCheck(root, "main.ts");
  assert.equal(await firstRowAt(t, browser, await servedByVite(root)), "Hello");
});

test("the package works in the development server of Vite 8, and of Vite 7 with the docs' configuration", async (t) => {
  for (const [create, files] of [[createServer, {}], [createServer7, { "vite.config.js": example("vite.config.js") }]]) {
    const server = await create({ root: npmProject({ ...vitePage(), ...files }), logLevel: "error", server: { host: "127.0.0.1" } });
    t.after(() => server.close());
    await server.listen();
    assert.equal(await firstRowAt(t, browser, server.resolvedUrls.local[0]), "Hello");
  }
});

test("in React, the display follows its script", async (t) => {
  const root = npmProject({
    "index.html": '<main></main><script type="module" src="main.jsx"></script>',
    "Display.tsx": example("Display.tsx"),
    "main.jsx": `import { createRoot } from "react-dom/client";
      import { Display } from "./Display.tsx";
      const root = createRoot(document.querySelector("main"));
      window.show = (script) => root.render(<Display script={script} />);`,
  });
  for (const name of ["react", "react-dom", "@types"]) fs.symlinkSync(path.join(ROOT, "node_modules", name), path.join(root, "node_modules", name));
  typeCheck(root, "--jsx", "react-jsx", "Display.tsx");
  const page = await newPage(t, browser);
  await page.goto(await servedByVite(root));
  for (const text of ["First", "Second"]) {
    await page.evaluate((script) => window.show(script), `clear\n"${text}"`);
    await eventually(async () => assert.equal(await page.locator("perigee-display").evaluate((it) => it.state.text[0].trim()), text));
  }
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
  await (await page.waitForSelector("#editor")).click();
  await page.keyboard.type('"Firefox"\ngot');
  await page.keyboard.press("Tab");
  await page.keyboard.type(' 3 2\n"é"');
  await shows(() => page.$("canvas"), "LCD2041", 'clear\n"Firefox"\ngoto 3 2\n"é"');

  site.pages.set("plain.html", { body: example("plain.html").replaceAll("perigee/embed", "embed") });
  await page.goto(`${site.url}plain.html`);
  await shows(() => page.$("perigee-display >>> canvas"), "LK202-25", 'clear\n"Hello"');
});

test("the README's first task serves the app, and CI runs the others", async (t) => {
  const [serving, testing, judging] = example("tasks").trim().split("\n").map((line) => line.split("#")[0].trim());
  const inCi = fs.readFileSync(path.join(ROOT, ".ci/run"), "utf8").trim().split("\n");
  assert.deepEqual(inCi.slice(-2), [`${testing} --release`, judging]);

  const server = start(t, "sh", ["-c", `exec ${serving} --no-open --port 0`], { cwd: ROOT, stdio: ["ignore", "pipe", "inherit"] });
  const { value: greeting } = await readline.createInterface(server.stdout)[Symbol.asyncIterator]().next();
  const page = await newPage(t, browser);
  await page.goto(greeting.match(/http:\S+/)[0]);
  const app = new App(page);
  await app.editor.fill('clear\n"Served"');
  await app.shows("Served");
});
