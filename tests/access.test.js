// Keyboard, small screens, both themes, and axe-core.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { TABS, fixture } from "./support/app.js";

const { open } = await fixture();

/** Brings out the parts of each tab that are not there at first. */
const PREPARATION = {
  async Script(app) {
    await app.choose("Examples", "Common mistakes");
    await app.choose("Insert a command", "hbar");
  },
  async Configure(app) {
    await app.click("Try a demo display");
    await app.status(/^Found/);
    await app.click("Rescue");
    await app.page.getByText("Characters", { exact: true }).click();
    await app.click("Restore factory settings");
  },
  async Hardware(app) {
    await app.click("Add a virtual probe");
    await app.click("Start the check");
  },
  Reference: (app) => app.page.getByRole("button", { name: /^goto/ }).click(),
};

for (const [colorScheme, width] of [["light", 1400], ["dark", 1400], ["light", 360], ["dark", 360]]) {
  test(`axe-core finds nothing, and nothing overflows: ${colorScheme}, ${width} px`, async (t) => {
    const app = await open(t, { colorScheme, viewport: { width, height: 800 } });
    await app.page.evaluate(axe.source);
    const check = async (where) => {
      await app.page.evaluate(() => scrollTo(0, 0));
      const { violations } = await app.page.evaluate(() => window.axe.run());
      assert.deepEqual(violations.map((it) => `${it.id}: ${it.nodes[0].html} ${it.nodes[0].failureSummary}`), [], where);
      assert.equal(await app.page.evaluate(() => document.documentElement.scrollWidth), width, where);
    };
    await check("at first");
    for (const tab of TABS) {
      await app.tab(tab);
      await PREPARATION[tab]?.(app);
      await check(tab);
    }
    await app.choose("Model", "LK404-55");
    await check("the widest keypad");
  });
}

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
  await tabTo(app.button("Write to display"), "Shift+Tab");
  await keyboard.press("Enter");
  await app.sees("Contrast: 129");
  await tabTo(app.button("Confirm"));
  await keyboard.press("Enter");
  await app.status(/^Done/);
});
