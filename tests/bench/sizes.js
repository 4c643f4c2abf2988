// All that a new visitor downloads before the first dots.
import { gzipSync } from "node:zlib";
import { PERIGEE, run } from "../support/tools.js";
import { report } from "./measure.js";

async function downloaded(browser, url) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const bodies = [];
  page.on("response", (response) => response.ok() && bodies.push(response.body()));
  await page.goto(url);
  await page.getByRole("group", { name: /display$/i }).getByText("Hello").waitFor({ state: "attached" });
  await page.waitForLoadState("networkidle");
  const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body, { level: 9 }).length, 0);
  await page.close();
  return `${(bytes / 1000).toFixed(2)} kB`;
}

export async function sizes(browser, site) {
  report("The app, gzip", await downloaded(browser, site.url), "at most 400 kB");
  site.pages.set("size.html", { body: '<script type="module" src="embed/perigee.js"></script><perigee-display>"Hello"</perigee-display>' });
  report("A page with a first embedded display, gzip", await downloaded(browser, `${site.url}size.html`), "at most 50 kB");

  const input = `scroll off\nclear\nhex ${Array.from({ length: 80 }, (_, cell) => (0x21 + cell).toString(16)).join(" ")}`;
  const picture = run(PERIGEE, ["run", "--model", "LK204-7T-1U", "--output", "svg", "--bezel", "--keypad"], { input });
  report("An SVG of 80 different cells, with its face, gzip", `${(gzipSync(picture, { level: 9 }).length / 1000).toFixed(2)} kB`, "at most 4 kB");
}
