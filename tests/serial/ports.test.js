// Who else has a port open, and how a simulated backpack is reached.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { ptyDisplay } from "../support/pty.js";
import { PERIGEE, python, rowsOf, run, scratch, start } from "../support/tools.js";

const env = { ...process.env, PERIGEE_STATE: scratch() };
const perigee = (words, input = "") => spawnSync(PERIGEE, words.split(" "), { env, input, encoding: "utf8" });

/** Starts a program that opens `device` and only holds it, after running `first`. */
async function holder(t, device, first = "") {
  const code = `import os, time\n${first}\nos.open("${device}", os.O_RDWR | os.O_NOCTTY)\nprint(flush=True)\ntime.sleep(600)`;
  const child = start(t, python(), ["-c", code]);
  await once(child.stdout, "data");
  return child;
}

test("a port that another program holds is refused, by that program's name and pid", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const other = await holder(t, display.device);
  run("stty", ["-F", display.device, "9600"]);
  const profile = '{ "format": "perigee-profile/1", "contrast": 9 }';
  for (const [words, input] of [["identify"], ["flash --yes -", profile], ["rescue --yes"], ["factory --yes"], ["send --yes", '"Hi"']]) {
    const { status, stderr } = perigee(`${words} --port ${display.link}`, input);
    assert.match(stderr, new RegExp(`in use by python\\S* \\(pid ${other.pid}\\)\\. .*--share-port`));
    assert.equal(status, 1);
  }
  assert.match(JSON.parse(perigee(`identify --output json --port ${display.link}`).stdout).summary, /in use by/);
  const state = await display.do();
  assert.deepEqual([state.replies, state.writes, run("stty", ["-F", display.device, "speed"])], [[], 0, "9600\n"]);

  assert.equal(perigee(`identify --share-port --port ${display.link}`).status, 0);
  await other.stop();
  assert.equal(perigee(`identify --port ${display.link}`).status, 0);
});

test("holding the master of some other pseudo-terminal excuses nobody", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const other = await holder(t, display.device, "os.openpty()");
  assert.match(perigee(`identify --port ${display.link}`).stderr, new RegExp(`pid ${other.pid}`));
});

test("the pty's backpack is on USB and takes any rate, unless it is put on its pins", async (t) => {
  for (const [args, isHeard] of [[[], true], [["--via", "pins"], false]]) {
    const display = await ptyDisplay(t, "Adafruit-16x2", { args });
    // Once would be over before a listener at 9600 baud had taken in a single byte.
    const greetings = "\\376XHello".repeat(8);
    run("sh", ["-c", `stty -F ${display.device} 115200; printf '${greetings}' > ${display.device}`]);
    const state = await display.stop();
    assert.deepEqual([rowsOf(state)[0] === "Hello", state.warnings.length === 0], [isHeard, isHeard]);
  }
});

test("run warns of a backpack's rate only on its pins", () => {
  const pyserial = (port) => `import serial\nserial.Serial("${port}", 115200).write(b"\\xfeXHi")`;
  const sketch = 'Serial.begin(115200); Serial.write(254); Serial.write(88); Serial.print("Hi");';
  for (const [options, program, warns] of [
    ["Adafruit-16x2", pyserial("/dev/ttyACM0"), false],
    ["Adafruit-16x2", pyserial("/dev/serial/by-id/usb-239a_Adafruit_Industries-if00"), false],
    ["Adafruit-16x2 --via usb", pyserial("COM3"), false],
    ["Adafruit-16x2", pyserial("/dev/ttyUSB0"), true],
    ["Adafruit-16x2", sketch, true],
    ["LK202-25 --via usb", pyserial("/dev/ttyACM0"), true],
  ]) {
    const { status, stderr } = perigee(`run --model ${options}`, program);
    assert.deepEqual([status, stderr.includes("gets garbage")], [0, warns], `${options}: ${program}`);
  }
});
