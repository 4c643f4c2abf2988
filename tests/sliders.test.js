// A script's values in the app.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture } from "./support/app.js";
import { countWakeups, wakeupsInASecond } from "./support/chromium.js";

const { open } = await fixture();

test("a slider and a box drive the glass, through edits and replays", async (t) => {
  const app = await open(t);
  assert.equal(await app.page.getByRole("group", { name: "Values" }).count(), 0);
  await app.editor.fill('value t -40..600 = 218.5\nvalue name = "Oven"\nclear\nf"{name:6}{t:6}"');
  const slider = app.page.getByRole("slider", { name: "t", exact: true });
  await slider.press("ArrowRight");
  await app.page.getByRole("textbox", { name: "name", exact: true }).fill("<b>Kiln");
  await app.shows("<b>Kil 218.6");
  await app.editor.press("Control+End");
  await app.page.keyboard.type('\ngoto 1 2\nf"{n');
  await app.page.keyboard.press("Tab");
  await app.page.keyboard.type(':8}"');
  await app.click("Run again");
  await app.shows("<b>Kil 218.6", "<b>Kiln");

  await app.page.getByRole("textbox", { name: "t, as a number" }).fill("12,5");
  await app.sees("takes a number such as");
  await app.click("Reset the values");
  await app.shows("Oven   218.5");
  assert.equal(await slider.inputValue(), "218.5");
});

test("the clock tells the local time, and rests while the page is hidden", async (t) => {
  const app = await open(t, { init: countWakeups, timezoneId: "Asia/Kolkata" });
  await app.page.evaluate(() => {
    const start = Date.parse("2027-02-28T18:29:58Z") - Date.now();
    const now = Date.now;
    window.Date = class extends Date {
      static now = () => now() + start;
      constructor() {
        super(now() + start);
      }
    };
  });
  await app.editor.fill('value day = "Wednesday" from weekday\nvalue date = "" from date\nvalue time = "00:00" from time\nclear\nf"{day:3} {date:10} {time}"');
  await app.shows("Mon 2027-03-01 00:00");
  await app.page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  assert.equal(await wakeupsInASecond(app.page), 0);
});

test("screens that take turns pause while one is renamed", async (t) => {
  const app = await open(t);
  await app.pick("Examples", "Server dashboard");
  await app.button("Pause").waitFor();
  const name = app.page.getByRole("textbox", { name: "Screen's name" });
  await name.fill("overview");
  await app.button("Pause").waitFor({ state: "detached" });
  await name.press("Enter");
  await app.button("overview").waitFor();
});

test("a backpack's last cell that is left out draws a warning", async (t) => {
  const app = await open(t);
  await app.choose("Model", "Adafruit-16x2");
  await app.editor.fill('value level 0..100 = 42\nclear\ngoto 14 2\nf"{level}"');
  await app.sees("The last cell is left as it is");
});

test("the marks on the glass follow the window's size", async (t) => {
  const app = await open(t);
  await app.glass.click();
  await app.page.setViewportSize({ width: 1100, height: 700 });
  await app.page.waitForFunction(() => {
    const { width, clientWidth } = document.querySelector(".glass canvas");
    return width === clientWidth && document.querySelector(".marks").viewBox.baseVal.width === width;
  });
});
