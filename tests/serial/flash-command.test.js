// The commands that work on a real display, against `perigee pty`.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { ptyDisplay } from "../support/pty.js";
import { PERIGEE, eventually, python, rowsOf, run, scratch, start } from "../support/tools.js";

const env = { ...process.env, PERIGEE_STATE: scratch() };
const GLYPHS = Array.from({ length: 40 }, (_, index) => ({ bank: index >> 3, slot: index & 7, rows: Array(8).fill(index % 32) }));
const READINGS = run(PERIGEE, ["readings"]).match(/^\S+$/gm);

const json = (settings) => JSON.stringify({ format: "perigee-profile/1", ...settings });
const profile = (settings) => path.join(scratch({ "p.json": json(settings) }), "p.json");

/** Starts `perigee WORDS --port` on a display. `ended` gives its status, and all that it said. With `null` for input, the test types. */
function perigee(t, display, words, input = "") {
  const child = start(t, PERIGEE, [...words.split(" "), "--port", display.link], { env, detached: true });
  const result = { stdout: "", said: "" };
  child.stdout.on("data", (text) => ((result.stdout += text), (result.said += text)));
  child.stderr.on("data", (text) => (result.said += text));
  // It may end before it has read this.
  child.stdin.on("error", () => {});
  if (input !== null) child.stdin.end(input);
  let heard = 0;
  /** Waits for the next time that it says something. */
  const asks = (pattern) => eventually(() => (heard += pattern.exec(result.said.slice(heard)).index + 1), 90);
  return { child, asks, ended: once(child, "close").then(([status]) => ({ ...result, status })) };
}

async function expect(t, display, words, status, pattern, input) {
  const result = await perigee(t, display, words, input).ended;
  assert.match(result.said, pattern);
  assert.equal(result.status, status, result.said);
  return result;
}

describe("on a real port", { concurrency: 4 }, () => {
  for (const [model, keys] of [["LK204-7T-1U", 9], ["LK202-25", 25], ["LK162-12", 12], ["LCD2041", 0], ["LK404-55", 0]]) {
    test(`flash stores the four settings in a ${model} that follows every other reading, and the check proves it`, async (t) => {
      const display = await ptyDisplay(t, model, { args: READINGS.flatMap((name) => ["--reading", name]) });
      const keymap = keys ? { down: Array(keys).fill(49), up: Array(keys).fill(255) } : undefined;
      const settings = { baud: model === "LK404-55" ? 2400 : 9600, contrast: 140, startup: { rows: ["Cold room", "ready"] }, keymap };
      const { child, asks, ended } = perigee(t, display, `flash --yes --check --output json ${profile(settings)}`, null);
      await asks(/1\. I have switched it off and on/);
      await display.do("power-cycle");
      child.stdin.write("1\n");
      await asks(/│Cold room +│\n│ready[^]*1\. Yes/);
      child.stdin.write("1\n");
      if (keys) await asks(/Press this key/).then(() => display.tap(1, 1));
      const { stdout, status, said } = await ended;
      const report = JSON.parse(stdout);
      assert.deepEqual([status, report.format, report.model, report.baud], [0, "perigee-report/1", model, settings.baud], said);
      assert.match(report.summary, new RegExp(`^Done: .* Proved by a power cycle: startup screen, ${keys ? "keymap, " : ""}baud rate\\. Looks right: contrast\\.$`));
      const state = await display.do("power-cycle");
      assert.deepEqual([Math.round(state.baud / 100), state.contrast, rowsOf(state).slice(0, 2), state.remember], [settings.baud / 100, 140, settings.startup.rows, false]);
      if (keys) assert.equal((await display.tap(1, 1)).replies.at(-1), 49);
    });
  }

  test("a rate that is set by divisor is followed, whichever crystal the 1U has", async (t) => {
    const readings = READINGS.filter((name) => name !== "baud-after-restart");
    const display = await ptyDisplay(t, "LK204-7T-1U", { args: readings.flatMap((name) => ["--reading", name]) });
    const { stdout } = await expect(t, display, "flash --yes --output json -", 0, /Done/, json({ baud: 2400 }));
    assert.equal(JSON.parse(stdout).steps.at(-1).outcome, "verified");
    assert.equal(Math.round((await display.do("power-cycle")).baud / 100), 24);
  });

  test("a no in the check gives its remedy, and a report to attach", async (t) => {
    const display = await ptyDisplay(t, "LK202-25");
    const { said } = await expect(t, display, `flash ${profile({ contrast: 3 })}`, 9, /Failed in the check.*Try a contrast near 128/, "y\n1\n2\n");
    assert.match(fs.readFileSync(said.match(/attach (.*)/)[1], "utf8"), /^perigee-write\/1\nDisplay: LK202-25[^]*> FE 93 01 FE 91 03/);
  });

  test("a USB port that goes with the power is taken up again", async (t) => {
    const folder = scratch();
    const options = { link: `${folder}/lcd`, args: ["--memory", `${folder}/memory`] };
    const display = await ptyDisplay(t, "LK202-25-USB", options);
    const { child, asks, ended } = perigee(t, display, `flash --yes --check ${profile({ baud: 9600 })}`, null);
    await asks(/Which\?/);
    await display.stop();
    child.stdin.write("1\n");
    await ptyDisplay(t, "LK202-25-USB", options);
    assert.match((await ended).said, /Done: .* Proved by a power cycle: baud rate/);
  });

  test("a type byte of two models is asked about, unless the profile names one", async (t) => {
    const display = await ptyDisplay(t, "LK162-12-USB");
    await expect(t, display, `flash --yes ${profile({ contrast: 9 })}`, 4, /either the LK162-12-USB or the MOS-AV-202A.*--model/);
    await expect(t, display, `flash ${profile({ contrast: 9 })}`, 0, /1\. LK162-12-USB\n +2\. MOS-AV-202A[^]*Done/, "1\ny\n");
    await expect(t, display, `flash --yes ${profile({ model: "LK162-12-USB", contrast: 9 })}`, 0, /Done/);
  });

  test("a port that echoes is named, whatever the options", async (t) => {
    const echo = "import os, pty, tty\nmaster, slave = pty.openpty()\ntty.setraw(slave)\nprint(os.ttyname(slave), flush=True)\nwhile True: os.write(master, os.read(master, 99))";
    const [name] = await once(start(t, python(), ["-c", echo]).stdout, "data");
    const words = `flash --yes --unverified --model VK202-24-USB ${profile({ scroll: false })}`;
    await expect(t, { link: String(name).trim() }, words, 4, /^Failed\. This port sends back whatever it is sent/);
  });

  test("a backpack is written on its owner's word, and the owner is told what to look for", async (t) => {
    const display = await ptyDisplay(t, "Adafruit-16x2");
    const settings = json({ colour: [1, 2, 3], startup: { rows: ["Hello"] } });
    await expect(t, display, "flash --yes --model Adafruit-16x2 -", 0, /Panel size: 16x2[^]*What do you see/, settings);
    const state = await display.do();
    assert.deepEqual([state.colour, rowsOf(state), state.pending], [[1, 2, 3], ["", ""], 0]);
  });

  test("nothing is stored without a yes", async (t) => {
    const display = await ptyDisplay(t, "LK202-25");
    const file = profile({ contrast: 0 });
    await expect(t, display, "identify", 0, /^Found LK202-25 at 19200 baud, firmware 5\.7/);
    await expect(t, display, `flash --dry-run --bytes ${file}`, 0, /Contrast: 0 of 255\n +Caution: .*look dead.*\n +FE 93 01 FE 91 00[^]*dry run/);
    await expect(t, display, `flash ${file}`, 7, /Not confirmed/, "n\n");
    await expect(t, display, "flash -", 7, /add --yes/, json({ contrast: 0 }));
    await expect(t, display, `flash --yes ${profile({ model: "LK162-12", contrast: 9 })}`, 5, /made for the LK162-12/);
    await expect(t, display, `flash --yes ${profile({ contrast: "dark" })}`, 1, /p\.json: line 1: `contrast` must be/);
    await expect(t, { link: `${display.link}-not` }, "identify", 1, /cannot open.*perigee ports/);
    assert.equal((await display.do()).writes, 0);
    await expect(t, display, `flash ${file}`, 0, /check is skipped[^]*Done: 1 setting was written/, "y\n".repeat(1000));
    await expect(t, display, "factory --yes", 0, /Done/);
    assert.equal((await display.do("power-cycle")).contrast, 128);
  });

  test("a locked display is unlocked only when asked, and stays so", async (t) => {
    const display = await ptyDisplay(t, "LK202-25", { setup: "save lock commands" });
    await expect(t, display, `flash --yes ${profile({ contrast: 99 })}`, 4, /Nothing answered.*perigee rescue/);
    await expect(t, display, "rescue", 0, /Lift the lock[^]*So that the rescue lasts[^]*Lock: none[^]*Done/, "y\ny\n");
    assert.equal((await display.do("power-cycle")).lock, 0);
  });

  test("an override is made to last, once its jumper is out", async (t) => {
    const display = await ptyDisplay(t, "LK404-55", { setup: "hex FE 39 01", args: ["--reading", "jumper-left-in"] });
    await display.do("power-cycle override");
    await expect(t, display, "rescue --yes --remedy override", 6, /Take the jumper out/);
    await display.do("jumper out");
    await expect(t, display, `flash --yes ${profile({ contrast: 99 })}`, 7, /--cure store/);
    await expect(t, display, "rescue --yes", 0, /Done/);
    assert.equal((await display.do("power-cycle")).baud, 19200);
  });

  test("Ctrl+C stops between commands; after a kill, nothing is sent until a power cycle", async (t) => {
    const display = await ptyDisplay(t, "LCD2041");
    const interrupt = async (signal) => {
      const { writes } = await display.do();
      const { child, ended } = perigee(t, display, `flash --yes ${profile({ glyphs: GLYPHS })}`);
      await eventually(async () => assert.ok((await display.do()).writes > writes));
      child.kill(signal);
      return ended;
    };
    const { status, said } = await interrupt("SIGINT");
    const state = await display.do();
    assert.deepEqual([status, state.pending, state.remember, /Cancelled between commands/.test(said)], [130, 0, false, true]);

    await interrupt("SIGKILL");
    const { replies } = await display.do("wait 600ms");
    await expect(t, display, "identify", 8, /cut short.*--power-cycled/s);
    assert.deepEqual((await display.do("power-cycle")).replies, replies);
    await expect(t, display, "identify --power-cycled", 0, /^Found/);
  });

  test("a serial number is counted, and never given twice", async (t) => {
    const [link, file] = [path.join(scratch(), "lcd"), profile({ serial_number: 500 })];
    const first = await ptyDisplay(t, "LK404-55", { link });
    await expect(t, first, `flash --yes ${file}`, 0, /Done/);
    await first.stop();
    const second = await ptyDisplay(t, "LK404-55", { link });
    await expect(t, second, `flash --yes ${file}`, 5, /500 has been given/);
    await expect(t, second, `flash --yes --unit 2 ${file}`, 0, /verified +Serial number: 501/);
  });

  test("send asks before anything lasting, and keeps a log", async (t) => {
    const display = await ptyDisplay(t, "LK202-25");
    const folder = scratch({ plain: 'clear\n"Hi"\nread type', lasting: "save contrast 9" });
    await expect(t, display, `send ${folder}/plain --log ${folder}/log`, 0, /replies: 08\nDone/);
    assert.match(fs.readFileSync(`${folder}/log`, "utf8"), /> FE 58 48 69/);
    await expect(t, display, `send ${folder}/lasting`, 7, /outlast the script:\n +save contrast 9/);
    const state = await display.do();
    assert.deepEqual([rowsOf(state)[0], state.writes], ["Hi", 0]);
  });

  test("a display that never answers is written on its owner's word", async (t) => {
    const display = await ptyDisplay(t, "LK162-12", { setup: "remember on\nreplies i2c" });
    await expect(t, display, `flash --yes --unverified --model LK162-12 ${profile({ contrast: 55 })}`, 0, /Done, unverified/);
    assert.equal((await display.do("power-cycle")).contrast, 55);
  });
});

/** A made-up /sys and /dev for umockdev to show, with a port for each USB id, and a console that is no port. */
function bedWith(usbIds) {
  const bed = scratch({ "sys/bus/usb/.keep": "", "sys/class/tty/tty0/.keep": "", "dev/tty0": "" });
  for (const [port, usbId] of Object.entries(usbIds)) {
    const [vendor, product] = usbId.split(":");
    const device = path.join(bed, "sys/devices", port);
    const tty = path.join(bed, "sys/class/tty", port);
    fs.mkdirSync(path.join(device, "interface"), { recursive: true });
    fs.writeFileSync(path.join(device, "idVendor"), vendor);
    fs.writeFileSync(path.join(device, "idProduct"), product);
    fs.symlinkSync("../../../bus/usb", path.join(device, "interface/subsystem"));
    fs.mkdirSync(tty);
    fs.symlinkSync(`../../../devices/${port}/interface`, path.join(tty, "device"));
    fs.writeFileSync(path.join(bed, "dev", port), "");
  }
  return bed;
}

test("ports lists what there is", () => {
  const ports = (bed, ...flags) => run(PERIGEE, ["ports", ...flags], { env: { ...env, UMOCKDEV_DIR: bed, LD_PRELOAD: "libumockdev-preload.so.0" } });
  const bed = bedWith({ ttyACM1: "0403:6001", ttyACM0: "1b3d:0155" });
  assert.deepEqual(JSON.parse(ports(bed, "--output", "json")), {
    format: "perigee-ports/1",
    ports: [
      { port: "/dev/ttyACM0", usb: "1B3D:0155", hint: "LK202-25-USB" },
      { port: "/dev/ttyACM1", usb: "0403:6001", hint: null },
    ],
  });
  assert.equal(ports(bed), "/dev/ttyACM0  USB 1B3D:0155  probably a LK202-25-USB\n/dev/ttyACM1  USB 0403:6001\n");
  assert.deepEqual(JSON.parse(ports(bedWith({}), "--output", "json")).ports, []);
});
