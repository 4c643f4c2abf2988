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
import { PERIGEE, ROOT, SITE, TARGET, eventually, run, scratch, start, stateAfter, which } from "../support/tools.js";

const browser = await launch();
after(() => browser.close());

const block = () => example("block.md").replace(" model=LK202-25 bezel", "\nmodel LK202-25");

async function firstRowAt(t, url) {
  const page = await newPage(t, browser);
  await page.goto(url);
  return page.locator("perigee-display").evaluate(async (it) => {
    await customElements.whenDefined("perigee-display");
    await it.ready;
    return it.state.text[0].trim();
  });
}

/** A project that has installed the packed npm package. */
function npmProject(files) {
  const root = scratch({ "package.json": '{ "type": "module" }', ...files });
  const packed = fs.readdirSync(path.join(TARGET, "npm")).find((name) => name.endsWith(".tgz"));
  run("npm", ["install", "--no-audit", path.join(TARGET, "npm", packed)], { cwd: root });
  return root;
}

function typeCheck(cwd, ...words) {
  run("node", [path.join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "preserve", "--target", "es2023", ...words], { cwd });
}

async function servedByVite(root) {
  await build({ root, base: "./", logLevel: "error" });
  return (await serve(path.join(root, "dist"))).url;
}

/** A manual's sources, with the site copied into `folder`. */
function manual(folder, files) {
  const root = scratch(files);
  fs.cpSync(SITE, path.join(root, folder, "perigee"), { recursive: true });
  return root;
}

const vitePage = () => ({
  "index.html": '<perigee-display model="LK202-25"></perigee-display><script type="module" src="main.ts"></script>',
  "main.ts": example("main.ts"),
});

test("the packed npm package works in a Vite page, with its types", async (t) => {
  const root = npmProject(vitePage());
  typeCheck(root, "main.ts");
  assert.equal(await firstRowAt(t, await servedByVite(root)), "Hello");
});

test("the package works in the development server of Vite 8, and of Vite 7 with the docs' configuration", async (t) => {
  for (const [create, files] of [[createServer, {}], [createServer7, { "vite.config.js": example("vite.config.js") }]]) {
    const server = await create({ root: npmProject({ ...vitePage(), ...files }), logLevel: "error", server: { host: "127.0.0.1" } });
    t.after(() => server.close());
    await server.listen();
    assert.equal(await firstRowAt(t, server.resolvedUrls.local[0]), "Hello");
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

test("a MkDocs site shows a live display, with superfences too", async (t) => {
  // The stock theme would fetch its highlighter from another host.
  const plain = `${example("mkdocs.yml")}theme: { name: mkdocs, highlightjs: false }\n`;
  for (const configuration of [plain, plain + example("superfences.yml")]) {
    const cwd = manual("docs", { "mkdocs.yml": configuration, "docs/guide.md": block(), "docs/load-perigee.js": example("load-perigee.js") });
    run(which("mkdocs"), ["build", "--strict"], { cwd });
    assert.equal(await firstRowAt(t, `${(await serve(path.join(cwd, "site"))).url}guide/`), "Hello");
  }
});

test("an mdBook shows a live display, and does not build with an error", async (t) => {
  const pages = { "src/SUMMARY.md": "- [Guide](part/guide.md)", "src/part/guide.md": block() };
  const cwd = manual("src", { "book.toml": example("book.toml"), "load-perigee.js": example("load-perigee.js"), ...pages });
  const build = () => run(which("mdbook"), ["build"], { cwd, env: { ...process.env, PATH: `${path.dirname(PERIGEE)}${path.delimiter}${process.env.PATH}` } });
  build();
  assert.equal(await firstRowAt(t, `${(await serve(path.join(cwd, "book"))).url}part/guide.html`), "Hello");
  fs.writeFileSync(path.join(cwd, "src/part/guide.md"), block().replace("clear", "claer"));
  assert.throws(build, /part\/guide.md:3: unknown command/);
});

test("a Sphinx site shows a live display", async (t) => {
  const pages = { "index.rst": ".. toctree::\n\n   part/guide\n", "part/guide.rst": `Guide\n=====\n\n${example("page.rst")}` };
  const cwd = manual("_static", { "conf.py": example("conf.py"), "_static/load-perigee.js": example("load-perigee.js"), ...pages });
  run(which("sphinx-build"), ["-W", ".", "_build"], { cwd });
  assert.equal(await firstRowAt(t, `${(await serve(path.join(cwd, "_build"))).url}part/guide.html`), "Hello");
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
