// `perigee simulate`, as a terminal and a bare host see it. The judges have it with pyserial.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { simulatedDisplay } from "../support/pty.js";
import { PERIGEE, eventually, rowsOf, run, scratch, start } from "../support/tools.js";

const bytes = (text) => Buffer.from(text, "latin1");
const says = (display, words) => eventually(() => assert.match(display.said, words));
const shows = (display, row) => eventually(async () => assert.equal(rowsOf(await display.do())[0], row));

/** A host on a TCP connection; `heard` is what it has received. */
async function connect(t, url) {
  const { hostname, port } = new URL(url);
  const host = net.connect(Number(port), hostname);
  t.after(() => host.destroy());
  host.heard = "";
  host.on("data", (data) => (host.heard += data.toString("latin1")));
  await once(host, "connect");
  return host;
}

test("a bare port is raw TCP on loopback, with replies, keys, a recording and a memory", async (t) => {
  const folder = scratch();
  const display = await simulatedDisplay(t, "LK204-7T-1U", "--listen", "0", "--record", `${folder}/capture`, "--memory", `${folder}/memory`);
  assert.match(display.said, /^note: listening on socket:\/\/127\.0\.0\.1:[1-9]\d*\n$/);
  const host = await connect(t, display.url);
  host.write(bytes("\xFEXHi\xFE\x91\x63\xFE7"));
  await eventually(() => assert.equal(host.heard, "\x2B"));
  await display.tap(1, 2);
  await eventually(() => assert.equal(host.heard, "\x2BB"));
  assert.equal(rowsOf(await display.stop())[0], "Hi");
  assert.match(fs.readFileSync(`${folder}/capture`, "utf8"), /clear\n[^]*read type\n[^]*press 1 2\n/);
  assert.match(fs.readFileSync(`${folder}/memory`, "utf8"), /FE (91|50) 63/);
});

test("--instant takes more than a wire would carry in minutes", async (t) => {
  const display = await simulatedDisplay(t, "LK202-25", "--listen", "0", "--instant");
  const host = await connect(t, display.url);
  host.write(bytes("\xFEXHi".repeat(100_000) + "\xFE7"));
  await eventually(() => assert.equal(host.heard.length, 1));
});

test("raw TCP stays at the display's rate, even in the write that changes it", async (t) => {
  const display = await simulatedDisplay(t, "LK202-25", "--listen", "socket://:0");
  const host = await connect(t, display.url);
  host.write(bytes("\xFEXone \xFE\x39\x67two"));
  await shows(display, "one two");
  const state = await display.stop();
  assert.equal(state.baud, 9600);
  assert.deepEqual(state.warnings, []);
});

test("a host that has stopped sending still gets its reply", async (t) => {
  const display = await simulatedDisplay(t, "LK204-7T-1U", "--listen", "0");
  const host = await connect(t, display.url);
  host.end(bytes("\xFE7"));
  await once(host, "close");
  assert.equal(host.heard, "\x2B");
});

test("a second host is turned away, and the first goes on", async (t) => {
  const display = await simulatedDisplay(t, "LK202-25", "--listen", "0");
  const first = await connect(t, display.url);
  const second = await connect(t, display.url);
  const { localPort } = second;
  await once(second, "close");
  assert.equal(second.heard, "");
  await says(display, new RegExp(`second host, at 127.0.0.1:${localPort}, was turned away.*:${first.localPort} `));
  first.write(bytes("\xFEXstill here"));
  await shows(display, "still here");
});

test("hosts that follow each other at once are all served, in order", async (t) => {
  const display = await simulatedDisplay(t, "LK202-25", "--listen", "0");
  for (const text of ["\xFEX", ..."0123456789"]) {
    const host = await connect(t, display.url);
    await once(host.end(bytes(text)), "finish");
  }
  await shows(display, "0123456789");
  assert.doesNotMatch(display.said, /warning/);
});

test("a host that drops in mid-command is told of, and the next finds the display waiting", async (t) => {
  const display = await simulatedDisplay(t, "LK202-25", "--listen", "0");
  const first = await connect(t, display.url);
  first.write(bytes("\xFEXab\xFEG\x05"));
  await shows(display, "ab");
  first.resetAndDestroy();
  await says(display, /byte 4: The host left in mid-command. `goto` is unfinished, 1 byte/);
  (await connect(t, display.url)).write(bytes("\x01cd"));
  await shows(display, "ab  cd");
});

test("a link tells of a host that leaves in mid-command, and of a key in line mode", async (t) => {
  const link = path.join(scratch(), "lcd");
  const display = await simulatedDisplay(t, "LK202-25", "--link", link);
  fs.writeFileSync(link, bytes("\xFEG\x05"));
  await says(display, /byte 0: The host left in mid-command/);
  assert.doesNotMatch(display.said, /line mode/);
  run("stty", ["-F", link, "icanon"]);
  await display.tap(1, 1);
  await says(display, /in line mode, where keys and replies never arrive/);
});

test("on a terminal, the view has the URL and the host's warnings, and takes keys", async (t) => {
  const child = start(t, "script", ["-qec", `stty cols 130 rows 50; ${PERIGEE} simulate -m LK204-7T-1U --listen 0`, "/dev/null"]);
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  const url = await eventually(() => screen.match(/19200 baud on (socket:\/\/[\d.:]+)[^]*▀/)[1]);
  const host = await connect(t, url);
  await connect(t, url);
  await eventually(() => assert.match(screen, /was turned away/));
  child.stdin.write("\x1b[A");
  await eventually(() => assert.equal(host.heard, "B"));
});

test("a place that cannot be used is refused with a remedy", async (t) => {
  const { url } = await simulatedDisplay(t, "LK202-25", "--listen", "0");
  for (const [words, status, message] of [
    [[], 2, /--link <PATH>\|--listen <URL>\|--port <PORT>/],
    [["--listen", "0", "--port", "COM1"], 2, /cannot be used with/],
    [["--listen", "http://:0"], 2, /expected socket:\/\/ or rfc2217:\/\//],
    [["--listen", url], 1, /cannot listen on 127.0.0.1:\d+: .*Choose another port/],
    [["--port", url], 1, /--port takes a serial port.*--listen` takes a URL/],
    [["--port", path.join(scratch(), "absent")], 1, /cannot open .*absent.*`perigee ports` lists/],
  ]) {
    const result = spawnSync(PERIGEE, ["simulate", "-m", "LK202-25", ...words], { encoding: "utf8" });
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
  }
});
