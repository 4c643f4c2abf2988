// `perigee send` with live values, against `perigee simulate`.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, test } from "node:test";
import { example } from "../support/docs.js";
import { ptyDisplay, simulatedDisplay } from "../support/pty.js";
import { PERIGEE, ROOT, eventually, rowsOf, run, scratch, start } from "../support/tools.js";

const env = { ...process.env, PERIGEE_STATE: scratch(), PATH: `${path.dirname(PERIGEE)}${path.delimiter}${process.env.PATH}` };
const script = (text) => path.join(scratch({ script: text }), "script");
const LEVEL = script('value level 0..100 = 58\nclear\nf"Level {level:>3}"\ngauge level 1 2 16');

/** Starts a line of shell. `ended` gives its status. */
function shell(t, line) {
  const child = start(t, "sh", ["-c", line], { env, cwd: ROOT, detached: true });
  const result = { child, stdout: "", stderr: "", ended: once(child, "close").then(([status]) => status) };
  child.stdout.setEncoding("utf8").on("data", (text) => (result.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (result.stderr += text));
  return result;
}

const topRow = async (display) => rowsOf(await display.do())[0];
const shows = (display, pattern) => eventually(async () => assert.match(await topRow(display), pattern));
const showsHost = (display) => eventually(async () => assert.equal((await topRow(display)).slice(0, 14).trim(), os.hostname().slice(0, 14)));

describe("send", { concurrency: 4 }, () => {
  test("the manual leads from the dashboard to a simulated display, with keys and piped values", async (t) => {
    const [, , , model, ...place] = example("send-display").trim().replace("7000", "0").split(" ");
    const display = await simulatedDisplay(t, model, ...place);
    const line = (name) => example(name).replace("socket://127.0.0.1:7000", display.url);

    const tank = shell(t, line("send-values"));
    assert.equal(await tank.ended, 0, tank.stderr);
    await shows(display, /^Pump 1 +70%$/);

    const dashboard = shell(t, `exec ${line("send-dashboard")}`);
    await showsHost(display);
    await eventually(() => assert.match(dashboard.stderr, /Following/));
    await display.tap(2, 1);
    await eventually(async () => assert.match(rowsOf(await display.do())[3], /^Up \d+d \d\d:\d\d$/));
    dashboard.child.kill("SIGINT");
    assert.deepEqual([await dashboard.ended, dashboard.stdout], [130, "D\n"]);

    const keys = shell(t, line("send-keys"));
    try {
      await eventually(() => assert.match(keys.stderr, /Following/));
      await display.tap(2, 2);
      await eventually(() => assert.equal(keys.stdout, "The centre key was pressed\n"));
    } finally {
      process.kill(-keys.child.pid);
    }
  });

  test("the manual's service outlasts an unplugging and a power cycle, and ends at SIGTERM", async (t) => {
    const first = await ptyDisplay(t, "LK204-25");
    const command = example("perigee.service").match(/ExecStart=\/usr\/local\/bin\/(.*)/)[1];
    const service = shell(t, `exec ${command.replace("/dev/ttyUSB0", first.link).replace("/etc/perigee", "web/examples")} </dev/null`);
    await showsHost(first);
    await eventually(() => assert.match(service.stderr, /Following/));
    await first.stop();
    await eventually(() => assert.match(service.stderr, /has gone/));
    await eventually(() => assert.throws(() => fs.lstatSync(first.link)));
    const second = await ptyDisplay(t, "LK204-25", { link: first.link });
    await showsHost(second);
    await second.do("power-cycle");
    await shows(second, /^Memory +\d+%$/);
    service.child.kill("SIGTERM");
    assert.equal(await service.ended, 0, service.stderr);
    const { pending, writes } = await second.stop();
    assert.deepEqual([pending, writes, service.stdout], [0, 0, ""]);
  });

  test("a backpack follows a named pipe through bad lines, writers and an unplugging", async (t) => {
    const display = await ptyDisplay(t, "Adafruit-16x2");
    const pipe = path.join(scratch(), "pipe");
    run("mkfifo", [pipe]);
    const send = shell(t, `exec perigee send -p ${display.link} -m Adafruit-16x2 --set level= --values ${pipe} ${LEVEL}`);
    await shows(display, /^Level +--$/);
    fs.writeFileSync(pipe, "level=high\nlevel=7\n");
    await shows(display, /^Level +7$/);
    fs.writeFileSync(pipe, "level=8");
    await shows(display, /^Level +8$/);
    fs.writeFileSync(pipe, `${"level=1\n".repeat(20_000)}{"level": 100}\r\n`);
    await shows(display, /^Level 100$/);
    assert.match(send.stderr, /warning: line 4, byte \d+: The last cell is left/);
    assert.match(send.stderr, /warning: .*pipe, line 1: `level` takes a number/);
    assert.equal((await display.stop()).writes, 0);
    await eventually(() => assert.throws(() => fs.lstatSync(display.link)));
    await shows(await ptyDisplay(t, "Adafruit-16x2", { link: display.link }), /^Level 100$/);
  });

  test("a reader of keys that has stalled stops neither the display nor SIGTERM", async (t) => {
    const display = await ptyDisplay(t, "LK202-25");
    const pipe = path.join(scratch(), "pipe");
    run("mkfifo", [pipe]);
    const unread = fs.openSync(pipe, fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
    t.after(() => fs.closeSync(unread));
    assert.throws(() => Array.from({ length: 1000 }, () => fs.writeSync(unread, Buffer.alloc(4096))), /EAGAIN/);
    const menu = script('value level 0..100 = 58\nscreen a\nclear\n"A"\non key "A" show b\nend\nscreen b\nclear\nf"B{level}"\nend\nshow a');
    const send = shell(t, `exec perigee send -p ${display.link} --values - ${menu} > ${pipe}`);
    await shows(display, /^A$/);
    await eventually(() => assert.match(send.stderr, /Following/));
    await display.tap(1, 1);
    await shows(display, /^B 58$/);
    send.child.stdin.write("level=3\n");
    await shows(display, /^B +3$/);
    send.child.kill("SIGTERM");
    assert.equal(await send.ended, 0, send.stderr);
  });

  test("figures that nothing changes are drawn, after any consent, and it ends", async (t) => {
    const display = await ptyDisplay(t, "LK162-12");
    const saving = script('save contrast 9\nvalue cpu 0..100 = 1 from cpu\nclear\nwait 50ms\nf"{cpu}"\nwait 50ms\n"%"');
    const send = (answer) => shell(t, `echo ${answer} | perigee send -p ${display.link} --set cpu=100 ${saving}`).ended;
    assert.deepEqual([await send("n"), (await display.do()).writes], [7, 0]);
    assert.equal(await send("y"), 0);
    await shows(display, /^100%$/);
    assert.equal((await display.do("power-cycle")).contrast, 9);
  });

  test("without a port it is drawn in the terminal, and takes keys", async (t) => {
    const send = shell(t, `exec script -qec 'stty cols 40 rows 12; ${example("send-here").trim()}' /dev/null`);
    await eventually(() => assert.match(send.stdout, /Processor +\d+%/));
    send.child.stdin.write("\x1b[D");
    await eventually(() => assert.match(send.stdout, /In +(\d+|--) kB/));
    send.child.stdin.write("\x03");
    assert.equal(await send.ended, 0);
  });

  test("--set and --values reach every command that has them, or say why not", async (t) => {
    const clock = script('model LK162-12\nvalue year 0..9999 = 1999 from year\nclear\nf"{year}"');
    for (const [line, status, pattern] of [
      [`perigee run -m LK162-12 ${clock}`, 0, /│1999/],
      [`perigee run -m LK162-12 --set YEAR=2001 ${clock}`, 0, /│2001/],
      [`perigee export -m LK162-12 --to bytes --set year=2001 ${clock}`, 0, /2001/],
      [`echo year=2002 | perigee send --values - ${clock}`, 0, /│2002/],
      [`perigee run -m LK162-12 --set yaer=1 ${clock}`, 1, /--set: the script has no value `yaer`; it has year/],
      [`perigee run -m LK162-12 --set year ${clock}`, 2, /expected NAME=VALUE/],
      [`perigee send ${LEVEL}`, 1, /give --port .* or --model/],
      ["perigee send -m LK162-12 --values -", 1, /cannot both come from standard input/],
      [`perigee send --values absent ${clock}`, 1, /cannot open absent/],
      [`perigee run -m Adafruit-16x2 --deny-warnings ${LEVEL}`, 3, /line 4, byte \d+: The last cell is left/],
      [`perigee export -m Adafruit-16x2 --to c ${LEVEL}`, 0, /line 4, byte \d+: The last cell is left/],
      [`perigee flash ${clock}`, 2, /--port/],
    ]) {
      const result = shell(t, line);
      assert.equal(await result.ended, status, `${line}\n${result.stderr}`);
      assert.match(result.stdout + result.stderr, pattern);
    }
  });
});
