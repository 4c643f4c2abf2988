// What the judges of the npm package and of documentation tools share.
import fs from "node:fs";
import path from "node:path";
import { newPage } from "../support/chromium.js";
import { TARGET } from "../support/tools.js";

/** The path of the npm package, as the release packed it. */
export function packedPackage() {
  const folder = path.join(TARGET, "npm");
  return path.join(folder, fs.readdirSync(folder).find((name) => name.endsWith(".tgz")));
}

/** The first row of the one display on a page. */
export async function firstRowAt(t, browser, url) {
  const page = await newPage(t, browser);
  await page.goto(url);
  return page.locator("perigee-display").evaluate(async (it) => {
    await customElements.whenDefined("perigee-display");
    await it.ready;
    return it.state.text[0].trim();
  });
}
