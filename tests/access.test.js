// Keyboard, small screens, both themes, and axe-core.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { fixture } from "./support/app.js";

const { open, site } = await fixture();

/** Only a small window has links to the pages of Configure, but every window has their addresses. */
const turnTo = (app, page) => app.page.evaluate((page) => void (location.hash = `#/configure/${page}`), page);

/** Every screen, and how to reach it from the one before. */
const SCREENS = {
  first: () => {},
  details: (app) => app.click("Details").then(() => app.button("Power cycle").waitFor()),
  moreMenu: (app) => app.click("Details").then(() => app.click("More")),
  drawing: (app) => app.page.keyboard.press("Escape").then(() => app.glass.click()),
  values: (app) => app.pick("Examples", "Tank with a gauge").then(() => app.glass.click()),
  firmware: (app) => app.pick("Examples", "Compiled sketch: tank level").then(() => app.button("Pin 2").waitFor()),
  firmwareMisheard: (app) => app.choose("Display's rate", "9600 baud").then(() => app.button("Set the display to 19200 baud").waitFor()),
  async firmwareConsole(app) {
    await app.choose("Port", "Wire");
    await app.page.getByText("Console on Serial").waitFor({ state: "attached" });
    await app.open("Open file", "cut.hex", ":0000000000");
    await app.sees("cut.hex was not started");
  },
  back: (app) => app.click("Back to my script"),
  script: (app) => app.pick("Examples", "Common mistakes").then(() => app.pick("Commands", "hbar")),
  embed: (app) => app.click("Embed").then(() => app.page.frameLocator("iframe").locator("canvas").waitFor()),
  inspector: (app) => app.page.keyboard.press("Escape").then(() => app.tab("Inspector")),
  glyphs: (app) => app.tab("Glyphs"),
  share: (app) => app.tab("Export"),
  reference: (app) => app.tab("Reference").then(() => app.page.getByRole("button", { name: /^goto/ }).click()),
  hardware: (app) => app.go("Hardware").then(() => app.page.frameLocator("iframe").getByText("What destroys one").first().waitFor()),
  conflicts: (app) => app.go("Conflicts"),
  configure: (app) => app.tab("Configure"),
  async silence(app) {
    await app.choose("State of the demo display", "Locked");
    await app.click("Try a demo display");
    await app.status(/^Failed/);
  },
  async remedy(app) {
    await app.page.getByText("The steps of a rescue").click();
    await app.click("Switch it off and on");
    await app.status(/^No answer yet/);
  },
  rescued: (app) => app.click("Lift the lock").then(() => app.sees("What was wrong")),
  async screen(app) {
    await app.click("Change its settings");
    await app.pick("Add", "Icon");
    await app.click("Bell");
    await app.pick("Add", "Paint a glyph");
  },
  keys: (app) => turnTo(app, "keys").then(() => app.click("Phone")),
  baud: (app) => turnTo(app, "baud").then(() => app.click("57600")),
  more: (app) => turnTo(app, "more"),
  review: (app) => app.click("Write to display"),
  check: (app) => app.click("Confirm").then(() => app.status(/^Done/)),
  checkGlass: (app) => app.click("Switch the demo off and on").then(() => app.sees("Does it look like this?")),
  checkKey: (app) => app.click("Yes, it looks like this").then(() => app.sees("Press this key")),
  checkFailed: (app) => app.click("I pressed it, and nothing happened").then(() => app.status(/^Failed in the check/)),
  async outcome(app) {
    await app.click("Go on");
    await app.write();
    await app.click("Skip the check");
    await app.sees("Your display is set up");
    await app.tick("Number the units");
  },
  // The next demo display is locked too.
  nextUnit: (app) => app.click("Set up another display").then(() => app.click("Lift the lock")).then(() => app.sees("Unit 2")),
  sameUnit: (app) => app.click("Go back"),
  tools: (app) => app.tab("Tools").then(() => app.click("Start the check")),
  async panel(app) {
    await app.click("Close port");
    await app.choose("Model", "Adafruit-16x2");
    await app.tab("Configure");
    await app.click("Try a demo display");
    await app.sees("What size is its panel?");
  },
  backpack: (app) => app.click("16x2").then(() => turnTo(app, "screen")),
  async widest(app) {
    await app.click("Close port");
    await app.choose("Model", "LK404-55");
    await app.tab("Script");
  },
  manual: (app) => app.page.goto(`${site.url}manual/start-simulating.html`).then(() => app.page.evaluate(axe.source)),
};

// With SCREENSHOTS set to a folder, each screen is also saved there, to be looked at.
for (const [colorScheme, width, height] of [["light", 1366, 768], ["dark", 1366, 768], ["light", 360, 640], ["dark", 360, 640]]) {
  test(`axe-core finds nothing, and the module stays in view: ${colorScheme}, ${width} px`, async (t) => {
    const app = await open(t, { colorScheme, viewport: { width, height } });
    const { page } = app;
    await page.evaluate(axe.source);
    const faults = [];
    for (const [name, reach] of Object.entries(SCREENS)) {
      await reach(app);
      if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${width}-${colorScheme}-${name}.png` });
      const { violations } = await page.evaluate(() => window.axe.run({ iframes: false, resultTypes: ["violations"] }));
      faults.push(...violations.map((it) => `${name}: ${it.id}: ${it.nodes[0].html} ${it.nodes[0].failureSummary}`));
      const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
      if (size[0] !== width || (name !== "manual" && size[1] !== height)) faults.push(`${name}: the page is ${size}`);
    }
    assert.deepEqual(faults, []);
  });
}

test("the editor and the glass are in view together on a phone and at 200% zoom", async (t) => {
  for (const viewport of [{ width: 360, height: 640 }, { width: 683, height: 384 }]) {
    const app = await open(t, { viewport });
    for (const { y, height } of [await app.editor.boundingBox(), await app.glass.boundingBox()]) assert.ok(y >= 0 && y + height <= viewport.height);
  }
});

test("at 200% zoom an error leaves room to edit, and no tab is cut off", async (t) => {
  const app = await open(t, { viewport: { width: 683, height: 384 } });
  await app.editor.fill("clear\ncontrst 3");
  await app.sees("did you mean contrast?");
  assert.ok((await app.editor.boundingBox()).height >= 8 * 22);

  await app.tab("Configure");
  await app.click("Try a demo display");
  await app.status(/^Found/);
  await app.tab("Glyphs");
  const tabs = await app.page.getByRole("tab").all();
  assert.equal(tabs.length, 7);
  const desk = await app.page.locator(".desk").boundingBox();
  for (const tab of [...tabs, app.button("More")]) {
    const { x, width } = await tab.boundingBox();
    assert.ok(x >= desk.x && x + width <= desk.x + desk.width, await tab.textContent());
  }
});

test("the first screen has at most 22 controls beside the keypad, and its first stop leads to the script", async (t) => {
  const app = await open(t);
  const { page } = app;
  // The skip link is out of sight until it has the focus.
  const controls = page.locator("a:not(.skip), button:not(.key), input, select, textarea, summary").filter({ visible: true });
  const names = await controls.evaluateAll((all) => all.map((it) => it.ariaLabel ?? it.textContent));
  assert.ok(names.includes("Script") && names.length <= 22, `${names.length}: ${names}`);

  const skip = page.getByRole("link", { name: "Skip to the script" });
  assert.equal((await skip.boundingBox()).width, 1);
  await page.keyboard.press("Tab");
  assert.ok((await skip.boundingBox()).width > 100);
  await page.keyboard.press("Enter");
  assert.deepEqual(await app.editor.evaluate((it) => [it.matches(":focus"), location.hash]), [true, ""]);
});

test("a toast that a dialog raises is in front of it", async (t) => {
  const app = await open(t, { permissions: ["clipboard-write"] });
  await app.click("Embed");
  await app.click(/^Copy/);
  await app.click("Dismiss");
  await app.button("Dismiss").waitFor({ state: "detached" });
  assert.ok(await app.page.getByRole("dialog").isVisible());
});

test("a display can be configured by keyboard alone", async (t) => {
  const app = await open(t);
  const { keyboard } = app.page;
  const tabTo = async (locator, key = "Tab") => {
    for (let presses = 0; !(await locator.evaluate((it) => it === document.activeElement)); presses++) {
      assert.ok(presses < 60, `${locator} is out of reach`);
      await keyboard.press(key);
    }
  };
  await tabTo(app.editor);
  await tabTo(app.button("Run again"));
  await tabTo(app.page.getByRole("tab", { name: "Script" }), "Shift+Tab");
  await tabTo(app.page.getByRole("tab", { name: "Configure" }), "ArrowRight");
  await tabTo(app.button("Try a demo display"));
  await keyboard.press("Enter");
  await app.status(/^Found/);
  await tabTo(app.page.getByRole("slider", { name: "Contrast" }));
  await keyboard.press("ArrowRight");
  await tabTo(app.button("Write to display"));
  await keyboard.press("Enter");
  await app.sees("Contrast: 129");
  await tabTo(app.button("Confirm"));
  await keyboard.press("Enter");
  await app.status(/^Done/);
});
