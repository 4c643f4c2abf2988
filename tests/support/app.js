// The app, as a person handles it.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after } from "node:test";
import { dotsOn, launch, newPage, pageWithPort } from "./chromium.js";
import { serve } from "./server.js";
import { eventually } from "./tools.js";

export class App {
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Script" });
    this.glass = page.getByRole("group", { name: "Display", exact: true });
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  click = (name) => this.button(name).click();
  choose = (name, label) => this.page.getByRole("combobox", { name, exact: true }).selectOption({ label });
  go = (name) => this.page.getByRole("link", { name, exact: true }).click();
  pick = (menu, name) => this.click(menu).then(() => this.page.getByRole("menuitem", { name, exact: true }).click());
  tick = (name) => this.page.getByRole("checkbox", { name, exact: true }).click();
  sees = (text) => this.page.getByText(text).filter({ visible: true }).first().waitFor();
  dots = () => this.glass.locator("canvas").evaluate(dotsOn);
  open = (label, name, contents) => this.page.getByLabel(label).setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  openProfile = (settings) => this.open("Open profile", "p.json", JSON.stringify({ format: "perigee-profile/1", ...settings }));

  /** Opens a place by its tab, or from the menu that holds those without one. */
  async tab(name) {
    const tab = this.page.getByRole("tab", { name });
    await this.page.getByRole("tablist").waitFor();
    if (await tab.count()) await tab.click();
    else await this.click("More").then(() => this.page.getByRole("menuitem", { name }).click());
  }

  /** Waits for the first rows that a screen reader gets. */
  shows(...rows) {
    return eventually(async () => {
      const shown = (await this.glass.locator("pre").textContent()).split("\n").map((row) => row.trimEnd());
      assert.deepEqual(shown.slice(0, rows.length), rows);
    });
  }

  replies = (pattern) => eventually(async () => assert.match(await this.page.getByRole("log", { name: "Replies" }).textContent(), pattern));
  status = (pattern, seconds) => eventually(async () => assert.match(await this.page.getByRole("status").textContent(), pattern), seconds);
  /** Waits for the list of what was written to give exactly these settings as proved. */
  proves = (...settings) =>
    eventually(async () => {
      const lines = await this.page.locator(".review li", { has: this.page.getByText("proved", { exact: true }) }).allTextContents();
      assert.deepEqual(lines.map((line) => line.split(":")[0]), settings);
    });
  holds = (script) => eventually(async () => assert.equal(await this.editor.inputValue(), script));

  async connect(pattern = /^Found/) {
    await this.click("Connect");
    await this.status(pattern);
  }

  async write(pattern = /^Done/, seconds = undefined) {
    await this.click("Write to display");
    await this.click("Confirm");
    await this.status(pattern, seconds);
  }

  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(name)]);
    return fs.readFileSync(await download.path());
  }
}

/** A site and a browser for the tests of one file. */
export async function fixture() {
  const [site, browser] = await Promise.all([serve(), launch()]);
  after(() => browser.close());
  const visit = async (page, fragment = "") => {
    await page.goto(site.url + fragment);
    await page.getByRole("tablist").waitFor();
    return new App(page);
  };
  return {
    site,
    browser,
    visit,
    async open(t, { fragment, init, ...options } = {}) {
      const page = await newPage(t, browser, options);
      if (init) await page.addInitScript(init);
      return visit(page, fragment);
    },
    async openWithPort(t, device, tab = "Configure", usbId = undefined) {
      const app = await visit(await pageWithPort(t, device, site.origin, usbId));
      await app.tab(tab);
      return app;
    },
  };
}
