// All that a new visitor downloads.
import { gzipSync } from "node:zlib";
import { App } from "../support/app.js";
import { PERIGEE, run } from "../support/tools.js";
import { report } from "./measure.js";

const SKETCH = 'void setup() { Serial.begin(19200); Serial.write(254); Serial.write(88); Serial.print("Pasted"); }';

const gzipped = (body) => gzipSync(body, { level: 9 }).length;
const inKilobytes = (bytes) => `${(bytes / 1000).toFixed(2)} kB`;

/** The size of the responses that `isCounted` picks, from opening `url` to the end of `use`. */
async function downloaded(browser, url, use, isCounted = () => true) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const bodies = [];
  page.on("response", (response) => response.ok() && isCounted(response.url()) && bodies.push(response.body()));
  await page.goto(url);
  await use(page);
  await page.waitForLoadState("networkidle");
  const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipped(body), 0);
  await page.close();
  return inKilobytes(bytes);
}

async function wholeVisit(page) {
  const app = new App(page);
  await app.editor.fill(SKETCH);
  await app.shows("Pasted");
  await app.tab("Configure");
  await app.button("Save profile").waitFor();
  await app.tab("Reference");
  await page.getByRole("searchbox").waitFor();
}

const firstDots = (page) => page.getByRole("group", { name: /display$/i }).getByText("Hello").waitFor({ state: "attached" });

export async function sizes(browser, site) {
  const isPageOrStyles = (url) => url === site.url || url.endsWith(".css");
  report("The app's first picture, gzip", await downloaded(browser, site.url, firstDots, isPageOrStyles));
  report("A whole visit to the app, gzip", await downloaded(browser, site.url, wholeVisit), "at most 700 kB");
  site.pages.set("size.html", { body: '<script type="module" src="embed/perigee.js"></script><perigee-display>"Hello"</perigee-display>' });
  report("A page with an embedded display, gzip", await downloaded(browser, `${site.url}size.html`, firstDots), "at most 70 kB");

  const input = `scroll off\nclear\nhex ${Array.from({ length: 80 }, (_, cell) => (0x21 + cell).toString(16)).join(" ")}`;
  const picture = run(PERIGEE, ["run", "--model", "LK204-7T-1U", "--output", "svg", "--bezel", "--keypad"], { input });
  report("An SVG of 80 different cells, with its face, gzip", inKilobytes(gzipped(picture)), "at most 4 kB");
}
