// The docs: their examples, links and tables. `examples.js` sees to it that no named example is left out.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fixture } from "./support/app.js";
import { newPage } from "./support/chromium.js";
import { BLOCKS, PAGES, example } from "./support/docs.js";
import { PERIGEE, ROOT, SITE, eventually, run, scratch, start } from "./support/tools.js";

const { open, site, browser } = await fixture();
const env = { ...process.env, PATH: `${path.dirname(PERIGEE)}${path.delimiter}${process.env.PATH}` };

function unnamed(language) {
  const blocks = BLOCKS.filter((block) => block.language === language && !block.name);
  assert.notEqual(blocks.length, 0, `the docs have no ${language} block`);
  return blocks;
}

test("a block without a name is of a kind that is run here", () => {
  const strays = BLOCKS.filter(({ language, name }) => !name && !["perigee", "console", "json"].includes(language));
  assert.deepEqual(strays, []);
});

test("scripts run without a warning", () => {
  run(PERIGEE, ["markdown", "--check", "--deny-warnings", ...PAGES], { cwd: ROOT });
});

test("commands print what is shown", () => {
  for (const { code } of unnamed("console")) {
    const cwd = scratch();
    const commands = [...code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)];
    assert.notEqual(commands.length, 0, `no command in:\n${code}`);
    for (const [, command, shown] of commands) assert.equal(run("sh", ["-c", `{ ${command}; } 2>&1`], { cwd, env }), shown);
  }
});

test("the table of readings is the emulator's", () => {
  const readings = run(PERIGEE, ["readings"]).matchAll(/^(\S+)\n +By default: (.*)\n +Instead: +(.*)\n +Why: +(.*) \(.*\)$/gm);
  const rows = [...readings].map(([, name, ...words]) => `| \`${name}\` | ${words.join(" | ")} |`);
  assert.ok(rows.length > 10 && fs.readFileSync(path.join(ROOT, "docs/models.md"), "utf8").includes(`|---|\n${rows.join("\n")}\n\n`));
});

test("the pty example makes its link", async (t) => {
  const link = path.join(scratch(), "lcd");
  start(t, "sh", ["-c", `exec ${example("pty").replace("/tmp/lcd", link)}`], { env });
  await eventually(() => assert.ok(fs.statSync(link).isCharacterDevice()));
});

test("profiles can be written", async (t) => {
  for (const { code } of unnamed("json")) {
    const app = await open(t);
    await app.tab("Configure");
    await app.open("Open profile", "example.json", code);
    await eventually(async () => assert.equal(await app.page.getByRole("combobox", { name: "Model" }).inputValue(), JSON.parse(code).model));
    await app.click("Try a demo display");
    await app.write();
  }
});

test("the pages come alive", async (t) => {
  const page = await newPage(t, browser);
  site.pages.set("example.html", { body: example("plain.html").replaceAll("perigee/embed", "embed") + example("flash.html") + example("iframe.html").replace("perigee/embed", "embed") });
  await page.goto(`${site.url}example.html`);
  for (const frame of [page, page.frameLocator("iframe")]) await frame.getByRole("group", { name: "LK202-25 display" }).getByText("Hello").waitFor();
  await page.getByRole("button", { name: "Set up my display" }).waitFor();
});

test("the page with a value sets it", async (t) => {
  const page = await newPage(t, browser);
  site.pages.set("values.html", { body: example("values.html").replace("perigee/embed", "embed") });
  await page.goto(`${site.url}values.html`);
  await page.getByText(/Tank +70%/).waitFor();
});

test("the page with a compiled sketch runs it", async (t) => {
  const page = await newPage(t, browser);
  site.pages.set("sketch.html", { body: example("firmware.html").replace("perigee/embed", "embed") });
  site.pages.set("tank.hex", { body: fs.readFileSync(path.join(ROOT, "crates/board/example/tank.hex")) });
  await page.goto(`${site.url}sketch.html`);
  await page.getByText("Pump off").waitFor();
});

test("links between the pages lead somewhere", () => {
  for (const page of PAGES) {
    for (const [, target] of fs.readFileSync(path.join(ROOT, page), "utf8").matchAll(/\]\((?!http)([^)#]+)/g)) {
      assert.ok(fs.existsSync(path.join(ROOT, path.dirname(page), target)), `${page}: ${target}`);
    }
  }
});

test("the manual's links and pictures are all on the site", () => {
  const manual = path.join(SITE, "manual");
  for (const page of fs.readdirSync(manual, { recursive: true }).filter((name) => name.endsWith(".html"))) {
    for (const [, target, id] of fs.readFileSync(path.join(manual, page), "utf8").replace(/<code.*?<\/code>/gs, "").matchAll(/ (?:href|src)="(?!http)([^"#]*)#?([^"]*)"/g)) {
      const file = path.join(manual, target ? path.join(path.dirname(page), target) : page);
      assert.ok(fs.existsSync(file) && (!id || id.startsWith("/") || fs.readFileSync(file, "utf8").includes(`id="${id}"`)), `${page}: ${target}#${id}`);
    }
  }
});
