// How fast the board runs a sketch in Chromium, when nothing holds it to the real clock.
import fs from "node:fs";
import path from "node:path";
import { compileSketch } from "../support/arduino.js";
import { WIRINGS } from "../support/sketches.js";
import { SITE } from "../support/tools.js";
import { mainThreadTime, median, report } from "./measure.js";

const SIMULATED_MILLIS = 2000;

export async function firmware(browser, site) {
  const script = fs.readdirSync(path.join(SITE, "embed")).find((name) => name.startsWith("firmware."));
  for (const { source, found, ...options } of WIRINGS.slice(0, 4)) {
    const page = await browser.newPage();
    await page.goto(`${site.origin}/blank.html`);
    await page.evaluate(async ([address, hex]) => {
      const { Rig, init } = await import(address);
      await init();
      window.rig = new Rig({ file: new TextEncoder().encode(hex), model: "LK202-25" });
    }, [`${site.url}embed/${script}`, compileSketch(source, options)]);

    const speeds = [];
    while (speeds.length < 5) {
      const spent = await mainThreadTime(page, () => page.evaluate((millis) => new Promise((done) => setTimeout(() => done(window.rig.run(millis)))), SIMULATED_MILLIS));
      speeds.push(SIMULATED_MILLIS / spent);
    }
    report(`A sketch: ${options.board}, ${found.match(/is on (\w+)/)[1]}`, `${median(speeds).toFixed(1)} times real time`, "at least 1");
    await page.close();
  }
}
