// The Tools tab, through Chromium's own serial stack.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fixture } from "../support/app.js";
import { nullModem, ptyDisplay } from "../support/pty.js";
import { bytesOf, eventually, rowsOf, run, scratch } from "../support/tools.js";

const { openWithPort } = await fixture();

test("a script goes live, but nothing lasting without asking", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const app = await openWithPort(t, display.device, "Tools");
  const shows = (text) => eventually(async () => assert.equal(rowsOf(await display.do())[0], text));
  await app.connect();
  await app.tick("Send as I type");
  await app.tab("Script");
  await app.editor.fill('remember on\nblock on\nsave contrast 9\nlock display\nbaud 9600\nclear\n"Live"\nread type\nhex FE 39');
  await shows("Live");
  const typed = await display.do();
  assert.deepEqual([typed.writes, typed.lock, typed.baud, typed.pending, typed.remember], [0, 0, 19200, 0, false]);
  await display.tap(1, 2);
  await app.tab("Inspector");
  await app.page.getByRole("log", { name: "From the real display" }).getByText(/08.*42 Key at row 1, column 2/).waitFor();

  await app.tab("Script");
  await app.editor.fill('save contrast 9\nbaud 9600\nclear\n"Sent"');
  await app.tab("Tools");
  await app.click("Send the script");
  await app.sees("These commands outlast the script");
  assert.equal((await display.do()).writes, 0);
  await app.click("Send all of it");
  await app.status(/is at 9600/);
  await shows("Sent");
  await app.shows("Sent");
  assert.equal((await display.do("power-cycle")).contrast, 9);
});

test("a display that was sent the script follows its slider, and its clock in a hidden page", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const app = await openWithPort(t, display.device, "Script");
  const row = async (index) => rowsOf(await display.do())[index];
  await app.editor.fill('value level 0..100 = 58\nvalue now = "00:00:00" from time\nclear\nf"Tank{level:4}"\ngoto 1 2\nf"{now}"');
  const slider = app.page.getByRole("slider", { name: "level" });
  await slider.fill("20");
  await app.tab("Tools");
  await app.connect();
  await app.click("Send the script");
  await eventually(async () => assert.equal(await row(0), "Tank  20"));
  await slider.fill("100");
  await eventually(async () => assert.equal(await row(0), "Tank 100"));

  await app.page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  const before = await row(1);
  await eventually(async () => assert.notEqual(await row(1), before));
  assert.equal((await display.do()).writes, 0);
});

test("while the simulator acts as a display, an edit is sent and exported, and runs afterwards", async (t) => {
  const [browserEnd, hostEnd] = await nullModem(t);
  const app = await openWithPort(t, browserEnd, "Tools");
  await app.click("Try a demo display");
  await app.status(/^Found/);
  await app.shows("", "   Matrix Orbital");
  await app.click("Act as the display");
  await app.sees("Listening at 19200 baud");
  fs.writeFileSync(hostEnd, Buffer.from("\xFEXFrom the host", "latin1"));
  await app.shows("From the host");

  await app.tab("Script");
  await app.editor.fill('clear\n"Edited"');
  await app.tab("Export");
  await app.sees(/0x45, 0x64, 0x69|Edited/);
  await app.tab("Tools");
  await app.click("Send the script");
  await app.status(/^Done/);
  await app.shows("From the host");

  await app.click("Stop acting");
  for (const demoOrSimulator of ["Tools", "Script"]) {
    await app.tab(demoOrSimulator);
    await app.shows("Edited");
  }
});

test("consent lasts through a dismissed chooser, but not beyond its display", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const app = await openWithPort(t, display.device, "Script");
  await app.editor.fill("save contrast 9");
  await app.tab("Tools");
  await app.connect();
  await app.click("Send the script");
  await app.page.evaluate(() => void (navigator.serial.requestPort = () => Promise.reject(new DOMException("", "NotFoundError"))));
  await app.connect(/^Found/);
  await app.download("Save log");
  assert.ok(await app.button("Send all of it").isEnabled());

  await display.unplug();
  await app.status(/^Failed\. The cable was unplugged/);
  assert.equal(await app.button("Send all of it").count(), 0);
});

test("real probes are listed and read, and virtual ones are set", async (t) => {
  const display = await ptyDisplay(t, "LK202-25", { setup: "probe 1 21.5\nprobe 2 -3.25" });
  const app = await openWithPort(t, display.device, "Tools");
  await app.connect();
  await app.click("Read the real probes");
  for (const reading of ["21.5 °C", "-3.25 °C", "28 01 00"]) await app.sees(reading);
  await app.click("Add a virtual probe");
  await app.page.getByRole("slider", { name: /^Probe 1/ }).fill("171");
  await app.sees("30.5 °C");
  await app.tab("Script");
  assert.match(await app.editor.inputValue(), /^probe 1 30\.5$/m);
});

test("Check my display shows what it sends, saves nothing, and gives a report", async (t) => {
  const display = await ptyDisplay(t, "LK162-12");
  const app = await openWithPort(t, display.device, "Tools");
  await app.connect();
  await app.click("Start the check");
  const expected = app.page.getByRole("group", { name: "What the simulator expects" }).locator("pre");
  for (let number = 1; await expected.count(); number++) {
    await app.sees(`${number} of 13.`);
    await eventually(async () => assert.equal((await display.do()).text.join("\n"), await expected.textContent()));
    if (number === 3) await app.page.getByRole("textbox").fill("nothing moved");
    await app.click(number === 3 ? "It differs" : "It matches");
  }
  assert.match(String(await app.download("Save the report")), /^perigee-checkup\/1\nDisplay: LK162-12[^]*rom: matches[^]*goto-zero: DIFFERS[^]*Seen: nothing moved/);
  assert.equal((await display.do()).writes, 0);
});

test("while acting as the display, a host at another rate is recognised and can be followed", async (t) => {
  const [browserEnd, hostEnd] = await nullModem(t);
  const app = await openWithPort(t, browserEnd, "Tools");
  await app.click("Act as the display");
  await app.sees("Listening at 19200 baud");
  // A pseudo-terminal has no rate, so the simulated cable makes the garbage.
  const record = path.join(scratch(), "heard");
  const cable = await ptyDisplay(t, "LK202-25", { args: ["--record", record] });
  run("sh", ["-c", `stty -F ${cable.device} 9600; printf '\\376XPump 2 is running' > ${cable.device}`]);
  await cable.stop();
  fs.writeFileSync(hostEnd, bytesOf("LK202-25", fs.readFileSync(record)));
  await app.click("Listen at 9600 baud");
  await app.sees("Listening at 9600 baud");
});

test("the menu answers the simulator's keys, and a connected display's", async (t) => {
  const display = await ptyDisplay(t, "LK204-7T-1U");
  const app = await openWithPort(t, display.device, "Script");
  await app.pick("Examples", "Menu");
  await app.click("Down key");
  await app.shows("Greenhouse", "  Pump", "▶ Fan");

  await app.tab("Tools");
  await app.connect();
  await app.click("Send the script");
  await app.button("Stop following").waitFor();
  await display.tap(2, 2);
  await eventually(async () => assert.equal(rowsOf(await display.do())[0], "Pump running"));
});
