// `perigee pty`, as a terminal and a host program see it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { ptyDisplay } from "../support/pty.js";
import { PERIGEE, eventually, python, run, scratch, start } from "../support/tools.js";

test("piped, pty is quiet until a signal, garbles a wrong rate, and records its timing", async (t) => {
  const cwd = scratch();
  const child = start(t, PERIGEE, ["pty", "-m", "LK162-12", "--link", "lcd", "--record", "capture"], { cwd });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await eventually(() => fs.statSync(path.join(cwd, "lcd")));
  run("sh", ["-c", "printf '\\376XHi' > lcd; sleep 0.5; stty 9600 < lcd; printf U > lcd"], { cwd });
  assert.equal(output, "");
  await child.stop("SIGINT");
  assert.match(output, /│Hifθ +│/);
  assert.deepEqual(fs.readdirSync(cwd), ["capture"]);
  assert.match(fs.readFileSync(path.join(cwd, "capture"), "utf8"), /^format perigee-capture\/1\nmodel LK162-12\n[^]*clear\n"Hi"\nwait \d+m?s\n"fθ"\n$/);
});

test("on a terminal, pty draws in colour, takes keys and shows warnings", async (t) => {
  const cwd = scratch();
  const child = start(t, "script", ["-qec", `stty cols 130 rows 40; ${PERIGEE} pty -m LK204-7T-1U --link lcd`, "/dev/null"], { cwd, env: { ...process.env, NO_COLOR: "" } });
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  await eventually(() => assert.ok(screen.includes("[38;2;23;38;18m") && screen.includes("▀")));
  fs.writeFileSync(path.join(cwd, "lcd"), Buffer.from([0xfe, 0x89]));
  await eventually(() => assert.match(screen, /byte 0: FE 89 is not a command/));
  child.stdin.write("\x1b[A\r\x03");
  await eventually(() => assert.match(stripVTControlCharacters(screen.slice(-600)), /replies: 42 45/));
});

for (const [columns, drawing] of [[80, /^[\u2800-\u28FF]{61}\r$/m], [40, /Matrix Orbital[^]*A larger terminal would show the dots[^]*^\^P power cycle/m]]) {
  test(`pty fits its drawing to a terminal of ${columns} columns`, async (t) => {
    const child = start(t, "script", ["-qec", `stty cols ${columns} rows 24; ${PERIGEE} pty -m LK204-7T-1U --link lcd`, "/dev/null"], { cwd: scratch() });
    let screen = "";
    child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
    await eventually(() => assert.match(stripVTControlCharacters(screen), drawing));
  });
}

test("the pty keeps nothing of one host for the next", async (t) => {
  const display = await ptyDisplay(t, "LK202-25");
  const host = (code) => run(python(), ["-c", `import fcntl, os, select, struct, termios\nport = os.open("${display.device}", os.O_RDWR)\n${code}`]);
  host("fcntl.ioctl(port, termios.TIOCEXCL)\nos.write(port, b'\\xfe7')\nselect.select([port], [], [])");
  await display.tap(1, 1);
  // The second request is TIOCGEXCL.
  assert.equal(host("print(select.select([port], [], [], 0.2)[0], struct.unpack('i', fcntl.ioctl(port, 0x80045440, bytes(4))))"), "[] (0,)\n");
});

test("the pty names a wrong rate, and a terminal that is not raw", async (t) => {
  for (const [settings, words] of [["9600", /9600 baud and the display listens at 19200/], ["opost onlcr", /0A into 0D 0A/], ["echo", /echoes replies/], ["icanon", /in line mode/]]) {
    const display = await ptyDisplay(t, "LK202-25");
    run("sh", ["-c", `stty -F ${display.device} ${settings}; echo Hello > ${display.device}`]);
    await display.stop();
    await eventually(() => assert.match(display.said, words));
  }
});
