// The readers of logs, given the output of the real tools.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ptyDisplay } from "../../support/pty.js";
import { PERIGEE, bytesOf, eventually, python, run, scratch, start } from "../../support/tools.js";

const SENT = Buffer.from([254, 88, ...Buffer.from("41 AB"), 254, 55, ...Array.from({ length: 70 }, (_, index) => index + 10)]);
const HOST = `import serial, sys, time
port = serial.serial_for_url(sys.argv[1], 19200, timeout=5)
print("sending")
port.write(bytes.fromhex("${SENT.toString("hex", 0, 9)}"))
port.read(1)
time.sleep(0.3)
port.write(bytes.fromhex("${SENT.toString("hex", 9)}"))
port.flush()`;

function assertFaithful(file, isTimed = true) {
  const log = fs.readFileSync(file);
  assert.deepEqual(bytesOf("LK202-25", log), SENT);
  const waits = [...run(PERIGEE, ["decode", "--model", "LK202-25"], { input: log }).matchAll(/^wait ([\d.]+)(m?)s/gm)];
  const millis = waits.reduce((sum, [, amount, milli]) => sum + amount * (milli ? 1 : 1000), 0);
  assert.ok(isTimed ? millis >= 280 : millis === 0, `${millis} ms`);
}

test("strace, with and without its options", async (t) => {
  const [{ device }, log] = [await ptyDisplay(t, "LK202-25"), path.join(scratch(), "log")];
  for (const options of [[], ["-f", "-tt", "-y", "-x"], ["-ttt", "-xx", "-e", "trace=write"]]) {
    run("strace", ["-o", log, "-s", "999", ...options, python(), "-B", "-c", HOST, device]);
    assertFaithful(log, options.length > 0);
  }
  run("strace", ["-o", log, python(), "-B", "-c", HOST, device]);
  assert.throws(() => bytesOf("LK202-25", fs.readFileSync(log)), /-s 9999/);
  run("strace", ["-o", log, "bash", "-c", `echo log; printf '\\376X' > ${device}; echo more`]);
  assert.deepEqual([...bytesOf("LK202-25", fs.readFileSync(log))], [254, 88]);
});

test("pyserial's spy", async (t) => {
  const [{ device }, log] = [await ptyDisplay(t, "LK202-25"), path.join(scratch(), "log")];
  run(python(), ["-c", HOST, `spy://${device}?file=${log}`]);
  assertFaithful(log);
});

test("socat, with hex alone and with text beside it", async (t) => {
  for (const options of [["-x"], ["-x", "-v"]]) {
    const [{ device }, cwd] = [await ptyDisplay(t, "LK202-25"), scratch()];
    const stdio = ["ignore", "ignore", fs.openSync(path.join(cwd, "log"), "w")];
    start(t, "socat", [...options, "pty,raw,echo=0,link=near", `${device},raw,echo=0`], { cwd, stdio });
    run(python(), ["-c", HOST, await eventually(() => fs.realpathSync(path.join(cwd, "near")))]);
    await eventually(() => assertFaithful(path.join(cwd, "log")));
  }
});
