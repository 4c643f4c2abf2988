// The readers of programs and logs, judged by the real compilers and tools.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { generators } from "./support/programs.js";
import { ptyDisplay } from "./support/pty.js";
import { PERIGEE, bytesOf, eventually, python, run, scratch, start } from "./support/tools.js";

const PROGRAMS = Number(process.env.PROGRAMS ?? 150);
const folder = scratch();

const JUDGES = {
  c(input) {
    const built = spawnSync("gcc", ["-w", "-x", "c", "-", "-o", "program"], { input, cwd: folder });
    return built.status === 0 ? spawnSync(path.join(folder, "program")) : built;
  },
  python: (input) => spawnSync(python(), ["-S", "-E", "-X", "utf8", "-"], { input }),
  shell: (input) => spawnSync("bash", ["-s"], { input, cwd: folder, env: { ...process.env, LC_ALL: "C.UTF-8" } }),
};

for (const [language, judge] of Object.entries(JUDGES)) {
  test(`random programs give the real bytes or are refused: ${language}`, (t) => {
    const generate = generators(Number(process.env.SEED ?? 1))[language];
    let agreed = 0;
    for (let count = 0; count < PROGRAMS; count++) {
      const input = generate();
      const ours = spawnSync(PERIGEE, ["export", "--model", "LK202-25", "--to", "bytes"], { input });
      if (ours.status !== 0) {
        assert.match(String(ours.stderr), /line \d+, column \d+.*perigee pty --record/, input);
        continue;
      }
      assert.equal(ours.stdout.toString("hex"), judge(input).stdout.toString("hex"), input);
      agreed++;
    }
    t.diagnostic(`${agreed} of ${PROGRAMS} were read, and the rest refused`);
    assert.ok(agreed > PROGRAMS / 3);
  });
}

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

test("the pty keeps nothing of one host for the next", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const host = (code) => run(python(), ["-c", `import fcntl, os, select, struct, termios\nport = os.open("${display.device}", os.O_RDWR)\n${code}`]);
  host("fcntl.ioctl(port, termios.TIOCEXCL)\nos.write(port, b'\\xfe7')\nselect.select([port], [], [])");
  await display.tap(1, 1);
  // The second request is TIOCGEXCL.
  assert.equal(host("print(select.select([port], [], [], 0.2)[0], struct.unpack('i', fcntl.ioctl(port, 0x80045440, bytes(4))))"), "[] (0,)\n");
});

test("the pty names a wrong rate, and a terminal that is not raw", async (t) => {
  for (const [settings, words] of [["9600", /9600 baud and the display listens at 19200/], ["opost onlcr", /0A into 0D 0A/], ["echo", /echoes replies/]]) {
    const display = await ptyDisplay(t, "LK202-25");
    run("sh", ["-c", `stty -F ${display.device} ${settings}; echo Hello > ${display.device}`]);
    await display.stop();
    await eventually(() => assert.match(display.said, words));
  }
});
