// Takes the pictures of the app that the docs show. `cargo xtask screenshots` runs this.
import path from "node:path";
import { App } from "./support/app.js";
import { launch } from "./support/chromium.js";
import { serve } from "./support/server.js";
import { ROOT } from "./support/tools.js";

const site = await serve();
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 560 }, colorScheme: "light", reducedMotion: "reduce" });
const app = new App(page);

/** @param {string} name */
async function take(name) {
  await page.mouse.move(0, 0);
  await page.screenshot({ path: path.join(ROOT, "docs", name), animations: "disabled" });
}

await page.goto(site.url);
await app.pick("Examples", "Tank with a gauge");
await app.sees("Move the slider");
await app.editor.press("ControlOrMeta+Home");
const gaugeLine = (await app.editor.inputValue()).split("\n").findIndex((line) => line.startsWith("gauge"));
for (let line = 0; line < gaugeLine; line++) await app.editor.press("ArrowDown");
await app.editor.press("End");
await app.sees("Shows a number as a bar");
await take("screenshot.png");

await page.setViewportSize({ width: 1280, height: 720 });
await app.tab("Configure");
await app.click("Try a demo display");
await app.status(/^Found/);
await app.glass.click({ position: { x: 20, y: 20 } });
await page.keyboard.type("Cold store 2");
await app.shows("Cold store 2");
await take("screenshot-configure.png");

await app.click("Write to display");
await app.button("Confirm").waitFor();
await take("screenshot-plan.png");

await browser.close();
site.close();
