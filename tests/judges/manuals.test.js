// The docs' recipes for documentation tools, each built by the tool itself.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { launch, newPage } from "../support/chromium.js";
import { example } from "../support/docs.js";
import { serve } from "../support/server.js";
import { PERIGEE, SITE, eventually, run, scratch, which } from "../support/tools.js";
import { firstRowAt, packedPackage } from "./shipped.js";

const browser = await launch();
after(() => browser.close());

const block = () => example("block.md").replace(" model=LK202-25 bezel", "\nmodel LK202-25");

/** A manual's sources, with the site copied into `folder`. */
function manual(folder, files) {
  const root = scratch(files);
  fs.cpSync(SITE, path.join(root, folder, "perigee"), { recursive: true });
  return root;
}

test("a MkDocs site shows a live display, with superfences too", async (t) => {
  // The stock theme would fetch its highlighter from another host.
  const plain = `${example("mkdocs.yml")}theme: { name: mkdocs, highlightjs: false }\n`;
  for (const configuration of [plain, plain + example("superfences.yml")]) {
    const cwd = manual("docs", { "mkdocs.yml": configuration, "docs/guide.md": block(), "docs/load-perigee.js": example("load-perigee.js") });
    run(which("mkdocs"), ["build", "--strict"], { cwd });
    assert.equal(await firstRowAt(t, browser, `${(await serve(path.join(cwd, "site"))).url}guide/`), "Hello");
  }
});

test("an mdBook shows a live display, and does not build with an error", async (t) => {
  const pages = { "src/SUMMARY.md": "- [Guide](part/guide.md)", "src/part/guide.md": block() };
  const cwd = manual("src", { "book.toml": example("book.toml"), "load-perigee.js": example("load-perigee.js"), ...pages });
  const build = () => run(which("mdbook"), ["build"], { cwd, env: { ...process.env, PATH: `${path.dirname(PERIGEE)}${path.delimiter}${process.env.PATH}` } });
  build();
  assert.equal(await firstRowAt(t, browser, `${(await serve(path.join(cwd, "book"))).url}part/guide.html`), "Hello");
  fs.writeFileSync(path.join(cwd, "src/part/guide.md"), block().replace("clear", "claer"));
  assert.throws(build, /part\/guide.md:3: unknown command/);
});

test("a Sphinx site shows a live display", async (t) => {
  const pages = { "index.rst": ".. toctree::\n\n   part/guide\n", "part/guide.rst": `Guide\n=====\n\n${example("page.rst")}` };
  const cwd = manual("_static", { "conf.py": example("conf.py"), "_static/load-perigee.js": example("load-perigee.js"), ...pages });
  run(which("sphinx-build"), ["-W", ".", "_build"], { cwd });
  assert.equal(await firstRowAt(t, browser, `${(await serve(path.join(cwd, "_build"))).url}part/guide.html`), "Hello");
});

/** Neither npm nor Docusaurus then looks for a newer version of itself. */
const env = { ...process.env, npm_config_update_notifier: "false", NO_UPDATE_NOTIFIER: "1" };

/** Installs the packages that a folder beside this file pins. They are too many for the project's own `package.json`. */
function install(tool, cwd) {
  fs.cpSync(path.join(import.meta.dirname, tool), cwd, { recursive: true });
  run("npm", ["ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"], { cwd, env });
}

/** Text that Vue, MDX or HTML would take for its own. */
const MARKUP = "{{ x }} <b> &lt;";

const fenced = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

/** On the first page `model=` overrules the script's model. On the second, only the script names one. */
const twoPages = () => ({
  "docs/index.md": `[Onward](./second.md)\n\n${fenced("perigee model=LK202-25 bezel", `model LCD2041\nclear\n\n"${MARKUP}"`)}`,
  "docs/second.md": `${fenced("perigee keypad", 'model LK162-12\nclear\n"Second"')}\n${fenced("js", "ordinary();")}`,
});

/** Reads `twoPages` at `url`, in a tool that changes pages without loading them. */
async function readTwoPages(t, url, isHydrated) {
  const page = await newPage(t, browser);
  const shown = () => page.locator("perigee-display").evaluate((it) => ({ rows: it.state?.text, bezel: it.hasAttribute("bezel"), keypad: it.hasAttribute("keypad") }));
  const shows = (expected) => eventually(async () => assert.deepEqual(await shown(), expected));
  const first = { rows: [MARKUP.padEnd(20), "".padEnd(20)], bezel: true, keypad: false };
  const hosts = new Set();
  page.on("request", (request) => /^https?:/.test(request.url()) && hosts.add(new URL(request.url()).hostname));

  await page.goto(url);
  // Until then, a link would load its page afresh.
  await page.waitForFunction(isHydrated);
  await shows(first);
  await page.evaluate(() => (window.isFirstLoad = true));

  await page.getByRole("link", { name: "Onward" }).click();
  await shows({ rows: ["Second".padEnd(16), "".padEnd(16)], bezel: false, keypad: true });
  assert.equal(await page.locator("pre code").textContent(), "ordinary();");
  await page.goBack();
  await shows(first);
  assert.equal(await page.evaluate(() => window.isFirstLoad), true);
  assert.deepEqual([...hosts], ["127.0.0.1"]);
}

test("a Docusaurus site shows live displays, from page to page", async (t) => {
  const configuration = { title: "Manual", url: "http://127.0.0.1", baseUrl: "/some/where/", presets: [["classic", { docs: { routeBasePath: "/" }, blog: false }]] };
  const cwd = scratch({ "docusaurus.config.js": `export default ${JSON.stringify(configuration)};`, "src/theme/CodeBlock.js": example("CodeBlock.js"), ...twoPages() });
  install("docusaurus", cwd);
  run("npm", ["install", "--ignore-scripts", "--offline", "--no-audit", packedPackage()], { cwd, env });
  run("node", ["node_modules/.bin/docusaurus", "build"], { cwd, env });
  const site = await serve(path.join(cwd, "build"));
  await readTwoPages(t, site.url, () => document.documentElement.dataset.hasHydrated === "true");
});

test("a VitePress site shows live displays, from page to page", async (t) => {
  const cwd = manual("docs/public", { "docs/.vitepress/config.mjs": example("config.mjs"), ...twoPages() });
  install("vitepress", cwd);
  run("node", ["node_modules/.bin/vitepress", "build", "docs"], { cwd, env });
  const site = await serve(path.join(cwd, "docs/.vitepress/dist"), "/");
  await readTwoPages(t, site.url, () => "__vue_app__" in document.querySelector("#app"));
});
