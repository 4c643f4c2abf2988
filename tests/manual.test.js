// The manual's search, contents and copy buttons.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { fixture } from "./support/app.js";
import { newPage } from "./support/chromium.js";
import { serve } from "./support/server.js";
import { SITE } from "./support/tools.js";

const { site, browser } = await fixture();
const resultsOn = (page) => page.getByRole("search").getByRole("link");

async function read(t, name, options) {
  const page = await newPage(t, browser, options);
  await page.goto(`${site.url}manual/${name}.html`);
  return page;
}

async function violationsOn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  return violations.map((it) => `${it.id}: ${it.nodes[0].html}`);
}

test("the search is fetched when it is used, forgives a slip, and works by keyboard", async (t) => {
  const page = await read(t, "hardware/lk202-25");
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map((it) => it.name));
  assert.doesNotMatch(fetched.join(), /search|sections/);

  await page.getByRole("searchbox").fill("<qqqq> (");
  await page.getByText("Nothing was found").waitFor();
  for (const [query, place] of [["factory reset", "Rescue"], ["big digits", "Gauges and tall digits"], ["guage", "Gauges and tall digits"]]) {
    await page.getByRole("searchbox").fill(query);
    await resultsOn(page).getByText(`› ${place}`).waitFor();
    await page.getByRole("searchbox").fill("<qqqq> (");
    await page.getByText("Nothing was found").waitFor();
  }
  await page.getByRole("searchbox").fill("adding a comand");
  await resultsOn(page).first().getByText("Architecture › Adding a command").waitFor();
  assert.deepEqual(await violationsOn(page), []);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${site.url}manual/architecture.html#adding-a-command`);
});

test("every section that the search can find is on its page", () => {
  const manual = path.join(SITE, "manual");
  const list = fs.readdirSync(manual).find((name) => name.startsWith("sections."));
  const ids = JSON.parse(fs.readFileSync(path.join(manual, list), "utf8")).map((it) => it.id);
  assert.ok(ids.length > 100);
  assert.deepEqual(ids.filter((id, at) => ids.indexOf(id) !== at), [], "two headings of a page are the same");
  for (const [page, anchor] of ids.map((id) => id.split("#"))) {
    assert.ok(fs.readFileSync(path.join(manual, page), "utf8").includes(`id="${anchor}"`), `${page}#${anchor}`);
  }
});

test("a search that does not arrive says so", async (t) => {
  const page = await read(t, "index");
  await page.route(/sections/, (route) => route.abort());
  await page.getByRole("searchbox").fill("baud");
  await page.getByRole("alert").getByText("did not arrive").waitFor();
});

test("the search works offline, and no screenshot is fetched for that", async (t) => {
  const own = await serve();
  t.after(own.close);
  const page = await newPage(t, browser);
  await page.goto(`${own.origin}/blank.html`);
  await page.evaluate((url) => navigator.serviceWorker.register(`${url}worker.js`), own.url);
  await page.goto(`${own.url}manual/`);
  await page.evaluate(() => navigator.serviceWorker.ready);
  own.close();
  await page.reload();
  await page.getByRole("searchbox").fill("adding a model");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "Adding a model" }).waitFor();
  assert.equal(await page.evaluate(async () => Boolean(await caches.match("screenshot.png"))), false);
});

test("a transcript is copied without its prompts and output", async (t) => {
  const page = await read(t, "command", { permissions: ["clipboard-read", "clipboard-write"] });
  const block = page.locator(".code:has(.language-console)").first();
  await block.getByRole("button", { name: "Copy" }).click();
  await block.getByText("Copied").waitFor();
  const commands = (await block.locator("pre").textContent()).match(/(?<=^\$ ).*/gm);
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), commands.join("\n"));
});

test("a display's script is copied, and still runs", async (t) => {
  const page = await read(t, "start-simulating", { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByRole("button", { name: "Copy the script" }).first().click();
  await page.getByText("Copied").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^clear\n"Hello"\n/);
  await page.getByRole("group", { name: /display$/ }).getByText("Hello").first().waitFor();
  assert.equal(await page.locator("perigee-display .copy").count(), 0);
});

test("on a phone, the contents are in reach from far down a page", async (t) => {
  const page = await read(t, "architecture", { viewport: { width: 360, height: 640 }, colorScheme: "dark" });
  await page.getByRole("navigation", { name: "On this page" }).getByText("Tasks").click();
  const button = page.getByRole("button", { name: "Contents" });
  const [bar, heading] = [await button.boundingBox(), await page.getByRole("heading", { name: "Tasks" }).boundingBox()];
  assert.ok(bar.y >= 0 && heading.y > bar.y + bar.height && heading.y < 200);
  await button.click();
  assert.deepEqual(await violationsOn(page), []);
  await page.getByRole("navigation", { name: "Contents" }).getByText("Design a screen").click();
  await page.waitForURL(/start-simulating/);
});
